/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes packets (4.2 to 4.6). */
#ifndef HC_BABEL_ENCODER_H
#define HC_BABEL_ENCODER_H

#include "unicast/babel/tlvs.h"

/* A packet, and the state in which it leaves a parser (4.5). */
typedef struct hc_babel_encoder {
    hc_writer packet;
    uint64_t router_id;
    hc_babel_prefix default_prefix; /* of length 0 while there is none */
} hc_babel_encoder;

void hc_babel_encoder_start(hc_babel_encoder *encoder, hc_writer empty);
/*
 * Adds a TLV, and before an update its Router-Id TLV if that is needed. The packet is then whole.
 * False, with nothing changed, if there is no room.
 */
bool hc_babel_encode(hc_babel_encoder *encoder, const hc_babel_tlv *tlv);

#define HC_BABEL_NEXT_HOP_SIZE 8

/* Over IPv6, a packet must say where its IPv4 routes lead (4.6.8). */
void hc_babel_copy_with_next_hop(hc_writer *copy, const hc_writer *packet, hc_addr next_hop);

#endif
