/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/smf/protocols.h"

#include "multicast/smf/forwarding.h"

static void start(void *state, hc_node *node)
{
    hc_smf_start(state, node, node->protocol->variant);
}

static void originate(void *state, const hc_packet *packet)
{
    hc_multicast *multicast = &((hc_smf *)state)->multicast;
    hc_multicast_loop_back(multicast, packet);
    hc_node_forward(multicast->node, packet, HC_BROADCAST);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_smf),
    .start = start,
    .stop = hc_smf_stop,
    .originate = originate,
    .receive_data = hc_smf_receive_data,
    .receive_manet = hc_smf_receive_manet,
    .join = hc_multicast_join,
    .leave = hc_multicast_leave,
};

static const hc_param_group flooding_groups[] = {HC_SMF_GROUPS, {0}};
static const hc_param_group mpr_groups[] = {HC_SMF_GROUPS, HC_SENSING_GROUP, {0}};
static const hc_param_group ecds_groups[] = {
    HC_SMF_GROUPS,
    HC_SENSING_GROUP,
    HC_PARAM_GROUP(hc_degree_params, offsetof(hc_smf, neighbourhood.config)),
    {0},
};

#define MPR_RULES (HC_RULE_PREFERS_RELAY | HC_RULE_WILLINGNESS)

/* SMF needs no unicast protocol, so by default it gets one that is silent until it is used. */
#define SMF(name, class_name, summary, relay_set, param_groups, relay_rules)                       \
    {                                                                                              \
        .info = {name, class_name, summary, .port = HC_MULTICAST_PORT, .unicast = "minhop"},       \
        .behaviour = &behaviour, .variant = &(relay_set), .groups = (param_groups),                \
        .rules = HC_RULE_RELAYS_PACKET | (relay_rules)                                             \
    }

const hc_protocol hc_smf_cf = SMF("smf-cf", "SmfCf", "SMF with classical flooding",
                                  hc_classical_flooding, flooding_groups, 0);
const hc_protocol hc_smf_smpr =
    SMF("smf-smpr", "SmfSmpr", "SMF with source-based multipoint relays", hc_source_based_mpr,
        mpr_groups, MPR_RULES);
const hc_protocol hc_smf_nsmpr =
    SMF("smf-nsmpr", "SmfNsmpr", "SMF in which every multipoint relay relays", hc_non_source_mpr,
        mpr_groups, MPR_RULES);
const hc_protocol hc_smf_ecds =
    SMF("smf-ecds", "SmfEcds", "SMF with the essential connected dominating set", hc_essential_cds,
        ecds_groups, HC_RULE_WILLINGNESS);
const hc_protocol hc_smf_mprcds =
    SMF("smf-mprcds", "SmfMprCds", "SMF with a connected dominating set of multipoint relays",
        hc_mpr_cds, mpr_groups, MPR_RULES);
