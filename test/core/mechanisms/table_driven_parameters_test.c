/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters that the table-driven families share. */
#include "harness/effects.h"

#define TRIANGLE "S-D S-A A-D"

static double wait_for_a_route(net *n)
{
    net_send(n, "S", "D");
    return time_to_change(n, DROPS(HC_DROP_NO_ROUTE));
}

static double deliveries_of_a_failed_packet(net *n)
{
    watch_run(n, 20);
    net_unlink(n, "S-D");
    net_send(n, "S", "D");
    return rise_within(n, DELIVERED_TO("D"), 5);
}

static double memory_of_a_packet(net *n)
{
    watch_run(n, 20);
    return time_to_forget_a_packet(n);
}

/* Updates on landmarks, where there are any, have been made rare. */
static double gap_between_updates(net *n)
{
    if (net_has_param(n, "LandmarkInterval"))
        net_set_param(n, "LandmarkInterval", 3600);
    watch_run(n, 10);
    return mean_gap(n, MESSAGES_BY("S"));
}

static const effect effects[] = {
    {"StartupTime", 3, "S D", wait_for_a_route, .gives = {3, 3.1}},
    {"StartupTime", 3, "S D", wait_for_a_route, .gives = {3, 3.1}, .with = {{"RouteWait", 0}},
     .protocols = "flat-dsdv babel"},
    {"Resend", 1, TRIANGLE, deliveries_of_a_failed_packet, .gives = {1, 1},
     .protocols = "fsr lanmar olsr-ll"},
    {"Resend", 0, TRIANGLE, deliveries_of_a_failed_packet, .gives = {0, 0},
     .protocols = "dfr flat-dsdv babel"},
    {"LoopMemory", 1.1, "S-D", memory_of_a_packet, .gives = {1.25, 1.25}},
    {"LoopMemory", 1.1, "S-D", memory_of_a_packet, .gives = {1.25, 1.25},
     .with = {{"RouteWait", 0}}, .protocols = "flat-dsdv babel"},
    {"UpdateInterval", 1, "S", gap_between_updates, .gives = {0.95, 1.05},
     .protocols = "fsr lanmar dfr flat-dsdv"},
    {"HoldIntervals", 6, "S-D", time_to_forget_a_neighbour, .gives = {9.8, 12.001},
     .with = {{"UpdateInterval", 2}}, .protocols = "fsr lanmar dfr flat-dsdv"},
};

int main(void)
{
    return effects_test("fsr lanmar dfr olsr-ll", effects, HC_COUNT_OF(effects));
}
