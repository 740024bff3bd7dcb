/* SPDX-License-Identifier: GPL-2.0-only */
/* The host of the harness's nodes: the air between them, and the checks on packet handles. */
#include "state.h"

#include "base/crossings.h"
#include "base/geometry.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RETRY_TIME HC_MILLISECONDS(20)

static bool happens(net *n, double probability)
{
    return probability > 0 && net_uniform(n) < probability;
}

static bool fails_to_allocate(net *n)
{
    return (n->allocations_to_failure > 0 && --n->allocations_to_failure == 0) ||
           happens(n, n->faults.allocation_failure);
}

handle *net_new_handle(station *at, size_t datagram, const handle *parent)
{
    handle *h = malloc(sizeof *h);
    *h = (handle){.datagram = datagram,
                  .at = at,
                  .parent = parent,
                  .made = at->net->now,
                  .next = at->net->handles};
    return at->net->handles = h;
}

static handle *end_handle(station *s, const hc_packet *packet)
{
    handle *h = packet->handle;
    if (h->has_ended)
        net_violate(s->net, "a handle ended twice");
    h->has_ended = true;
    h->ended = s->net->now;
    return h;
}

/*
 * A protocol that ends loops by remembering packets cannot do so across a reboot, and one that lets
 * packets wait for a route tries a link again after a pause. A tour of a face may take a link that
 * the packet took before it; the TTL ends GPSR's loops.
 */
static bool may_send_again(const handle *first, const handle *again)
{
    const station *from = again->at;
    bool has_forgotten = from->boot_time > 0 && first->made <= from->boot_time;
    bool remembers_packets =
        net_has_param(from->net, "LoopMemory") || net_has_param(from->net, "KeepTime");
    bool lets_packets_wait =
        net_has_param(from->net, "RouteWait") || net_has_param(from->net, "NearReach");
    return net_has_param(from->net, "Perimeter") || (has_forgotten && remembers_packets) ||
           (again->ended - first->ended >= HC_LOOP_PAUSE && lets_packets_wait);
}

static bool has_crossed(const handle *sent, const station *to)
{
    for (const handle *h = sent; h->parent; h = h->parent)
        if (h->at == to && h->parent->at == sent->at)
            return !may_send_again(h->parent, sent);
    return false;
}

static void receive_message(net *n, const arrival *due)
{
    hc_node *node = due->at->node;
    node->message_ttl = due->ttl; /* as a stack does */
    if (due->is_failure)
        hc_node_control_failed(node, n->now, due->peer, due->bytes, due->length);
    else if (due->routed_hops)
        hc_node_receive_routed(node, n->now, due->peer, due->routed_hops, due->bytes, due->length);
    else if (due->to == HC_MANET_ROUTERS)
        hc_node_receive_manet(node, n->now, due->peer, due->bytes, due->length);
    else
        hc_node_receive_control(node, n->now, due->peer, due->bytes, due->length);
}

void net_arrive(net *n, const arrival *due)
{
    hc_node *node = due->at->node;
    net_note_quality(due);
    if (!due->is_data) {
        receive_message(n, due);
        return;
    }
    if (due->is_overheard) {
        hc_node_overhear(node, n->now, due->peer, &due->packet);
        return;
    }
    const handle *sent = due->packet.handle;
    if (!due->is_failure && has_crossed(sent, due->at)) {
        if (!n->tolerates_loops)
            net_violate(n, "a packet looped");
        return;
    }
    n->counts.arrivals_at[net_index(due->at)] += !due->is_failure;
    hc_packet packet = due->packet;
    packet.handle = net_new_handle(due->at, sent->datagram, due->is_failure ? sent->parent : sent);
    if (due->is_failure)
        hc_node_data_failed(node, n->now, due->peer, &packet);
    else if (due->routed_hops)
        hc_node_receive_tunnelled(node, n->now, &packet);
    else
        hc_node_receive_data(node, n->now, n->hides_previous_hops ? HC_NO_ADDRESS : due->peer,
                             &packet);
}

void net_schedule(net *n, const arrival *event, const uint8_t *bytes)
{
    arrival *due = malloc(sizeof *due + event->length);
    *due = *event;
    if (bytes)
        memcpy(due->bytes, bytes, event->length);
    arrival **link = &n->arrivals;
    while (*link && (*link)->time <= due->time)
        link = &(*link)->next;
    due->next = *link;
    *link = due;
}

static bool is_lost_on_link(double loss, unsigned tries, net *n)
{
    while (tries > 0 && happens(n, loss))
        tries--;
    return tries == 0;
}

