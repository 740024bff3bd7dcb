/* SPDX-License-Identifier: GPL-2.0-only */
/* Link state messages (FSR 7.2), and their form with coordinates (DFR, section III). */
#ifndef HC_FSR_MESSAGES_H
#define HC_FSR_MESSAGES_H

#include "base/geometry.h"
#include "base/wire.h"

#define HC_MESSAGE_LINK_STATES 1
#define HC_MESSAGE_PLACED_LINK_STATES 2

#define HC_MAX_LISTED UINT8_MAX
/* Room for a message with the longest link state. */
#define HC_LINK_STATES_MAX 2600

/* A node and its neighbours. */
typedef struct hc_link_state {
    hc_placed origin;
    uint32_t sequence; /* 24 bits */
    size_t count;
    hc_placed *neighbours;
} hc_link_state;

bool hc_link_sequence_is_newer(uint32_t a, uint32_t b);

void hc_link_states_begin(hc_writer *writer, hc_dimensions dimensions);
size_t hc_link_state_size(const hc_link_state *state, hc_dimensions dimensions);
void hc_link_states_add(hc_writer *writer, const hc_link_state *state, hc_dimensions dimensions);

/* Reads the header, after its type. False unless all that follows is whole link states. */
bool hc_link_states_open(hc_reader *reader, bool is_placed, hc_dimensions *dimensions);
/* `state` must have room for HC_MAX_LISTED neighbours. */
void hc_link_state_decode(hc_link_state *state, hc_reader *reader, hc_dimensions dimensions);

#endif
