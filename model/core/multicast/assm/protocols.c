/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/assm/protocols.h"

#include "multicast/assm/forwarding.h"
#include "multicast/assm/sources.h"
#include "multicast/assm/trigger.h"

static const hc_param_field tree_params[] = {
    {offsetof(hc_assm_config, refresh_interval),
     {"RefreshInterval", HC_PARAM_TIME, "s", 1, 0.01, 3600,
      "Longest time between a member's JOINs"}},
    {offsetof(hc_assm_config, state_lifetime),
     {"StateLifetime", HC_PARAM_REAL, "intervals", 3.25, 1, 1000,
      "How long a child is kept without a JOIN"}},
    {offsetof(hc_assm_config, repair_interval),
     {"RepairInterval", HC_PARAM_TIME, "s", 0.2, 0.01, 3600,
      "Least time between a node's repairing JOINs for one tree"}},
    {offsetof(hc_assm_config, loop_pause),
     {"LoopPause", HC_PARAM_TIME, "s", 3.5, 0, 3600,
      "How long a node leaves a route unused, to let it expire, after a JOIN has come round it"}},
    {offsetof(hc_assm_config, further_sources),
     {"FurtherSources", HC_PARAM_CHOICE, "separate relay groups shared", HC_SOURCES_SEPARATE,
      HC_SOURCES_SEPARATE, HC_SOURCES_SHARE_TREE,
      "How a source other than the owner reaches a group"}},
    {offsetof(hc_assm_config, checks_parent),
     {"ParentCheck", HC_PARAM_BOOL, "", 1, 0, 1, "Take data from the parent only"}},
    {offsetof(hc_assm_config, trigger_gaps),
     {"TriggerGaps", HC_PARAM_REAL, "gaps", 0, 0, 1000,
      "A member repairs after a silence of so many mean gaps between packets; 0 is never"}},
    {offsetof(hc_assm_config, max_triggers),
     {"MaxTriggers", HC_PARAM_COUNT, "repairs", 3, 1, 1000, "Most such repairs in one silence"}},
    {offsetof(hc_assm_config, bridges_silence),
     {"BridgeSilence", HC_PARAM_BOOL, "", 1, 0, 1,
      "From such a repair until its parent sends again, a member takes data from any neighbour"}},
};

static void start(void *state, hc_node *node)
{
    hc_assm *assm = state;
    assm->node = node;
    hc_multicast_start(&assm->multicast, node);
    hc_trees_start(assm, hc_trigger_break_silence);
    hc_sources_start(assm);
}

static void stop(void *state)
{
    hc_assm *assm = state;
    hc_sources_stop(assm);
    hc_trees_stop(assm);
    hc_multicast_stop(&assm->multicast);
}

static bool receive_control(void *state, hc_addr from, hc_reader *reader)
{
    hc_assm *assm = state;
    hc_assm_message message;
    if (!hc_assm_decode(&message, reader) || message.type == HC_ASSM_PROBE)
        return false;
    hc_mda_hear(&assm->mda, from);
    hc_tree *tree = hc_tree_find(assm, message.owner, message.group);
    if (message.type == HC_ASSM_JOIN)
        hc_tree_receive_join(assm, from, &message);
    else if (message.type == HC_ASSM_NEW_SOURCE)
        hc_sources_receive_news(assm, from, &message);
    else if (tree && message.type == HC_ASSM_PRUNE)
        hc_tree_receive_prune(tree, from);
    else if (tree && hc_addr_equal(from, tree->parent) && message.type == HC_ASSM_LOOP)
        hc_tree_pause(tree);
    else if (tree && hc_addr_equal(from, tree->parent))
        hc_tree_fail(tree);
    return true;
}

/* A probe has done its work by arriving. */
static bool receive_routed(void *state, hc_addr origin, uint32_t hop_count, hc_reader *reader)
{
    hc_assm_message message;
    (void)hop_count;
    if (!hc_assm_decode(&message, reader))
        return false;
    bool is_news = message.type == HC_ASSM_NEW_SOURCE && hc_addr_equal(message.source, origin);
    if (is_news)
        hc_sources_receive_news(state, HC_NO_ADDRESS, &message);
    return is_news || message.type == HC_ASSM_PROBE;
}

static void control_failed(void *state, hc_addr neighbour, hc_reader *reader)
{
    hc_assm_message message;
    if (hc_assm_decode(&message, reader) && message.type == HC_ASSM_JOIN)
        hc_tree_note_failed_join(state, neighbour, &message);
}

static void hear(void *state, hc_addr neighbour)
{
    hc_mda_hear(&((hc_assm *)state)->mda, neighbour);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_assm),
    .start = start,
    .stop = stop,
    .originate = hc_assm_originate,
    .receive_data = hc_assm_receive_data,
    .receive_control = receive_control,
    .receive_routed = receive_routed,
    .receive_tunnelled = hc_assm_receive_tunnelled,
    .control_failed = control_failed,
    .hear = hear,
    .join = hc_assm_join,
    .leave = hc_assm_leave,
    .set_owner = hc_multicast_set_owner,
    .upstream = hc_assm_upstream,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(tree_params, offsetof(hc_assm, config)),
    HC_PARAM_GROUP(hc_mda_params, offsetof(hc_assm, mda.config)),
    HC_PARAM_GROUP(hc_multicast_params, offsetof(hc_assm, multicast.config)),
    {0},
};

static const char *const messages[] = {"join",      "prune", "failure", "probe",
                                       "newSource", "loop",  NULL};

const hc_protocol hc_assm_periodic = {
    .info = {"assm", "Assm", "A tree for each source, joined along the unicast routes",
             HC_MULTICAST_PORT, "aodv", HC_ASSM_HEADER_SIZE, .needs_source = true,
             .heeds_reliability = true, .messages = messages},
    .behaviour = &behaviour,
    .groups = groups,
};

const hc_protocol hc_assm_triggered = {
    .info = {"assm-triggered", "AssmTriggered",
             "ASSM whose members repair when packets stop coming", HC_MULTICAST_PORT, "aodv",
             HC_ASSM_HEADER_SIZE, .needs_source = true, .heeds_reliability = true,
             .messages = messages},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = (const hc_param_default[]){{"TriggerGaps", 1.5}, {0}},
};
