/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of gateway discovery. S is the gateway. */
#include "harness/effects.h"
#include "harness/state.h"

#include "mechanisms/gateways/messages.h"

#define ADVERTS MESSAGES(HC_GATEWAY_ADVERT)

static const hc_network office = {0xc0a80100, 8};

static void announce(net *n)
{
    net_start(n);
    hc_gateway_announce(net_station(n, "S")->node, n->now, &office, 1);
}

static double gap_between_adverts(net *n)
{
    announce(n);
    return mean_gap(n, ADVERTS);
}

static double delay_of_an_advert_at_a_relay(net *n)
{
    announce(n);
    return time_between(n, MESSAGES_BY("S"), MESSAGES_BY("D"));
}

static double gap_between_registrations(net *n)
{
    announce(n);
    watch_run(n, 4);
    return mean_gap(n, MESSAGES(HC_GATEWAY_REGISTRATION));
}

static double nodes_that_know_the_gateway(net *n)
{
    announce(n);
    watch_run(n, 1);
    return (double)net_route_count(n);
}

static bool is_listed(net *n)
{
    return net_route_count(n) > 0;
}

static bool is_tried(net *n)
{
    return hc_node_next_hop(net_station(n, "D")->node, n->now, office.address) != HC_NO_ADDRESS;
}

/* To the next tenth of a second. */
static double time_after_the_last_advert(net *n, bool (*holds)(net *n))
{
    int tenths = 0;
    announce(n);
    time_between(n, ADVERTS, ALLOCATIONS);
    net_unlink(n, "S-D");
    for (; holds(n) && tenths < 1000; tenths++)
        watch_run(n, 0.1);
    return tenths / 10.0;
}

static double time_until_it_counts_as_silent(net *n)
{
    return time_after_the_last_advert(n, is_listed);
}

static double time_until_it_is_given_up(net *n)
{
    return time_after_the_last_advert(n, is_tried);
}

static double peers_taken_of_five(net *n)
{
    double taken = 0;
    announce(n);
    for (hc_addr i = 1; i <= 5; i++)
        taken += hc_gateway_add_peer(net_station(n, "S")->node, n->now, office.address + i);
    return taken;
}

static const effect effects[] = {
    {"AdvertInterval", 3, "S", gap_between_adverts, .gives = {2.85, 3.15}},
    {"BroadcastJitter", 0.3, "S-D", delay_of_an_advert_at_a_relay, .gives = {0.21, 0.301},
     .runs = MANY_RUNS},
    {"RegistrationRounds", 4, "S-D", gap_between_registrations, .gives = {3.9, 4.1}},
    {"MaxHops", 2, "S-A A-B B-C C-D", nodes_that_know_the_gateway, .gives = {2, 2}},
    /* The advert after those is half an interval overdue. */
    {"AllowedLosses", 5, "S-D", time_until_it_counts_as_silent, .gives = {6.5, 6.5}},
    {"GatewayMemory", 5, "S-D", time_until_it_is_given_up, .gives = {3.5 + 5, 3.5 + 5}},
    {"TableSize", 3, "S", peers_taken_of_five, .gives = {3, 3}},
};

int main(void)
{
    return effects_test("gateways", effects, HC_COUNT_OF(effects));
}
