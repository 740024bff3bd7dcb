/* SPDX-License-Identifier: GPL-2.0-only */
#include "status.h"

#include "router.h"

#include <arpa/inet.h>
#include <jansson.h>

#define INDENT 2
#define DIGITS 9

typedef struct listing {
    const hcd_router *router;
    json_t *items;
} listing;

static json_t *describe_address(const hcd_router *router, hc_addr address)
{
    hcd_text shown = hcd_address_text(address);
    if (hc_is_stand_in(address))
        inet_ntop(AF_INET6, hcd_link_local_address(&router->link_local, address), shown.text,
                  sizeof shown.text);
    return hc_addr_is_set(address) ? json_string(shown.text) : json_null();
}

static json_t *describe_link_address(hc_link_address address)
{
    uint8_t b[ETH_ALEN];
    hcd_link_address_write(b, address);
    return json_sprintf("%02x:%02x:%02x:%02x:%02x:%02x", b[0], b[1], b[2], b[3], b[4], b[5]);
}

static json_t *describe_seconds(hc_time time)
{
    return json_real((double)time / (double)HC_SECONDS(1));
}

static void list_neighbour(void *context, const hc_link *link, hc_time heard, bool is_foreign)
{
    const listing *list = context;
    json_array_append_new(
        list->items,
        json_pack("{s:o, s:o, s:o?, s:o, s:b}", "address",
                  describe_address(list->router, link->address), "linkAddress",
                  describe_link_address(link->link_address), "cost", json_real(link->cost),
                  "silentFor", describe_seconds(list->router->now - heard), "foreign", is_foreign));
}

/* A protocol may know of other nodes, but no packet takes the way there. */
static void list_route(void *context, const hc_route *route)
{
    const listing *list = context;
    const hcd_router *router = list->router;
    hc_network network = {route->destination, route->host_bits};
    if (!hc_is_group(route->destination) && !hcd_networks_cover(&router->networks, network) &&
        !hc_is_in_subnet(router->interface.address, route->destination, route->host_bits))
        return;
    hcd_text destination =
        route->host_bits > 0 ? hcd_network_text(network) : hcd_address_text(route->destination);
    json_array_append_new(list->items,
                          json_pack("{s:s, s:o, s:o, s:I, s:o?}", "destination", destination.text,
                                    "source", describe_address(router, route->source), "nextHop",
                                    describe_address(router, route->next_hop), "hops",
                                    (json_int_t)route->hop_count, "expiresIn",
                                    route->expires == HC_NEVER
                                        ? NULL
                                        : describe_seconds(route->expires - router->now)));
}

static json_t *list_neighbours(const hcd_router *router)
{
    listing list = {router, json_array()};
    hc_stack_visit_links(router->stack, router->now, list_neighbour, &list);
    return list.items;
}

static json_t *list_routes(const hcd_router *router)
{
    listing list = {router, json_array()};
    for (hc_layer_kind kind = 0; kind < HC_LAYER_COUNT; kind++)
        if (hc_stack_node(router->stack, kind))
            hc_node_visit_routes(hc_stack_node(router->stack, kind), list_route, &list);
    return list.items;
}

static json_t *list_groups(const hcd_router *router)
{
    json_t *groups = json_array();
    for (size_t i = 0; i < router->joined.count; i++) {
        hcd_membership each = router->joined.each[i];
        json_array_append_new(groups,
                              json_pack("{s:o, s:o}", "group", describe_address(router, each.group),
                                        "source", describe_address(router, each.source)));
    }
    return groups;
}

static void put_count(json_t *object, const char *name, uint64_t count)
{
    json_object_set_new(object, name, json_integer((json_int_t)count));
}

static void add_events(json_t *events, const hcd_router *router, const hc_protocol *protocol)
{
    const uint64_t *counts = router->counters.events[hc_protocol_layer(protocol)];
    for (hc_event event = 0; event <= HC_EVENT_LAST_OWN; event++) {
        if (counts[event] == 0)
            continue;
        const char *name = hc_protocol_event_name(protocol, event);
        put_count(events, name,
                  counts[event] + (uint64_t)json_integer_value(json_object_get(events, name)));
    }
}

static json_t *describe_counters(const hcd_router *router)
{
    const hcd_counters *counted = &router->counters;
    json_t *counters = json_object(), *drops = json_object(), *events = json_object();
    put_count(counters, "originated", counted->originated);
    put_count(counters, "forwarded", counted->forwarded);
    put_count(counters, "delivered", counted->delivered);
    put_count(counters, "messages", counted->messages);
    put_count(counters, "messageBytes", counted->message_bytes);
    put_count(counters, "framesSent", router->air.sent);
    put_count(counters, "framesRefused", router->air.unsent);
    put_count(counters, "framesReceived", router->air.received);
    put_count(counters, "damaged", counted->damaged + router->air.unreadable);
    put_count(counters, "outside", counted->outside);
    put_count(counters, "tableBytes", counted->table_bytes);
    for (hc_drop_reason reason = 0; reason < HC_DROP_REASON_COUNT; reason++)
        if (counted->drops[reason] > 0)
            put_count(drops, hc_drop_reason_name(reason), counted->drops[reason]);
    add_events(events, router, router->protocols->unicast.protocol);
    if (router->protocols->multicast.protocol)
        add_events(events, router, router->protocols->multicast.protocol);
    json_object_set_new(counters, "drops", drops);
    json_object_set_new(counters, "events", events);
    return counters;
}

/* NULL if the node does not know it. */
static json_t *describe_vector(const hcd_router *router, hc_vector vector)
{
    return router->options->has_position || router->gpsd.has_fix
               ? json_pack("[f, f, f]", vector.x, vector.y, vector.z)
               : NULL;
}

char *hcd_describe(void *context)
{
    hcd_router *router = context;
    router->now = hcd_now();
    hc_motion motion = hcd_router_motion(router);
    /* clang-format off */
    json_t *status = json_pack(
        "{s:s, s:s, s:s, s:o?, s:s, s:o, s:b, s:o?, s:o?, s:f, s:o, s:o, s:o, s:o}",
        "version", HOPCAST_VERSION,
        "protocol", router->options->protocol,
        "unicast", hc_protocol_describe(router->protocols->unicast.protocol)->name,
        "interface", json_string(router->interface.name),
        "device", router->kernel.name,
        "address", describe_address(router, router->interface.address),
        "running", router->is_running,
        "position", describe_vector(router, motion.position),
        "velocity", describe_vector(router, motion.velocity),
        "energyLeft", hcd_battery_share(&router->battery, router->now),
        "neighbours", list_neighbours(router),
        "routes", list_routes(router),
        "groups", list_groups(router),
        "counters", describe_counters(router));
    /* clang-format on */
    char *text = json_dumps(status, JSON_INDENT(INDENT) | JSON_REAL_PRECISION(DIGITS));
    json_decref(status);
    return text;
}
