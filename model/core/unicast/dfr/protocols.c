/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/dfr/protocols.h"

#include "unicast/dfr/paths.h"
#include "unicast/fsr/routes.h"
#include "unicast/lanmar/drifters.h"
#include "unicast/lanmar/landmarks.h"
#include "unicast/lanmar/protocols.h"

typedef struct router {
    hc_lanmar lanmar;
    hc_table directions; /* by subnet */
    double range_m;
    uint32_t direction_intervals;
    bool uses_directions, uses_virtual_destination, uses_min_max, looks_ahead;
} router;

typedef struct cached_bearing {
    hc_entry entry;
    hc_bearing bearing;
} cached_bearing;

static const hc_param_field params[] = {
    {offsetof(router, range_m),
     {"Range", HC_PARAM_REAL, "m", 250, 0.001, 1e7,
      "The radio range, within which of a predecessor its virtual destination lies"}},
    {offsetof(router, direction_intervals),
     {"DirectionIntervals", HC_PARAM_COUNT, "intervals", 8, 1, 1000,
      "For how many landmark intervals a direction is used without news"}},
    {offsetof(router, uses_directions),
     {"Directions", HC_PARAM_BOOL, "", 1, 0, 1,
      "Without a predecessor, a packet is forwarded by direction"}},
    {offsetof(router, uses_virtual_destination),
     {"VirtualDestination", HC_PARAM_BOOL, "", 1, 0, 1,
      "By direction means towards a virtual destination, and not to the most forward neighbour"}},
    {offsetof(router, uses_min_max),
     {"MinMaxPaths", HC_PARAM_BOOL, "", 1, 0, 1,
      "Of two-hop paths in the scope, take the one whose longer link is shortest"}},
    {offsetof(router, looks_ahead),
     {"LookAhead", HC_PARAM_BOOL, "", 0, 0, 1,
      "Choose the first two hops towards a landmark in that way too, instead of the predecessor"}},
};

static void note_update(void *state, hc_addr subnet, hc_vector here, hc_placed from,
                        const hc_advert *advert)
{
    router *self = state;
    hc_time lifetime = self->direction_intervals * self->lanmar.config.interval;
    cached_bearing *cached = hc_table_find(&self->directions, HC_KEY1(subnet));
    if (!cached)
        cached = hc_table_put(&self->directions, HC_KEY1(subnet), lifetime);
    if (cached && hc_bearing_note(&cached->bearing, here, from, advert))
        hc_entry_renew(cached, lifetime);
}

static hc_vector direction_to(void *state, hc_addr subnet)
{
    const cached_bearing *cached = hc_table_find(&((router *)state)->directions, HC_KEY1(subnet));
    return cached ? cached->bearing.direction : (hc_vector){0};
}

static hc_addr first_hop(router *self, const hc_shortest_route *route)
{
    return self->uses_min_max ? hc_min_max_next_hop(&self->lanmar.fsr, route) : route->next_hop;
}

/* The predecessor or, with the look-ahead, the best way to the node beyond it (DFR III). */
static hc_addr towards_landmark(router *self, hc_addr destination)
{
    hc_lanmar *lanmar = &self->lanmar;
    hc_addr predecessor = hc_landmarks_next_hop(lanmar, destination);
    if (hc_addr_is_none(predecessor) || !self->looks_ahead)
        return predecessor;
    const hc_shortest_route *beyond =
        hc_fsr_find_route(&lanmar->fsr, hc_landmarks_find(lanmar, destination)->second_hop);
    return beyond ? hc_min_max_next_hop(&lanmar->fsr, beyond) : predecessor;
}

/* A landmark within the scope is its own virtual destination (DFR IV.B). */
static const hc_shortest_route *choose_target(router *self, const hc_bearing *bearing)
{
    hc_fsr *fsr = &self->lanmar.fsr;
    const hc_shortest_route *target = NULL;
    if (self->uses_virtual_destination) {
        target = hc_fsr_find_route(fsr, bearing->landmark);
        target = target ? target : hc_virtual_destination(fsr, bearing, self->range_m);
    }
    return target ? target : hc_most_forward_neighbour(fsr, bearing->direction);
}

static hc_addr by_direction(router *self, hc_addr destination)
{
    hc_lanmar *lanmar = &self->lanmar;
    const hc_landmark *landmark = hc_landmarks_find(lanmar, destination);
    const cached_bearing *cached =
        hc_table_find(&self->directions, HC_KEY1(hc_lanmar_subnet(lanmar, destination)));
    bool has_arrived =
        landmark && hc_addr_equal(landmark->advert.address, lanmar->fsr.node->address);
    const hc_shortest_route *target =
        cached && !has_arrived ? choose_target(self, &cached->bearing) : NULL;
    if (!target)
        return HC_NO_ADDRESS;
    hc_node_report(lanmar->fsr.node, HC_EVENT_DIRECTION_USED, destination);
    return first_hop(self, target);
}

/* LANMAR's three tables, and then the direction cache (DFR IV.B). */
static hc_addr find_next_hop(void *state, const hc_packet *packet)
{
    router *self = state;
    const hc_shortest_route *local = hc_fsr_find_route(&self->lanmar.fsr, packet->destination);
    if (local)
        return first_hop(self, local);
    hc_addr next_hop = hc_drifters_next_hop(&self->lanmar, packet->destination);
    if (hc_addr_is_none(next_hop))
        next_hop = towards_landmark(self, packet->destination);
    if (hc_addr_is_none(next_hop) && self->uses_directions)
        next_hop = by_direction(self, packet->destination);
    return next_hop;
}

static void start(void *state, hc_node *node)
{
    static const hc_compass compass = {note_update, direction_to};
    static const hc_table_type type = {.entry_size = sizeof(cached_bearing)};
    router *self = state;
    node->needs.uses_position = true;
    hc_lanmar_start(&self->lanmar, node, find_next_hop, &compass);
    hc_table_init(&self->directions, node, &type, self, self->lanmar.proactive.config.table_limit);
}

static void stop(void *state)
{
    hc_table_clear(&((router *)state)->directions);
    hc_lanmar_stop(state);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(router),
    .start = start,
    .stop = stop,
    .originate = hc_proactive_send,
    .receive_data = hc_lanmar_receive_data,
    .receive_control = hc_lanmar_receive_control,
    .data_failed = hc_proactive_data_failed,
    .lose = hc_lanmar_lose,
    .visit_routes = hc_lanmar_visit_routes,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(params, 0),
    HC_PARAM_GROUP(hc_fsr_position_params, offsetof(hc_lanmar, fsr.config)),
    HC_LANMAR_PARAM_GROUPS,
    {0},
};

static const char *const messages[] = {"", "linkStates", "", "landmarkUpdate", NULL};

const hc_protocol hc_dfr = {
    .info = {"dfr", "Dfr", "LANMAR that forwards by direction when a next hop is gone",
             .port = HC_UNICAST_PORT, .messages = messages},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = (const hc_param_default[]){HC_LANMAR_DEFAULTS, {"Resend", 1}, {0}},
};
