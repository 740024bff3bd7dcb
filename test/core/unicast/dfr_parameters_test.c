/* SPDX-License-Identifier: GPL-2.0-only */
/* DFR's parameters, with those that it has from LANMAR. */
#include "harness/effects.h"

#include "unicast/fsr/messages.h"

#define CHAIN "S-A A-B B-C C-D"

static double reach_of_exact_routes(net *n)
{
    double routes = 0;
    watch_run(n, 20);
    for (size_t i = 1; i <= 4; i++)
        routes += watch_read(n, ROUTES("S", net_name(n, i)));
    return routes;
}

/* Each of the two nodes has one neighbour, so all link states are of one size. */
static double link_states_in_an_update(net *n)
{
    uint8_t bytes[HC_LINK_STATES_MAX];
    hc_writer header = HC_WRITER(bytes);
    hc_link_states_begin(&header, HC_IN_THE_PLANE);
    watch_run(n, 20);
    net_reset_counts(n);
    double updates = rise_within(n, MESSAGES(HC_MESSAGE_PLACED_LINK_STATES), 40);
    return (watch_read(n, MESSAGE_BYTES) / updates - (double)header.length) /
           (double)hc_link_state_size(&(hc_link_state){.count = 1}, HC_IN_THE_PLANE);
}

static double nodes_that_follow_a_landmark(net *n)
{
    double count = 0;
    watch_run(n, 20);
    for (size_t i = 0; i < 5; i++)
        count += (double)net_routes_to(n, net_name(n, i), net_address(n, "S") - 1);
    return count;
}

/* All have the weight 5 at first. Then the landmark ends a path, with 3, whose middle has 5. */
static double elections_after_the_landmark_has_drifted(net *n)
{
    const char *path[] = {"", "", "", "", ""};
    watch_run(n, 20);
    for (size_t i = 0, next = 1; i < 5; i++) {
        bool follows = net_routes_to(n, net_name(n, i), net_address(n, "S") - 1) > 0;
        path[follows ? next++ % 5 : 0] = net_name(n, i);
    }
    for (size_t i = 0; i < 5; i++) {
        for (size_t j = i + 2; j < 5; j++) {
            char link[] = {*path[i], '-', *path[j], 0};
            net_unlink(n, link);
        }
    }
    return fmin(rise_within(n, EVENTS(HC_EVENT_LANDMARK_ELECTED), 30), 1);
}

static double time_that_s_sends_on_without_news(net *n)
{
    net_place(n, "A", 100, 0);
    watch_run(n, 20);
    net_unlink(n, "B-D");
    watch_traffic(n, 0.5);
    return time_to_last_change(n, PACKETS_BY("S"), 50);
}

/* The paper's figure 5. Only V, 200 m beyond the lost predecessor C, leads S away from B. */
static double deliveries_by_direction(net *n)
{
    const char *names[] = {"S", "B", "C", "E", "V", "W", "D"};
    const double x[] = {-100, -100, 0, 50, 200, 400, 600}, y[] = {-100, 100, 0, -150, 0, 0, 0};
    for (size_t i = 0; i < HC_COUNT_OF(names); i++)
        net_place(n, names[i], x[i], y[i]);
    watch_run(n, 10);
    net_link(n, "S-E");
    watch_run(n, 4);
    net_unlink(n, "S-C B-C C-V");
    watch_run(n, 7);
    net_send(n, "S", "D");
    return rise_within(n, DELIVERED_TO("D"), 1);
}

static const effect effects[] = {
    {"Scope", 3, CHAIN, reach_of_exact_routes, .gives = {3, 3},
     .with = {{"ElectionThreshold", 254}}},
    /* Now and then the neighbour's is left out, because no newer one has come. */
    {"FullUpdates", 1, "S-D", link_states_in_an_update, .gives = {1.8, 2},
     .with = {{"LandmarkInterval", 3600}}},
    /* The three elect one, and the two do not. */
    {"ElectionThreshold", 2, "S-A A-D B-C", nodes_that_follow_a_landmark, .gives = {2, 2}},
    {"Hysteresis", 1.5, "S-A S-B S-C S-D A-B A-C A-D B-C B-D C-D",
     elections_after_the_landmark_has_drifted, .gives = {1, 1}},
    /* The last news is up to an interval old, or on its way for up to two. */
    {"DirectionIntervals", 20, "S-A A-B B-D", time_that_s_sends_on_without_news,
     .gives = {37.3, 44.4}, .with = {{"PrefixLength", 32}}},
    {"Range", 150, "S-B S-C B-C C-V E-V V-W W-D", deliveries_by_direction, .gives = {0, 0},
     .with = {{"PrefixLength", 32}, {"LandmarkInterval", 3600}}},
};

int main(void)
{
    return effects_test("dfr", effects, HC_COUNT_OF(effects));
}
