/* SPDX-License-Identifier: GPL-2.0-only */
/* Babel's own parameters. */
#include "harness/babel.h"
#include "harness/effects.h"

static babel_sent over_a_while(net *n, hc_babel_type type, hc_addr about)
{
    babel_begin_among_friends(n);
    babel_say(n, "A", "08 0e 01 40 20 00 ffff 0001 0000 c0a80101");
    watch_run(n, 200);
    return babel_find(n, type, about);
}

static double gap_between_hellos(net *n)
{
    return over_a_while(n, HC_BABEL_HELLO, HC_NO_ADDRESS).longest_gap;
}

static double unicast_hellos_to_each(net *n)
{
    babel_begin_among_friends(n);
    watch_run(n, 35);
    babel_sent hellos = babel_find(n, HC_BABEL_HELLO, HC_NO_ADDRESS);
    return hellos.last.is_unicast && *hellos.to == 'A' ? (double)hellos.count - 1 : 0;
}

static double hellos_while_starting(net *n)
{
    babel_begin(n);
    return (double)babel_find(n, HC_BABEL_HELLO, HC_NO_ADDRESS).count;
}

static double gap_between_ihus(net *n)
{
    return over_a_while(n, HC_BABEL_IHU, net_address(n, "A")).longest_gap;
}

static double gap_between_updates(net *n)
{
    return over_a_while(n, HC_BABEL_UPDATE, BABEL_FAR).longest_gap;
}

static double time_until_the_way_changes(net *n)
{
    const char *way = babel_way(n, BABEL_FAR);
    int seconds = 0;
    for (; seconds < 100 && *babel_way(n, BABEL_FAR) == *way; seconds++)
        watch_run(n, 1);
    return seconds;
}

/* S has advertised the route over A, with the metric 512. */
static void learn(net *n)
{
    babel_begin_among_friends(n);
    babel_advertise(n, "A", 1, 256);
    watch_run(n, 1);
}

static double life_of_an_ihu(net *n)
{
    learn(n);
    babel_say(n, "A", "05 06 00 00 0100 0064");
    return time_until_the_way_changes(n);
}

static double life_of_an_update(net *n)
{
    learn(n);
    return 1 + time_until_the_way_changes(n);
}

static babel_sent starve(net *n, double seconds, hc_babel_type type)
{
    learn(n);
    assert_string_equal(babel_way(n, BABEL_FAR), "A"); /* so the route is in use */
    babel_advertise(n, "B", 1, 600);
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    return babel_await(n, seconds, type);
}

static double time_of_the_last_request(net *n)
{
    return starve(n, 40, HC_BABEL_SEQNO_REQUEST).last_time;
}

static double requests(net *n)
{
    return (double)starve(n, 40, HC_BABEL_SEQNO_REQUEST).count;
}

static double hop_count_of_a_request(net *n)
{
    return starve(n, 1, HC_BABEL_SEQNO_REQUEST).last.hop_count;
}

static double delay_of_a_retraction(net *n)
{
    return starve(n, 2, HC_BABEL_UPDATE).first_time;
}

static double retractions(net *n)
{
    return (double)starve(n, 1.1, HC_BABEL_UPDATE).count;
}

static double time_until_a_worse_route_is_taken(net *n)
{
    starve(n, 0, HC_BABEL_UPDATE);
    int seconds = 0;
    for (; seconds < 200 && !*babel_way(n, BABEL_FAR); seconds++) {
        babel_forget(n);
        babel_advertise(n, "B", 1, 600);
        watch_run(n, 1);
    }
    return seconds;
}

/* The smoothed metrics cross when half of the change shows: after 0.69 time constants. */
static double time_to_switch(net *n)
{
    learn(n);
    babel_advertise(n, "B", 1, 456);
    babel_advertise(n, "B", 1, 56);
    return time_until_the_way_changes(n);
}

