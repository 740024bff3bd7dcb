/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/cgsr/protocols.h"

#include "unicast/cgsr/forwarding.h"
#include "unicast/cgsr/members.h"
#include "unicast/cgsr/routes.h"

static const hc_param_field params[] = {
    {offsetof(hc_cgsr_config, interval),
     {"UpdateInterval", HC_PARAM_TIME, "s", 0.25, 0.01, 3600, "Mean time between updates"}},
    {offsetof(hc_cgsr_config, hold_intervals),
     {"HoldIntervals", HC_PARAM_COUNT, "intervals", 4, 2, 100,
      "After so many of its intervals without news, an entry is given up"}},
    {offsetof(hc_cgsr_config, reserves_paths),
     {"PathReservation", HC_PARAM_BOOL, "", 0, 0, 1, "A flow keeps its path until that breaks"}},
};

static const hc_param_field member_params[] = {
    {offsetof(hc_cgsr_config, member_interval),
     {"MemberInterval", HC_PARAM_TIME, "s", 5, 0.01, 3600,
      "How often a node renews its entry in the cluster member table, if its head stays the same"}},
};

static uint8_t message_type(const hc_cgsr *cgsr)
{
    return cgsr->variant == HC_FLAT ? HC_MESSAGE_FLAT_UPDATE : HC_MESSAGE_CLUSTER_UPDATE;
}

static void send_update(void *context)
{
    hc_cgsr *cgsr = context;
    hc_bulletin update;
    hc_bulletin_begin(&update, cgsr->node, message_type(cgsr));
    if (cgsr->variant != HC_FLAT) {
        hc_clusters_decide(&cgsr->clusters);
        hc_cluster_hello_encode(&cgsr->clusters.own, &update.writer);
    }
    hc_cgsr_routes_announce(cgsr, &update);
    if (cgsr->variant != HC_FLAT)
        hc_cgsr_members_announce(cgsr, &update);
    hc_bulletin_send(&update);
    hc_proactive_arm_next(&cgsr->proactive, &cgsr->next_update, cgsr->config.interval);
}

static bool receive_control(void *state, hc_addr from, hc_reader *update)
{
    hc_cgsr *cgsr = state;
    hc_cluster_hello hello = {.role = HC_ROLE_UNDECIDED};
    uint8_t type = hc_read_u8(update);
    size_t route_count = hc_read_u8(update);
    size_t member_count = hc_read_u8(update);
    bool is_whole = cgsr->variant == HC_FLAT ? !update->failed && member_count == 0
                                             : hc_cluster_hello_decode(&hello, update, from);
    if (type != message_type(cgsr) || !is_whole ||
        update->left != route_count * HC_ROUTE_ENTRY_SIZE + member_count * HC_MEMBER_ENTRY_SIZE)
        return false;
    hc_cluster_neighbour *neighbour =
        hc_table_put(&cgsr->clusters.neighbours, HC_KEY1(from),
                     cgsr->config.interval * cgsr->config.hold_intervals);
    if (!neighbour)
        return true;
    bool was_head = hc_is_head(&neighbour->hello);
    neighbour->hello = hello;
    if (was_head != hc_is_head(&hello))
        hc_clusters_review(&cgsr->clusters);
    hc_clusters_check_head(&cgsr->clusters, neighbour);
    bool is_usable = hc_cgsr_may_use(cgsr, neighbour);
    while (route_count-- > 0)
        hc_cgsr_routes_take(cgsr, from, is_usable, update);
    while (member_count-- > 0)
        hc_cgsr_members_take(cgsr, update);
    return true;
}

static void forget_neighbour(void *state, void *entry)
{
    hc_cgsr *cgsr = state;
    hc_cgsr_routes_lose(cgsr, hc_entry_address(entry));
    hc_entry_remove(entry);
    hc_clusters_review(&cgsr->clusters);
}

static void lose(void *state, hc_addr neighbour)
{
    hc_entry *entry = hc_table_find(&((hc_cgsr *)state)->clusters.neighbours, HC_KEY1(neighbour));
    if (entry)
        forget_neighbour(state, entry);
}

