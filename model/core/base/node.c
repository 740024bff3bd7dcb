/* SPDX-License-Identifier: GPL-2.0-only */
/* A host's calls to its node. */
#include "base/node.h"

#include <string.h>

hc_node *hc_node_make(const hc_node_config *config, hc_time now)
{
    const hc_behaviour *behaviour = config->protocol->behaviour;
    size_t size = sizeof(hc_node) + behaviour->state_size;
    hc_node *node = config->host->allocate(config->context, size);
    if (!node)
        return NULL;
    memset(node, 0, size);
    node->protocol = config->protocol;
    node->host = config->host;
    node->context = config->context;
    node->address = config->address;
    node->now = now;
    node->queue_stands_since = HC_NEVER;
    if (!hc_protocol_configure(node->protocol, config->params, node->state)) {
        hc_node_release(node, node);
        return NULL;
    }
    return node;
}

void hc_node_start(hc_node *node)
{
    node->protocol->behaviour->start(node->state, node);
}

hc_node *hc_node_new(const hc_node_config *config, hc_time now)
{
    hc_node *node = hc_node_make(config, now);
    if (node)
        hc_node_start(node);
    return node;
}

void hc_node_free(hc_node *node)
{
    if (!node)
        return;
    node->protocol->behaviour->stop(node->state);
    hc_node_release(node, node);
}

hc_needs hc_node_needs(const hc_node *node)
{
    return node->needs;
}

hc_time hc_node_deadline(const hc_node *node)
{
    return hc_timers_deadline(&node->timers);
}

void hc_node_advance(hc_node *node, hc_time now)
{
    node->now = now;
    hc_timers_fire(&node->timers, now);
}

/* Fires what is due before an event, so that no protocol meets state that has expired. */
static const hc_behaviour *wake(hc_node *node, hc_time now)
{
    hc_node_advance(node, now);
    return node->protocol->behaviour;
}

/* A unicast protocol routes no group, and a multicast protocol nothing else. */
static bool is_routed_here(hc_node *node, const hc_packet *packet)
{
    bool is_multicast = node->protocol->info.unicast != NULL;
    if (hc_addr_equal(packet->destination, node->address))
        hc_node_deliver(node, packet);
    else if (hc_is_routed_group(packet->destination) != is_multicast)
        hc_node_drop(node, packet, HC_DROP_NO_ROUTE);
    else
        return true;
    return false;
}

void hc_node_originate(hc_node *node, hc_time now, const hc_packet *packet)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (is_routed_here(node, packet))
        behaviour->originate(node->state, packet);
}

void hc_node_receive_data(hc_node *node, hc_time now, hc_addr from, const hc_packet *packet)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (node->follower)
        node->follower->heard(node->follower, packet, from, true);
    if (is_routed_here(node, packet))
        behaviour->receive_data(node->state, from, packet);
}

void hc_node_receive_tunnelled(hc_node *node, hc_time now, const hc_packet *packet)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (!behaviour->receive_tunnelled)
        hc_node_drop(node, packet, HC_DROP_NO_ROUTE);
    else if (is_routed_here(node, packet))
        behaviour->receive_tunnelled(node->state, packet);
}

static bool is_another_node(const hc_node *node, hc_addr address)
{
    return !hc_addr_equal(address, node->address) && hc_is_node_address(address);
}

static void receive(hc_node *node, hc_message_handler *handler, hc_addr from, hc_reader message)
{
    if (handler && !(is_another_node(node, from) && handler(node->state, from, &message)))
        hc_node_report(node, HC_EVENT_MALFORMED_MESSAGE, from);
}

void hc_node_receive_control(hc_node *node, hc_time now, hc_addr from, const uint8_t *bytes,
                             size_t length)
{
    receive(node, wake(node, now)->receive_control, from, HC_READER(bytes, length));
}

void hc_node_receive_manet(hc_node *node, hc_time now, hc_addr from, const uint8_t *bytes,
                           size_t length)
{
    receive(node, wake(node, now)->receive_manet, from, HC_READER(bytes, length));
}

void hc_node_receive_routed(hc_node *node, hc_time now, hc_addr origin, uint32_t hop_count,
                            const uint8_t *bytes, size_t length)
{
    const hc_behaviour *behaviour = wake(node, now);
    hc_reader message = HC_READER(bytes, length);
    if (behaviour->receive_routed &&
        !(is_another_node(node, origin) &&
          behaviour->receive_routed(node->state, origin, hop_count, &message)))
        hc_node_report(node, HC_EVENT_MALFORMED_MESSAGE, origin);
}

bool hc_node_originates_anew(hc_node *node, const hc_packet *packet)
{
    if (!packet->is_untried || !hc_addr_equal(packet->source, node->address) ||
        hc_is_group(packet->destination))
        return false;
    hc_packet fresh = *packet;
    fresh.header_length = 0;
    node->protocol->behaviour->originate(node->state, &fresh);
    return true;
}