void net_transmit(station *sender, hc_addr to, arrival frame, const uint8_t *bytes)
{
    net *n = sender->net;
    bool was_received = false;
    bool is_for_all = to == HC_BROADCAST || to == HC_MANET_ROUTERS;
    bool is_of_interest = n->overhears || (frame.is_data && net_has_param(n, "Overhear"));
    frame.to = to;
    frame.peer = sender->address;
    for (size_t i = 0; i < n->station_count; i++) {
        hc_time delay = n->delay[net_index(sender)][i];
        frame.at = &n->stations[i];
        frame.is_overheard = !is_for_all && to != frame.at->address;
        if (!delay || (frame.is_overheard && !is_of_interest) || happens(n, n->faults.loss))
            continue;
        if (n->loss &&
            is_lost_on_link(n->loss[net_index(sender)][i], is_for_all ? 1 : NET_TRIES, n))
            continue;
        was_received |= !frame.is_overheard;
        for (int copies = 1 + happens(n, n->faults.duplication); copies > 0; copies--) {
            frame.time = n->now + delay + (hc_time)(net_uniform(n) * (double)n->faults.reordering);
            net_schedule(n, &frame, bytes);
        }
    }
    if (is_for_all || n->hides_failures)
        return;
    frame.is_overheard = false;
    frame.is_failure =
        !was_received || (n->lost_acknowledgments > 0 && happens(n, n->lost_acknowledgments));
    frame.is_acknowledgment = !frame.is_failure;
    if (frame.is_acknowledgment && !n->internet)
        return;
    frame.at = sender;
    frame.peer = to;
    frame.time = n->now + (frame.is_failure ? RETRY_TIME : NET_LINK_DELAY);
    net_schedule(n, &frame, bytes);
}

static void send_control(void *context, hc_addr to, const uint8_t *bytes, size_t length)
{
    station *s = context;
    s->net->counts.messages[bytes[0]]++;
    s->net->counts.messages_by[net_index(s)]++;
    s->net->counts.message_bytes += length;
    net_transmit(s, to, (arrival){.ttl = s->node ? s->node->sent_ttl : 1, .length = length}, bytes);
}

static void forward(void *context, const hc_packet *packet, hc_addr next_hop)
{
    station *s = context;
    s->net->counts.transmissions++;
    s->net->counts.unicasts += next_hop != HC_BROADCAST;
    s->net->counts.transmissions_by[net_index(s)]++;
    end_handle(s, packet);
    net_transmit(context, next_hop, (arrival){.is_data = true, .packet = *packet}, NULL);
}

/* The ideal unicast protocol takes a shortest path, and loses what has none. Returns its hops. */
static uint32_t route(station *sender, hc_addr to, arrival frame, const uint8_t *bytes)
{
    net *n = sender->net;
    uint32_t hops[NET_MAX_NODES];
    net_measure_hops(n, net_index(sender), hops);
    for (size_t i = 0; i < n->station_count; i++) {
        if (n->stations[i].address != to || hops[i] == 0)
            continue;
        frame.at = &n->stations[i];
        frame.peer = sender->address;
        frame.routed_hops = hops[i];
        frame.time = n->now + hops[i] * NET_LINK_DELAY;
        if (!happens(n, n->faults.loss))
            net_schedule(n, &frame, bytes);
    }
    return frame.routed_hops;
}

static void send_routed(void *context, hc_addr to, const uint8_t *bytes, size_t length)
{
    station *s = context;
    s->net->counts.routed++;
    s->net->counts.messages[bytes[0]] += route(s, to, (arrival){.length = length}, bytes);
}

static void tunnel(void *context, const hc_packet *packet, hc_addr to)
{
    station *s = context;
    end_handle(s, packet);
    s->net->counts.tunnelled++;
    s->net->counts.transmissions +=
        route(s, to, (arrival){.is_data = true, .packet = *packet}, NULL);
}

static hc_addr find_next_hop(void *context, hc_addr destination)
{
    const station *s = context;
    const net *n = s->net;
    if (s->is_misled)
        return s->false_next_hop;
    size_t target = destination - n->stations[0].address;
    uint32_t hops[NET_MAX_NODES];
    if (target >= n->station_count)
        return HC_NO_ADDRESS;
    net_measure_hops(n, target, hops);
    for (size_t i = 0; i < n->station_count; i++)
        if (n->delay[net_index(s)][i] &&
            (i == target || (hops[i] && hops[i] + 1 == hops[net_index(s)])))
            return n->stations[i].address;
    return HC_NO_ADDRESS;
}

static void visit_routes(void *context, hc_route_visitor *visit, void *visitor)
{
    station *s = context;
    uint32_t hops[NET_MAX_NODES];
    net_measure_hops(s->net, net_index(s), hops);
    for (size_t i = 0; i < s->net->station_count && s->net->shows_routes; i++)
        if (hops[i] > 0)
            visit(visitor,
                  &(hc_route){.destination = s->net->stations[i].address, .hop_count = hops[i]});
}

