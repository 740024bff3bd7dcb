/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/gpsr/protocols.h"

#include "unicast/gpsr/forwarding.h"
#include "unicast/gpsr/locations.h"

typedef struct router {
    hc_gpsr_neighbours near;
    hc_locations locations;
} router;

/* The last hop needs no header, and the destination's IP layer could not take one off. */
static hc_addr prepare(router *self, hc_packet *packet, hc_gpsr_header header)
{
    hc_gpsr_take_fix(&self->near);
    hc_addr next_hop = hc_gpsr_choose(&self->near, packet->destination, &header);
    hc_writer writer = HC_WRITER(packet->header);
    if (hc_addr_equal(next_hop, packet->destination)) {
        hc_locations_keep(&self->locations, next_hop);
    } else if (hc_addr_is_set(next_hop)) {
        hc_gpsr_header_encode(&header, &writer);
        if (self->near.config.overhears && !hc_node_hides_unicasts(self->near.node))
            hc_gpsr_put_off_beacon(&self->near);
    }
    packet->header_length = (uint8_t)writer.length;
    return next_hop;
}

/* Without a header, a packet can go on only if this node knows where its destination is. */
static bool read_header(const router *self, const hc_packet *packet, hc_gpsr_header *header)
{
    hc_reader reader = HC_HEADER_READER(packet);
    if (packet->header_length > 0)
        return hc_gpsr_header_decode(header, &reader);
    const hc_vector *target = hc_locations_find(&self->locations, packet->destination);
    if (target)
        *header = (hc_gpsr_header){.target = *target};
    return target != NULL;
}

static void relay(router *self, hc_packet packet)
{
    hc_gpsr_header header;
    hc_addr next_hop =
        read_header(self, &packet, &header) ? prepare(self, &packet, header) : HC_NO_ADDRESS;
    if (hc_addr_is_set(next_hop))
        hc_node_relay(self->near.node, &packet, next_hop);
    else
        hc_node_drop(self->near.node, &packet, HC_DROP_NO_ROUTE);
}

/* A packet waits for a position, and not for a next hop. */
static hc_addr is_located(void *state, hc_addr destination)
{
    router *self = state;
    return hc_locations_find(&self->locations, destination) ? destination : HC_NO_ADDRESS;
}

static bool search(void *state, hc_search *waiting, bool is_first)
{
    return hc_locations_search(&((router *)state)->locations, waiting, is_first);
}

static void send_own(void *state, const hc_packet *packet)
{
    hc_packet bare = *packet;
    bare.header_length = 0;
    relay(state, bare);
}

static void originate(void *state, const hc_packet *packet)
{
    router *self = state;
    hc_locations *locations = &self->locations;
    if (!hc_is_node_address(packet->destination)) {
        hc_node_drop(self->near.node, packet, HC_DROP_NO_ROUTE);
        return;
    }
    if (locations->config.service == HC_LOCATIONS_FOR_FREE) {
        hc_locations_look_up(locations, packet->destination);
        send_own(self, packet);
    } else {
        hc_waiting_send(&locations->waiting, packet);
        hc_locations_refresh(locations, packet->destination);
    }
}

static void hear(router *self, hc_addr neighbour, hc_vector position)
{
    hc_gpsr_hear(&self->near, neighbour, position);
    hc_locations_settle(&self->locations, neighbour);
}

static void overhear(void *state, hc_addr from, const hc_packet *packet)
{
    hc_gpsr_header header;
    if (hc_gpsr_header_decode(&header, &HC_HEADER_READER(packet)))
        hear(state, from, header.sender);
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    overhear(state, from, packet);
    relay(state, *packet);
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    router *self = state;
    hc_gpsr_notice notice;
    uint8_t type = hc_read_u8(message);
    if (type == HC_GPSR_BEACON ? !hc_gpsr_beacon_decode(&notice.header.sender, message)
                               : !hc_gpsr_notice_decode(&notice, type, message))
        return false;
    hear(self, from, notice.header.sender);
    if (type != HC_GPSR_BEACON)
        hc_locations_receive(&self->locations, &notice);
    return true;
}

