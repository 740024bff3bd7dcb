/* SPDX-License-Identifier: GPL-2.0-only */
/* hopcast-u's own parameters. */
#include "harness/effects.h"
#include "harness/state.h"

#include "base/node.h"
#include "unicast/hopcast-u/messages.h"

#define CHAIN "S-A A-B B-D"

static void settle(net *n)
{
    net_stream(n, "S", "D", 4, HC_MILLISECONDS(250));
}

static double packets_until_a_shortcut_is_taken(net *n)
{
    settle(n);
    net_link(n, "S-B");
    net_reset_counts(n);
    watch_traffic(n, 0.25);
    time_to_change(n, EVENTS(HC_EVENT_PATH_SWITCHED));
    return watch_read(n, PACKETS_BY("S"));
}

/* A node that spares the air does not send a packet again. */
static double packets_given_up_2_s_after_congestion(net *n)
{
    net_set_queue_length(n, "S", 5);
    settle(n);
    net_set_queue_length(n, "S", 0);
    watch_run(n, 2);
    net_unlink(n, "S-A");
    net_send(n, "S", "D");
    return rise_within(n, DROPS(HC_DROP_LINK_FAILURE), 0.1);
}

/* X is fast, and so hears A, B and C relay the request before its own turn. */
static double relays_after_three_others(net *n)
{
    net_set_speed(n, "X", 50);
    net_send(n, "S", "D");
    return rise_within(n, MESSAGES_BY("X"), 0.2);
}

/* X has overheard A, which S now loses. */
static void lose_a_after(net *n, double pause)
{
    settle(n);
    watch_run(n, pause);
    net_unlink(n, "S-A");
    net_send(n, "S", "D");
}

static double floods_after_a_pause_of_2_s(net *n)
{
    lose_a_after(n, 2);
    return rise_within(n, EVENTS(HC_EVENT_ROUTE_REQUESTED), 1);
}

static double delay_of_an_offer(net *n)
{
    lose_a_after(n, 0);
    return time_between(n, EVENTS(HC_EVENT_LOCAL_REPAIR), MESSAGES(HC_U_OFFER));
}

/* A host hands over packets for others only if the node asks for them. */
static double whether_it_asks_to_overhear(net *n)
{
    net_start(n);
    return net_station(n, "S")->node->needs.overhearing;
}

static const effect effects[] = {
    {"SteadyPackets", 5, CHAIN, packets_until_a_shortcut_is_taken, .gives = {5, 5}},
    {"CalmTime", 3, CHAIN, packets_given_up_2_s_after_congestion, .gives = {1, 1}},
    {"FloodEchoes", 4, "S-A S-B S-C S-X A-X B-X C-X D", relays_after_three_others, .gives = {1, 1}},
    {"FreshTime", 3, CHAIN " S-X X-A", floods_after_a_pause_of_2_s, .gives = {0, 0}},
    /* A way that is no shorter than the lost one waits a quarter of the window more. */
    {"AnswerWindow", 0.2, CHAIN " S-X X-A", delay_of_an_offer, .gives = {0.19, 0.251},
     .with = {{"SlowFirst", 0}}, .runs = MANY_RUNS},
    {"LoopMemory", 1.1, "S-D", time_to_forget_a_packet, .gives = {1.25, 1.25}},
    {"Overhear", 0, "S", whether_it_asks_to_overhear, .gives = {0, 0}},
};

int main(void)
{
    return effects_test("hopcast-u", effects, HC_COUNT_OF(effects));
}
