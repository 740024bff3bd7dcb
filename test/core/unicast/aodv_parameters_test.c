/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of AODV and AOMDV. Those of their searches and buffers are in mechanisms/. */
#include "harness/effects.h"

#include "unicast/aodv/messages.h"

static double life_of_a_bystanders_way_back(net *n)
{
    net_send(n, "S", "D");
    return time_between(n, ROUTES("B", "S"), ROUTES("B", "S"));
}

static double time_to_forget_all(net *n)
{
    net_send(n, "S", "D");
    return time_to_last_change(n, ALLOCATIONS, 100);
}

static double requests_at_once_of_five(net *n)
{
    for (size_t i = 1; i <= 5; i++)
        net_send(n, "S", net_name(n, i));
    return rise_within(n, MESSAGES(HC_AODV_RREQ), 0.1);
}

static double replies_by_d_though_a_has_a_route(net *n)
{
    net_stream(n, "A", "D", 1, HC_SECONDS(1));
    net_link(n, "S-A");
    net_send(n, "S", "D");
    return rise_within(n, MESSAGES_BY("D"), 0.2);
}

static double routes_broken_by_a_failed_frame(net *n)
{
    net_stream(n, "S", "D", 1, HC_SECONDS(1));
    net_unlink(n, "S-D");
    net_send(n, "S", "D");
    return rise_within(n, EVENTS(HC_EVENT_ROUTE_BROKEN), 0.5);
}

/* S asks twice a second. */
static double gap_between_replies_that_fail(net *n)
{
    net_send(n, "S", "D");
    return time_between(n, MESSAGES(HC_AODV_RREP), MESSAGES(HC_AODV_RREP));
}

static double paths_found(net *n)
{
    net_stream(n, "S", "D", 1, HC_SECONDS(1));
    return watch_read(n, ROUTES("S", "D"));
}

static const effect effects[] = {
    {"ReverseRouteTimeout", 2, "S-A A-D A-B", life_of_a_bystanders_way_back, .gives = {2, 2},
     .with = {{"HelloInterval", 0}}},
    /* The route lasts 10 s first. */
    {"DeletePeriod", 20, "S-D", time_to_forget_all, .gives = {30, 30.02},
     .with = {{"HelloInterval", 0}}},
    {"AllowedHelloLoss", 5, "S-D", time_to_forget_a_neighbour, .gives = {4, 5.02},
     .with = {{"HelloInterval", 1}}},
    {"RreqRateLimit", 2, "S A B C D E", requests_at_once_of_five, .gives = {2, 2}},
    {"DestinationOnly", 1, "S A-D", replies_by_d_though_a_has_a_route, .gives = {1, 1},
     .with = {{"HelloInterval", 0}}},
    {"LinkFeedback", 0, "S-D", routes_broken_by_a_failed_frame, .gives = {0, 0}},
    {"BlacklistTimeout", 1.2, "S>D", gap_between_replies_that_fail, .gives = {1.22, 1.8},
     .with = {{"HelloInterval", 0}, {"MaxDiscoveryTimeout", 0.5}}},
    {"MaxExtraHops", 2, "S-D S-A A-B B-D S-X X-Y Y-Z Z-D", paths_found, .gives = {2, 2},
     .with = {{"HelloInterval", 0}}, .protocols = "aomdv"},
};

int main(void)
{
    return effects_test("aodv-ll aomdv", effects, HC_COUNT_OF(effects));
}