static bool visit_neighbours(void *context, bool with_links, hc_neighbour_visitor *visit,
                             void *visitor)
{
    const station *s = context;
    const net *n = s->net;
    for (size_t i = 0; i < n->station_count && n->shows_neighbours; i++) {
        hc_addr beyond[NET_MAX_NODES];
        hc_sensed_neighbour neighbour = {n->stations[i].address, 64, true, beyond, 0};
        for (size_t j = 0; j < n->station_count && with_links; j++)
            if (n->delay[i][j])
                beyond[neighbour.neighbour_count++] = n->stations[j].address;
        if (i == net_index(s) || n->delay[net_index(s)][i])
            visit(visitor, &neighbour);
    }
    return n->shows_neighbours;
}

static hc_standing standing(void *context, hc_addr address)
{
    const station *s = context;
    const net *n = s->net;
    size_t index = address - n->stations[0].address;
    if (!n->has_clusters)
        return (hc_standing){0};
    if (index >= n->station_count || (index != net_index(s) && !n->delay[index][net_index(s)]))
        return (hc_standing){.role = HC_ROLE_ABSENT};
    hc_cluster_role role = n->stations[index].role;
    hc_standing found = {.role = role != HC_ROLE_NONE ? role : HC_ROLE_ORDINARY};
    for (size_t i = 0; i < n->station_count && found.head == HC_NO_ADDRESS; i++)
        if (n->stations[i].role == HC_ROLE_HEAD &&
            (role == HC_ROLE_HEAD ? i == index : n->delay[i][index]))
            found.head = n->stations[i].address;
    return found;
}

static void pin(void *context, bool is_pinned)
{
    ((station *)context)->is_pinned = is_pinned;
}

static void *copy(void *context, const hc_packet *packet)
{
    station *s = context;
    const handle *original = packet->handle;
    if (original->has_ended)
        net_violate(s->net, "a handle was copied after it had ended");
    if (fails_to_allocate(s->net))
        return NULL;
    return net_new_handle(s, original->datagram, original->parent);
}

static void write_path(net *n, const handle *last)
{
    char rest[sizeof n->last_path];
    snprintf(n->last_path, sizeof n->last_path, "%s", last->at->name);
    for (const handle *h = last->parent; h; h = h->parent) {
        memcpy(rest, n->last_path, sizeof rest);
        snprintf(n->last_path, sizeof n->last_path, "%s %.*s", h->at->name,
                 (int)(sizeof rest - NET_NAME_SIZE - 1), rest);
    }
}

static void deliver(void *context, const hc_packet *packet)
{
    station *s = context;
    net *n = s->net;
    const handle *h = end_handle(s, packet);
    bool *was_delivered = &n->was_delivered[h->datagram][net_index(s)];
    ++*(*was_delivered ? &n->counts.duplicates : &n->counts.delivered);
    *was_delivered = true;
    n->counts.delivered_to[net_index(s)]++;
    if (h->datagram < n->newest_delivered)
        n->counts.overtaken++;
    else
        n->newest_delivered = h->datagram;
    write_path(n, h);
}

static void drop(void *context, const hc_packet *packet, hc_drop_reason reason)
{
    station *s = context;
    end_handle(s, packet);
    s->net->counts.dropped[reason]++;
}

static hc_motion motion(void *context)
{
    const station *s = context;
    return hc_motion_after(s->motion, s->net->now - s->motion_time);
}

static bool locate(void *context, hc_addr address, hc_vector *position)
{
    net *n = ((station *)context)->net;
    size_t index = address - n->stations[0].address;
    if (index < n->station_count)
        *position = motion(&n->stations[index]).position;
    return index < n->station_count;
}

static uint32_t queue_length(void *context)
{
    return ((station *)context)->queue_length;
}

static double energy_left(void *context)
{
    return 1 - ((station *)context)->energy_used;
}

static uint32_t random_bits(void *context)
{
    net *n = ((station *)context)->net;
    return (uint32_t)net_random(n, UINT32_MAX) | (n->starts_near_the_wrap ? NET_NEAR_THE_WRAP : 0);
}

/* A node itself can always be made: only what it asks for afterwards may fail. */
static void *allocate(void *context, size_t size)
{
    station *s = context;
    if (s->node && fails_to_allocate(s->net))
        return NULL;
    s->net->allocations++;
    return malloc(size);
}

static void release(void *context, void *memory)
{
    ((station *)context)->net->allocations--;
    free(memory);
}

static void report(void *context, hc_event event, hc_addr subject)
{
    (void)subject;
    ((station *)context)->net->counts.events[event]++;
}

const hc_host net_host = {
    .quality = net_quality,
    .send_control = send_control,
    .forward = forward,
    .deliver = deliver,
    .drop = drop,
    .motion = motion,
    .random = random_bits,
    .allocate = allocate,
    .release = release,
    .report = report,
    .copy = copy,
    .underlay = {send_routed, tunnel, find_next_hop, visit_routes, visit_neighbours},
    .standing = standing,
    .pin = pin,
    .locate = locate,
    .queue_length = queue_length,
    .energy_left = energy_left,
};
