/* SPDX-License-Identifier: GPL-2.0-only */
/* OLSR's own parameters. */
#include "harness/effects.h"

#define ROW "S-A A-D"

static double gap_between_messages_of_a(net *n)
{
    watch_run(n, 10);
    return longest_gap(n, MESSAGES_BY("A"));
}

/* A message of an unknown type, which A is to relay for S. */
static void flood(net *n)
{
    static const uint8_t packet[] = {0, 16, 0, 1, 99, 0, 0, 12, 10, 0, 0, 99, 9, 0, 0, 1};
    net_inject(n, "S", "A", packet, sizeof packet);
}

static double delay_at_the_relay(net *n)
{
    watch_run(n, 10);
    flood(n);
    return time_to_change(n, MESSAGES_BY("A"));
}

static double time_until_a_copy_is_relayed(net *n)
{
    delay_at_the_relay(n);
    for (int copies = 0; copies < 20; copies++) {
        flood(n);
        if (rise_within(n, MESSAGES_BY("A"), 0.25) > 0)
            return copies * 0.25;
    }
    return INFINITY;
}

static double hellos_until_a_link_counts(net *n)
{
    time_to_change(n, ROUTES("S", "D"));
    return watch_read(n, MESSAGES_BY("D"));
}

static const effect effects[] = {
    {"HelloInterval", 1, "A", gap_between_messages_of_a, .gives = {0.92, 1}},
    {"TcInterval", 2, ROW, gap_between_messages_of_a, .gives = {1.85, 2},
     .with = {{"HelloInterval", 600}}},
    /* A node at the end of a row is nobody's relay, and would send no TC. */
    {"AdvertiseAll", 1, "A-S", gap_between_messages_of_a, .gives = {4.5, 5},
     .with = {{"HelloInterval", 600}}},
    {"MaxJitter", 2, ROW, delay_at_the_relay, .gives = {1.4, 2},
     .with = {{"HelloInterval", 600}, {"TcInterval", 1200}}, .runs = MANY_RUNS},
    {"DuplicateHoldTime", 2.9, ROW, time_until_a_copy_is_relayed, .gives = {3, 3},
     .with = {{"HelloInterval", 600}, {"TcInterval", 1200}, {"MaxJitter", 0}}},
    /* Each packet halves what the quality lacks of 1. S must then be listed in one more. */
    {"HysteresisHigh", 0.99, "S-D", hellos_until_a_link_counts, .gives = {7, 9},
     .with = {{"Hysteresis", 1}}},
    /* Four losses: the first shows after one and a half intervals, from a HELLO up to one ago. */
    {"HysteresisLow", 0.1, "S-D", time_to_forget_a_neighbour, .gives = {7, 9.001},
     .with = {{"Hysteresis", 1}, {"HoldIntervals", 10}}},
};

int main(void)
{
    return effects_test("olsr-ll", effects, HC_COUNT_OF(effects));
}
