/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's information repositories (4). */
#ifndef HC_OLSR_STATE_H
#define HC_OLSR_STATE_H

#include "mechanisms/nhdp/neighbourhood.h"
#include "mechanisms/table-driven/proactive.h"
#include "mechanisms/table-driven/shortest.h"
#include "unicast/olsr/messages.h"

typedef struct hc_olsr_config {
    hc_time tc_interval;
    hc_time max_jitter;
    hc_time duplicate_hold_time;
    hc_time lost_link_time;
    uint32_t willingness;
    bool has_hysteresis;
    double hysteresis_scaling, hysteresis_high, hysteresis_low;
    bool heeds_failures, advertises_all;
    uint32_t mpr_coverage; /* where it weighs links */
} hc_olsr_config;

/* A message that a node sends again and again. */
typedef struct hc_olsr_periodic {
    hc_timer timer;
    hc_time last_sent;
} hc_olsr_periodic;

typedef struct hc_olsr {
    hc_proactive proactive;
    hc_olsr_config config;
    hc_node *node;
    bool weighs_links; /* as olsr-etx, or for a variant's link_cost */
    hc_neighbourhood hood;
    hc_table standings;  /* of links that are barred, or under hysteresis; by neighbour */
    hc_table duplicates; /* by originator and sequence number */
    hc_table topology;   /* by originator */

    double load;       /* packets a second that the node sends and relays, as a fading mean */
    hc_time load_time; /* of the last of them */

    hc_shortest routes;
    bool routes_are_stale;
    size_t degree;           /* when they were worked out */
    hc_time degree_holds_to; /* no symmetric link expires before */

    hc_olsr_periodic hello, tc;
    hc_addr advertised[HC_HELLO_MAX_LINKS];
    size_t advertised_count;
    hc_time advertised_until; /* others may still hold what it advertised */
    uint16_t ansn, message_sequence, packet_sequence;

    uint8_t packet[HC_MESSAGE_SPLIT_SIZE]; /* the messages that wait to go together */
    size_t packet_length;
    hc_timer flush;
} hc_olsr;

static inline uint8_t hc_olsr_hello_type(const hc_olsr *olsr)
{
    return olsr->weighs_links ? HC_OLSR_LQ_HELLO : HC_OLSR_HELLO;
}

static inline uint8_t hc_olsr_tc_type(const hc_olsr *olsr)
{
    return olsr->weighs_links ? HC_OLSR_LQ_TC : HC_OLSR_TC;
}

/* What a node's latest TC message said. */
typedef struct hc_olsr_advertisement {
    hc_entry entry;
    uint16_t ansn;
    hc_time heard;
    size_t count;
    hc_peer *links;
} hc_olsr_advertisement;

#endif
