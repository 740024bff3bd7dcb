/* SPDX-License-Identifier: GPL-2.0-only */
/* hopcast-m's own parameters. */
#include "harness/effects.h"

#include "multicast/hopcast-m/messages.h"

#define ROW "S-A A-D"
#define GAP 0.125
/* By then a packet is overdue. */
#define PROMISE 0.14
#define ASKS MESSAGES(HC_M_ASK)

/* It returns as D gets a packet. */
static void stream(net *n)
{
    net_join(n, "D", "G", "S");
    watch_traffic(n, GAP);
    watch_run(n, 1.5);
    time_to_change(n, DELIVERED_TO("D"));
}

static double packets_for_each_keep(net *n)
{
    stream(n);
    return mean_gap(n, MESSAGES(HC_M_KEEP)) / GAP;
}

/* A source's first packet may stay alone, so the tree is for its second. */
static double time_to_the_first_keep(net *n)
{
    net_join(n, "D", "G", "S");
    watch_traffic(n, 1);
    time_to_change(n, DELIVERED_TO("D"));
    return time_between(n, DELIVERED_TO("D"), MESSAGES(HC_M_KEEP));
}

static double time_from_the_second_packet_to_the_third(net *n)
{
    watch_traffic(n, GAP);
    time_between(n, PACKETS_BY("S"), PACKETS_BY("S"));
    return time_to_change(n, PACKETS_BY("S"));
}

static double delay_of_a_flood(net *n)
{
    net_send(n, "S", "G");
    return time_between(n, PACKETS_BY("S"), PACKETS_BY("A"));
}

static double time_that_a_packet_is_held(net *n)
{
    net_send(n, "S", "G");
    return time_to_change(n, DROPS(HC_DROP_NOT_NEEDED));
}

static double time_from_the_last_packet_to_the_last_pulse(net *n)
{
    stream(n);
    watch_traffic(n, 0);
    return time_to_last_change(n, MESSAGES(HC_M_PULSE), 5);
}

static double wait_after_a_packet_is_overdue(net *n)
{
    stream(n);
    net_unlink(n, "S-D");
    return time_to_change(n, ASKS) - PROMISE;
}

static double the_same_after_congestion(net *n)
{
    net_set_queue_length(n, "S", 5);
    return wait_after_a_packet_is_overdue(n);
}

static double gap_between_searches(net *n)
{
    wait_after_a_packet_is_overdue(n);
    watch_traffic(n, 0);
    watch_run(n, 2);
    return time_between(n, ASKS, ASKS);
}

/* D misses one packet. Only B, which is no forwarder, hears it ask. */
static double delay_of_an_answer(net *n)
{
    stream(n);
    net_unlink(n, "S-D");
    time_to_change(n, PACKETS_BY("S"));
    net_link(n, "S>D");
    return time_between(n, ASKS, PACKETS_BY("B"));
}

/* Numbers tell packets apart here, so only asks need the memory of duplicates. */
static bool passes_on_search(net *n, uint16_t serial, double within)
{
    uint8_t bytes[HC_M_MESSAGE_MAX];
    hc_writer ask = HC_WRITER(bytes);
    hc_m_encode(&(hc_m_message){HC_M_ASK, net_address(n, "S"), net_address(n, "G"),
                                .ask = {net_address(n, "D"), serial, .reach = 2}},
                &ask);
    net_inject(n, "D", "A", bytes, ask.length);
    return rise_within(n, ASKS, within) > 0;
}

static double time_to_forget_a_search(net *n)
{
    assert_true(passes_on_search(n, 0, 0.25));
    for (int copies = 1; copies <= 8; copies++)
        if (passes_on_search(n, 0, 0.25))
            return copies * 0.25;
    return INFINITY;
}

static double searches_that_push_one_out_of_memory(net *n)
{
    assert_true(passes_on_search(n, 0, 0.1));
    for (uint16_t others = 1; others <= 8; others++)
        if (passes_on_search(n, others, 0.1) && passes_on_search(n, 0, 0.1))
            return others;
    return INFINITY;
}

static const effect effects[] = {
    /* The asking itself takes up to three packets more. */
    {"Lease", 20, ROW, packets_for_each_keep, .gives = {19, 26}},
    {"LeaseStep", 0.3, ROW, packets_for_each_keep, .gives = {3 * 8, 3 * 12}},
    {"ReviewWait", 0.2, ROW, time_to_the_first_keep, .gives = {0.34, 0.4}, .runs = MANY_RUNS},
    {"FloodJitter", 0.3, ROW, delay_of_a_flood, .gives = {0.21, 0.301}, .runs = MANY_RUNS},
    {"SetupTime", 0.6, "S", time_from_the_second_packet_to_the_third, .gives = {0.6, 0.6}},
    {"KeepTime", 2, "S", time_that_a_packet_is_held, .gives = {2, 2}},
    {"IdleTime", 1, "S-D", time_from_the_last_packet_to_the_last_pulse, .gives = {0.999, 0.999}},
    /* Once for the one hop, and at random up to once more. */
    {"AskWait", 0.3, "S-D", wait_after_a_packet_is_overdue, .gives = {0.51, 0.6},
     .runs = MANY_RUNS},
    {"CalmTime", 3, "S-D", the_same_after_congestion, .gives = {3.02, 3.04}},
    {"MaxSearchWait", 0.8, "S-D", gap_between_searches, .gives = {0.72, 0.88}},
    {"AnswerWindow", 0.3, "S-D S-B B-D", delay_of_an_answer, .gives = {0.24, 0.301},
     .runs = MANY_RUNS},
    {"DuplicateHoldTime", 0.6, "S A D", time_to_forget_a_search, .gives = {0.75, 0.75}},
    {"DuplicateHistory", 4, "S A D", searches_that_push_one_out_of_memory, .gives = {4, 4}},
};

int main(void)
{
    return effects_test("hopcast-m", effects, HC_COUNT_OF(effects));
}
