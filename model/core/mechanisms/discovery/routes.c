/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/discovery/routes.h"

/* Relays outlast the source, which would otherwise send into a route that is gone. */
#define RELAY_TIMEOUT_FACTOR 2

const hc_param_field hc_routes_params[] = {
    {offsetof(hc_routes_config, timeout),
     {"RouteTimeout", HC_PARAM_TIME, "s", 10, 0.1, 86400,
      "How long a source keeps an unused route; relays keep it twice as long"}},
    {offsetof(hc_routes_config, error_interval),
     {"ErrorInterval", HC_PARAM_TIME, "s", 0.2, 0, 60,
      "Least time between a node's errors about one route"}},
    {offsetof(hc_routes_config, errors_per_second),
     {"ErrorRateLimit", HC_PARAM_COUNT, "1/s", 10, 1, 1e6,
      "Most route errors that a node originates in a second"}},
};

/* A broken route stays until it expires, to remember its version and its last error. */
typedef struct route {
    hc_entry entry;
    hc_notice id;
    hc_addr next_hop; /* HC_NO_ADDRESS once broken, and at the destination */
    hc_addr upstream;
    uint32_t hop_count;
    hc_time contested_until; /* till then an older reply may still arrive */
    hc_time next_error;
    hc_time carries_until; /* at the source: after this the relays may have forgotten it */
    bool was_used;
} route;

static bool is_newer(hc_route_version a, hc_route_version b)
{
    if (a.sequence != b.sequence)
        return hc_sequence_is_newer(a.sequence, b.sequence);
    return a.choice > b.choice;
}

static route *find(const hc_routes *routes, hc_addr source, hc_addr destination)
{
    return hc_table_find(&routes->table, HC_KEY2(source, destination));
}

static bool is_own(const hc_routes *routes, const route *r)
{
    return hc_addr_equal(r->id.source, routes->node->address);
}

static void renew(const hc_routes *routes, route *r)
{
    hc_entry_renew(r, routes->config.timeout * (is_own(routes, r) ? 1 : RELAY_TIMEOUT_FACTOR));
}

static route *put(hc_routes *routes, hc_addr source, hc_addr destination)
{
    route *r = hc_table_put(&routes->table, HC_KEY2(source, destination), HC_NEVER);
    if (r) {
        r->id.source = source;
        r->id.destination = destination;
        renew(routes, r);
    }
    return r;
}

static void send_notice(hc_routes *routes, const route *r, hc_discovery_message_type type)
{
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_notice_encode(&r->id, type, &message);
    hc_node_send(routes->node, r->upstream, &message);
}

static void send_error(hc_routes *routes, route *r)
{
    r->next_error = routes->node->now + routes->config.error_interval;
    send_notice(routes, r, HC_MESSAGE_ERROR);
}

/* An error that is held back here is made up for by the route's next packet. */
static void originate_error(hc_routes *routes, route *r)
{
    hc_time now = routes->node->now;
    if (now >= r->next_error &&
        hc_rate_limit_take(&routes->error_limit, now, routes->config.errors_per_second))
        send_error(routes, r);
}

static void break_route(hc_routes *routes, route *r, void (*tell_source)(hc_routes *, route *))
{
    r->next_hop = HC_NO_ADDRESS;
    if (is_own(routes, r))
        routes->listener->broken(routes->owner, r->id.destination);
    else
        tell_source(routes, r);
}

/* Takes this node's place, `hop` hops from the source, on the path of a reply and passes it on. */
static route *install(hc_routes *routes, const hc_reply *reply, uint32_t hop)
{
    const hc_request *path = &reply->path;
    hc_route_version version = {path->sequence, reply->choice};
    hc_time now = routes->node->now;
    route *r = find(routes, path->source, path->destination);
    /* Later than that, the numbers may have wrapped. */
    if (r && now < r->contested_until && !is_newer(version, r->id.version))
        return NULL;
    r = put(routes, path->source, path->destination);
    if (!r)
        return NULL;
    r->id.version = version;
    r->contested_until = now + routes->reply_lifetime;
    r->next_error = now;
    r->was_used = false;
    r->carries_until = now + routes->config.timeout;
    r->hop_count = path->relay_count + 1U - hop;
    r->next_hop = r->hop_count > 0 ? hc_request_node_at(path, hop + 1) : HC_NO_ADDRESS;
    if (hop > 0) {
        uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
        hc_writer message = HC_WRITER(bytes);
        hc_reply_encode(reply, &message);
        r->upstream = hc_request_node_at(path, hop - 1);
        hc_node_send(routes->node, r->upstream, &message);
    }
    return r;
}

static bool receive_reply(hc_routes *routes, hc_addr from, hc_reader *message)
{
    hc_reply reply;
    if (!hc_reply_decode(&reply, message))
        return false;
    for (uint32_t hop = 0; hop <= reply.path.relay_count; hop++) {
        if (hc_addr_equal(hc_request_node_at(&reply.path, hop), routes->node->address) &&
            hc_addr_equal(hc_request_node_at(&reply.path, hop + 1), from)) {
            if (install(routes, &reply, hop) && hop == 0)
                routes->listener->found(routes->owner, reply.path.destination);
            return true;
        }
    }
    return false;
}

