/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aodv/protocols.h"

#include "base/quality.h"
#include "unicast/aodv/discovery.h"
#include "unicast/aodv/energy.h"
#include "unicast/aodv/errors.h"

/* MAX_REPAIR_TTL, as a share of the network's diameter (10). */
#define REPAIR_SHARE 0.3

static void miss_hellos(void *owner, void *entry)
{
    hc_addr neighbour = hc_entry_address(entry);
    hc_entry_remove(entry);
    hc_aodv_lose(owner, neighbour);
}

/*
 * A node that restarts does not wait for others to forget it (6.13). Its numbers begin at the time
 * in milliseconds, which is ahead of its former ones, and it says that its routes are gone.
 */
void hc_aodv_start(hc_aodv *aodv, hc_node *node, const hc_table_type *routes)
{
    static const hc_table_type plain = {.entry_size = sizeof(hc_entry)};
    static const hc_table_type watched = {sizeof(hc_aodv_neighbour), miss_hellos, NULL};
    static const hc_watchdog_method defence = {.avoid = hc_aodv_lose};
    const hc_aodv_config *config = &aodv->config;
    aodv->node = node;
    node->needs.no_link_feedback = !config->heeds_link_layer;
    if (!config->heeds_link_layer && config->hello_interval == 0)
        node->needs.caveat =
            "notices no broken link with LinkFeedback off, unless it has a HelloInterval.";
    if (config->delete_period < config->route_timeout) /* or a loop could form (10) */
        aodv->config.delete_period = config->route_timeout;
    aodv->sequence = aodv->request_id = (uint32_t)(node->now / HC_MILLISECONDS(1));
    hc_table_init(&aodv->routes, node, routes, aodv, config->table_limit);
    hc_table_init(&aodv->seen, node, &plain, aodv, config->table_limit);
    hc_table_init(&aodv->blacklist, node, &plain, aodv, config->table_limit);
    hc_table_init(&aodv->neighbours, node, &watched, aodv, config->table_limit);
    hc_probes_start(&aodv->probes, node, HC_AODV_PROBE);
    aodv->weighs_links = node->needs.measures_links || HC_RULE(node, link_cost);
    if (aodv->weighs_links && !node->needs.measures_links) /* a variant lacks the parameter */
        aodv->config.delay_per_cost = config->jitter;
    hc_watchdog_start(&aodv->watchdog, node, config->table_limit, &defence, aodv);
    hc_outbox_init(&aodv->outbox, node, config->table_limit);
    hc_waiting_start(&aodv->waiting, node, config->table_limit, &hc_aodv_search_method, aodv);
    hc_timer_init(&aodv->next_hello, &node->timers, hc_aodv_send_hello, aodv);
    if (config->hello_interval > 0)
        hc_timer_arm(&aodv->next_hello, node->now + hc_node_jitter(node, config->hello_interval));
    if (node->now > 0)
        hc_aodv_report_restart(aodv);
}

static void start(void *state, hc_node *node)
{
    static const hc_table_type routes = {sizeof(hc_aodv_route), hc_aodv_age_route, NULL};
    hc_aodv_start(state, node, &routes);
}

void hc_aodv_stop(void *state)
{
    hc_aodv *aodv = state;
    hc_timer_cancel(&aodv->next_hello);
    hc_watchdog_stop(&aodv->watchdog);
    hc_probes_stop(&aodv->probes);
    hc_waiting_stop(&aodv->waiting);
    hc_outbox_clear(&aodv->outbox);
    hc_table_clear(&aodv->neighbours);
    hc_table_clear(&aodv->blacklist);
    hc_table_clear(&aodv->seen);
    hc_table_clear(&aodv->routes);
}

/* Any message, or packet to be relayed, stands for a Hello (6.9). */
void hc_aodv_hear(hc_aodv *aodv, hc_addr neighbour)
{
    hc_aodv_neighbour *known = hc_table_find(&aodv->neighbours, HC_KEY1(neighbour));
    if (known)
        hc_entry_renew(known, known->hold_time);
}

static hc_search *find_repair(const hc_aodv *aodv, hc_addr destination)
{
    hc_search *search = hc_waiting_find(&aodv->waiting, destination);
    return search && search->former_hop_count > 0 ? search : NULL;
}

/* The node's own packets are owed a whole search, so they turn a repair into one. */
void hc_aodv_originate(void *state, const hc_packet *packet)
{
    hc_aodv *aodv = state;
    hc_search *repair = find_repair(aodv, packet->destination);
    if (repair) {
        repair->ring.ttl = repair->former_hop_count = 0;
        hc_aodv_report_unreachable(aodv, packet->destination, HC_NO_ADDRESS);
    }
    if (hc_is_node_address(packet->destination))
        hc_waiting_send(&aodv->waiting, packet);
    else
        hc_node_drop(aodv->node, packet, HC_DROP_NO_ROUTE);
}

