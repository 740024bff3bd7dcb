/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of SMF's neighbour sensing and relaying, and those that SSMF adds. */
#include "harness/effects.h"

#include "multicast/ssmf/messages.h"

/* With three members behind A, SSMF floods too. */
#define FORK "S-A A-D A-E A-F"

static void join(net *n, const char *members)
{
    if (net_has_param(n, "UpdateInterval"))
        net_set_param(n, "UpdateInterval", 100); /* so that S does not forget them */
    watch_run(n, 8);
    for (; *members; members++)
        net_join(n, (char[]){*members, 0}, "G", "S");
    watch_run(n, 1);
}

static double gap_between_hellos(net *n)
{
    return longest_gap(n, MESSAGES_BY("S"));
}

/* S no longer hears A. When A's last HELLO has expired, the next of S says so. */
static double time_that_a_goes_on_relaying(net *n)
{
    join(n, "DEF");
    net_unlink(n, "A>S");
    watch_traffic(n, 0.1);
    return time_to_last_change(n, PACKETS_BY("A"), 16);
}

static double relays_of_a_packet(net *n)
{
    join(n, "DEF");
    net_send(n, "S", "G");
    return rise_within(n, PACKETS_BY("A"), 1);
}

static double relays_of_two_copies(net *n)
{
    join(n, "DEF");
    for (uint8_t ttl = 2; ttl <= 3; ttl++) {
        net_send_packet(n, "S", "G", (hc_packet){.ttl = ttl});
        watch_run(n, 0.1);
    }
    return watch_read(n, PACKETS_BY("A"));
}

/* A flood of two hops takes two transmissions here, a lattice's six, and two unicasts four. */
static double unicast_copies(net *n)
{
    join(n, "DE");
    net_send(n, "S", "G");
    return (double)net_tunnelled(n);
}

static double gap_between_joins(net *n)
{
    net_join(n, "D", "G", NULL);
    return longest_gap(n, MESSAGES(HC_REGISTRATION_JOIN));
}

static const effect effects[] = {
    {"HelloInterval", 1, "S", gap_between_hellos, .gives = {0.92, 1}},
    {"HoldIntervals", 6, FORK, time_that_a_goes_on_relaying, .gives = {9.9, 14.02}},
    {"RouterPriority", 0, FORK, relays_of_a_packet, .gives = {0, 0}},
    {"RelayLargerTtl", 1, FORK, relays_of_two_copies, .gives = {2, 2}},
    {"MeasuredCost", 1, "S-A A-D A-E", unicast_copies, .gives = {0, 0},
     .with = {{"SafetyFactor", 0}}, .protocols = "ssmf"},
    {"UpdateInterval", 1, "D", gap_between_joins, .gives = {0.92, 1.01},
     .protocols = "ssmf-simple"},
    /* Of two that join S to D, A has the higher address, and B more neighbours. */
    {"PriorityByDegree", 0, "S-B S-A A-B A-D B-D B-E B-F", relays_of_a_packet, .gives = {1, 1},
     .protocols = "smf-ecds"},
};

int main(void)
{
    return effects_test("smf-smpr ssmf", effects, HC_COUNT_OF(effects));
}