/* A notice counts only from the route's next hop, and not if the route has been replaced since. */
static route *subject_of(const hc_routes *routes, hc_addr from, const hc_notice *notice)
{
    route *r = find(routes, notice->source, notice->destination);
    if (!r || !hc_addr_equal(r->next_hop, from))
        return NULL;
    bool is_stale = notice->version.choice != 0 && routes->node->now < r->contested_until &&
                    is_newer(r->id.version, notice->version);
    return is_stale ? NULL : r;
}

static bool receive_notice(hc_routes *routes, hc_addr from, uint8_t type, hc_reader *message)
{
    hc_notice notice;
    if (!hc_notice_decode(&notice, message))
        return false;
    route *r = subject_of(routes, from, &notice);
    if (!r)
        return true;
    if (type == HC_MESSAGE_ERROR)
        break_route(routes, r, send_error);
    else if (!is_own(routes, r))
        send_notice(routes, r, HC_MESSAGE_HANDOFF);
    else if (r->was_used) /* or handoffs would keep an idle route alive for ever */
        routes->listener->ending(routes->owner, r->id.destination);
    return true;
}

/* At the destination, a route's deadline is the time for its handoff. */
static void expire(void *owner, void *entry)
{
    hc_routes *routes = owner;
    route *r = entry;
    if (hc_addr_equal(r->id.destination, routes->node->address))
        send_notice(routes, r, HC_MESSAGE_HANDOFF);
    hc_entry_remove(r);
}

void hc_routes_start(hc_routes *routes, hc_node *node, uint32_t table_limit, hc_time reply_lifetime,
                     const hc_route_listener *listener, void *owner)
{
    static const hc_table_type type = {sizeof(route), expire, NULL};
    routes->node = node;
    routes->listener = listener;
    routes->owner = owner;
    routes->reply_lifetime = reply_lifetime;
    hc_table_init(&routes->table, node, &type, routes, table_limit);
}

void hc_routes_stop(hc_routes *routes)
{
    hc_table_clear(&routes->table);
}

void hc_routes_reply(hc_routes *routes, const hc_reply *reply, hc_time handoff_in)
{
    route *r = install(routes, reply, reply->path.relay_count + 1U);
    if (r && handoff_in == HC_NEVER)
        hc_entry_remove(r);
    else if (r)
        hc_entry_renew(r, handoff_in);
}

bool hc_routes_receive(hc_routes *routes, hc_addr from, uint8_t type, hc_reader *message)
{
    if (type == HC_MESSAGE_ERROR || type == HC_MESSAGE_HANDOFF)
        return receive_notice(routes, from, type, message);
    return type == HC_MESSAGE_REPLY && receive_reply(routes, from, message);
}

static hc_addr use(hc_routes *routes, route *r)
{
    if (!r || hc_addr_is_none(r->next_hop))
        return HC_NO_ADDRESS;
    renew(routes, r);
    r->was_used = true;
    return r->next_hop;
}

hc_addr hc_routes_consult(hc_routes *routes, hc_addr destination)
{
    return use(routes, find(routes, routes->node->address, destination));
}

/* Only packets keep a route alive at its relays. */
hc_addr hc_routes_use(hc_routes *routes, hc_addr destination)
{
    hc_time now = routes->node->now;
    route *r = find(routes, routes->node->address, destination);
    if (!r || (r->hop_count > 1 && now > r->carries_until))
        return HC_NO_ADDRESS;
    r->carries_until = now + routes->config.timeout;
    return use(routes, r);
}

void hc_routes_relay(hc_routes *routes, hc_addr from, const hc_packet *packet)
{
    route *r = put(routes, packet->source, packet->destination);
    if (r && hc_addr_is_set(from))
        r->upstream = from;
    if (r && hc_addr_is_set(r->next_hop)) {
        hc_node_relay(routes->node, packet, r->next_hop);
        return;
    }
    hc_node_drop(routes->node, packet, HC_DROP_NO_ROUTE);
    if (!r || is_own(routes, r))
        return;
    if (hc_addr_is_none(r->upstream))
        r->upstream = HC_BROADCAST;
    originate_error(routes, r);
}

/* The upstream end of a broken link tells each source that used it (NVSP 3.3). */
void hc_routes_break_link(hc_routes *routes, hc_addr neighbour)
{
    if (hc_addr_is_none(neighbour))
        return;
    for (route *r = hc_table_first(&routes->table); r; r = hc_entry_next(r))
        if (hc_addr_equal(r->next_hop, neighbour))
            break_route(routes, r, originate_error);
}

void hc_routes_visit(const hc_routes *routes, hc_route_visitor *visit, void *context)
{
    for (const route *r = hc_table_first(&routes->table); r; r = hc_entry_next(r))
        if (hc_addr_is_set(r->next_hop))
            visit(context, &(hc_route){r->id.source, r->id.destination, r->next_hop, r->hop_count,
                                       r->entry.timer.deadline, 0});
}
