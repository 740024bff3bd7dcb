/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/cbt/protocols.h"

#include "multicast/cbt/branch.h"
#include "multicast/cbt/cores.h"
#include "multicast/cbt/data.h"
#include "multicast/cbt/graft.h"

static const hc_param_field params[] = {
    {offsetof(hc_cbt_config, graft),
     {"Graft", HC_PARAM_CHOICE, "ack request", HC_GRAFT_BY_ACK, 0, 1,
      "A new branch follows the JOIN_ACK's own route, or the way that the request came"}},
    {offsetof(hc_cbt_config, directory),
     {"Directory", HC_PARAM_ADDRESS, "", 0, 0, UINT32_MAX,
      "The node that cores register with; at 0.0.0.0 they announce themselves by flooding"}},
    {offsetof(hc_cbt_config, announce_interval),
     {"AnnounceInterval", HC_PARAM_TIME, "s", 10, 0.1, 86400,
      "Time between a core's announcements or registrations; it is forgotten after three"}},
    {offsetof(hc_cbt_config, core_wait),
     {"CoreWait", HC_PARAM_TIME, "s", 2, 0.01, 3600,
      "A member waits once to twice so long to hear of a core, and then finds one itself"}},
    {offsetof(hc_cbt_config, join_timeout),
     {"JoinTimeout", HC_PARAM_TIME, "s", 0.5, 0.01, 3600,
      "How long a request to join or to quit waits for its acknowledgment"}},
    {offsetof(hc_cbt_config, probe_interval),
     {"ProbeInterval", HC_PARAM_TIME, "s", 10, 0.1, 86400,
      "How often a node with a subtree looks for a loop above it"}},
    {offsetof(hc_cbt_config, rejoins_on_role),
     {"RejoinOnRoleChange", HC_PARAM_BOOL, "", 1, 0, 1,
      "A node joins again when its upstream changes its role, as in the paper"}},
    {offsetof(hc_cbt_config, replay_time),
     {"ReplayTime", HC_PARAM_TIME, "s", 0, 0, 3600,
      "Not in the paper: a node gives a new child the packets of so long ago"}},
};

/* Data goes by acknowledged frames, so the checks take no notice of it. */
static const hc_param_field check_params[] = {
    {offsetof(hc_forest_config, link_timeout),
     {"LinkTimeout", HC_PARAM_TIME, "s", 0.5, 0.01, 3600,
      "A new upstream is checked after twice this; each further wait doubles"}},
    {offsetof(hc_forest_config, idle_timeout),
     {"IdleLinkTimeout", HC_PARAM_TIME, "s", 10, 0.01, 86400,
      "Where that doubling ends: the time between checks of a link, with or without data"}},
};

static void start(void *state, hc_node *node)
{
    hc_cbt *cbt = state;
    cbt->node = node;
    cbt->number = hc_node_first_sequence(node);
    hc_multicast_start(&cbt->multicast, node);
    hc_cores_start(cbt);
    hc_graft_start(cbt, hc_cbt_review);
    hc_cbt_data_start(cbt);
    hc_cbt_branches_start(cbt);
}

static void stop(void *state)
{
    hc_cbt *cbt = state;
    hc_forest_stop(&cbt->forest);
    hc_table_clear(&cbt->ways);
    hc_table_clear(&cbt->recent);
    hc_table_clear(&cbt->parked);
    hc_table_clear(&cbt->quits);
    hc_table_clear(&cbt->stalled);
    hc_table_clear(&cbt->requests);
    hc_table_clear(&cbt->offices);
    hc_table_clear(&cbt->cores);
    hc_multicast_stop(&cbt->multicast);
}

static bool receive_control(void *state, hc_addr from, hc_reader *reader)
{
    hc_cbt *cbt = state;
    hc_cbt_message message;
    uint8_t type = hc_read_u8(reader);
    if (type > HC_CBT_ANNOUNCE)
        return hc_forest_receive(&cbt->forest, from, type, reader);
    if (!hc_cbt_decode(&message, type, reader))
        return false;
    if (type == HC_CBT_ANNOUNCE)
        hc_cores_receive(cbt, from, &message);
    else
        hc_graft_receive(cbt, from, message);
    hc_cbt_review(cbt, message.group);
    return true;
}

