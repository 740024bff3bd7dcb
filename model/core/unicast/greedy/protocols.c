/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/greedy/protocols.h"

#include "base/rules.h"
#include "unicast/greedy/router.h"

static const hc_param_field params[] = {
    {offsetof(hc_router, most_candidates),
     {"Candidates", HC_PARAM_COUNT, "neighbours", 32, 1, HC_MOST_CANDIDATES,
      "How many neighbours a policy is shown; those nearest to the destination are kept"}},
};

/* The first candidate is the one with the most progress. */
static size_t choose(hc_router *router, const hc_goal *goal, const hc_choice *choice)
{
    (void)goal;
    hc_node *node = router->near.node;
    hc_policy *policy = HC_RULE(node, chooses_next_hop);
    return policy ? policy(node, choice) : 0;
}

static void start(void *state, hc_node *node)
{
    static const hc_router_method method = {.choose = choose};
    hc_router_start(state, node, &method);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_router),
    .start = start,
    .stop = hc_router_stop,
    .originate = hc_router_originate,
    .receive_data = hc_router_receive_data,
    .receive_control = hc_router_receive_control,
    .data_failed = hc_router_data_failed,
    .control_failed = hc_router_control_failed,
    .visit_routes = hc_router_visit_routes,
    .next_hop = hc_router_next_hop,
};

static const hc_param_group groups[] = {HC_PARAM_GROUP(params, 0), HC_ROUTER_GROUPS, {0}};

const hc_protocol hc_greedy = {
    .info = {"greedy", "Greedy", "Greedy forwarding by position, which backs out of dead ends",
             .port = HC_UNICAST_PORT, .header_room = HC_ROUTER_HEADER_MAX,
             .messages = hc_gpsr_message_names},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = (const hc_param_default[]){{"BeaconInterval", 1}, {0}},
    .rules = HC_RULE_CHOOSES_NEXT_HOP,
};
