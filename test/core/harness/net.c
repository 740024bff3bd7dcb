/* SPDX-License-Identifier: GPL-2.0-only */
/* The harness's life cycle, clock and counts. */
#include "state.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_TTL 64

static void boot(station *s)
{
    hc_node_config config = {s->net->protocol, s->net->params, s->address, &net_host, s};
    hc_node_free(s->node);
    s->node = NULL;
    s->boot_time = s->net->now;
    s->node = hc_node_new(&config, s->net->now);
    assert_non_null(s->node);
}

static void halt(station *s)
{
    hc_node_free(s->node);
}

static hc_time deadline(const station *s)
{
    return hc_node_deadline(s->node);
}

static void advance(station *s)
{
    hc_node_advance(s->node, s->net->now);
}

static const net_driver lone_nodes = {boot, halt, deadline, advance, net_arrive};

net *net_new_with(const hc_protocol *protocol, const char *links)
{
    assert_non_null(protocol);
    assert_true(hc_protocol_param_count(protocol) <= NET_MAX_PARAMS);
    net *n = calloc(1, sizeof *n);
    n->driver = &lone_nodes;
    n->protocol = protocol;
    for (size_t i = 0; i < hc_protocol_param_count(protocol); i++)
        n->params[i] = hc_protocol_param(protocol, i).initial;
    net_link(n, links);
    return n;
}

net *net_new(const char *protocol, const char *links)
{
    return net_new_with(hc_protocol_find(protocol), links);
}

void net_violate(net *n, const char *rule)
{
    if (!n->violation)
        n->violation = rule;
}

const char *net_close(net *n)
{
    for (size_t i = 0; i < n->station_count; i++) {
        n->driver->halt(&n->stations[i]);
        free(n->stations[i].qualities);
    }
    if (n->allocations != 0)
        net_violate(n, "memory leaked");
    while (n->handles) {
        handle *h = n->handles;
        if (!h->has_ended)
            net_violate(n, "a handle leaked");
        n->handles = h->next;
        free(h);
    }
    while (n->arrivals) {
        arrival *a = n->arrivals;
        n->arrivals = a->next;
        free(a);
    }
    const char *violation = n->violation;
    free(n->loss);
    free(n->was_delivered);
    free(n);
    return violation;
}

void net_free(net *n)
{
    const char *violation = net_close(n);
    if (violation)
        fail_msg("%s", violation);
}

bool net_has_param(const net *n, const char *name)
{
    size_t index;
    return hc_protocol_find_param(n->protocol, name, &index);
}

void net_set_param(net *n, const char *name, double value)
{
    size_t index;
    assert_false(n->has_started);
    assert_true(hc_protocol_find_param(n->protocol, name, &index));
    n->params[index] = value;
}

void net_seed(net *n, uint64_t seed)
{
    n->random_state = seed;
}

