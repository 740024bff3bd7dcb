/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of GPSR's beacons and of its location service, also where others use them. */
#include "harness/effects.h"

#include "unicast/gpsr/messages.h"

#define ROW "S-A A-D"
#define ALL "gpsr greedy qgeo"

static double gap_between_beacons(net *n)
{
    return mean_gap(n, MESSAGES(HC_GPSR_BEACON));
}

static double delay_of_a_query(net *n)
{
    net_send(n, "S", "D");
    return time_to_change(n, MESSAGES(HC_GPSR_FLOODED_QUERY));
}

static void place_in_a_row(net *n)
{
    net_place(n, "A", 200, 0);
    net_place(n, "D", 400, 0);
    watch_run(n, 3);
}

static double age_of_the_position_at(net *n, hc_gpsr_type query)
{
    place_in_a_row(n);
    watch_traffic(n, 0.1);
    time_to_change(n, EVENTS(HC_EVENT_ROUTE_FOUND));
    return time_to_change(n, MESSAGES((int)query));
}

static double time_to_ask_again(net *n)
{
    return age_of_the_position_at(n, HC_GPSR_QUERY);
}

static double time_to_search_anew(net *n)
{
    return age_of_the_position_at(n, HC_GPSR_FLOODED_QUERY);
}

static double nodes_that_send_a_query(net *n)
{
    net_send(n, "S", "D");
    return rise_within(n, MESSAGES(HC_GPSR_FLOODED_QUERY), 0.3);
}

static double beacons_of_a_busy_source_in_30_s(net *n)
{
    place_in_a_row(n);
    watch_traffic(n, 0.25);
    return rise_within(n, MESSAGES_BY("S"), 30);
}

/* W is nearer to S and V than they are to each other, but outside the circle between them. */
static double relays_by_w_round_a_void(net *n)
{
    net_place(n, "V", 0, 200);
    net_place(n, "W", -130, 100);
    net_place(n, "D", 1000, 0);
    watch_run(n, 3);
    net_send(n, "S", "D");
    assert_true(rise_within(n, DELIVERED_TO("D"), 1) == 1);
    return watch_read(n, PACKETS_BY("W"));
}

static double packets_through_the_worse_relay(net *n)
{
    net_place(n, "B", 50, 0);
    place_in_a_row(n);
    net_stream(n, "S", "D", 40, HC_MILLISECONDS(500));
    return watch_read(n, PACKETS_BY("B"));
}

static const effect effects[] = {
    {"BeaconInterval", 0.25, "S", gap_between_beacons, .gives = {0.21, 0.29}, .protocols = ALL},
    {"HoldIntervals", 10, "S-D", time_to_forget_a_neighbour, .gives = {12.75, 15.001},
     .with = {{"BeaconInterval", 1.5}}, .protocols = ALL},
    {"BroadcastJitter", 0.3, "S D", delay_of_a_query, .gives = {0.21, 0.3}, .runs = MANY_RUNS,
     .protocols = ALL},
    {"LocationRefresh", 2, ROW, time_to_ask_again, .gives = {2, 2.1}, .protocols = ALL},
    {"LocationTimeout", 2, ROW, time_to_search_anew, .gives = {2, 2.11}, .protocols = ALL},
    {"LocationService", 1, "S-A A-B B-C C-E D", nodes_that_send_a_query, .gives = {0, 0},
     .protocols = ALL},
    {"MaxHops", 3, "S-A A-B B-C C-E D", nodes_that_send_a_query, .gives = {3, 3}, .protocols = ALL},
    {"PositionError", 1000, "S-A S-B A-D B-D", packets_through_the_worse_relay, .gives = {1, 40},
     .protocols = ALL},
    {"Overhear", 0, ROW, beacons_of_a_busy_source_in_30_s, .gives = {16, 24},
     .with = {{"LocationService", 1}}},
    {"Planarization", 1, "S-V S-W V-W V-D", relays_by_w_round_a_void, .gives = {0, 0},
     .with = {{"LocationService", 1}}},
};

int main(void)
{
    return effects_test("gpsr", effects, HC_COUNT_OF(effects));
}
