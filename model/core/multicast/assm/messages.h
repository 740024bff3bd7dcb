/* SPDX-License-Identifier: GPL-2.0-only */
/* ASSM's messages, which the paper leaves to us. The manual gives their layout. */
#ifndef HC_ASSM_MESSAGES_H
#define HC_ASSM_MESSAGES_H

#include "base/wire.h"

#define HC_ASSM_MESSAGE_MAX 16
#define HC_ASSM_HEADER_SIZE (1 + HC_ADDRESS_SIZE)

typedef enum hc_assm_type {
    HC_ASSM_JOIN = 1,
    HC_ASSM_PRUNE,
    HC_ASSM_FAILURE,
    HC_ASSM_PROBE,
    HC_ASSM_NEW_SOURCE,
    HC_ASSM_LOOP
} hc_assm_type;

typedef struct hc_assm_message {
    uint8_t type;
    bool is_repair; /* of a JOIN */
    hc_addr owner;
    hc_addr group;
    /* A JOIN and a NEW_SOURCE also name the node that started them. */
    hc_addr source;
    uint16_t sequence;
} hc_assm_message;

void hc_assm_encode(const hc_assm_message *message, hc_writer *writer);
bool hc_assm_decode(hc_assm_message *message, hc_reader *reader);

/* A data packet's header names the owner of its tree, unless that is its source. */
void hc_assm_write_header(hc_packet *packet, hc_addr owner);
hc_addr hc_assm_read_owner(const hc_packet *packet);

#endif
