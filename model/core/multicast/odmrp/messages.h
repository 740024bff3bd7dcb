/* SPDX-License-Identifier: GPL-2.0-only */
/* ODMRP's Join Query and Join Reply. The manual gives their layouts. */
#ifndef HC_ODMRP_MESSAGES_H
#define HC_ODMRP_MESSAGES_H

#include "base/wire.h"

#define HC_ODMRP_HEADER_SIZE 3
#define HC_ODMRP_MAX_ENTRIES 64
#define HC_ODMRP_MESSAGE_MAX (7 + 10 * HC_ODMRP_MAX_ENTRIES)

typedef enum hc_odmrp_type {
    HC_ODMRP_REPLY = 2,
    HC_ODMRP_UNREACHABLE /* the sender's next hops to these sources do not answer */
} hc_odmrp_type;

typedef struct hc_odmrp_entry {
    hc_addr source;
    hc_addr next_hop;
    uint16_t sequence; /* of the source's query */
} hc_odmrp_entry;

typedef struct hc_odmrp_message {
    uint8_t type;
    bool asks_for_ack;      /* the draft's R flag, on a repeated reply */
    bool is_from_forwarder; /* its F flag */
    hc_addr group;
    uint8_t count;
    hc_odmrp_entry entries[HC_ODMRP_MAX_ENTRIES];
} hc_odmrp_message;

void hc_odmrp_encode(const hc_odmrp_message *message, hc_writer *writer);
bool hc_odmrp_decode(hc_odmrp_message *message, hc_reader *reader);

/* A Join Query is a data packet with this header. Other data has none. */
void hc_odmrp_write_query(hc_packet *packet, uint16_t sequence);
bool hc_odmrp_read_query(const hc_packet *packet, uint16_t *sequence);

#endif
