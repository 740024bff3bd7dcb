/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a node and its neighbours are, and the beacons that tell it (2.1). */
#ifndef HC_GPSR_NEIGHBOURS_H
#define HC_GPSR_NEIGHBOURS_H

#include "base/table.h"
#include "unicast/gpsr/messages.h"

typedef enum hc_gpsr_graph {
    HC_GPSR_RNG,
    HC_GPSR_GABRIEL
} hc_gpsr_graph;

typedef struct hc_gpsr_config {
    hc_time interval;
    double hold_intervals;
    uint32_t graph; /* an hc_gpsr_graph */
    bool uses_perimeters, overhears, resends;
    double position_error_m;
    uint32_t table_limit;
} hc_gpsr_config;

/* The second group also serves protocols that build on GPSR's neighbours. */
extern const hc_param_field hc_gpsr_params[4], hc_gpsr_neighbour_params[4];

/* Its key is its address. */
typedef struct hc_gpsr_neighbour {
    hc_entry entry;
    hc_vector position;
    hc_time heard;
} hc_gpsr_neighbour;

typedef struct hc_gpsr_neighbours {
    hc_gpsr_config config;
    hc_node *node;
    hc_vector here;  /* as last read */
    hc_vector error; /* in that, in metres */
    hc_time error_drawn;
    hc_table table;
    hc_timer next_beacon;
} hc_gpsr_neighbours;

/* An entry of the type begins with an hc_gpsr_neighbour. `send_beacon` is given `near`. */
void hc_gpsr_neighbours_start(hc_gpsr_neighbours *near, hc_node *node, const hc_table_type *type,
                              void (*send_beacon)(void *near));
void hc_gpsr_neighbours_stop(hc_gpsr_neighbours *near);

/* Brings `here` up to date. */
void hc_gpsr_take_fix(hc_gpsr_neighbours *near);
/* All neighbours have just been told where this node is. */
void hc_gpsr_put_off_beacon(hc_gpsr_neighbours *near);

void hc_gpsr_send_beacon(void *context);

hc_time hc_gpsr_hold_time(const hc_gpsr_neighbours *near);
void hc_gpsr_hear(hc_gpsr_neighbours *near, hc_addr address, hc_vector position);
void hc_gpsr_forget(hc_gpsr_neighbours *near, hc_addr address);

static inline const hc_gpsr_neighbour *hc_gpsr_find(const hc_gpsr_neighbours *near, hc_addr address)
{
    return hc_table_find(&near->table, HC_KEY1(address));
}

#endif