void hc_node_data_failed(hc_node *node, hc_time now, hc_addr neighbour, const hc_packet *packet)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (node->follower)
        node->follower->failed(node->follower, packet, neighbour);
    if (behaviour->data_failed) {
        behaviour->data_failed(node->state, neighbour, packet);
    } else if (!hc_node_originates_anew(node, packet)) {
        hc_node_drop(node, packet, HC_DROP_LINK_FAILURE);
        if (behaviour->lose)
            behaviour->lose(node->state, neighbour);
    }
}

void hc_node_control_failed(hc_node *node, hc_time now, hc_addr neighbour, const uint8_t *bytes,
                            size_t length)
{
    const hc_behaviour *behaviour = wake(node, now);
    hc_reader message = HC_READER(bytes, length);
    if (behaviour->control_failed)
        behaviour->control_failed(node->state, neighbour, &message);
    else if (behaviour->lose)
        behaviour->lose(node->state, neighbour);
}

bool hc_node_join(hc_node *node, hc_time now, hc_addr group, hc_addr source)
{
    const hc_behaviour *behaviour = wake(node, now);
    return hc_is_routed_group(group) && behaviour->join &&
           behaviour->join(node->state, group, source);
}

void hc_node_leave(hc_node *node, hc_time now, hc_addr group, hc_addr source)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (behaviour->leave)
        behaviour->leave(node->state, group, source);
}

hc_addr hc_node_upstream(const hc_node *node, hc_trail *trail)
{
    const hc_behaviour *behaviour = node->protocol->behaviour;
    return behaviour->upstream ? behaviour->upstream(node->state, trail) : HC_NO_ADDRESS;
}

void hc_node_hear(hc_node *node, hc_time now, hc_addr neighbour)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (behaviour->hear)
        behaviour->hear(node->state, neighbour);
}

void hc_node_overhear(hc_node *node, hc_time now, hc_addr from, const hc_packet *packet)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (node->follower)
        node->follower->heard(node->follower, packet, from, false);
    if (behaviour->overhear)
        behaviour->overhear(node->state, from, packet);
}

void hc_node_note_arrival(hc_node *node, hc_time now, hc_addr from, const hc_packet *packet)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (behaviour->note_arrival)
        behaviour->note_arrival(node->state, from, packet);
}

bool hc_node_set_owner(hc_node *node, hc_time now, hc_addr group, hc_addr owner)
{
    const hc_behaviour *behaviour = wake(node, now);
    return !behaviour->set_owner || behaviour->set_owner(node->state, group, owner);
}

void hc_node_visit_routes(const hc_node *node, hc_route_visitor *visit, void *context)
{
    if (node->protocol->behaviour->visit_routes)
        node->protocol->behaviour->visit_routes(node->state, visit, context);
}

bool hc_protocol_senses_neighbours(const hc_protocol *protocol)
{
    return protocol->behaviour->visit_neighbours != NULL;
}

void hc_node_visit_neighbours(hc_node *node, hc_time now, bool with_links,
                              hc_neighbour_visitor *visit, void *context)
{
    node->now = now;
    if (hc_protocol_senses_neighbours(node->protocol))
        node->protocol->behaviour->visit_neighbours(node->state, with_links, visit, context);
}

static void keep_longest_match(void *context, const hc_route *route)
{
    hc_route *best = context;
    if ((hc_addr_is_none(route->source) || hc_addr_equal(route->source, best->source)) &&
        route->host_bits < best->host_bits &&
        hc_is_in_subnet(best->destination, route->destination, route->host_bits)) {
        best->next_hop = route->next_hop;
        best->host_bits = route->host_bits;
    }
}

hc_addr hc_node_next_hop(hc_node *node, hc_time now, hc_addr destination)
{
    const hc_behaviour *behaviour = node->protocol->behaviour;
    node->now = now;
    if (behaviour->next_hop)
        return behaviour->next_hop(node->state, destination);
    hc_route best = {.source = node->address, .destination = destination, .host_bits = UINT8_MAX};
    hc_node_visit_routes(node, keep_longest_match, &best);
    return best.next_hop;
}

hc_standing hc_node_standing(const hc_node *node, hc_addr address)
{
    const hc_behaviour *behaviour = node->protocol->behaviour;
    return behaviour->standing ? behaviour->standing(node->state, address) : (hc_standing){0};
}

void hc_node_pin(hc_node *node, bool is_pinned)
{
    node->is_pinned = is_pinned;
}

void hc_node_send_frame(hc_node *node, hc_time now, const hc_frame *frame)
{
    wake(node, now)->send_frame(node->state, frame);
}

void hc_node_recall_frames(hc_node *node, hc_time now, hc_addr station)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (behaviour->recall_frames)
        behaviour->recall_frames(node->state, station);
}

/* No timer fires here: a station whose turn comes in this very instant is to collide. */
void hc_node_sense(hc_node *node, hc_time now, hc_time until, bool is_locked)
{
    node->now = now;
    if (node->protocol->behaviour->sense)
        node->protocol->behaviour->sense(node->state, until, is_locked);
}

bool hc_node_receive_frame(hc_node *node, hc_time now, const uint8_t *header, size_t length)
{
    hc_reader reader = HC_READER(header, length);
    return wake(node, now)->receive_frame(node->state, &reader);
}
