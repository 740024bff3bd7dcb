/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's tables (ADMR 5), and its ways of sending. */
#ifndef HC_ADMR_STATE_H
#define HC_ADMR_STATE_H

#include "base/multicast.h"
#include "base/send_buffer.h"
#include "multicast/admr/messages.h"

/* Each keep-alive is followed by a gap so many times as long. */
#define HC_ADMR_KEEP_ALIVE_FACTOR 2
#define HC_ADMR_FULL_TTL 64

typedef struct hc_admr_config {
    hc_time setup_time;
    hc_time first_flood_interval;
    hc_time flood_interval;
    hc_time default_interval;
    uint32_t keep_alives;
    uint32_t missed_packets;
    hc_time delay_per_hop;
    hc_time repair_delay;
    hc_time repair_time;
    uint32_t repair_ttl;
    bool leaves_repair;
    uint32_t solicitations;
    uint32_t max_joins;
    uint32_t unconfirmed_packets;
    hc_time mobility_period;
    uint32_t disconnection_threshold;
    uint32_t mobility_high;
    hc_time flood_mode_time;
} hc_admr_config;

extern const hc_param_field hc_admr_params[18];

typedef struct hc_admr {
    hc_multicast multicast;
    hc_admr_config config;
    hc_send_buffer_config buffer_config;
    hc_node *node;
    uint16_t id;
    hc_table senders;  /* by group */
    hc_table answered; /* solicitations whose join is awaited, by group and receiver */
    hc_table branches; /* the Membership Table, by source and group */
    hc_table paths;    /* the Node Table, by node and group */
} hc_admr;

/* The way back to a node whose flood or answer has passed. */
typedef struct hc_admr_path {
    hc_entry entry;
    hc_addr previous_hop;
    hc_admr_info info; /* if the node is a source */
    uint32_t joins;    /* passed on since */
} hc_admr_path;

/* Counts events within a period that begins with the first. */
typedef struct hc_tally {
    hc_time until;
    uint32_t count;
} hc_tally;

uint32_t hc_tally_add(hc_tally *tally, hc_time now, hc_time period);
uint32_t hc_tally_count(const hc_tally *tally, hc_time now);

/* The packets that a node has passed on since a child was last heard to have one. Zero it then. */
typedef struct hc_unconfirmed {
    hc_time since;
    uint32_t count;
} hc_unconfirmed;

/* Counts one more. Returns whether they are too many, and the children have had time to answer. */
bool hc_unconfirmed_add(hc_unconfirmed *unconfirmed, const hc_admr *admr);

hc_admr_path *hc_admr_find_path(const hc_admr *admr, hc_addr node, hc_addr group);
/* `info` is NULL for the way to a node that is not speaking as a source. */
void hc_admr_note_path(hc_admr *admr, hc_addr node, hc_addr group, hc_addr from,
                       const hc_admr_info *info);

/* To a neighbour at once, or to HC_BROADCAST after the jitter. */
void hc_admr_send(hc_admr *admr, hc_addr to, const hc_admr_message *message);
/* A message that this node starts, with a new identification. */
hc_admr_message hc_admr_new_message(hc_admr *admr, hc_admr_type type, hc_addr source,
                                    hc_addr group);

#endif
