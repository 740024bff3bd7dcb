/* SPDX-License-Identifier: GPL-2.0-only */
/* Gossip: a node relays a new group packet with a fixed probability. */
#include "base/multicast.h"

typedef struct gossip {
    hc_multicast multicast; /* first, so that its functions can take this state */
    double probability;
} gossip;

static const hc_param_field params[] = {
    {offsetof(gossip, probability),
     {"Probability", HC_PARAM_REAL, "", 1, 0, 1, "The chance that a node relays a new packet"}},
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
    bool is_new = sighting && sighting->dealt_ttl == 0 && packet->ttl > 1;
    if (is_new)
        sighting->dealt_ttl = packet->ttl;
    if (is_new && hc_node_draw(node, 1000) < 1000 * self->probability)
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
    HC_PARAM_GROUP(params, 0),
    HC_PARAM_GROUP(hc_multicast_params, offsetof(gossip, multicast.config)),
    {0},
};

const hc_protocol hc_gossip = {
    .info = {"gossip", "Gossip", "Flooding by chance", HC_MULTICAST_PORT, .unicast = "minhop"},
    .behaviour = &behaviour,
    .groups = groups,
};
