/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aomdv/protocols.h"

#include "unicast/aodv/errors.h"
#include "unicast/aodv/protocols.h"
#include "unicast/aomdv/discovery.h"

static const hc_param_field params[] = {
    {offsetof(hc_aomdv, path_limit),
     {"MaxPaths", HC_PARAM_COUNT, "paths", 3, 1, HC_AOMDV_MOST_PATHS,
      "How many paths to one destination a node keeps, and how many copies of a request it "
      "answers"}},
    {offsetof(hc_aomdv, most_extra_hops),
     {"MaxExtraHops", HC_PARAM_COUNT, "hops", 1, 0, 255,
      "How much longer than the shortest of them a path may be"}},
    {offsetof(hc_aomdv, salvages),
     {"Salvage", HC_PARAM_BOOL, "", 1, 0, 1,
      "A packet that the radio has given up on is sent again along the next path"}},
};

static void start(void *state, hc_node *node)
{
    static const hc_table_type routes = {sizeof(hc_aomdv_route), hc_aomdv_age_route, NULL};
    hc_aodv *aodv = state;
    aodv->breaks = hc_aomdv_breaks;
    hc_aodv_start(aodv, node, &routes);
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    hc_aodv_error error;
    uint8_t type = hc_read_u8(message);
    if (type == HC_AODV_RERR && hc_aodv_error_decode(&error, message))
        hc_aodv_receive_error(state, from, &error);
    else if (!(type == HC_AODV_RREQ && hc_aomdv_receive_request(state, from, message)) &&
             !(type == HC_AODV_RREP && hc_aomdv_receive_reply(state, from, message)))
        return false;
    hc_aodv_hear(state, from);
    return true;
}

static void data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_aomdv *aomdv = state;
    hc_aodv *aodv = &aomdv->aodv;
    hc_addr next_hop = HC_NO_ADDRESS;
    if (hc_node_originates_anew(aodv->node, packet))
        return;
    if (aodv->config.heeds_link_layer) {
        hc_aodv_lose(aodv, neighbour);
        next_hop = aomdv->salvages || packet->is_untried ? hc_aodv_use(aodv, packet->destination)
                                                         : HC_NO_ADDRESS;
    }
    if (hc_addr_is_set(next_hop))
        hc_node_forward(aodv->node, packet, next_hop);
    else
        hc_node_drop(aodv->node, packet, HC_DROP_LINK_FAILURE);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_aomdv),
    .start = start,
    .stop = hc_aodv_stop,
    .originate = hc_aodv_originate,
    .receive_data = hc_aodv_receive_data,
    .receive_control = receive_control,
    .data_failed = data_failed,
    .control_failed = hc_aodv_control_failed,
    .visit_routes = hc_aomdv_visit_paths,
    .next_hop = hc_aodv_use,
    .note_arrival = hc_aodv_note_arrival,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(params, 0),
    HC_PARAM_GROUP(hc_aodv_params, offsetof(hc_aomdv, aodv.config)),
    HC_PARAM_GROUP(hc_release_params, offsetof(hc_aomdv, aodv.waiting.release_interval)),
    HC_PARAM_GROUP(hc_send_buffer_params, offsetof(hc_aomdv, aodv.waiting.buffer_config)),
    HC_PARAM_GROUP(hc_watchdog_params, offsetof(hc_aomdv, aodv.watchdog)),
    HC_PARAM_GROUP(hc_hearsay_params, offsetof(hc_aomdv, aodv.watchdog)),
    {0},
};

/* Hellos clear away stale spares. */
static const hc_param_default defaults[] = {{"HelloInterval", 1}, {0}};

const hc_protocol hc_aomdv_protocol = {
    .info = {"aomdv", "Aomdv", "AODV with spare paths that share no link", .port = HC_AODV_PORT,
             .messages = (const char *const[]){"routeRequest", "routeReply", "routeError", NULL},
             .is_standard = true},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = defaults,
    .rules = HC_RULES_OF_REQUESTS | HC_RULE_PREFERS_PATH | HC_RULE_ACCUSES,
};
