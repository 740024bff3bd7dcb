/* SPDX-License-Identifier: GPL-2.0-only */
/* A station's own frames: the queue, contention, and the exchange with its retries. */
#ifndef HC_DCF_SENDER_H
#define HC_DCF_SENDER_H

#include "mac/dcf/state.h"

void hc_dcf_sender_start(hc_dcf *dcf);
void hc_dcf_sender_stop(hc_dcf *dcf);

/* Fits hc_behaviour. */
void hc_dcf_send_frame(void *state, const hc_frame *frame);
void hc_dcf_recall_frames(void *state, hc_addr station);

/* Puts a frame on the air, and returns when it ends. */
hc_time hc_dcf_emit(hc_dcf *dcf, const hc_dcf_header *header, double rate, size_t size,
                    const hc_frame *payload);
/* The medium is busy from `since` on, so the station's own turn may come later. */
void hc_dcf_defer(hc_dcf *dcf, hc_time since, hc_time until);
/* A CTS or an ACK for this station. */
void hc_dcf_take_answer(hc_dcf *dcf, const hc_dcf_header *answer);

#endif