static double routes_to_fall_back_on(net *n)
{
    learn(n);
    babel_advertise(n, "B", 1, 400);
    babel_advertise(n, "C", 1, 300);
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    assert_string_equal(babel_way(n, BABEL_FAR), "C");
    babel_advertise(n, "C", 1, BABEL_RETRACTED);
    return *babel_way(n, BABEL_FAR) ? 2 : 1;
}

/* A hears half of the Hellos of S, so the link needs one retry. */
static double cost_after_100_hellos(net *n)
{
    babel_begin(n);
    for (unsigned seqno = 0; seqno < 100; seqno++)
        babel_say(n, "A", "04 06 0000 %04x ea60", seqno);
    babel_say(n, "A", "05 06 00 00 0200 ea60");
    babel_advertise(n, "A", 1, 0);
    return babel_await(n, 1, HC_BABEL_UPDATE).last.metric / 256.0;
}

static double longest_packet(net *n)
{
    learn(n);
    for (unsigned i = 1; i <= 100; i++)
        babel_say(n, "A", "08 0e 01 40 20 00 0640 0001 0000 %08x", BABEL_FAR + i);
    watch_run(n, 1);
    return (double)babel_longest_packet();
}

static double wait_for_a_route(net *n)
{
    babel_begin(n);
    babel_send_to(n, BABEL_FAR);
    return time_to_change(n, DROPS(HC_DROP_BUFFER_TIMEOUT));
}

static const effect effects[] = {
    {"HelloInterval", 1, BABEL_PUPPETS, gap_between_hellos, .gives = {0.97, 1}},
    {"UnicastHelloInterval", 1, "S A", unicast_hellos_to_each, .gives = {35, 47},
     .with = {{"HelloInterval", 40}}},
    /* In 15 s, beside about 19 scheduled ones. */
    {"StartupHelloInterval", 0.5, BABEL_PUPPETS, hellos_while_starting, .gives = {46, 53}},
    {"HellosPerIhu", 5, BABEL_PUPPETS, gap_between_ihus, .gives = {17, 20}},
    {"HellosPerUpdate", 2, BABEL_PUPPETS, gap_between_updates, .gives = {7.5, 8}},
    {"IhuHoldIntervals", 3.5, BABEL_PUPPETS, life_of_an_ihu, .gives = {4, 4}},
    {"RouteExpiryIntervals", 2, BABEL_PUPPETS, life_of_an_update, .gives = {32, 32}},
    {"RequestTimeout", 1, BABEL_PUPPETS, time_of_the_last_request, .gives = {7, 7.21}},
    {"RequestResends", 1, BABEL_PUPPETS, requests, .gives = {2, 2}},
    {"RequestHopCount", 9, BABEL_PUPPETS, hop_count_of_a_request, .gives = {9, 9}},
    {"UrgentTimeout", 0.02, BABEL_PUPPETS, delay_of_a_retraction, .gives = {0.014, 0.025},
     .runs = MANY_RUNS},
    {"UrgentCopies", 5, BABEL_PUPPETS, retractions, .gives = {5, 6}},
    {"SourceGcTime", 90, BABEL_PUPPETS, time_until_a_worse_route_is_taken, .gives = {89, 94},
     .with = {{"RouteExpiryIntervals", 3.5}}},
    {"SmoothingTime", 40, BABEL_PUPPETS, time_to_switch, .gives = {28, 32}},
    {"ProbationHellos", 100, BABEL_PUPPETS, cost_after_100_hellos, .gives = {3, 3.05}},
    {"RoutesPerPrefix", 2, BABEL_PUPPETS, routes_to_fall_back_on, .gives = {1, 1}},
    {"MaxPacketSize", 512, BABEL_PUPPETS, longest_packet, .gives = {484, 512}},
    {"RouteWait", 2, BABEL_PUPPETS, wait_for_a_route, .gives = {2, 2.3}},
};

int main(void)
{
    return effects_test("babel", effects, HC_COUNT_OF(effects));
}
