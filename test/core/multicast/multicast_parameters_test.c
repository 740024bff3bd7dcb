/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters that multicast families share, in each family that has them. */
#include "harness/effects.h"
#include "harness/state.h"

#include "mechanisms/trees/forest.h"

#define REBROADCASTING "smf-cf ssmf assm odmrp admr nvsp-m bemrp maodv"
/* With three members behind A, SSMF floods too. */
#define FORK "S-A A-D A-E A-F"

/* The last nodes join S. Under a shared tree S is its root. Then S sends for two seconds. */
static void form_tree(net *n, size_t members)
{
    if (net_has_param(n, "CoreWait"))
        net_set_owner(n, "S", "G", "S");
    if (net_has_param(n, "GroupHelloInterval"))
        net_join(n, "S", "G", NULL);
    watch_run(n, 6);
    for (size_t i = 1; i <= members; i++)
        net_join(n, net_name(n, n->station_count - i), "G", "S");
    watch_run(n, 2);
    watch_traffic(n, 0.25);
    watch_run(n, 2);
    watch_traffic(n, 0);
}

static double longest_delay_at_the_relay(net *n)
{
    double longest = 0;
    form_tree(n, 3);
    watch_traffic(n, 0.25);
    for (int i = 0; i < MANY_RUNS; i++)
        longest = fmax(longest, time_between(n, PACKETS_BY("S"), PACKETS_BY("A")));
    return longest;
}

static double hold_of_a_first_fragment(net *n)
{
    form_tree(n, 3);
    net_send_packet(n, "S", "G",
                    (hc_packet){.ttl = 64, .identification = 30000, .has_more_fragments = true});
    return time_to_change(n, PACKETS_BY("A"));
}

static double memory_of_a_packet(net *n)
{
    form_tree(n, 1);
    return time_to_forget_a_packet(n);
}

static double packets_that_push_one_out_of_memory(net *n)
{
    const hc_packet twin = {.ttl = 64, .identification = 30000};
    form_tree(n, 1);
    net_send_packet(n, "S", "G", twin);
    watch_run(n, 0.01);
    for (int others = 1; others <= 10; others++) {
        net_stream(n, "S", "G", 1, HC_MILLISECONDS(10));
        net_send_packet(n, "S", "G", twin);
        if (rise_within(n, DELIVERED_TO("D"), 0.01) > 0)
            return others;
    }
    return INFINITY;
}

static double groups_joined_of_five(net *n)
{
    double joined = 0;
    net_start(n);
    for (hc_addr i = 0; i < 5; i++)
        joined += hc_node_join(net_station(n, "D")->node, n->now, net_address(n, "G") + i,
                               net_address(n, "S"));
    return joined;
}

static double gap_between_checks_without_data(net *n)
{
    if (net_has_param(n, "TreeTimeout"))
        net_set_param(n, "TreeTimeout", 1000);
    form_tree(n, 1);
    watch_run(n, 10);
    return mean_gap(n, MESSAGES(HC_FOREST_CHECK));
}

/* S never hears the leaf D, and starts to wait with the first packet after each check. */
static double gap_between_checks_with_data(net *n)
{
    form_tree(n, 1);
    watch_traffic(n, 0.25);
    return mean_gap(n, MESSAGES(HC_FOREST_CHECK));
}

static const effect effects[] = {
    {"RelayJitter", 0.05, FORK, longest_delay_at_the_relay, .gives = {0.036, 0.051},
     .protocols = REBROADCASTING " hopcast-m"},
    {"FragmentWait", 0.2, FORK, hold_of_a_first_fragment, .gives = {0.201, 0.216}, .runs = 2,
     .protocols = REBROADCASTING " hopcast-m"},
    {"DuplicateHoldTime", 0.6, "S-D", memory_of_a_packet, .gives = {0.75, 0.75}},
    {"DuplicateHistory", 4, "S-D", packets_that_push_one_out_of_memory, .gives = {4, 4}},
    {"TableSize", 3, "S D", groups_joined_of_five, .gives = {3, 3},
     .protocols = REBROADCASTING " cbt hopcast-m"},
    {"LinkTimeout", 1.5, "S-D", gap_between_checks_with_data, .gives = {1.45, 1.8},
     .with = {{"IdleLinkTimeout", 10}}, .protocols = "nvsp-m bemrp maodv"},
    {"IdleLinkTimeout", 3, "S-D", gap_between_checks_without_data, .gives = {2.7, 3.3},
     .protocols = "nvsp-m bemrp maodv cbt"},
};

int main(void)
{
    return effects_test(REBROADCASTING " cbt", effects, HC_COUNT_OF(effects));
}