/* Later relays keep a route to the source through this node, which must then keep its number. */
static bool keep_way_back(hc_aodv *aodv, hc_addr from, hc_addr source)
{
    hc_aodv_route *back = hc_aodv_find(aodv, source);
    bool came_straight = back && back->is_valid && hc_addr_equal(back->next_hop, from);
    if (came_straight)
        hc_aodv_extend(aodv, back, aodv->config.route_timeout);
    else if (back && !back->is_valid)
        hc_entry_renew(back, aodv->config.delete_period);
    return came_straight;
}

/* The destination's own route to the source is in use too (6.2). */
void hc_aodv_note_arrival(void *state, hc_addr from, const hc_packet *packet)
{
    hc_aodv_hear(state, from);
    keep_way_back(state, from, packet->source);
}

/*
 * A restart that went unheard can close a loop, which its packets would keep alive. So a route ends
 * if it leads back, or if a packet that has not come straight from its source runs out of TTL.
 */
static void refuse(hc_aodv *aodv, hc_addr sender, const hc_packet *packet, bool came_straight)
{
    const hc_aodv_route *route = hc_aodv_find_active(aodv, packet->destination);
    hc_drop_reason reason = !route                                   ? HC_DROP_NO_ROUTE
                            : hc_addr_equal(route->next_hop, sender) ? HC_DROP_LOOP
                                                                     : HC_DROP_TTL_EXPIRED;
    if (reason != HC_DROP_TTL_EXPIRED || !came_straight)
        hc_aodv_report_unreachable(aodv, packet->destination, sender);
    hc_node_drop(aodv->node, packet, reason);
}

void hc_aodv_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_aodv *aodv = state;
    hc_aodv_route *route = hc_aodv_find_active(aodv, packet->destination);
    hc_addr sender = hc_addr_is_none(from) ? HC_BROADCAST : from;
    hc_aodv_hear(aodv, from);
    bool came_straight = keep_way_back(aodv, from, packet->source);
    if (route ? hc_addr_equal(route->next_hop, from) || packet->ttl <= 1
              : !find_repair(aodv, packet->destination)) {
        refuse(aodv, sender, packet, came_straight);
        return;
    }
    if (route)
        hc_aodv_add_precursor(&route->precursor, sender);
    hc_waiting_send(&aodv->waiting, packet);
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    hc_aodv *aodv = state;
    hc_aodv_request request;
    hc_aodv_reply reply;
    hc_aodv_error error;
    uint8_t type = hc_read_u8(message);
    if (type == HC_AODV_RREQ && hc_aodv_request_decode(&request, message)) {
        if (!hc_aodv_admits(aodv, from, &request))
            return true;
        hc_aodv_note_neighbour(aodv, from);
        hc_aodv_receive_request(aodv, from, request);
    } else if (type == HC_AODV_RREP && hc_aodv_reply_decode(&reply, message)) {
        hc_aodv_note_neighbour(aodv, from);
        if (hc_aodv_admits_reply(aodv, from, &reply))
            hc_aodv_receive_reply(aodv, from, reply);
    } else if (type == HC_AODV_RERR && hc_aodv_error_decode(&error, message)) {
        hc_aodv_receive_error(aodv, from, &error);
    } else if (type == HC_AODV_PROBE
                   ? !aodv->weighs_links || !hc_probes_receive(&aodv->probes, from, message)
                   : type != HC_AODV_RREP_ACK) {
        return false;
    }
    hc_aodv_hear(aodv, from);
    hc_aodv_settle(aodv, from);
    return true;
}

/* The packet has come further than it has to go, as ns-2 asks, and that is not far (6.12). */
static bool is_worth_repair(const hc_aodv *aodv, const hc_packet *packet,
                            const hc_aodv_route *route)
{
    const hc_aodv_route *back = hc_aodv_find(aodv, packet->source);
    return aodv->config.repairs_locally && back && back->hop_count > route->hop_count &&
           route->hop_count <= REPAIR_SHARE * aodv->config.ring.diameter;
}

/* A link that is known to be weak is not broken by one failure. */
static bool is_weak(hc_aodv *aodv, hc_addr neighbour)
{
    return aodv->weighs_links && hc_link_outlasts_failure(aodv->node, neighbour);
}

static void data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_aodv *aodv = state;
    const hc_aodv_route *route = hc_aodv_find_active(aodv, packet->destination);
    hc_search *search = NULL;
    if (hc_node_originates_anew(aodv->node, packet))
        return;
    if (!aodv->config.heeds_link_layer || is_weak(aodv, neighbour)) {
        if (route && aodv->config.resends && aodv->config.heeds_link_layer &&
            !hc_node_has_backlog(aodv->node))
            hc_node_forward(aodv->node, packet, route->next_hop);
        else
            hc_node_drop(aodv->node, packet, HC_DROP_LINK_FAILURE);
        return;
    }
    if (route && hc_addr_equal(route->next_hop, neighbour) &&
        is_worth_repair(aodv, packet, route) &&
        !hc_waiting_find(&aodv->waiting, packet->destination))
        search = hc_waiting_put(&aodv->waiting, packet->destination);
    if (search) {
        uint32_t half_way_back = hc_aodv_find(aodv, packet->source)->hop_count / 2U;
        search->former_hop_count = route->hop_count;
        search->ring.ttl = route->hop_count > half_way_back ? route->hop_count : half_way_back;
    }
    hc_aodv_lose(aodv, neighbour);
    if (search)
        hc_waiting_begin(&aodv->waiting, packet->destination);
    search = find_repair(aodv, packet->destination);
    if (search)
        hc_send_buffer_push(&search->buffer, packet);
    else
        hc_node_drop(aodv->node, packet, HC_DROP_LINK_FAILURE);
}

