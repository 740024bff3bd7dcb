/* SPDX-License-Identifier: GPL-2.0-only */
/* The headers of the token MAC's frames. */
#ifndef HC_TOKEN_FRAMES_H
#define HC_TOKEN_FRAMES_H

#include "mechanisms/clusters/hello.h"

typedef enum hc_token_type {
    HC_TOKEN_HELLO = 1,
    HC_TOKEN_POLL,      /* the token, from a head */
    HC_TOKEN_RETURN,    /* the token back, unused */
    HC_TOKEN_DATA,      /* which also returns it */
    HC_TOKEN_BROADCAST, /* the same, for all neighbours */
    HC_TOKEN_ACK
} hc_token_type;

#define HC_MAX_RECEIVERS 16
#define HC_TOKEN_HEADER_MAX (30 + HC_CLUSTER_HELLO_MAX)

/* A bit for each slot, or each code. */
typedef uint64_t hc_bits;

typedef struct hc_token_header {
    hc_token_type type;
    hc_addr from;
    /* Those who are to acknowledge a payload, in that order; or the one that the rest are for. */
    size_t receiver_count;
    hc_addr receivers[HC_MAX_RECEIVERS];
    uint16_t sequence; /* of a payload */
} hc_token_header;

/* What follows the header of a HELLO. */
typedef struct hc_token_hello {
    uint8_t slot;
    hc_bits heard_slots;    /* in the phase before */
    hc_bits used_codes;     /* by the heads of the sender and of its neighbours */
    hc_bits clashing_codes; /* by a head of the sender, and by another of those */
    hc_cluster_hello cluster;
} hc_token_hello;

void hc_token_header_encode(const hc_token_header *header, hc_writer *writer);
/* False if it is malformed. */
bool hc_token_header_decode(hc_token_header *header, hc_reader *reader);

void hc_token_hello_encode(const hc_token_hello *hello, hc_writer *writer);
bool hc_token_hello_decode(hc_token_hello *hello, hc_reader *reader, hc_addr from);

static inline bool hc_token_has_payload(hc_token_type type)
{
    return type == HC_TOKEN_DATA || type == HC_TOKEN_BROADCAST;
}

#endif
