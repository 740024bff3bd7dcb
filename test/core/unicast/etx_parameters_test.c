/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters that aodv-etx and olsr-etx have beyond those of aodv-ll and olsr-ll. */
#include "harness/effects.h"

#include "unicast/aodv/messages.h"

static double probes_in_30_s(net *n)
{
    net_run_for(n, HC_SECONDS(30));
    return (double)net_messages(n, HC_AODV_PROBE);
}

/* The link from A to S is weak, so A's link costs 4. */
static void learn_a_weak_link(net *n)
{
    net_set_delivery(n, "A", "S", 0.25);
    net_run_for(n, HC_SECONDS(300));
    net_reset_counts(n);
}

static double copies_of_a_request(net *n)
{
    learn_a_weak_link(n);
    net_unlink(n, "S-A");
    net_send(n, "S", "D");
    net_run_for(n, HC_MILLISECONDS(200));
    return (double)net_messages(n, HC_AODV_RREQ);
}

static double time_to_deliver(net *n)
{
    learn_a_weak_link(n);
    net_set_delivery(n, "A", "S", 1);
    net_send(n, "S", "D");
    int hundredths = 0;
    for (; net_delivered(n) == 0 && hundredths < 1000; hundredths++)
        net_run_for(n, HC_MILLISECONDS(10));
    return hundredths / 100.0;
}

static double losses_on_a_weak_link(net *n)
{
    learn_a_weak_link(n);
    net_set_delivery(n, "S", "A", 0.4);
    net_run_for(n, HC_SECONDS(100));
    net_stream(n, "S", "A", 400, HC_MILLISECONDS(250));
    return (double)net_dropped(n, HC_DROP_LINK_FAILURE);
}

static double relays_that_send_more_than_their_own(net *n)
{
    static const char *const between[] = {"A", "B", "C", "E"};
    double relays = 0;
    net_run_for(n, HC_SECONDS(300));
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(100));
    for (size_t i = 0; i < HC_COUNT_OF(between); i++)
        relays += net_messages_by(n, between[i]) > 90;
    return relays;
}

static const effect effects[] = {
    {"ProbeInterval", 2, "S", probes_in_30_s, .gives = {34, 38}},
    {"StartupTime", 0, "S", probes_in_30_s, .gives = {29, 31}},
    {"RequestCopies", 2, "S-A A-D", copies_of_a_request, .gives = {2, 2}},
    {"DelayPerCost", 0.15, "S-A A-D", time_to_deliver, .gives = {0.35, 0.7}},
    {"Resend", 0, "S-A", losses_on_a_weak_link, .gives = {5, 25}},
    {"MprCoverage", 2, "S-A S-B S-C S-E A-D B-D C-D E-D", relays_that_send_more_than_their_own,
     .gives = {2, 2}, .protocols = "olsr-etx"},
};

int main(void)
{
    return effects_test("aodv-etx", effects, HC_COUNT_OF(effects));
}
