/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/discovery/searches.h"

const hc_param_field hc_search_params[] = {
    {offsetof(hc_search_config, first_timeout),
     {"DiscoveryTimeout", HC_PARAM_TIME, "s", 0.5, 0.01, 3600,
      "How long a node waits for a reply to its first request; each further wait doubles"}},
    {offsetof(hc_search_config, max_timeout),
     {"MaxDiscoveryTimeout", HC_PARAM_TIME, "s", 4, 0.01, 3600,
      "Where the doubling of the wait ends"}},
};

const hc_param_field hc_release_params[] = {
    {offsetof(hc_search_config, release_interval),
     {"ReleaseInterval", HC_PARAM_TIME, "s", 0.01, 0, 10,
      "Time between buffered packets once there is a route"}},
};

/* Its deadline is the next request or, once there is a route, the next release. */
typedef struct search {
    hc_entry entry;
    hc_addr destination;
    hc_time timeout;
    hc_send_buffer buffer;
} search;

/* An exact wait would keep step with periodic traffic, and collide with it every time. */
static void request(hc_searches *searches, search *s, hc_time timeout)
{
    s->timeout = timeout;
    hc_entry_renew(s, hc_node_jittered_period(searches->node, timeout));
    hc_flood_request(searches->flood, s->destination);
}

hc_time hc_search_next_timeout(const hc_search_config *config, hc_time last)
{
    hc_time limit =
        config->max_timeout > config->first_timeout ? config->max_timeout : config->first_timeout;
    return 2 * last < limit ? 2 * last : limit;
}

static void back_off(hc_searches *searches, search *s)
{
    request(searches, s, hc_search_next_timeout(&searches->config, s->timeout));
}

/* Starts a search, or starts over one that was releasing its packets. */
static search *begin(hc_searches *searches, hc_addr destination)
{
    search *s = hc_table_put(&searches->table, HC_KEY1(destination), HC_NEVER);
    if (!s)
        return NULL;
    if (!s->buffer.node)
        hc_send_buffer_init(&s->buffer, searches->node, &searches->buffer_config);
    s->destination = destination;
    request(searches, s, searches->config.first_timeout);
    return s;
}

/* A whole buffer at once would collide with itself along the path, and look like a broken link. */
static void release_or_retry(void *owner, void *entry)
{
    hc_searches *searches = owner;
    search *s = entry;
    hc_addr next_hop = hc_routes_use(searches->routes, s->destination);
    hc_packet packet;
    if (next_hop != HC_NO_ADDRESS && hc_send_buffer_pop(&s->buffer, &packet))
        hc_node_forward(searches->node, &packet, next_hop);
    if (s->buffer.count == 0)
        hc_entry_remove(s);
    else if (next_hop != HC_NO_ADDRESS)
        hc_entry_renew(s, searches->config.release_interval);
    else
        back_off(searches, s);
}

static void abandon(void *owner, void *entry)
{
    (void)owner;
    hc_send_buffer_drop_all(&((search *)entry)->buffer, HC_DROP_INTERFACE_DOWN);
}

static void route_found(void *owner, hc_addr destination)
{
    hc_searches *searches = owner;
    hc_node_report(searches->node, HC_EVENT_ROUTE_FOUND, destination);
    search *s = hc_table_find(&searches->table, HC_KEY1(destination));
    if (s)
        release_or_retry(searches, s);
}

/* The source stops sending and floods again (NVSP 3.3). */
static void route_broken(void *owner, hc_addr destination)
{
    hc_searches *searches = owner;
    hc_node_report(searches->node, HC_EVENT_ROUTE_BROKEN, destination);
    begin(searches, destination);
}

/* The old route serves until a reply replaces it. */
static void route_ending(void *owner, hc_addr destination)
{
    hc_searches *searches = owner;
    hc_flood_request(searches->flood, destination);
}

const hc_route_listener hc_searches_listener = {route_found, route_broken, route_ending};

void hc_searches_start(hc_searches *searches, hc_flood *flood, hc_routes *routes)
{
    static const hc_table_type type = {sizeof(search), release_or_retry, abandon};
    searches->node = flood->node;
    searches->flood = flood;
    searches->routes = routes;
    hc_table_init(&searches->table, flood->node, &type, searches, flood->config.table_limit);
}

void hc_searches_stop(hc_searches *searches)
{
    hc_table_clear(&searches->table);
}

void hc_searches_send(hc_searches *searches, const hc_packet *packet)
{
    hc_addr next_hop = hc_routes_use(searches->routes, packet->destination);
    search *s = hc_table_find(&searches->table, HC_KEY1(packet->destination));
    hc_packet oldest;
    if (next_hop == HC_NO_ADDRESS) {
        if (!s)
            s = begin(searches, packet->destination);
        if (s)
            hc_send_buffer_push(&s->buffer, packet);
        else
            hc_node_drop(searches->node, packet, HC_DROP_BUFFER_FULL);
    } else if (s && hc_send_buffer_pop(&s->buffer, &oldest)) {
        /* One in, one out: order is kept, and the backlog shrinks at any sending rate. */
        hc_node_forward(searches->node, &oldest, next_hop);
        hc_send_buffer_push(&s->buffer, packet);
    } else {
        hc_node_forward(searches->node, packet, next_hop);
    }
}
