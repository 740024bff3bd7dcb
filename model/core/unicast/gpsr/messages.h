/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The header that packets carry (Table 1), and the messages. Every position in this folder is in
 * whole centimetres, so that all nodes come to the same result in each geometric test.
 */
#ifndef HC_GPSR_MESSAGES_H
#define HC_GPSR_MESSAGES_H

#include "base/geometry.h"

#define HC_GPSR_HEADER_MAX 53
#define HC_GPSR_MESSAGE_MAX (24 + HC_GPSR_HEADER_MAX)

typedef enum hc_gpsr_type {
    HC_GPSR_BEACON = 1,
    HC_GPSR_FLOODED_QUERY,
    HC_GPSR_QUERY,
    HC_GPSR_REPLY
} hc_gpsr_type;

typedef struct hc_gpsr_header {
    hc_vector sender; /* of this hop */
    hc_vector target; /* D */
    bool is_on_perimeter;
    hc_vector entered;            /* Lp */
    hc_addr entered_at;           /* the node that was there, and may have moved since */
    uint32_t crossing;            /* Lf, as a share of the way from Lp to D */
    hc_addr first_from, first_to; /* e0 */
} hc_gpsr_header;

/* A query or a reply. Either tells where its origin is. */
typedef struct hc_gpsr_notice {
    hc_gpsr_type type;
    uint8_t hops_left;
    uint16_t id;
    hc_addr origin, addressee;
    hc_vector position;
    hc_gpsr_header header; /* of a flooded query, only the sender */
} hc_gpsr_notice;

extern const char *const hc_gpsr_message_names[];

hc_vector hc_gpsr_from_metres(hc_vector position);
hc_vector hc_gpsr_to_metres(hc_vector position);

void hc_gpsr_beacon_encode(hc_vector position, hc_writer *writer);
void hc_gpsr_notice_encode(const hc_gpsr_notice *notice, hc_writer *writer);
void hc_gpsr_header_encode(const hc_gpsr_header *header, hc_writer *writer);

/* The first two start after the type. */
bool hc_gpsr_beacon_decode(hc_vector *position, hc_reader *reader);
bool hc_gpsr_notice_decode(hc_gpsr_notice *notice, uint8_t type, hc_reader *reader);
bool hc_gpsr_header_decode(hc_gpsr_header *header, hc_reader *reader);

#endif
