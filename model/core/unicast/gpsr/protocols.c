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

static void send_own(void *state, const hc_packet *packet)
{
    relay(state, *packet);
}

static void originate(void *state, const hc_packet *packet)
{
    hc_locations_originate(&((router *)state)->locations, packet);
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
    hc_vector position;
    uint8_t type = hc_read_u8(message);
    if (type != HC_GPSR_BEACON)
        return hc_locations_receive(&self->locations, from, type, message);
    if (!hc_gpsr_beacon_decode(&position, message))
        return false;
    hear(self, from, position);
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
    hc_gpsr_forget(&self->near, neighbour);
    hc_locations_resend(&self->locations, message);
}

static hc_addr next_hop(void *state, hc_addr destination)
{
    return hc_locations_next_hop(&((router *)state)->locations, destination);
}

static void visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    hc_table_visit_as_routes(&((const router *)state)->near.table, visit, context);
}

static void start(void *state, hc_node *node)
{
    static const hc_table_type type = {.entry_size = sizeof(hc_gpsr_neighbour)};
    router *self = state;
    hc_gpsr_neighbours_start(&self->near, node, &type, hc_gpsr_send_beacon);
    hc_locations_start(&self->locations, &self->near, send_own, self);
    node->needs.overhearing = self->near.config.overhears;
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
    HC_PARAM_GROUP(hc_gpsr_neighbour_params, offsetof(router, near.config)),
    HC_PARAM_GROUP(hc_gpsr_params, offsetof(router, near.config)),
    HC_LOCATION_GROUPS(router),
    {0},
};

const hc_protocol hc_gpsr = {
    .info = {"gpsr", "Gpsr", "Greedy perimeter stateless routing, by the nodes' positions",
             .port = HC_UNICAST_PORT, .header_room = HC_GPSR_HEADER_MAX,
             .messages = hc_gpsr_message_names},
    .behaviour = &behaviour,
    .groups = groups,
    .rules = HC_RULE_PREFERS_NEXT_HOP,
};