/* A neighbour that does not get replies may be at the end of a one-way link (6.8). */
void hc_aodv_control_failed(void *state, hc_addr neighbour, hc_reader *message)
{
    hc_aodv *aodv = state;
    if (!aodv->config.heeds_link_layer || is_weak(aodv, neighbour))
        return;
    if (hc_read_u8(message) == HC_AODV_RREP && aodv->config.blacklist_timeout > 0)
        hc_table_put(&aodv->blacklist, HC_KEY1(neighbour), aodv->config.blacklist_timeout);
    hc_aodv_lose(aodv, neighbour);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_aodv),
    .needs_link_failures = true,
    .start = start,
    .stop = hc_aodv_stop,
    .originate = hc_aodv_originate,
    .receive_data = hc_aodv_receive_data,
    .receive_control = receive_control,
    .data_failed = data_failed,
    .control_failed = hc_aodv_control_failed,
    .visit_routes = hc_aodv_visit_routes,
    .next_hop = hc_aodv_use,
    .note_arrival = hc_aodv_note_arrival,
};

#define COMMON_GROUPS                                                                              \
    HC_PARAM_GROUP(hc_aodv_params, offsetof(hc_aodv, config)),                                     \
        HC_PARAM_GROUP(hc_aodv_single_path_params, offsetof(hc_aodv, config)),                     \
        HC_PARAM_GROUP(hc_release_params, offsetof(hc_aodv, waiting.release_interval)),            \
        HC_PARAM_GROUP(hc_send_buffer_params, offsetof(hc_aodv, waiting.buffer_config)),           \
        HC_PARAM_GROUP(hc_watchdog_params, offsetof(hc_aodv, watchdog)),                           \
        HC_PARAM_GROUP(hc_hearsay_params, offsetof(hc_aodv, watchdog))

static const hc_param_group groups[] = {COMMON_GROUPS, {0}};

static const char *const messages[] = {"routeRequest", "routeReply", "routeError", "replyAck",
                                       NULL};

const hc_protocol hc_aodv_ll = {
    .info = {"aodv-ll", "AodvLl", "AODV with link-layer feedback and ns-2's settings",
             .port = HC_AODV_PORT, .messages = messages, .is_standard = true},
    .behaviour = &behaviour,
    .groups = groups,
    .rules = HC_RULES_OF_REQUESTS | HC_RULE_PREFERS_PATH | HC_RULE_LINK_COST | HC_RULE_ACCUSES,
};

/* As the registry would make it of a plug-in's HC_VARIANT. */
const hc_protocol hc_aodv_energy = {
    .info = {"aodv-energy", "AodvEnergy", "AODV that prefers relays with more energy left",
             .port = HC_AODV_PORT, .messages = messages, .is_standard = true},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = hc_aodv_energy_defaults,
    .base = &hc_aodv_ll,
    .changes = &hc_aodv_energy_variant,
};

static const hc_param_field etx_params[] = {
    {offsetof(hc_aodv_config, delay_per_cost),
     {"DelayPerCost", HC_PARAM_TIME, "s", 0.05, 0, 1,
      "How long a relay holds a request for each expected retry on the link that it came over"}},
    {offsetof(hc_aodv_config, request_copies),
     {"RequestCopies", HC_PARAM_COUNT, "broadcasts", 3, 1, 8,
      "A node with weak links broadcasts each request up to so often"}},
    {offsetof(hc_aodv_config, resends),
     {"Resend", HC_PARAM_BOOL, "", 1, 0, 1,
      "A packet that has failed on a link that is known to be weak is sent again"}},
};

static const hc_param_group etx_groups[] = {
    HC_PARAM_GROUP(hc_probe_params, offsetof(hc_aodv, probes)),
    HC_PARAM_GROUP(etx_params, offsetof(hc_aodv, config)),
    COMMON_GROUPS,
    {0},
};

/* Another node's route would end the search before the cheapest path is found. Copies that collide
 * spoil it too, so a flood is slower. */
static const hc_param_default etx_defaults[] = {
    {"DestinationOnly", 1}, {"BroadcastJitter", 0.03}, {"NodeTraversalTime", 0.06}, {0}};

const hc_protocol hc_aodv_etx = {
    .info = {"aodv-etx", "AodvEtx", "AODV that takes the path of the fewest expected transmissions",
             .port = HC_AODV_PORT,
             .messages = (const char *const[]){"routeRequest", "routeReply", "routeError",
                                               "replyAck", "probe", NULL},
             .is_standard = true},
    .behaviour = &behaviour,
    .groups = etx_groups,
    .defaults = etx_defaults,
    .rules = HC_RULES_OF_REQUESTS | HC_RULE_LINK_COST | HC_RULE_ACCUSES,
};
