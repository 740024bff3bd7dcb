/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/qgeo/protocols.h"

#include "unicast/greedy/router.h"
#include "unicast/qgeo/values.h"

typedef struct qgeo {
    hc_router router;
    hc_qgeo_values values;
} qgeo;

static hc_qgeo_values *values_of(void *state)
{
    return &((qgeo *)state)->values;
}

static size_t choose(hc_router *router, const hc_goal *goal, const hc_choice *choice)
{
    return hc_qgeo_choose(values_of(router), goal, choice);
}

static void write_news(hc_router *router, hc_writer *beacon)
{
    hc_qgeo_write_news(values_of(router), beacon);
}

static void take_news(hc_router *router, const hc_known_neighbour *from, hc_reader *news)
{
    hc_qgeo_take_news(values_of(router), from, news);
}

static void data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    if (!packet->is_untried)
        hc_qgeo_punish(values_of(state), packet->destination, neighbour);
    hc_router_data_failed(state, neighbour, packet);
}

static void start(void *state, hc_node *node)
{
    static const hc_router_method method = {choose, write_news, take_news, HC_QGEO_NEWS_SIZE};
    qgeo *self = state;
    self->router.most_candidates = HC_MOST_CANDIDATES;
    hc_router_start(&self->router, node, &method);
    hc_qgeo_values_start(&self->values, &self->router.near);
}

static void stop(void *state)
{
    hc_router_stop(state);
    hc_qgeo_values_stop(values_of(state));
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(qgeo),
    .start = start,
    .stop = stop,
    .originate = hc_router_originate,
    .receive_data = hc_router_receive_data,
    .receive_control = hc_router_receive_control,
    .data_failed = data_failed,
    .control_failed = hc_router_control_failed,
    .visit_routes = hc_router_visit_routes,
    .next_hop = hc_router_next_hop,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(hc_qgeo_params, offsetof(qgeo, values.config)), HC_ROUTER_GROUPS, {0}};

const hc_protocol hc_qgeo = {
    .info = {"qgeo", "Qgeo", "QGeo: forwarding by position, with values that nodes learn",
             .port = HC_UNICAST_PORT, .header_room = HC_ROUTER_HEADER_MAX,
             .messages = hc_gpsr_message_names},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = (const hc_param_default[]){{"BeaconInterval", 0.5}, {0}},
};
