/* SPDX-License-Identifier: GPL-2.0-only */
/* Sets out a node's neighbours for the choice of a next hop. */
#ifndef HC_GREEDY_CANDIDATES_H
#define HC_GREEDY_CANDIDATES_H

#include "hopcast-choice.h"
#include "mechanisms/walks/walk.h"
#include "unicast/greedy/neighbours.h"

/* Where the packets for a destination head. */
typedef struct hc_goal {
    hc_addr destination;
    hc_vector target; /* m */
} hc_goal;

/* A neighbour as a node with this motion sees it. Whether it is visited is left out. */
hc_candidate hc_candidate_of(hc_node *node, hc_motion own, const hc_known_neighbour *neighbour,
                             const hc_goal *goal);

/*
 * Writes up to `limit` candidates, and returns the choice among them, without its packet. Those
 * that the packet has not visited are allowed; at a dead end, the one that it came from, if any.
 */
hc_choice hc_candidates_list(const hc_gpsr_neighbours *near, const hc_goal *goal,
                             const hc_walk *walk, hc_candidate *candidates, size_t limit);

#endif
