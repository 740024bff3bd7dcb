/* SPDX-License-Identifier: GPL-2.0-only */
/* GPSR's neighbours, with beacons that also tell a node's velocity, queue and energy. */
#ifndef HC_GREEDY_NEIGHBOURS_H
#define HC_GREEDY_NEIGHBOURS_H

#include "unicast/gpsr/neighbours.h"

/* With its type. A protocol may add to it. */
#define HC_STATUS_SIZE 32

/* One that has only passed a query on counts as at rest, idle and full. */
typedef struct hc_known_neighbour {
    hc_gpsr_neighbour place;
    hc_vector velocity;
    double energy_used;
    uint32_t queue;
} hc_known_neighbour;

/* What a beacon tells. */
typedef struct hc_status {
    uint16_t sequence;
    hc_time interval;   /* the longest until the next */
    hc_vector position; /* cm */
    hc_vector velocity;
    double energy_left;
    uint32_t queue;
} hc_status;

hc_status hc_status_own(hc_gpsr_neighbours *near, uint16_t sequence);
void hc_status_write(const hc_status *status, hc_writer *beacon);
/* After the type. The caller checks the reader. */
hc_status hc_status_read(hc_reader *beacon);
/* NULL if there is no room for the neighbour. */
const hc_known_neighbour *hc_status_take(hc_gpsr_neighbours *near, hc_addr from,
                                         const hc_status *status);

/* In metres: where the neighbour is now, if it has kept its velocity. */
hc_motion hc_neighbour_motion(const hc_known_neighbour *neighbour, hc_time now);
/* In metres: the node's own, with the position that hc_gpsr_take_fix has found. */
hc_motion hc_own_motion(const hc_gpsr_neighbours *near);

#endif
