/* SPDX-License-Identifier: GPL-2.0-only */
/* What a node knows as it chooses a packet's next hop: all that a policy is given. */
#ifndef HOPCAST_CHOICE_H
#define HOPCAST_CHOICE_H

#include "hopcast-core.h"

#define HC_MOST_CANDIDATES 64

/* A neighbour. Its position is reckoned on from what it last announced. */
typedef struct hc_candidate {
    hc_link link;
    hc_motion relative;  /* to this node */
    double age;          /* s since it announced its position */
    double progress;     /* m by which it is nearer to the destination than this node is */
    double energy_left;  /* a share of its battery, as last announced */
    uint32_t queue;      /* frames, as last announced */
    bool is_destination; /* of this packet */
    bool is_visited;     /* by this packet */
} hc_candidate;

typedef struct hc_choice {
    hc_addr node; /* that chooses */
    const hc_packet *packet;
    hc_vector target;   /* m from this node to where the packet's source believed the destination */
    double energy_left; /* this node's own */
    uint32_t queue;     /* likewise */
    /*
     * Only the first `allowed_count` may be chosen, and there is always one. They are sorted: the
     * destination, then the rest by falling progress. Those that the packet has visited follow.
     */
    const hc_candidate *candidates;
    size_t count, allowed_count;
} hc_choice;

/* Returns a place among the candidates. Any but an allowed one drops the packet. */
typedef size_t hc_policy(hc_node *node, const hc_choice *choice);

#endif
