/* SPDX-License-Identifier: GPL-2.0-only */
/* ASSM's own parameters. */
#include "harness/effects.h"

#include "multicast/assm/messages.h"

#define JOINS MESSAGES(HC_ASSM_JOIN)
#define REPAIRS EVENTS(HC_EVENT_MEMBER_REPAIR)

static double gap_between_joins(net *n)
{
    net_join(n, "D", "G", "S");
    return longest_gap(n, JOINS);
}

static void stream(net *n, double gap)
{
    net_join(n, "D", "G", "S");
    watch_traffic(n, gap);
    watch_run(n, 3);
}

/* Just after a JOIN. D's unicast route stays as it is. */
static void break_link(net *n)
{
    stream(n, 0.05);
    time_to_change(n, JOINS);
    net_mislead(n, "D", "S");
    net_unlink(n, "S-D");
}

static double time_that_s_goes_on_sending(net *n)
{
    break_link(n);
    return time_to_last_change(n, PACKETS_BY("S"), 10);
}

static double time_to_repair(net *n)
{
    break_link(n);
    return time_to_change(n, REPAIRS);
}

/* The harness tells of a failure after 20 ms. */
static double time_from_failed_join_to_repair(net *n)
{
    break_link(n);
    return time_between(n, JOINS, REPAIRS);
}

static double gap_between_repairs(net *n)
{
    time_to_repair(n);
    return time_to_change(n, JOINS);
}

static double pause_after_a_loop(net *n)
{
    net_mislead(n, "A", "B");
    net_mislead(n, "B", "C");
    net_mislead(n, "C", "A");
    net_join(n, "D", "G", "S");
    return time_between(n, MESSAGES(HC_ASSM_LOOP), JOINS);
}

static void stream_and_stop(net *n)
{
    stream(n, 0.25);
    time_to_change(n, DELIVERED_TO("D"));
    watch_traffic(n, 0);
}

static double silence_before_a_repair(net *n)
{
    stream_and_stop(n);
    return time_to_change(n, REPAIRS);
}

static double repairs_in_a_silence(net *n)
{
    stream_and_stop(n);
    return rise_within(n, REPAIRS, 30);
}

static const effect effects[] = {
    {"RefreshInterval", 0.5, "S-D", gap_between_joins, .gives = {0.46, 0.5}},
    {"StateLifetime", 6, "S-D", time_that_s_goes_on_sending, .gives = {5.95, 6.001}},
    /* The first JOIN that fails after that time is watched for 0.25 s. */
    {"RecentlyHeard", 3, "S-D", time_to_repair, .gives = {3.2, 4.27}},
    {"WatchTime", 0.5, "S-D", time_from_failed_join_to_repair, .gives = {0.52, 0.52}},
    {"RepairInterval", 0.6, "S-D", gap_between_repairs, .gives = {0.6, 0.62}},
    {"LoopPause", 2, "S-A A-B B-C C-A D-A", pause_after_a_loop, .gives = {2, 2.021}},
    {"TriggerGaps", 4, "S-D", silence_before_a_repair, .gives = {1, 1}},
    {"MaxTriggers", 5, "S-D", repairs_in_a_silence, .gives = {5, 5}, .protocols = "assm-triggered"},
};

int main(void)
{
    return effects_test("assm", effects, HC_COUNT_OF(effects));
}