static void start(void *state, hc_node *node)
{
    static const hc_table_type neighbours = {sizeof(hc_cluster_neighbour), forget_neighbour, NULL};
    hc_cgsr *cgsr = state;
    cgsr->node = node;
    cgsr->variant = *(const hc_cgsr_variant *)node->protocol->variant;
    hc_proactive_start(&cgsr->proactive, node, hc_cgsr_find_next_hop);
    hc_clusters_start(&cgsr->clusters, node, &neighbours, cgsr, cgsr->config.interval);
    hc_cgsr_routes_start(cgsr);
    hc_cgsr_members_start(cgsr);
    hc_cgsr_forwarding_start(cgsr);
    hc_timer_init(&cgsr->next_update, &node->timers, send_update, cgsr);
    hc_proactive_arm_first(&cgsr->proactive, &cgsr->next_update, cgsr->config.interval);
}

static void stop(void *state)
{
    hc_cgsr *cgsr = state;
    hc_timer_cancel(&cgsr->next_update);
    hc_table_clear(&cgsr->reservations);
    hc_table_clear(&cgsr->members);
    hc_table_clear(&cgsr->routes);
    hc_clusters_stop(&cgsr->clusters);
    hc_proactive_stop(&cgsr->proactive);
}

/* In a flat network every node stays undecided, which still tells who is a neighbour. */
static hc_standing standing(const void *state, hc_addr address)
{
    return hc_clusters_standing(&((const hc_cgsr *)state)->clusters, address);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_cgsr),
    .start = start,
    .stop = stop,
    .originate = hc_proactive_send,
    .receive_data = hc_cgsr_receive_data,
    .receive_control = receive_control,
    .lose = lose,
    .data_failed = hc_proactive_data_failed,
    .visit_routes = hc_cgsr_visit_routes,
    .standing = standing,
};

#define COMMON_GROUPS                                                                              \
    HC_PARAM_GROUP(params, offsetof(hc_cgsr, config)),                                             \
        HC_PARAM_GROUP(hc_proactive_wait_params, offsetof(hc_cgsr, proactive.config)),             \
        HC_PARAM_GROUP(hc_proactive_params, offsetof(hc_cgsr, proactive.config))

static const hc_param_group flat_groups[] = {COMMON_GROUPS, {0}};

static const hc_param_group cluster_groups[] = {
    HC_PARAM_GROUP(hc_cluster_params, offsetof(hc_cgsr, clusters.config)),
    HC_PARAM_GROUP(member_params, offsetof(hc_cgsr, config)),
    COMMON_GROUPS,
    {0},
};

/* The paper's packets outlast a change of path, at the price of delay (section IV). */
static const hc_param_default defaults[] = {{"Resend", 1}, {"BufferSize", 256}, {0}};

static const char *const messages[] = {"flatUpdate", "clusterUpdate", NULL};

const hc_protocol hc_flat_dsdv = {
    .info = {"flat-dsdv", "FlatDsdv", "The flat distance vector that DSCR and CGSR start from",
             .port = HC_UNICAST_PORT, .messages = messages},
    .behaviour = &behaviour,
    .variant = &(const hc_cgsr_variant){HC_FLAT},
    .groups = flat_groups,
    .defaults = defaults,
};

const hc_protocol hc_dscr = {
    .info = {"dscr", "Dscr", "Shortest paths to the destination's clusterhead",
             .port = HC_UNICAST_PORT, .messages = messages},
    .behaviour = &behaviour,
    .variant = &(const hc_cgsr_variant){HC_TO_HEADS},
    .groups = cluster_groups,
    .defaults = defaults,
};

const hc_protocol hc_cgsr_protocol = {
    .info = {"cgsr", "Cgsr", "Paths on which clusterheads and gateways alternate",
             .port = HC_UNICAST_PORT, .messages = messages},
    .behaviour = &behaviour,
    .variant = &(const hc_cgsr_variant){HC_THROUGH_HEADS},
    .groups = cluster_groups,
    .defaults = defaults,
};
