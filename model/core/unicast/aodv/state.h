/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's tables, and its ways of sending. */
#ifndef HC_AODV_STATE_H
#define HC_AODV_STATE_H

#include "base/outbox.h"
#include "base/rate_limit.h"
#include "base/rules.h"
#include "mechanisms/discovery/waiting.h"
#include "mechanisms/probes/probes.h"
#include "mechanisms/watchdog/watchdog.h"
#include "unicast/aodv/messages.h"

typedef struct hc_aodv_config {
    hc_time route_timeout, reverse_timeout, delete_period;
    hc_time traversal_time, max_wait, jitter;
    hc_ring_config ring;
    bool is_destination_only, is_gratuitous, repairs_locally, heeds_link_layer;
    hc_time hello_interval;
    uint32_t allowed_hello_loss;
    hc_time blacklist_timeout;
    uint32_t request_rate, error_rate;
    uint32_t table_limit;
    hc_time delay_per_cost;
    uint32_t request_copies;
    bool resends;
} hc_aodv_config;

extern const hc_param_field hc_aodv_params[19];
/* Those that AOMDV has no use for. */
extern const hc_param_field hc_aodv_single_path_params[2];

/* Its deadline is when its link counts as lost. */
typedef struct hc_aodv_neighbour {
    hc_entry entry;
    hc_time hold_time; /* as its Hello said */
} hc_aodv_neighbour;

struct hc_aodv_route;

typedef struct hc_aodv {
    hc_aodv_config config;
    hc_waiting waiting;
    hc_node *node;
    bool weighs_links; /* as aodv-etx, or for a variant's link_cost */
    hc_probes probes;
    hc_watchdog watchdog;
    uint32_t sequence;
    uint32_t request_id;
    hc_table routes;     /* by destination */
    hc_table seen;       /* requests, by originator and ID */
    hc_table neighbours; /* that send Hellos */
    hc_table blacklist;
    hc_outbox outbox;
    hc_rate_limit request_limit, error_limit;
    hc_timer next_hello;
    bool has_broadcast; /* since the last turn for a Hello */
    /* Optional, for several paths: ends those over the neighbour, and says whether none is left. */
    bool (*breaks)(struct hc_aodv *aodv, struct hc_aodv_route *route, hc_addr neighbour);
} hc_aodv;

/* To a neighbour at once, or to HC_BROADCAST after the jitter. */
void hc_aodv_send(hc_aodv *aodv, hc_addr to, uint32_t ttl, const hc_writer *message);
/* The same, for a broadcast that is first held for so long. */
void hc_aodv_broadcast(hc_aodv *aodv, hc_time delay, uint32_t ttl, const hc_writer *message);

/* Whether a request that has just arrived counts, by the blacklist, the watchdog and a variant. */
bool hc_aodv_admits(hc_aodv *aodv, hc_addr from, const hc_aodv_request *request);

static inline bool hc_aodv_admits_reply(const hc_aodv *aodv, hc_addr from,
                                        const hc_aodv_reply *reply)
{
    return !hc_verdicts_forbid(&aodv->watchdog.verdicts, from, reply->destination.address);
}

/* For a variant's rules, from a request as it has arrived. */
static inline hc_flooded_request hc_aodv_describe(const hc_aodv_request *request)
{
    return (hc_flooded_request){request->originator.address, request->destination.address,
                                request->hop_count + 1U};
}

#endif