/*
 * The neighbour is gone, and with it the face that the packet was on, so the packet starts anew.
 * That costs one of its TTL, since a neighbour at the end of a one-way link comes back at once.
 */
static void data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    router *self = state;
    hc_gpsr_header header;
    hc_packet again = *packet;
    hc_addr next_hop = HC_NO_ADDRESS;
    hc_gpsr_forget(&self->near, neighbour);
    bool resends = packet->is_untried || (self->near.config.resends && again.ttl-- > 1);
    if (resends && read_header(self, packet, &header))
        next_hop = prepare(self, &again, (hc_gpsr_header){.target = header.target});
    if (hc_addr_is_set(next_hop))
        hc_node_forward(self->near.node, &again, next_hop);
    else
        hc_node_drop(self->near.node, packet, HC_DROP_LINK_FAILURE);
}

static void control_failed(void *state, hc_addr neighbour, hc_reader *message)
{
    router *self = state;
    hc_gpsr_notice notice;
    uint8_t type = hc_read_u8(message);
    hc_gpsr_forget(&self->near, neighbour);
    if (type != HC_GPSR_FLOODED_QUERY && hc_gpsr_notice_decode(&notice, type, message) &&
        notice.hops_left-- > 0) {
        notice.header.is_on_perimeter = false;
        hc_locations_forward(&self->locations, &notice);
    }
}

/* A hop along a face is no answer: without the packet's header, the next node would lead back. */
static hc_addr next_hop(void *state, hc_addr destination)
{
    router *self = state;
    const hc_vector *target = hc_locations_find(&self->locations, destination);
    if (!target)
        return HC_NO_ADDRESS;
    hc_gpsr_header header = {.target = *target};
    hc_addr chosen = hc_gpsr_choose(&self->near, destination, &header);
    return header.is_on_perimeter ? HC_NO_ADDRESS : chosen;
}

static void visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    const hc_table *neighbours = &((const router *)state)->near.table;
    for (const hc_entry *n = hc_table_first(neighbours); n; n = hc_entry_next(n))
        visit(context, &(hc_route){.destination = hc_entry_address(n),
                                   .next_hop = hc_entry_address(n),
                                   .hop_count = 1,
                                   .expires = n->timer.deadline});
}

static void start(void *state, hc_node *node)
{
    static const hc_search_method method = {is_located, search, send_own};
    router *self = state;
    hc_gpsr_neighbours_start(&self->near, node);
    hc_locations_start(&self->locations, &self->near, &method, self);
    node->needs.overhearing = self->near.config.overhears;
    node->needs.position = true;
    if (self->locations.config.service == HC_LOCATIONS_FOR_FREE)
        node->needs.caveat = "is told each destination's position for free. No message or delay "
                             "is counted for that.";
}

static void stop(void *state)
{
    router *self = state;
    hc_locations_stop(&self->locations);
    hc_gpsr_neighbours_stop(&self->near);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(router),
    .start = start,
    .stop = stop,
    .originate = originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .overhear = overhear,
    .data_failed = data_failed,
    .control_failed = control_failed,
    .visit_routes = visit_routes,
    .next_hop = next_hop,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(hc_gpsr_params, offsetof(router, near.config)),
    HC_PARAM_GROUP(hc_location_params, offsetof(router, locations.config)),
    HC_PARAM_GROUP(hc_search_params, offsetof(router, locations.waits)),
    HC_PARAM_GROUP(hc_release_params, offsetof(router, locations.waiting.release_interval)),
    HC_PARAM_GROUP(hc_send_buffer_params, offsetof(router, locations.waiting.buffer_config)),
    {0},
};

const hc_protocol hc_gpsr = {
    .info = {"gpsr", "Gpsr", "Greedy perimeter stateless routing, by the nodes' positions",
             .port = HC_UNICAST_PORT, .header_room = HC_GPSR_HEADER_MAX,
             .messages =
                 (const char *const[]){"beacon", "floodedQuery", "directedQuery", "reply", NULL}},
    .behaviour = &behaviour,
    .groups = groups,
    .rules = HC_RULE_PREFERS_NEXT_HOP,
};
