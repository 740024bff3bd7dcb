/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/q-routing/protocols.h"

#include "mechanisms/discovery/waiting.h"
#include "unicast/q-routing/values.h"

#define TICK 1000 /* ns: the unit of stamps and estimates */
#define TICK_S 1e-6
#define STAMP_SIZE sizeof(uint32_t)
#define ESTIMATE_SIZE (1 + HC_ADDRESS_SIZE + 2 * STAMP_SIZE)
/* While packets wait for a first neighbour. */
#define RETRY_INTERVAL HC_MILLISECONDS(100)

typedef struct router {
    hc_q_neighbours near;
    hc_q_values values;
    hc_walks walks;
    hc_waiting waiting;
} router;

typedef struct header {
    uint32_t stamp; /* by its sender's clock, when the packet was given to the radio */
    hc_walk walk;
} header;

static uint32_t stamp_of(const router *self)
{
    return (uint32_t)(self->near.node->now / TICK);
}

static bool read_header(const hc_packet *packet, header *read)
{
    hc_reader reader = HC_HEADER_READER(packet);
    read->stamp = hc_read_u32(&reader);
    return hc_walk_read(&read->walk, &reader);
}

/* Gives the packet its new header, and returns its next hop or HC_NO_ADDRESS. */
static hc_addr prepare(router *self, hc_packet *packet)
{
    header next;
    if (!read_header(packet, &next))
        next.walk.count = 0;
    if (self->walks.avoids_visited)
        hc_walk_arrive(&next.walk, self->near.node->address);
    hc_writer writer = HC_WRITER(packet->header);
    hc_write_u32(&writer, stamp_of(self));
    hc_walk_write(&next.walk, &writer);
    packet->header_length = (uint8_t)writer.length;
    hc_q_renew(&self->values, packet->destination);
    return hc_q_choose(&self->values, packet->destination, &next.walk);
}

static void pass_on(router *self, hc_packet packet, hc_drop_reason otherwise)
{
    hc_walk_send(self->near.node, &packet, prepare(self, &packet), otherwise);
}

/* The sender is told t, the seconds that this node expects for the rest of the trip. */
static void answer(router *self, hc_addr from, const hc_packet *packet, double rest)
{
    header read;
    if (!hc_is_node_address(from) || !read_header(packet, &read))
        return;
    uint8_t bytes[ESTIMATE_SIZE];
    hc_writer message = HC_WRITER(bytes);
    hc_write_u8(&message, HC_Q_ESTIMATE);
    hc_write_address(&message, packet->destination);
    hc_write_u32(&message, read.stamp);
    hc_write_u32(&message, hc_saturate_u32(rest / TICK_S));
    hc_node_send(self->near.node, from, &message);
}

/* Nodes share no clock, so half of the round trip stands for q + s. */
static bool take_estimate(router *self, hc_addr from, hc_reader *message)
{
    hc_addr destination = hc_read_address(message);
    uint32_t round_trip = stamp_of(self) - hc_read_u32(message);
    uint32_t rest = hc_read_u32(message);
    if (!hc_reader_is_done(message))
        return false;
    hc_q_learn(&self->values, destination, from, TICK_S * ((double)round_trip / 2 + rest));
    return true;
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    router *self = state;
    uint8_t type = hc_read_u8(message);
    bool is_sound = type == HC_Q_ESTIMATE ? take_estimate(self, from, message)
                                          : type == HC_Q_HELLO && hc_reader_is_done(message);
    if (is_sound)
        hc_q_hear(&self->near, from);
    return is_sound;
}

/* t is the least value among the neighbours that this packet may take. */
static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    router *self = state;
    hc_packet relayed = *packet;
    hc_q_hear(&self->near, from);
    hc_addr next_hop = prepare(self, &relayed);
    if (hc_addr_is_set(next_hop))
        answer(self, from, packet, hc_q_value(&self->values, packet->destination, next_hop));
    if (hc_walks_admit(&self->walks, from, &relayed))
        hc_walk_send(self->near.node, &relayed, next_hop, HC_DROP_NO_ROUTE);
}

static void note_arrival(void *state, hc_addr from, const hc_packet *packet)
{
    answer(state, from, packet, 0);
}

static void lose(void *state, hc_addr neighbour)
{
    hc_q_forget(&((router *)state)->near, neighbour);
}

static void data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    router *self = state;
    hc_packet again = *packet;
    lose(self, neighbour);
    if (hc_walks_may_resend(&self->walks, &again))
        pass_on(self, again, HC_DROP_LINK_FAILURE);
    else
        hc_node_drop(self->near.node, packet, HC_DROP_LINK_FAILURE);
}

/* A node's own packets wait until it has settled, and has a neighbour. */
static hc_addr may_send(void *state, hc_addr destination)
{
    const router *self = state;
    return hc_q_is_settled(&self->near) && self->near.table.count > 0 ? destination : HC_NO_ADDRESS;
}

static bool go_on_waiting(void *state, hc_search *search, bool is_first)
{
    (void)state;
    (void)is_first;
    hc_search_wait(search, RETRY_INTERVAL);
    return true;
}

static void send_own(void *state, const hc_packet *packet)
{
    hc_packet bare = *packet;
    bare.header_length = 0;
    pass_on(state, bare, HC_DROP_NO_ROUTE);
}

static void originate(void *state, const hc_packet *packet)
{
    router *self = state;
    if (hc_is_node_address(packet->destination))
        hc_waiting_send(&self->waiting, packet);
    else
        hc_node_drop(self->near.node, packet, HC_DROP_NO_ROUTE);
}

static hc_addr next_hop(void *state, hc_addr destination)
{
    return hc_q_choose(&((router *)state)->values, destination, &(hc_walk){0});
}

static void visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    hc_table_visit_as_routes(&((const router *)state)->near.table, visit, context);
}

static void start(void *state, hc_node *node)
{
    static const hc_search_method method = {may_send, go_on_waiting, send_own, NULL};
    router *self = state;
    hc_q_neighbours_start(&self->near, node);
    hc_q_values_start(&self->values, &self->near);
    hc_walks_start(&self->walks, node, self->near.table_limit);
    hc_waiting_start(&self->waiting, node, self->near.table_limit, &method, self);
}

static void stop(void *state)
{
    router *self = state;
    hc_waiting_stop(&self->waiting);
    hc_walks_stop(&self->walks);
    hc_q_values_stop(&self->values);
    hc_q_neighbours_stop(&self->near);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(router),
    .start = start,
    .stop = stop,
    .originate = originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .note_arrival = note_arrival,
    .lose = lose,
    .data_failed = data_failed,
    .visit_routes = visit_routes,
    .next_hop = next_hop,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(hc_q_value_params, offsetof(router, values)),
    HC_PARAM_GROUP(hc_q_neighbour_params, offsetof(router, near)),
    HC_PARAM_GROUP(hc_walk_params, offsetof(router, walks)),
    HC_PARAM_GROUP(hc_release_params, offsetof(router, waiting.release_interval)),
    HC_PARAM_GROUP(hc_send_buffer_params, offsetof(router, waiting.buffer_config)),
    {0},
};

const hc_protocol hc_q_routing = {
    .info = {"q-routing", "QRouting", "Q-routing: nodes learn how long each way takes",
             .port = HC_UNICAST_PORT, .header_room = STAMP_SIZE + HC_WALK_MAX_SIZE,
             .messages = (const char *const[]){"hello", "estimate", NULL}},
    .behaviour = &behaviour,
    .groups = groups,
};
