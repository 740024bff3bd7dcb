/* SPDX-License-Identifier: GPL-2.0-only */
/* ODMRP's own parameters. */
#include "harness/effects.h"

#include "multicast/odmrp/messages.h"

#define REPLIES MESSAGES(HC_ODMRP_REPLY)

/* Without a member, A relays nothing else. */
static double gap_between_queries(net *n)
{
    watch_traffic(n, 0.1);
    return mean_gap(n, PACKETS_BY("A"));
}

/* D replies once. A relays ten packets a second, and later still two queries. */
static double time_as_a_forwarder(net *n)
{
    net_join(n, "D", "G", "S");
    watch_traffic(n, 0.1);
    time_to_change(n, REPLIES);
    net_leave(n, "D", "G", "S");
    return rise_within(n, PACKETS_BY("A"), 11) / 10;
}

static double delay_of_a_reply(net *n)
{
    net_join(n, "D", "G", "S");
    net_send(n, "S", "G");
    return time_between(n, DELIVERED_TO("D"), REPLIES);
}

static double time_to_repeat_a_reply(net *n)
{
    delay_of_a_reply(n);
    return time_to_change(n, REPLIES);
}

static double replies_that_nobody_hears(net *n)
{
    delay_of_a_reply(n);
    return 1 + rise_within(n, REPLIES, 2);
}

static const effect effects[] = {
    {"RefreshInterval", 1, "S-A", gap_between_queries, .gives = {0.95, 1.05}},
    {"ForwarderLifetime", 2, "S-A A-D", time_as_a_forwarder, .gives = {6, 6.3}},
    {"ReplyDelay", 0.3, "S-D", delay_of_a_reply, .gives = {0.21, 0.3}, .runs = MANY_RUNS},
    {"AckTimeout", 0.5, "S>D", time_to_repeat_a_reply, .gives = {0.5, 0.525}},
    {"SetupTime", 1, "S-D", hold_of_the_second_packet, .gives = {1, 1}},
    {"MaxReplyTransmissions", 5, "S>D", replies_that_nobody_hears, .gives = {5, 5}},
};

int main(void)
{
    return effects_test("odmrp", effects, HC_COUNT_OF(effects));
}
