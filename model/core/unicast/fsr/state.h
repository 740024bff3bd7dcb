/* SPDX-License-Identifier: GPL-2.0-only */
/* Fisheye state routing: a node's neighbour list, topology table and routing table (FSR 7.1). */
#ifndef HC_FSR_STATE_H
#define HC_FSR_STATE_H

#include "mechanisms/table-driven/proactive.h"
#include "mechanisms/table-driven/shortest.h"
#include "unicast/fsr/messages.h"

typedef struct hc_fsr_config {
    hc_time interval;
    uint32_t hold_intervals;
    uint32_t radius;
    uint32_t scope_count; /* 0 for the scoped form, in which nothing goes beyond the radius */
    uint32_t interval_factor;
    bool sends_more; /* in the scoped form, link states go a hop further than routes need */
    bool is_placed;  /* updates carry coordinates */
    double position_error_m;
} hc_fsr_config;

/* With coordinates, the neighbour list is DFR's neighbour coordinates cache. */
typedef struct hc_fsr_neighbour {
    hc_entry entry;
    hc_vector position;
    uint32_t omissions; /* of this node, from the neighbour's last link states in a row */
} hc_fsr_neighbour;

typedef struct hc_fsr_record {
    hc_entry entry;
    hc_link_state state;
    hc_time heard;
    uint32_t hop_count; /* when there was last a route; 0 if there has been none */
    uint32_t sent_sequence;
    bool needs_sending;
} hc_fsr_record;

typedef struct hc_fsr {
    hc_fsr_config config;
    hc_node *node;
    hc_proactive *proactive;
    /* Optional, and given the protocol's state. */
    void (*on_neighbour_lost)(void *state, hc_addr neighbour);
    hc_table neighbours, records; /* each by address */
    hc_shortest routes;
    bool routes_are_stale;
    hc_timer next_update;
    uint32_t sequence;
    uint32_t round;
    hc_vector position_error;
    bool has_heights; /* this node, or one that it has heard of, has been off the ground */
} hc_fsr;

#endif
