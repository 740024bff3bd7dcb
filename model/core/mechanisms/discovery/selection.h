/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules by which a destination chooses among the paths that a request took. */
#ifndef HC_DISCOVERY_SELECTION_H
#define HC_DISCOVERY_SELECTION_H

#include "mechanisms/discovery/beacons.h"
#include "mechanisms/discovery/messages.h"

/* A message has a measure in thousandths of its unit. */
#define HC_MEASURE_STEPS 1000

typedef struct hc_path_rating {
    uint32_t bottleneck; /* the worst measure on the path */
    uint32_t hop_count;
    hc_addr neighbour; /* that the request came from */
} hc_path_rating;

typedef struct hc_selection {
    bool needs_beacons;
    /* What a node adds to a request that came from this neighbour. NULL if it adds nothing. */
    uint32_t (*measure)(hc_node *node, const hc_beacons *beacons, hc_addr from);
    /* The bottleneck of a whole path, given the destination's own measure. */
    uint32_t (*bottleneck)(const hc_request *request, uint32_t last_measure);
    bool (*is_better)(hc_path_rating a, hc_path_rating b);
} hc_selection;

extern const hc_selection hc_select_slowest_relays; /* measures in mm/s */
extern const hc_selection hc_select_latest_expiry;  /* measures in ms */
extern const hc_selection hc_select_fewest_hops;

#endif
