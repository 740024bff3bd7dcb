/* SPDX-License-Identifier: GPL-2.0-only */
/* Gossip: a node relays a new group packet with a fixed probability. */
#include "hopcast-plugin.h"

typedef struct gossip {
    hc_multicast multicast; /* first, so that its functions can take this state */
    double probability;
} gossip;

static const hc_param_field params[] = {
    HC_PARAM(gossip, probability, "Probability", "", 1, 0, 1,
             "The chance that a node relays a new packet"),
};

static void start(void *state, hc_node *node)
{
    hc_multicast_start(state, node);
}

static void stop(void *state)
{
    hc_multicast_stop(state);
}

static void originate(void *state, const hc_packet *packet)
{
    hc_multicast *multicast = state;
    hc_multicast_loop_back(multicast, packet);
    hc_node_forward(multicast->node, packet, HC_BROADCAST);
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    (void)from;
    gossip *self = state;
    hc_node *node = self->multicast.node;
    hc_sighting *sighting = hc_multicast_accept(&self->multicast, packet); /* delivers it, once */
    if (sighting && hc_sighting_take(sighting, packet) && hc_chance(node, self->probability))
        hc_multicast_relay(&self->multicast, packet);
    else
        hc_node_drop(node, packet, HC_DROP_NOT_NEEDED);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(gossip),
    .start = start,
    .stop = stop,
    .originate = originate,
    .receive_data = receive_data,
    .join = hc_multicast_join,
    .leave = hc_multicast_leave,
};

static const hc_param_group groups[] = {
    HC_PARAMS(params),
    HC_PARAM_GROUP(hc_multicast_params, offsetof(gossip, multicast.config)),
    {0},
};

HC_PROTOCOL(.info = {.name = "gossip", .summary = "Flooding by chance", .unicast = "minhop"},
            .behaviour = &behaviour, .groups = groups);
