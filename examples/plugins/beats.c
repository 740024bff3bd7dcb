/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A whole unicast protocol. Each node floods a numbered beat, and the route to it leads back to the
 * neighbour from which its latest beat came first.
 */
#include "hopcast-plugin.h"
#include "mechanisms/table-driven/proactive.h"

#define BEAT 1 /* the first byte of the message, and so the first of .messages */
#define BEAT_SIZE (4 + HC_ADDRESS_SIZE)
#define HOLD_INTERVALS 3
#define JITTER HC_MILLISECONDS(10)

enum {
    NEXT_HOP_CHANGED
};

typedef struct beats {
    hc_proactive proactive; /* first, so that its functions can take this state */
    hc_time interval;
    hc_table routes; /* by destination */
    hc_outbox outbox;
    hc_timer next_beat;
    uint16_t number;
} beats;

typedef struct route {
    hc_entry entry;
    hc_addr next_hop; /* HC_NO_ADDRESS once its link has broken */
    uint16_t number;
    uint8_t hop_count;
} route;

static const hc_param_field params[] = {
    HC_PARAM(beats, interval, "BeatInterval", "s", 2, 0.1, 600, "Time between a node's beats"),
};

static void broadcast(beats *self, hc_addr origin, uint16_t number, uint8_t hop_count)
{
    uint8_t bytes[BEAT_SIZE];
    hc_writer message = HC_WRITER(bytes);
    hc_write_u8(&message, BEAT);
    hc_write_u8(&message, hop_count);
    hc_write_u16(&message, number);
    hc_write_address(&message, origin);
    hc_outbox_send(&self->outbox, hc_node_jitter(self->proactive.node, JITTER), HC_BROADCAST,
                   &message);
}

static void beat(void *state)
{
    beats *self = state;
    broadcast(self, self->proactive.node->address, ++self->number, 1);
    hc_proactive_arm_next(&self->proactive, &self->next_beat, self->interval);
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    beats *self = state;
    hc_node *node = self->proactive.node;
    uint8_t type = hc_read_u8(message);
    uint8_t hop_count = hc_read_u8(message);
    uint16_t number = hc_read_u16(message);
    hc_addr origin = hc_read_address(message);
    if (type != BEAT || !hc_reader_is_done(message) || !hc_is_node_address(origin))
        return false;
    route *r = hc_table_find(&self->routes, HC_KEY1(origin));
    if (hc_addr_equal(origin, node->address) || (r && !hc_sequence_is_newer(number, r->number)))
        return true;
    if (r && !hc_addr_equal(r->next_hop, from))
        hc_node_report_own(node, NEXT_HOP_CHANGED, origin);
    r = hc_table_put(&self->routes, HC_KEY1(origin), HOLD_INTERVALS * self->interval);
    if (!r)
        return true;
    r->next_hop = from;
    r->number = number;
    r->hop_count = hop_count;
    if (hop_count < UINT8_MAX)
        broadcast(self, origin, number, hop_count + 1);
    return true;
}

static hc_addr find_next_hop(void *state, const hc_packet *packet)
{
    const route *r = hc_table_find(&((beats *)state)->routes, HC_KEY1(packet->destination));
    return r ? r->next_hop : HC_NO_ADDRESS;
}

static void lose(void *state, hc_addr neighbour)
{
    for (route *r = hc_table_first(&((beats *)state)->routes); r; r = hc_entry_next(r))
        if (hc_addr_equal(r->next_hop, neighbour))
            r->next_hop = HC_NO_ADDRESS;
}

static void visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    for (const route *r = hc_table_first(&((const beats *)state)->routes); r; r = hc_entry_next(r))
        if (hc_addr_is_set(r->next_hop))
            visit(context, &(hc_route){.destination = hc_entry_address(&r->entry),
                                       .next_hop = r->next_hop,
                                       .hop_count = r->hop_count,
                                       .expires = r->entry.timer.deadline});
}

static void start(void *state, hc_node *node)
{
    static const hc_table_type routes = {.entry_size = sizeof(route)};
    beats *self = state;
    hc_proactive_start(&self->proactive, node, find_next_hop);
    hc_table_init(&self->routes, node, &routes, self, self->proactive.config.table_limit);
    hc_outbox_init(&self->outbox, node, self->proactive.config.table_limit);
    hc_timer_init(&self->next_beat, &node->timers, beat, self);
    hc_proactive_arm_first(&self->proactive, &self->next_beat, self->interval);
}

static void stop(void *state)
{
    beats *self = state;
    hc_timer_cancel(&self->next_beat);
    hc_outbox_clear(&self->outbox);
    hc_table_clear(&self->routes);
    hc_proactive_stop(&self->proactive);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(beats),
    .start = start,
    .stop = stop,
    .originate = hc_proactive_send,
    .receive_data = hc_proactive_receive_data,
    .receive_control = receive_control,
    .data_failed = hc_proactive_data_failed,
    .lose = lose,
    .visit_routes = visit_routes,
};

static const hc_param_group groups[] = {
    HC_PARAMS(params),
    HC_PARAM_GROUP(hc_proactive_params, offsetof(beats, proactive.config)),
    {0},
};

HC_PROTOCOL(.info = {.name = "beats",
                     .summary = "Routes back along the floods of each node",
                     .messages = HC_NAMES("beat"),
                     .events = HC_NAMES("nextHopChanged")},
            .behaviour = &behaviour, .groups = groups);
