/* SPDX-License-Identifier: GPL-2.0-only */
/* The request flood: relays add their measures, and the destination chooses a path (NVSP 3.1-3.2).
 */
#ifndef HC_DISCOVERY_FLOOD_H
#define HC_DISCOVERY_FLOOD_H

#include "base/outbox.h"
#include "mechanisms/discovery/selection.h"

typedef struct hc_flood_config {
    hc_time jitter;
    hc_time reply_wait;
    bool late_replies;
    uint32_t max_hops;
    hc_time hold_time;
    uint32_t table_limit;
    bool relays_better;
    double delay_s_per_m_per_s;
} hc_flood_config;

extern const hc_param_field hc_flood_params[5];
extern const hc_param_field hc_flood_table_params[1];
extern const hc_param_field hc_flood_speed_params[1];
extern const hc_param_field hc_flood_copy_params[1];

/* The destination has chosen a path, for the first time or anew. */
typedef void hc_path_chosen(void *owner, const hc_reply *reply, hc_path_rating rating);

/* What a node does with a request for a group. */
typedef struct hc_role {
    bool relays;
    bool answers;
} hc_role;

typedef hc_role hc_role_in(void *owner, const hc_request *request);

typedef struct hc_flood {
    hc_flood_config config;
    hc_beacons beacons;
    hc_node *node;
    const hc_selection *selection;
    hc_path_chosen *on_chosen;
    hc_role_in *role_in; /* NULL for unicast */
    void *owner;
    uint64_t sequence; /* of its last request; a message has the low 16 bits */
    hc_table relayed;  /* by source and sequence number */
    hc_table answers;  /* likewise */
    hc_outbox outbox;
} hc_flood;

void hc_flood_start(hc_flood *flood, hc_node *node, const hc_selection *selection,
                    hc_path_chosen *on_chosen, void *owner);
void hc_flood_stop(hc_flood *flood);

/* From now on its requests are for groups. */
void hc_flood_serve_groups(hc_flood *flood, hc_role_in *role_in);

/* Floods a new request. */
void hc_flood_request(hc_flood *flood, hc_addr destination);
void hc_flood_request_group(hc_flood *flood, hc_addr group, uint32_t subject);

/* Takes a request or a beacon, after its type. False for other types and malformed messages. */
bool hc_flood_receive(hc_flood *flood, hc_addr from, uint8_t type, hc_reader *message);

#endif
