/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/nvsp/protocols.h"

#include "mechanisms/discovery/searches.h"

typedef struct router {
    hc_node *node;
    hc_flood flood;
    hc_routes routes;
    hc_searches searches;
    bool handoff;
    hc_time handoff_lead;
} router;

static const hc_param_field handoff_params[] = {
    {offsetof(router, handoff),
     {"Handoff", HC_PARAM_BOOL, "", 0, 0, 1,
      "The destination asks for a new route shortly before the predicted expiry"}},
    {offsetof(router, handoff_lead),
     {"HandoffLead", HC_PARAM_TIME, "s", 0.5, 0.01, 3600,
      "How long before the predicted expiry it asks"}},
};

/* A route too short-lived for a handoff gets none: asking at once would flood without end. */
static hc_time time_to_handoff(const router *self, uint32_t route_expiry_ms)
{
    if (!self->handoff || route_expiry_ms == UINT32_MAX)
        return HC_NEVER;
    hc_time left = HC_MILLISECONDS(route_expiry_ms) - self->flood.config.reply_wait;
    return left >= 2 * self->handoff_lead ? left - self->handoff_lead : HC_NEVER;
}

static void reply_on_chosen_path(void *owner, const hc_reply *reply, hc_path_rating rating)
{
    router *self = owner;
    hc_routes_reply(&self->routes, reply, time_to_handoff(self, rating.bottleneck));
}

static void start(void *state, hc_node *node)
{
    router *self = state;
    const hc_flood_config *config = &self->flood.config;
    self->node = node;
    hc_flood_start(&self->flood, node, node->protocol->variant, reply_on_chosen_path, self);
    hc_routes_start(&self->routes, node, config->table_limit, config->hold_time,
                    &hc_searches_listener, &self->searches);
    hc_searches_start(&self->searches, &self->flood, &self->routes);
}

static void stop(void *state)
{
    router *self = state;
    hc_waiting_stop(&self->searches.waiting);
    hc_routes_stop(&self->routes);
    hc_flood_stop(&self->flood);
}

/* Relays know a route by its source, so it cannot carry packets with another source address. */
static void originate(void *state, const hc_packet *packet)
{
    router *self = state;
    if (hc_addr_equal(packet->source, self->node->address))
        hc_waiting_send(&self->searches.waiting, packet);
    else
        hc_node_drop(self->node, packet, HC_DROP_NO_ROUTE);
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_routes_relay(&((router *)state)->routes, from, packet);
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    router *self = state;
    uint8_t type = hc_read_u8(message);
    return hc_flood_receive(&self->flood, from, type, message) ||
           hc_routes_receive(&self->routes, from, type, message);
}

static void lose(void *state, hc_addr neighbour)
{
    hc_routes_break_link(&((router *)state)->routes, neighbour);
}

static void visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    hc_routes_visit(&((const router *)state)->routes, visit, context);
}

static hc_addr next_hop(void *state, hc_addr destination)
{
    return hc_routes_consult(&((router *)state)->routes, destination);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(router),
    .needs_link_failures = true,
    .start = start,
    .stop = stop,
    .originate = originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .lose = lose,
    .visit_routes = visit_routes,
    .next_hop = next_hop,
};

#define COMMON_GROUPS                                                                              \
    HC_PARAM_GROUP(hc_flood_params, offsetof(router, flood.config)),                               \
        HC_PARAM_GROUP(hc_flood_table_params, offsetof(router, flood.config)),                     \
        HC_PARAM_GROUP(hc_search_params, offsetof(router, searches.config)),                       \
        HC_PARAM_GROUP(hc_release_params, offsetof(router, searches.waiting.release_interval)),    \
        HC_PARAM_GROUP(hc_send_buffer_params, offsetof(router, searches.waiting.buffer_config)),   \
        HC_PARAM_GROUP(hc_routes_params, offsetof(router, routes.config)),                         \
        HC_PARAM_GROUP(hc_flood_copy_params, offsetof(router, flood.config))

#define COMMON_RULES (HC_RULES_OF_REQUESTS | HC_RULE_PREFERS_PATH)

static const hc_param_group nvsp_groups[] = {
    COMMON_GROUPS,
    HC_PARAM_GROUP(hc_flood_speed_params, offsetof(router, flood.config)),
    {0},
};

static const hc_param_group forp_groups[] = {
    COMMON_GROUPS,
    HC_PARAM_GROUP(hc_beacon_params, offsetof(router, flood.beacons.config)),
    HC_PARAM_GROUP(handoff_params, 0),
    {0},
};

static const hc_param_group minhop_groups[] = {COMMON_GROUPS, {0}};

static const char *const messages[] = {"routeRequest", "routeReply", "routeError",
                                       "beacon",       "handoff",    NULL};

const hc_protocol hc_nvsp = {
    .info = {"nvsp", "Nvsp", "The path whose fastest relay is slowest", .port = HC_UNICAST_PORT,
             .messages = messages},
    .behaviour = &behaviour,
    .variant = &hc_select_slowest_relays,
    .groups = nvsp_groups,
    .rules = COMMON_RULES | HC_RULE_RELAY_COST,
};

/* The holds add up along a path, so both ends wait longer. */
const hc_protocol hc_nvsp_slow_first = {
    .info = {"nvsp-slow-first", "NvspSlowFirst", "NVSP in which slow nodes relay a request first",
             .port = HC_UNICAST_PORT, .messages = messages},
    .behaviour = &behaviour,
    .variant = &hc_select_slowest_relays,
    .groups = nvsp_groups,
    .rules = COMMON_RULES | HC_RULE_RELAY_COST,
    .defaults =
        (const hc_param_default[]){
            {"DelayPerSpeed", 0.002}, {"ReplyWait", 0.15}, {"DiscoveryTimeout", 1}, {0}},
};

const hc_protocol hc_forp = {
    .info = {"forp", "Forp", "The path with the latest predicted expiry", .port = HC_UNICAST_PORT,
             .messages = messages},
    .behaviour = &behaviour,
    .variant = &hc_select_latest_expiry,
    .groups = forp_groups,
    .rules = COMMON_RULES,
};

const hc_protocol hc_minhop = {
    .info = {"minhop", "MinHop", "The path with the fewest hops", .port = HC_UNICAST_PORT,
             .messages = messages},
    .behaviour = &behaviour,
    .variant = &hc_select_fewest_hops,
    .groups = minhop_groups,
    .rules = COMMON_RULES,
    .defaults = (const hc_param_default[]){{"LateReplies", 1}, {0}},
};