/* SplitMix64. */
double net_uniform(net *n)
{
    uint64_t z = n->random_state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

size_t net_random(net *n, size_t limit)
{
    return (size_t)(net_uniform(n) * (double)limit);
}

void net_set_faults(net *n, net_faults faults)
{
    n->faults = faults;
}

void net_hide_previous_hops(net *n)
{
    n->hides_previous_hops = true;
}

void net_start(net *n)
{
    for (size_t i = 0; i < n->station_count && !n->has_started; i++)
        n->driver->boot(&n->stations[i]);
    n->has_started = true;
}

void net_reboot(net *n, const char *name)
{
    net_start(n);
    station *s = net_station(n, name);
    if (s->qualities)
        memset(s->qualities, 0, NET_MAX_NODES * sizeof *s->qualities);
    n->driver->boot(s);
}

void net_show_routes(net *n)
{
    n->shows_routes = true;
}

void net_show_neighbours(net *n)
{
    n->shows_neighbours = true;
}

void net_mislead(net *n, const char *name, const char *next_hop)
{
    net_station(n, name)->is_misled = true;
    net_station(n, name)->false_next_hop = net_address(n, next_hop);
}

void net_right(net *n, const char *name)
{
    net_station(n, name)->is_misled = false;
}

void net_set_role(net *n, const char *name, hc_cluster_role role)
{
    n->has_clusters = true;
    net_station(n, name)->role = role;
}

void net_pin(net *n, const char *name)
{
    net_start(n);
    hc_node_pin(net_station(n, name)->node, true);
}

bool net_is_pinned(const net *n, const char *name)
{
    return net_station(n, name)->is_pinned;
}

hc_standing net_standing(const net *n, const char *name)
{
    return hc_node_standing(net_station(n, name)->node, net_address(n, name));
}

void net_set_owner(net *n, const char *name, const char *group, const char *owner)
{
    net_start(n);
    assert_true(hc_node_set_owner(net_station(n, name)->node, n->now, net_address(n, group),
                                  net_address(n, owner)));
}

void net_join(net *n, const char *member, const char *group, const char *source)
{
    net_start(n);
    assert_true(hc_node_join(net_station(n, member)->node, n->now, net_address(n, group),
                             net_address(n, source)));
}

void net_leave(net *n, const char *member, const char *group, const char *source)
{
    hc_node_leave(net_station(n, member)->node, n->now, net_address(n, group),
                  net_address(n, source));
}

void net_send_packet(net *n, const char *from, const char *to, hc_packet header)
{
    net_start(n);
    station *source = net_station(n, from);
    size_t datagram = n->datagram_count++;
    if ((datagram & (datagram - 1)) == 0) /* it doubles */
        n->was_delivered = realloc(n->was_delivered, 2 * (datagram + 1) * sizeof *n->was_delivered);
    for (size_t i = 0; i < NET_MAX_NODES; i++)
        n->was_delivered[datagram][i] = false;
    header.handle = net_new_handle(source, datagram, NULL);
    header.source = source->address;
    header.destination = net_address(n, to);
    hc_node_originate(source->node, n->now, &header);
}

void net_send_with_ttl(net *n, const char *from, const char *to, uint8_t ttl)
{
    size_t number = n->datagram_count + (n->starts_near_the_wrap ? NET_NEAR_THE_WRAP : 0);
    net_send_packet(n, from, to, (hc_packet){.ttl = ttl, .identification = (uint16_t)number});
}

void net_send(net *n, const char *from, const char *to)
{
    net_send_with_ttl(n, from, to, DEFAULT_TTL);
}

void net_stream(net *n, const char *from, const char *to, size_t count, hc_time interval)
{
    for (size_t i = 0; i < count; i++) {
        net_send(n, from, to);
        net_run_for(n, interval);
    }
}

void net_inject(net *n, const char *from, const char *to, const uint8_t *bytes, size_t length)
{
    net_start(n);
    hc_node_receive_control(net_station(n, to)->node, n->now, net_address(n, from), bytes, length);
}

/* Runs the next event, if there is one up to `end`. */
static bool step(net *n, hc_time end)
{
    hc_time next = n->arrivals ? n->arrivals->time : HC_NEVER;
    station *due = NULL;
    for (size_t i = 0; i < n->station_count; i++) {
        if (n->driver->deadline(&n->stations[i]) < next) {
            due = &n->stations[i];
            next = n->driver->deadline(due);
        }
    }
    if (next > end)
        return false;
    if (next < n->now)
        net_violate(n, "a deadline lay in the past");
    n->now = next;
    if (due) {
        n->driver->advance(due);
    } else if (n->arrivals) {
        arrival *first = n->arrivals;
        n->arrivals = first->next;
        n->driver->arrive(n, first);
        free(first);
    }
    return true;
}

void net_run_for(net *n, hc_time duration)
{
    net_start(n);
    hc_time end = n->now + duration;
    while (step(n, end))
        continue;
    n->now = end;
}

hc_addr net_ask_next_hop(net *n, const char *name, const char *destination)
{
    net_start(n);
    return hc_node_next_hop(net_station(n, name)->node, n->now, net_address(n, destination));
}

void net_reset_counts(net *n)
{
    n->counts = (counts){0};
}

size_t net_delivered(const net *n)
{
    return n->counts.delivered;
}

size_t net_duplicates(const net *n)
{
    return n->counts.duplicates;
}

size_t net_overtaken(const net *n)
{
    return n->counts.overtaken;
}

size_t net_dropped(const net *n, hc_drop_reason reason)
{
    return n->counts.dropped[reason];
}

size_t net_events(const net *n, hc_event event)
{
    return n->counts.events[event];
}

size_t net_delivered_to(const net *n, const char *name)
{
    return n->counts.delivered_to[net_index(net_station(n, name))];
}

size_t net_transmissions(const net *n)
{
    return n->counts.transmissions;
}

size_t net_transmissions_by(const net *n, const char *name)
{
    return n->counts.transmissions_by[net_index(net_station(n, name))];
}

size_t net_arrivals_at(const net *n, const char *name)
{
    return n->counts.arrivals_at[net_index(net_station(n, name))];
}

size_t net_unicasts(const net *n)
{
    return n->counts.unicasts;
}

size_t net_routed(const net *n)
{
    return n->counts.routed;
}

size_t net_messages_by(const net *n, const char *name)
{
    return n->counts.messages_by[net_index(net_station(n, name))];
}

size_t net_message_bytes(const net *n)
{
    return n->counts.message_bytes;
}

size_t net_tunnelled(const net *n)
{
    return n->counts.tunnelled;
}

size_t net_messages(const net *n, uint8_t type)
{
    return n->counts.messages[type];
}

const char *net_last_path(const net *n)
{
    return n->last_path;
}

static void count_route(void *context, const hc_route *route)
{
    (void)route;
    ++*(size_t *)context;
}

size_t net_route_count(const net *n)
{
    size_t count = 0;
    for (size_t i = 0; i < n->station_count; i++)
        hc_node_visit_routes(n->stations[i].node, count_route, &count);
    return count;
}

static void match_route(void *context, const hc_route *route)
{
    hc_route *wanted = context;
    if (route->destination == wanted->destination && wanted->hop_count == 0)
        *wanted = *route;
}

uint32_t net_route_length(const net *n, const char *name, hc_addr destination)
{
    hc_route wanted = {.destination = destination};
    hc_node_visit_routes(net_station(n, name)->node, match_route, &wanted);
    return wanted.hop_count;
}

static void count_match(void *context, const hc_route *route)
{
    hc_route *wanted = context;
    wanted->hop_count += route->destination == wanted->destination;
}

size_t net_routes_to(const net *n, const char *name, hc_addr destination)
{
    hc_route wanted = {.destination = destination};
    hc_node_visit_routes(net_station(n, name)->node, count_match, &wanted);
    return wanted.hop_count;
}

size_t net_allocations(const net *n)
{
    return n->allocations - n->station_count;
}

const char *net_trail(net *n, const char *name, const char *source, const char *group)
{
    hc_trail trail = {net_address(n, source), net_address(n, group), 0, strcmp(name, source) == 0,
                      false};
    size_t length = 0;
    for (hc_addr at = net_address(n, name); at != HC_NO_ADDRESS; trail.hop_count++) {
        const station *s = n->stations;
        while (s->address != at)
            s++;
        assert_true(trail.hop_count < n->station_count);
        length += (size_t)snprintf(n->trail + length, sizeof n->trail - length,
                                   length ? " %s" : "%s", s->name);
        at = hc_node_upstream(s->node, &trail);
    }
    return n->trail;
}
