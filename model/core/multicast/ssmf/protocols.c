/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/ssmf/protocols.h"

#include "multicast/smf/forwarding.h"
#include "multicast/ssmf/optimiser.h"
#include "multicast/ssmf/registrar.h"

/* Every node keeps the receivers that it hears of, so that any can send without set-up. */
typedef struct router {
    hc_smf smf;
    hc_node *node;
    hc_registrar registrar;
    hc_table receivers;
    uint32_t safety_factor;
    bool measures_cost;
} router;

static const hc_param_field source_params[] = {
    {offsetof(router, safety_factor),
     {"SafetyFactor", HC_PARAM_COUNT, "hops", 1, 0, UINT8_MAX, "Added to the TTL of a flood"}},
};

static const hc_param_field cost_params[] = {
    {offsetof(router, measures_cost),
     {"MeasuredCost", HC_PARAM_BOOL, "", 0, 0, 1,
      "Estimate a flood's cost from the network in view, and not from a lattice"}},
};

static void start(void *state, hc_node *node)
{
    router *self = state;
    self->node = node;
    hc_smf_start(&self->smf, node, node->protocol->variant);
    hc_registrar_start(&self->registrar, &self->smf.multicast);
    hc_receivers_init(&self->receivers, node, self->smf.multicast.config.table_limit);
}

static void stop(void *state)
{
    router *self = state;
    hc_table_clear(&self->receivers);
    hc_registrar_stop(&self->registrar);
    hc_smf_stop(&self->smf);
}

/* The next receiver of the packet's group that its TTL lets it reach. */
static hc_receiver *next_receiver(const router *self, const hc_packet *packet, hc_receiver *after)
{
    do
        after = hc_receivers_next(&self->receivers, packet->destination, after);
    while (after && hc_receiver_hops(after) > packet->ttl);
    return after;
}

static uint32_t choose_flood_radius(router *self, const hc_packet *packet)
{
    hc_survey survey = {.safety_factor = self->safety_factor};
    hc_rings receivers = {0};
    hc_receivers_read_routes(&self->receivers, packet->destination, &survey.nodes);
    for (hc_receiver *r = NULL; (r = next_receiver(self, packet, r)) != NULL;)
        hc_rings_add(&receivers, hc_receiver_hops(r));
    if (!self->measures_cost)
        return hc_optimum_ttl(&receivers, NULL);
    hc_neighbourhood_refresh(&self->smf.neighbourhood, true);
    hc_survey_complete(&survey, &self->smf.neighbourhood, receivers.farthest);
    return hc_optimum_ttl(&receivers, &survey);
}

/* A flood for the receivers within k hops, and a unicast copy for each beyond (SSMF 3.3.2). */
static void originate(void *state, const hc_packet *packet)
{
    router *self = state;
    uint32_t k = choose_flood_radius(self, packet);
    hc_packet copy;
    hc_multicast_loop_back(&self->smf.multicast, packet);
    if (k > 0 && hc_node_copy(self->node, packet, &copy)) {
        if (k + self->safety_factor < copy.ttl)
            copy.ttl = (uint8_t)(k + self->safety_factor);
        hc_node_forward(self->node, &copy, HC_BROADCAST);
    }
    for (hc_receiver *r = NULL; (r = next_receiver(self, packet, r)) != NULL;)
        if (hc_receiver_hops(r) > k && hc_node_copy(self->node, packet, &copy))
            hc_node_tunnel(self->node, &copy, hc_key_second(r->entry.key));
    bool has_receiver = next_receiver(self, packet, NULL) != NULL;
    hc_node_drop(self->node, packet, has_receiver ? HC_DROP_NOT_NEEDED : HC_DROP_NO_ROUTE);
}

/* A unicast copy is for this node alone, and leaves it open whether to relay the flood's. */
static void receive_tunnelled(void *state, const hc_packet *packet)
{
    router *self = state;
    hc_multicast_accept(&self->smf.multicast, packet);
    hc_node_drop(self->node, packet, HC_DROP_NOT_NEEDED);
}

