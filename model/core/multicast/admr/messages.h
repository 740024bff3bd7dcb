/* SPDX-License-Identifier: GPL-2.0-only */
/* ADMR's messages, with the fields of the draft's options. The manual gives their layouts. */
#ifndef HC_ADMR_MESSAGES_H
#define HC_ADMR_MESSAGES_H

#include "base/wire.h"

#define HC_ADMR_HEADER_SIZE (9 + HC_ADDRESS_SIZE)
#define HC_ADMR_MESSAGE_MAX 32

/* How a data packet travels. */
typedef enum hc_admr_scope {
    HC_ADMR_ON_TREE = 0,
    HC_ADMR_DISCOVERY = HC_HEADER_IS_QUERY, /* a network flood, which receivers answer */
    HC_ADMR_FLOOD_MODE = 1                  /* one that they do not */
} hc_admr_scope;

/* The Source Information option. */
typedef struct hc_admr_info {
    uint8_t scope;
    uint16_t id;
    uint8_t hop_count;
    uint32_t interval_ms;     /* until the source's next packet or keep-alive */
    uint8_t keep_alives_left; /* after this one */
    hc_addr previous_hop;     /* from which the sender had it */
} hc_admr_info;

typedef enum hc_admr_type {
    HC_ADMR_KEEP_ALIVE = 1, /* down the tree */
    HC_ADMR_ACK,            /* a leaf's copy of a packet, without the payload */
    HC_ADMR_JOIN,
    HC_ADMR_SOLICITATION,
    HC_ADMR_NOTIFICATION,
    HC_ADMR_RECONNECT,
    HC_ADMR_RECONNECT_REPLY,
    HC_ADMR_ANSWER /* the unicast keep-alive for a solicitation */
} hc_admr_type;

typedef struct hc_admr_message {
    uint8_t type;
    hc_addr source; /* HC_NO_ADDRESS in a solicitation for any */
    hc_addr group;
    /* All but a keep-alive and an acknowledgment: the receiver or repairing node. */
    hc_addr origin;
    /* A keep-alive, and the two that go back to the origin. An acknowledgment has previous_hop. */
    hc_admr_info info;
    /* The rest. */
    uint16_t id;
    uint8_t ttl;
    bool is_mobile; /* the M flag of a join */
    hc_addr parent; /* of a notification's sender */
} hc_admr_message;

void hc_admr_encode(const hc_admr_message *message, hc_writer *writer);
bool hc_admr_decode(hc_admr_message *message, hc_reader *reader);

void hc_admr_write_header(hc_packet *packet, const hc_admr_info *info);
bool hc_admr_read_header(const hc_packet *packet, hc_admr_info *info);

#endif
