/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of searches for a route or a tree, in each family that has them. */
#include "harness/effects.h"

#include "mechanisms/discovery/messages.h"
#include "multicast/bemrp/tree.h"

#define LONG_CHAIN "S-a a-b b-c c-e e-f f-g g-h h-i i-j j-k k-l D"
#define SEARCHES EVENTS(HC_EVENT_ROUTE_REQUESTED)
#define REQUESTS MESSAGES(HC_MESSAGE_REQUEST)
#define DOUBLING "nvsp nvsp-m bemrp gpsr greedy qgeo"
#define AODV "aodv-ll aomdv"
#define RINGS AODV " maodv"

static bool is_multicast(const net *n)
{
    return *watch_destination(n) == 'G';
}

/* S looks for D. Under BEMRP it is the member that looks for the source. */
static void search(net *n)
{
    if (net_has_param(n, "ReserveWait")) {
        net_join(n, "S", "G", "D");
        return;
    }
    if (net_has_param(n, "AcquisitionFactor"))
        net_join(n, "D", "G", "S");
    net_send(n, "S", watch_destination(n));
}

static tally replies(const net *n)
{
    return MESSAGES(is_multicast(n) ? HC_BEMRP_REPLY : HC_MESSAGE_REPLY);
}

static double first_wait(net *n)
{
    search(n);
    return time_to_change(n, SEARCHES);
}

static double fifth_wait(net *n)
{
    first_wait(n);
    time_between(n, SEARCHES, SEARCHES);
    return time_between(n, SEARCHES, SEARCHES);
}

static double searches_in_all(net *n)
{
    search(n);
    watch_run(n, 30);
    return watch_read(n, SEARCHES);
}

/* Along a chain, a request is sent once for each hop. */
static double reach_of_request(net *n, int number)
{
    search(n);
    for (int i = 1; i < number; i++)
        time_to_change(n, SEARCHES);
    double before = watch_read(n, REQUESTS);
    time_to_change(n, SEARCHES);
    return watch_read(n, REQUESTS) - before;
}

static double first_reach(net *n)
{
    return reach_of_request(n, 1);
}

static double second_reach(net *n)
{
    return reach_of_request(n, 2);
}

static double third_reach(net *n)
{
    return reach_of_request(n, 3);
}

static double delay_of_request(net *n)
{
    search(n);
    return time_to_change(n, REQUESTS);
}

static double delay_at_a_relay_of_20_m_per_s(net *n)
{
    net_set_speed(n, "A", 20);
    search(n);
    return time_between(n, MESSAGES_BY("S"), MESSAGES_BY("A"));
}

static double time_from_relay_to_reply(net *n)
{
    search(n);
    return time_between(n, MESSAGES_BY("A"), replies(n));
}

/* The choice falls on three hops, before the copy that has taken one comes. */
static double hops_of_all_replies(net *n)
{
    net_set_delay(n, "S-D", HC_MILLISECONDS(100));
    search(n);
    return rise_within(n, replies(n), 0.15);
}

/* Further copies come after 0.8 s and 1.2 s. */
static double time_until_a_copy_is_relayed(net *n)
{
    net_set_delay(n, "B>A", HC_MILLISECONDS(800));
    net_set_delay(n, "C>A", HC_MILLISECONDS(1200));
    search(n);
    return time_between(n, MESSAGES_BY("A"), MESSAGES_BY("A"));
}

/* A has lost D, and S does not hear of it. */
static double gap_between_errors(net *n)
{
    watch_traffic(n, 0.01);
    watch_run(n, 0.5);
    net_unlink(n, "A>S A-D");
    watch_run(n, 1.2);
    return time_between(n, MESSAGES(HC_MESSAGE_ERROR), MESSAGES(HC_MESSAGE_ERROR));
}

static const effect effects[] = {
    {"DiscoveryTimeout", 2, "S D", first_wait, .gives = {1.8, 2.2},
     .protocols = DOUBLING " hopcast-u"},
    {"MaxDiscoveryTimeout", 1.5, "S D", fifth_wait, .gives = {1.35, 1.65},
     .protocols = DOUBLING " " AODV},
    /* Its waits grow only while it hears a neighbour. */
    {"MaxDiscoveryTimeout", 1.5, "S-A D", fifth_wait, .gives = {1.35, 1.65},
     .protocols = "hopcast-u"},
    {"RequestJitter", 0.3, "S D", delay_of_request, .gives = {0.21, 0.3}, .runs = MANY_RUNS},
    {"BroadcastJitter", 0.3, "S D", delay_of_request, .gives = {0.21, 0.3}, .runs = MANY_RUNS,
     .protocols = AODV},
    {"RequestJitter", 0.3, "S-A D", delay_at_a_relay_of_20_m_per_s, .gives = {0.21, 0.375},
     .runs = MANY_RUNS, .protocols = "hopcast-u"},
    {"DelayPerSpeed", 0.01, "S-A D", delay_at_a_relay_of_20_m_per_s, .gives = {0.201, 0.211},
     .protocols = "nvsp nvsp-m"},
    {"ReplyWait", 0.2, "S-A A-D", time_from_relay_to_reply, .gives = {0.201, 0.201},
     .protocols = "nvsp nvsp-m bemrp hopcast-u"},
    {"LateReplies", 1, "S-A A-B B-D", hops_of_all_replies, .gives = {4, 4}},
    {"MaxHops", 3, LONG_CHAIN, first_reach, .gives = {3, 3}},
    {"RequestHoldTime", 1, "S-A S-B S-C D", time_until_a_copy_is_relayed, .gives = {1.19, 1.23},
     .with = {{"DiscoveryTimeout", 5}}, .protocols = "nvsp nvsp-m bemrp hopcast-u"},
    {"RouteTimeout", 2, "S-D", life_of_an_unused_route, .gives = {1.999, 2},
     .protocols = "nvsp hopcast-u"},
    {"ErrorInterval", 0.5, "S-A A-D", gap_between_errors, .gives = {0.5, 0.51},
     .protocols = "nvsp"},
    {"RerrRateLimit", 2, "S-A A-D", gap_between_errors, .gives = {0.49, 0.51},
     .with = {{"HelloInterval", 0}}, .protocols = AODV},
    {"TtlStart", 2, LONG_CHAIN, first_reach, .gives = {2, 2}, .protocols = RINGS},
    {"TtlIncrement", 1, LONG_CHAIN, second_reach, .gives = {6, 6}, .protocols = RINGS},
    {"TtlThreshold", 9, LONG_CHAIN, third_reach, .gives = {9, 9}, .protocols = RINGS},
    {"NetDiameter", 10, LONG_CHAIN, third_reach, .gives = {10, 10}, .protocols = RINGS},
    /* Two rings, the whole network, and that once more. */
    {"RreqRetries", 1, "S D", searches_in_all, .gives = {4, 4}, .protocols = AODV},
    {"RequestRetries", 1, "S D", searches_in_all, .gives = {4, 4}, .protocols = "maodv"},
    /* There and back over five hops, to which AODV adds two. */
    {"NodeTraversalTime", 0.1, "S D", first_wait, .gives = {1.26, 1.54}, .protocols = AODV},
    {"NodeTraversalTime", 0.02, "S D", first_wait, .gives = {0.18, 0.22}, .protocols = "maodv"},
    {"ReplyWait", 0.2, "S D", first_wait, .gives = {0.18, 0.22}, .protocols = "maodv"},
};

int main(void)
{
    return effects_test("nvsp nvsp-m bemrp", effects, HC_COUNT_OF(effects));
}