/* Registrations are flooded by the same relays as data. */
static bool receive_flooded(void *state, hc_addr from, hc_reader *message)
{
    router *self = state;
    hc_multicast *multicast = &self->smf.multicast;
    hc_registration registration;
    if (!hc_registration_decode(&registration, message))
        return false;
    if (hc_addr_equal(registration.receiver, self->node->address))
        return true;
    hc_receivers_register(&self->receivers, &registration);
    hc_sighting *sighting =
        hc_multicast_sight_message(multicast, registration.receiver, registration.sequence);
    if (sighting && registration.hop_count < UINT8_MAX &&
        hc_smf_should_relay(&self->smf, sighting, from, registration.ttl)) {
        uint8_t bytes[HC_REGISTRATION_SIZE];
        hc_writer relayed = HC_WRITER(bytes);
        registration.hop_count++;
        registration.ttl--;
        hc_registration_encode(&registration, &relayed);
        hc_multicast_relay_message(multicast, &relayed);
    }
    return true;
}

static bool receive_routed(void *state, hc_addr origin, uint32_t hop_count, hc_reader *message)
{
    hc_registration registration;
    if (!hc_registration_decode(&registration, message) ||
        !hc_addr_equal(registration.receiver, origin))
        return false;
    if (hop_count > 0 && hop_count <= UINT8_MAX)
        registration.hop_count = (uint8_t)hop_count;
    hc_receivers_register(&((router *)state)->receivers, &registration);
    return true;
}

static bool join(void *state, hc_addr group, hc_addr source)
{
    return hc_registrar_join(&((router *)state)->registrar, group, source);
}

static void leave(void *state, hc_addr group, hc_addr source)
{
    hc_registrar_leave(&((router *)state)->registrar, group, source);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(router),
    .start = start,
    .stop = stop,
    .originate = originate,
    .receive_data = hc_smf_receive_data,
    .receive_control = receive_flooded,
    .receive_manet = hc_smf_receive_manet,
    .receive_routed = receive_routed,
    .receive_tunnelled = receive_tunnelled,
    .join = join,
    .leave = leave,
};

#define COMMON_GROUPS                                                                              \
    HC_PARAM_GROUP(hc_registrar_params, offsetof(router, registrar.config)),                       \
        HC_PARAM_GROUP(source_params, 0), HC_SMF_GROUPS

static const hc_param_group simple_groups[] = {COMMON_GROUPS, {0}};
static const hc_param_group mpr_groups[] = {
    COMMON_GROUPS,
    HC_SENSING_GROUP,
    HC_PARAM_GROUP(cost_params, 0),
    {0},
};

/* A unicast copy may wait 30 s for a route, and must then still be known for a duplicate. */
#define HOLD_TIME                                                                                  \
    {                                                                                              \
        "DuplicateHoldTime", 35                                                                    \
    }

static const hc_param_default defaults[] = {HOLD_TIME, {0}};

static const char *const messages[] = {"join", "leave", NULL};

#define INFO(name, class_name, summary)                                                            \
    {                                                                                              \
        name, class_name, summary, .port = HC_MULTICAST_PORT, .unicast = "olsr",                   \
                                   .messages = messages                                            \
    }

const hc_protocol hc_ssmf = {
    .info = INFO("ssmf", "Ssmf", "A limited S-MPR flood, and unicast to the receivers beyond"),
    .behaviour = &behaviour,
    .variant = &hc_source_based_mpr,
    .groups = mpr_groups,
    .defaults = defaults,
};

const hc_protocol hc_ssmf_simple = {
    .info = INFO("ssmf-simple", "SsmfSimple", "SSMF with classical flooding"),
    .behaviour = &behaviour,
    .variant = &hc_classical_flooding,
    .groups = simple_groups,
    .defaults = defaults,
};

const hc_protocol hc_ssmf_measured = {
    .info = INFO("ssmf-measured", "SsmfMeasured",
                 "SSMF that estimates a flood's cost from the network in view"),
    .behaviour = &behaviour,
    .variant = &hc_source_based_mpr,
    .groups = mpr_groups,
    .defaults = (const hc_param_default[]){HOLD_TIME, {"MeasuredCost", 1}, {0}},
};
