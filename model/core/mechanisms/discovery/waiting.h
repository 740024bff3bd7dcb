/* SPDX-License-Identifier: GPL-2.0-only */
/* One search for each destination, however many packets wait for it. */
#ifndef HC_DISCOVERY_WAITING_H
#define HC_DISCOVERY_WAITING_H

#include "base/send_buffer.h"
#include "base/table.h"
#include "mechanisms/discovery/ring.h"

/* Its deadline is the next request or, once there is a route, the next release. */
typedef struct hc_search {
    hc_entry entry;
    hc_addr destination;
    hc_send_buffer buffer;
    /* The rest is the protocol's own. */
    hc_time timeout;
    hc_ring ring;
    uint32_t former_hop_count; /* of a route that a relay is repairing; otherwise 0 */
    bool is_join;              /* it looks for a tree to join, with or without packets */
} hc_search;

typedef struct hc_search_method {
    /*
     * The next hop, or HC_NO_ADDRESS. The route counts as used. NULL for a protocol that chooses
     * among replies: it is asked at the end of each wait, and empties and removes its searches.
     */
    hc_addr (*use)(void *owner, hc_addr destination);
    /* Sends a request and calls hc_search_wait, or gives up by returning false. */
    bool (*ask)(void *owner, hc_search *search, bool is_first);
    /* Optional: passes a packet on, for a protocol that does more than relay it to that hop. */
    void (*send)(void *owner, const hc_packet *packet);
    /* Optional: how many release intervals the route needs for a packet. Otherwise it is one. */
    uint32_t (*slowness)(void *owner, hc_addr destination);
} hc_search_method;

typedef struct hc_waiting {
    hc_time release_interval;
    hc_send_buffer_config buffer_config;
    const hc_search_method *method;
    void *owner;
    hc_table table; /* by destination */
} hc_waiting;

/* Its configuration is the one hc_time. */
extern const hc_param_field hc_release_params[1];

void hc_waiting_start(hc_waiting *waiting, hc_node *node, uint32_t limit,
                      const hc_search_method *method, void *owner);
void hc_waiting_stop(hc_waiting *waiting);

static inline hc_search *hc_waiting_find(const hc_waiting *waiting, hc_addr destination)
{
    return hc_table_find(&waiting->table, HC_KEY1(destination));
}

/* The search for this destination, which is made but not begun if there is none. NULL without room.
 */
hc_search *hc_waiting_put(hc_waiting *waiting, hc_addr destination);
/* Starts a search, or starts over one that was releasing its packets. NULL if that fails. */
hc_search *hc_waiting_begin(hc_waiting *waiting, hc_addr destination);
/* Keeps a packet, and starts a search unless there is one. */
void hc_waiting_hold(hc_waiting *waiting, const hc_packet *packet);
/* Passes a packet on, now or when there is a route. */
void hc_waiting_send(hc_waiting *waiting, const hc_packet *packet);
/* There may now be a route. */
void hc_waiting_release(hc_waiting *waiting, hc_addr destination);

/* About so long: an exact wait would keep step with periodic traffic, and collide with it. */
void hc_search_wait(hc_search *search, hc_time timeout);

#endif
