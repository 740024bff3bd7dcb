/* SPDX-License-Identifier: GPL-2.0-only */
/* The token MAC's parameters. Airtimes are in microseconds. The first node has the lowest ID. */
#include "harness/effects.h"
#include "harness/macs.h"
#include "harness/state.h"

#include "mac/token/frames.h"

static void settle(net *n)
{
    macs_start(n);
    watch_run(n, 2);
}

static double airtime_of_a_token(net *n)
{
    settle(n);
    time_to_change(n, MESSAGES(HC_TOKEN_POLL));
    return macs_last_airtime();
}

static double airtime_of_an_ack(net *n)
{
    settle(n);
    macs_send(n, "S", "D", 1);
    time_to_change(n, MESSAGES(HC_TOKEN_ACK));
    return macs_last_airtime();
}

static double gap_between_hellos(net *n)
{
    macs_start(n);
    return mean_gap(n, MESSAGES(HC_TOKEN_HELLO));
}

static double polls_of_a_busy_member_for_one_of_an_idle(net *n)
{
    settle(n);
    macs_send(n, "A", "S", 200);
    double idle = (double)macs_addressed_to(n, "D");
    double busy = rise_within(n, PACKETS_BY("A"), 1);
    return busy / ((double)macs_addressed_to(n, "D") - idle);
}

static double is_head(net *n, const char *name)
{
    return net_standing(n, name).role == HC_ROLE_HEAD;
}

/* In milliseconds, from a token in the middle of a period of polling. */
static double time_to_give_up_a_silent_head(net *n)
{
    int waited = 0;
    settle(n);
    watch_run(n, 0.08);
    time_to_change(n, MESSAGES(HC_TOKEN_RETURN));
    net_unlink(n, "S-D");
    for (; net_standing(n, "D").role == HC_ROLE_ORDINARY && waited < 1000; waited++)
        watch_run(n, 0.001);
    return waited;
}

static double whether_d_is_the_head(net *n)
{
    settle(n);
    return is_head(n, "D");
}

/* S outranks the head D, and comes to it from another cluster. */
static double whether_the_newcomer_takes_over(net *n)
{
    settle(n);
    net_link(n, "S-D");
    watch_run(n, 1);
    net_unlink(n, "A-S");
    watch_run(n, 2);
    return is_head(n, "S") && !is_head(n, "D");
}

/* In milliseconds. Four periods and a phase of 40 ms pass, from the last frame that was heard. */
static double time_to_give_up_another_member(net *n)
{
    int waited = 0;
    settle(n);
    watch_run(n, 0.1);
    net_unlink(n, "A-D");
    for (;
         hc_node_standing(net_station(n, "A")->node, net_address(n, "D")).role != HC_ROLE_ABSENT &&
         waited < 2000;
         waited++)
        watch_run(n, 0.001);
    return waited;
}

static const effect effects[] = {
    {"BitRate", 1e6, "S-D", airtime_of_a_token, .gives = {2500, 2500}},
    {"TokenLength", 4000, "S-D", airtime_of_a_token, .gives = {2000, 2000}},
    {"AckLength", 2000, "S-D", airtime_of_an_ack, .gives = {1000, 1000}},
    {"DiscoveryInterval", 1, "S", gap_between_hellos, .gives = {0.999, 1.001}},
    {"TopPriority", 3, "S-A S-D", polls_of_a_busy_member_for_one_of_an_idle, .gives = {2.8, 3.1}},
    {"VisitTime", 0.01, "S-D", time_to_give_up_a_silent_head, .gives = {40, 41}},
    {"Rank", 1, "S-D A-D", whether_d_is_the_head, .gives = {1, 1}},
    {"Clustering", 1, "A-S D", whether_the_newcomer_takes_over, .gives = {1, 1}},
    {"AllowedHelloLosses", 3, "S-A S-D A-D", time_to_give_up_another_member, .gives = {1030, 1042}},
    /* A slot is as long as a token, 5 ms here, and a period at least twice as long as the slots. */
    {"DiscoverySlots", 64, "S", gap_between_hellos, .gives = {0.63, 0.65},
     .with = {{"TokenLength", 10000}}},
};

int main(void)
{
    return effects_test("token", effects, HC_COUNT_OF(effects));
}
