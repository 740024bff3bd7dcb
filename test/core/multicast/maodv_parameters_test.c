/* SPDX-License-Identifier: GPL-2.0-only */
/* MAODV's own parameters. Those of its searches are in mechanisms/. */
#include "harness/effects.h"

#include "multicast/maodv/messages.h"

/* The first to join becomes the leader. */
static void join(net *n, const char *member)
{
    net_join(n, member, "G", NULL);
    watch_run(n, 4);
}

static double gap_between_group_hellos(net *n)
{
    join(n, "S");
    return mean_gap(n, MESSAGES(HC_MAODV_GRPH));
}

/* D says that it has restarted, so A knows of the break at once. */
static double time_that_a_stays_as_a_leaf(net *n)
{
    join(n, "S");
    join(n, "D");
    net_reboot(n, "D");
    return time_between(n, MESSAGES_BY("D"), TRAIL("A"));
}

/* The packet leaves 10 ms after it has used the route. */
static double life_of_an_unused_route_to_the_tree(net *n)
{
    join(n, "D");
    net_send(n, "S", "G");
    return time_between(n, PACKETS_BY("S"), TRAIL("S"));
}

static double time_to_miss_the_hellos(net *n)
{
    join(n, "S");
    join(n, "D");
    net_unlink(n, "S-D");
    return time_to_change(n, EVENTS(HC_EVENT_LOCAL_REPAIR));
}

static const effect effects[] = {
    {"GroupHelloInterval", 1, "S", gap_between_group_hellos, .gives = {0.95, 1.05}},
    {"PruneTimeout", 1, "S-A A-D", time_that_a_stays_as_a_leaf, .gives = {1.001, 1.001}},
    {"ActiveRouteTimeout", 1, "S-D", life_of_an_unused_route_to_the_tree, .gives = {0.99, 0.99}},
    {"AllowedHelloLoss", 5, "S-D", time_to_miss_the_hellos, .gives = {4, 5.001},
     .with = {{"LinkHelloInterval", 1}, {"LinkTimeout", 1000}, {"IdleLinkTimeout", 1000}}},
};

int main(void)
{
    return effects_test("maodv", effects, HC_COUNT_OF(effects));
}
