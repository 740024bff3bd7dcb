/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The payloads that wait, in a lane for each station, so that one that is away holds up no other.
 * No broadcast would find all neighbours on one code, so it too is repeated until each has it.
 */
#ifndef HC_TOKEN_QUEUE_H
#define HC_TOKEN_QUEUE_H

#include "mac/token/state.h"

/* Whether the station listens, at times, on the code of this head. */
bool hc_queue_may_reach(const hc_token *mac, const hc_station *station, hc_addr head);

void hc_queue_add(hc_token *mac, const hc_frame *frame);
/* Ends all that is owed to the station. */
void hc_queue_flush(hc_token *mac, hc_station *station, hc_frame_fate fate);

/* Uses the token for one payload, and takes the step when that is over. False if it has none. */
bool hc_queue_send(hc_token *mac, hc_addr head, void (*then)(hc_token *mac));
void hc_queue_take_ack(hc_token *mac, hc_station *from);
/* Counts an attempt against those who have not acknowledged the last payload. */
void hc_queue_settle(hc_token *mac);

/* Acknowledges a payload in its turn. False if it is a repeat of one that has come already. */
bool hc_queue_receive(hc_token *mac, hc_station *from, const hc_token_header *header, size_t place);

#endif