static bool receive_routed(void *state, hc_addr origin, uint32_t hop_count, hc_reader *reader)
{
    hc_cbt_message message;
    uint8_t type = hc_read_u8(reader);
    (void)hop_count;
    if (type <= HC_CBT_ANNOUNCE || !hc_cbt_decode(&message, type, reader))
        return false;
    hc_cores_receive(state, origin, &message);
    hc_cbt_review(state, message.group);
    return true;
}

/* As with a packet of CGSR's own, a broken link delays a request or an ACK but does not end it. */
static void control_failed(void *state, hc_addr neighbour, hc_reader *reader)
{
    hc_cbt *cbt = state;
    hc_cbt_message message;
    uint8_t type = hc_read_u8(reader);
    if (type <= HC_CBT_JOIN_ACK && hc_cbt_decode(&message, type, reader))
        hc_graft_salvage(cbt, neighbour, message);
    if (type != HC_FOREST_GONE)
        hc_graft_dismiss_everywhere(cbt, neighbour);
    hc_forest_lose(&cbt->forest, neighbour);
}

static bool join(void *state, hc_addr group, hc_addr source)
{
    hc_cbt *cbt = state;
    hc_cbt_branch *branch = hc_forest_put(&cbt->forest, HC_NO_ADDRESS, group);
    bool has_joined = branch && hc_multicast_join(state, group, source);
    if (has_joined)
        branch->is_member = true;
    hc_cbt_review(cbt, group);
    return has_joined;
}

static void leave(void *state, hc_addr group, hc_addr source)
{
    hc_cbt *cbt = state;
    hc_cbt_branch *branch = hc_cbt_find(cbt, group);
    hc_multicast_leave(state, group, source);
    if (branch)
        branch->is_member = hc_multicast_has_group(&cbt->multicast, group);
    hc_cbt_review(cbt, group);
}

static bool set_owner(void *state, hc_addr group, hc_addr owner)
{
    hc_cbt *cbt = state;
    bool is_set = hc_multicast_set_owner(state, group, owner);
    if (is_set && hc_addr_equal(owner, cbt->node->address))
        hc_cores_claim(cbt, group);
    return is_set;
}

static hc_addr upstream(const void *state, hc_trail *trail)
{
    hc_addr next = hc_cbt_upstream(hc_cbt_find(state, trail->group));
    return hc_addr_is_none(next) && trail->is_from_source ? hc_cbt_last_way(state, trail->group)
                                                          : next;
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_cbt),
    .needs_link_failures = true,
    .start = start,
    .stop = stop,
    .originate = hc_cbt_originate,
    .receive_data = hc_cbt_receive_data,
    .receive_control = receive_control,
    .receive_routed = receive_routed,
    .control_failed = control_failed,
    .data_failed = hc_cbt_data_failed,
    .join = join,
    .leave = leave,
    .set_owner = set_owner,
    .upstream = upstream,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(params, offsetof(hc_cbt, config)),
    HC_PARAM_GROUP(check_params, offsetof(hc_cbt, forest.config)),
    {hc_multicast_params, HC_COUNT_OF(hc_multicast_params) - 1, offsetof(hc_cbt, multicast.config)},
    {0},
};

static const char *const messages[] = {"joinRequest",
                                       "joinAck",
                                       "quitRequest",
                                       "quitAck",
                                       "probe",
                                       "announce",
                                       "register",
                                       "query",
                                       "answer",
                                       "knock",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "check",
                                       "gone",
                                       NULL};

const hc_protocol hc_cbt_protocol = {
    .info = {"cbt", "Cbt", "One tree for a group, which members join on their way to its core",
             .port = HC_MULTICAST_PORT, .unicast = "cgsr", .header_room = HC_CBT_HEADER_SIZE,
             .messages = messages, .reach = HC_CBT_MAX_HOPS},
    .behaviour = &behaviour,
    .groups = groups,
};
