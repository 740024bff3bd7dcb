/* SPDX-License-Identifier: GPL-2.0-only */
/* What a node of hopcast-u knows. */
#ifndef HC_HOPCAST_U_STATE_H
#define HC_HOPCAST_U_STATE_H

#include "base/crossings.h"
#include "mechanisms/discovery/searches.h"
#include "mechanisms/watchdog/watchdog.h"
#include "unicast/hopcast-u/messages.h"

#define HC_U_LEADS 6

typedef struct hc_u_config {
    bool overhears;
    bool shortens;
    uint32_t steady;
    uint32_t resends;
    uint32_t near_reach;
    bool slow_first;
    hc_time heard_time;
    hc_time congestion_time;
    uint32_t flood_echoes;
    hc_time calm_time;
    hc_time fresh_time;
    hc_time route_timeout;
    hc_time shun_time;
    hc_time jitter;
    hc_time reply_wait;
    hc_time request_hold_time;
    hc_time answer_window;
    hc_time loop_memory;
    uint32_t table_limit;
    bool weighs_signals;
    uint32_t survey_probes;
    hc_time survey_interval;
    hc_time retry_delay;
} hc_u_config;

/* How far it is to somewhere. */
typedef struct hc_u_length {
    uint8_t hops;
    uint8_t retries; /* that are expected on them, in HC_U_PARTS */
} hc_u_length;

/* A neighbour that was heard to have a way to the destination. */
typedef struct hc_u_lead {
    hc_addr neighbour;
    hc_addr via;
    hc_u_length length;
    uint32_t streak; /* of its packets that were overheard, with no pause and at this distance */
    hc_time heard;
} hc_u_lead;

/* A destination, which is its key. */
typedef struct hc_u_target {
    hc_entry entry;
    struct hc_u *u;
    hc_addr next_hop;       /* or none */
    uint8_t distance;       /* it stays when the route breaks; 0 if there never was one */
    uint8_t retries_beyond; /* the next hop */
    hc_time found;          /* when the last flood of this node's began that was answered */
    int found_cost;         /* of that answer */
    uint32_t unanswered;    /* floods for a better route since */
    hc_time asked;          /* when it has last flooded for a better route */
    hc_time used;           /* by a packet */
    hc_time consulted;      /* by a multicast protocol */
    hc_u_lead leads[HC_U_LEADS];
    hc_addr offer_to;
    hc_timer offer; /* of a shortcut */
} hc_u_target;

/* A burst of probes by all nodes, which a lossy link sets off. */
typedef struct hc_u_survey {
    hc_table neighbours;    /* that were heard in the last one */
    hc_timer next;          /* probe */
    uint16_t serial;        /* of the last one */
    uint32_t sent, delayed; /* probes; and those of them that had to wait in the radio's queue */
    bool is_spoilt;         /* the one that is under way, by this node or a neighbour */
    bool has_had_company;   /* in any so far */
    bool is_valid;          /* the stack has its results */
    bool has_lossy_link;    /* among them */
    hc_time ended;          /* or 0 before the first */
    hc_time pause;          /* after that, until the node may set off another */
} hc_u_survey;

typedef struct hc_u {
    hc_u_config config;
    hc_search_config waits;
    hc_waiting waiting;
    hc_watchdog watchdog;
    hc_u_survey survey;
    hc_node *node;
    hc_table targets;
    hc_table requests; /* by origin and serial */
    hc_table shunned;  /* neighbours to which a frame has failed */
    hc_table heard;    /* neighbours, lately */
    hc_table excused;  /* neighbours to which frames have failed, and that were still there */
    hc_table crossings;
    uint16_t serial;
    hc_time last_heard;               /* any neighbour */
    double frame_rate;                /* that it had heard by then, in about a second */
    hc_time congested_since, calm_at; /* between these the node counts as congested */
} hc_u;

static inline bool hc_u_avoids(const hc_u *u, hc_addr relay, hc_addr end)
{
    return hc_verdicts_forbid(&u->watchdog.verdicts, relay, end);
}

static inline double hc_u_frame_rate(const hc_u *u)
{
    double pause = (double)(u->node->now - u->last_heard) / (double)HC_SECONDS(1);
    return pause < 1 ? u->frame_rate * (1 - pause) : 0;
}

static inline bool hc_u_is_calm(hc_u *u)
{
    hc_time now = u->node->now;
    if (hc_node_is_congested(u->node, u->config.congestion_time)) {
        u->congested_since = now < u->calm_at ? u->congested_since : now;
        u->calm_at = now + u->config.calm_time;
    }
    return now >= u->calm_at;
}

#endif
