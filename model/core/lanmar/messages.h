/* SPDX-License-Identifier: GPL-2.0-only */
/* The landmark update (LANMAR 6.2), and its form with coordinates and directions (DFR IV). */
#ifndef HC_LANMAR_MESSAGES_H
#define HC_LANMAR_MESSAGES_H

#include "base/geometry.h"
#include "base/node.h"

#define HC_MESSAGE_LANDMARKS 3
#define HC_MESSAGE_PLACED_LANDMARKS 4

#define HC_UNREACHABLE UINT8_MAX

/* An entry of either distance vector. */
typedef struct hc_advert {
    hc_addr address;
    hc_addr next_hop; /* the sender's, towards the landmark */
    uint8_t distance;
    uint16_t sequence;
    /* The rest is for landmarks only. */
    uint8_t weight;
    hc_point direction; /* a unit vector, or zero for none */
} hc_advert;

/* An update that is being written. It is sent in several messages if it grows too long. */
typedef struct hc_update {
    hc_node *node;
    const hc_point *position; /* NULL for the form without */
    uint8_t bytes[HC_MESSAGE_SPLIT_SIZE];
    hc_writer writer;
} hc_update;

void hc_update_begin(hc_update *update, hc_node *node, const hc_point *position);
/* All landmarks come before any drifter. */
void hc_update_add_landmark(hc_update *update, const hc_advert *advert);
void hc_update_add_drifter(hc_update *update, const hc_advert *advert);
void hc_update_send(hc_update *update);

typedef struct hc_update_header {
    size_t landmark_count, drifter_count;
    hc_point position;
} hc_update_header;

/* Reads the header, after its type. False unless just the entries that it counts follow. */
bool hc_update_open(hc_update_header *header, hc_reader *reader, bool is_placed);
hc_advert hc_read_landmark(hc_reader *reader, bool is_placed);
hc_advert hc_read_drifter(hc_reader *reader);

#endif
