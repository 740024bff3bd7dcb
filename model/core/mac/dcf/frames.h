/* SPDX-License-Identifier: GPL-2.0-only */
/* What the DCF needs of an 802.11 header. On the air a frame has its real size. */
#ifndef HC_DCF_FRAMES_H
#define HC_DCF_FRAMES_H

#include "base/wire.h"

typedef enum hc_dcf_type {
    HC_DCF_DATA = 1,
    HC_DCF_RTS,
    HC_DCF_CTS,
    HC_DCF_ACK
} hc_dcf_type;

#define HC_DCF_HEADER_SIZE (6 + 2 * HC_ADDRESS_SIZE)

typedef struct hc_dcf_header {
    hc_dcf_type type;
    hc_addr to, from;
    hc_time reserves; /* the medium for so long after the frame, in whole microseconds */
    uint16_t sequence;
} hc_dcf_header;

void hc_dcf_encode(const hc_dcf_header *header, hc_writer *writer);
/* False if it is malformed. */
bool hc_dcf_decode(hc_dcf_header *header, hc_reader *reader);

#endif
