/* SPDX-License-Identifier: GPL-2.0-only */
/* What a variant may change in its base protocol, and what its rules are told. */
#ifndef HC_BASE_VARIANT_H
#define HC_BASE_VARIANT_H

#include "base/protocol.h"
#include "hopcast-choice.h"

/* A flooded request for a route, or ODMRP's Join Query. */
typedef struct hc_flooded_request {
    hc_addr source;
    hc_addr destination; /* a node, or a group */
    uint32_t hop_count;  /* from the source to this node; 0 in ODMRP, which does not count them */
} hc_flooded_request;

/* A path from this node to another. */
typedef struct hc_path {
    hc_addr end;
    hc_link first_link;
    uint32_t hop_count;
    /*
     * In NVSP the speed of the fastest relay in m/s, or the highest relay_cost; in FORP the seconds
     * until the first link expires. NaN where the messages carry no measure.
     */
    double bottleneck;
} hc_path;

/* A neighbour that could become one of this node's multipoint relays. */
typedef struct hc_relay_candidate {
    hc_link link;
    uint8_t priority; /* from its willingness: 64 by default, and 127 at most */
    size_t uncovered; /* the nodes two hops away that it reaches and no chosen relay does */
    size_t degree;    /* its symmetric neighbours, other than this node */
} hc_relay_candidate;

/* A neighbour that is nearer to a packet's destination than this node is. */
typedef struct hc_next_hop {
    hc_link link;
    hc_vector position; /* m, as it last told */
    double age;         /* s since then */
    double distance;    /* m from this node */
    double remaining;   /* m from there to the destination */
} hc_next_hop;

/* What the watchdog has seen of a relay since it last accused it. */
typedef struct hc_conduct {
    uint32_t passed, missed; /* packets that it was heard to pass on, and not */
    uint32_t missed_in_a_row;
    double expected_misses; /* the share that collisions and the link would explain */
    double evidence;        /* as for the parameter WatchdogEvidence */
} hc_conduct;

/* A rule that is left out stays the base's own. The manual says which base has which rule. */
typedef struct hc_variant {
    const char *name;
    const char *base;
    const char *summary; /* optional, as is all that follows */

    /* Each node has so many zeroed bytes for the variant, which hc_variant_state gives it. */
    size_t state_size;
    hc_param_group params;            /* fields of that state: HC_PARAMS */
    const hc_param_default *defaults; /* for the base's parameters: HC_DEFAULTS */
    const char *const *events;        /* for hc_node_report_own: HC_NAMES */
    void (*start)(hc_node *node);     /* before the base starts */
    void (*stop)(hc_node *node);      /* after it has stopped */

    /* Asked for each copy of another node's request. A refused copy counts as not heard. */
    bool (*accepts_request)(hc_node *node, const hc_link *from);
    /* Asked when the base is about to relay a request. A refusal holds for later copies too. */
    bool (*relays_request)(hc_node *node, const hc_link *from);
    /* Seconds for which the request is then held, beyond the base's own delay. */
    double (*request_delay)(hc_node *node, const hc_link *from);

    /* Whether a path that has just been found should win over one that the node has. */
    bool (*prefers_path)(hc_node *node, const hc_path *offered, const hc_path *held);
    /* What a relay puts into a request in place of its speed: 0 or more, in steps of 0.001. */
    double (*relay_cost)(hc_node *node, const hc_link *from);

    /* Whether `a` is chosen before `b`. A neighbour that alone reaches some node is always chosen.
     */
    bool (*prefers_relay)(hc_node *node, const hc_relay_candidate *a, const hc_relay_candidate *b);
    /* What the next HELLO announces: 0 to 7 in OLSR, and 0 to 127 in SMF. It is rounded. */
    double (*willingness)(hc_node *node);
    /* Asked once for each new packet of a group. `is_relay` is the base's own answer. */
    bool (*relays_packet)(hc_node *node, const hc_link *from, const hc_packet *packet,
                          bool is_relay);

    /* Whether a packet should go to `a` rather than `b`. */
    bool (*prefers_next_hop)(hc_node *node, const hc_next_hop *a, const hc_next_hop *b);
    /* Which of all its neighbours a packet goes to. */
    hc_policy *chooses_next_hop;

    /* What the link to a neighbour adds to a path: 1 for a perfect hop, up to INFINITY for none. */
    double (*link_cost)(hc_node *node, const hc_link *link);

    /* Asked after each packet that the watchdog has missed. `is_guilty` is its own answer. */
    bool (*accuses)(hc_node *node, const hc_link *relay, const hc_conduct *conduct, bool is_guilty);
} hc_variant;

#endif
