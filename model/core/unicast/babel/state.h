/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's data structures (3.2). */
#ifndef HC_BABEL_STATE_H
#define HC_BABEL_STATE_H

#include "base/outbox.h"
#include "mechanisms/table-driven/proactive.h"
#include "mechanisms/watchdog/watchdog.h"
#include "unicast/babel/tlvs.h"

#include <math.h>

/* The cost of a link that loses nothing (A.2.2). */
#define HC_BABEL_PERFECT_COST 256

typedef struct hc_babel_config {
    hc_time hello_interval, unicast_hello_interval, startup_hello_interval;
    uint32_t hellos_per_ihu, hellos_per_update;
    double ihu_hold_intervals, route_expiry_intervals;
    hc_time request_timeout;
    uint32_t request_resends, request_hop_count;
    hc_time urgent_timeout;
    uint32_t urgent_copies;
    hc_time source_gc_time, smoothing_time;
    uint32_t probation_hellos, route_limit, packet_size;
} hc_babel_config;

/* 3.2.4. The history of its Hellos is in the stack's record of the link. */
typedef struct hc_babel_neighbour {
    hc_entry entry;
    uint16_t cost, txcost;
    hc_time ihu_expires;
    bool is_lost; /* the radio has given up on it since its last packet */

    uint32_t hellos_heard;  /* Multicast ones */
    uint16_t hello_seqno;   /* of its last Multicast Hello */
    hc_time hello_interval; /* of its last scheduled one */
    hc_time hello_due;
    hc_time expires; /* when the histories of both kinds of Hello will be empty */

    uint16_t unicast_seqno; /* of this node's next Unicast Hello to it */
} hc_babel_neighbour;

/* 3.2.6 */
typedef struct hc_babel_route {
    hc_babel_neighbour *neighbour;
    uint64_t router_id;
    hc_addr next_hop;
    uint16_t seqno, advertised_metric, metric;
    bool is_requested; /* since its last update */
    float smoothed_metric;
    hc_time interval, expires;
} hc_babel_route;

/* The routes to one prefix. */
typedef struct hc_babel_destination {
    hc_entry entry;
    hc_babel_prefix prefix;
    hc_babel_route *routes;
    uint32_t count, capacity;
    bool has_selected;  /* the first of the routes */
    uint64_t router_id; /* of the route that was selected last; or 0 */
    hc_time smoothed_at;
    hc_time used_until;   /* packets have lately asked for it */
    bool is_deferred;     /* a change has yet to be acted on */
    hc_time held_until;   /* after a retraction (3.5.4) */
    uint16_t sent_metric; /* in the last update to all neighbours */
    uint8_t copies_due;   /* of a triggered update */
} hc_babel_destination;

typedef struct hc_babel {
    hc_proactive proactive;
    hc_babel_config config;
    hc_watchdog watchdog;
    hc_node *node;
    uint64_t router_id;
    uint16_t seqno;

    hc_table neighbours;                         /* by address */
    hc_table destinations;                       /* by prefix */
    hc_table sources;                            /* by prefix and router-id */
    hc_table requests;                           /* likewise */
    uint32_t prefix_counts[HC_ADDRESS_BITS + 1]; /* of the destinations, by length */

    hc_timer hello, unicast_hello, startup_hello;
    uint16_t hello_seqno;
    uint32_t hellos_sent;
    hc_time last_hello;

    hc_timer dump, triggered, deferred;
    hc_time last_dump;
    uint8_t own_copies_due;

    hc_table drafts; /* packets that wait for more TLVs, by receiver */
    hc_outbox outbox;
    hc_time ipv6_until;     /* so long, some neighbour listens over IPv6 */
    hc_time next_multicast; /* the earliest that it may go */
} hc_babel;

static inline hc_key hc_babel_source_key(hc_babel_prefix prefix, uint64_t router_id)
{
    return HC_KEY4(prefix.address, prefix.length, (uint32_t)(router_id >> 32), (uint32_t)router_id);
}

static inline hc_babel_destination *hc_babel_find(const hc_babel *babel, hc_babel_prefix prefix)
{
    return hc_table_find(&babel->destinations, HC_KEY2(prefix.address, prefix.length));
}

/* NULL if there is none, or no destination. */
static inline hc_babel_route *hc_babel_selected(const hc_babel_destination *destination)
{
    return destination && destination->has_selected ? destination->routes : NULL;
}

/* The one prefix that a node originates is its address. */
static inline bool hc_babel_is_own(const hc_babel *babel, hc_babel_prefix prefix)
{
    return prefix.length == HC_ADDRESS_BITS && hc_addr_equal(prefix.address, babel->node->address);
}

static inline hc_time hc_babel_update_interval(const hc_babel *babel)
{
    return babel->config.hello_interval * babel->config.hellos_per_update;
}

static inline uint16_t hc_babel_cost(double transmissions)
{
    return (uint16_t)fmin(round(HC_BABEL_PERFECT_COST * transmissions), HC_BABEL_INFINITY);
}

/* The additive metric (3.5.2). */
static inline uint16_t hc_babel_metric(const hc_babel_neighbour *neighbour, uint16_t advertised)
{
    uint32_t sum = (uint32_t)neighbour->cost + advertised;
    return sum < HC_BABEL_INFINITY ? (uint16_t)sum : HC_BABEL_INFINITY;
}

/* Arms the timer, unless it is to fire sooner already. */
static inline void hc_babel_hasten(hc_timer *timer, hc_time deadline)
{
    if (deadline < timer->deadline)
        hc_timer_arm(timer, deadline);
}

#endif
