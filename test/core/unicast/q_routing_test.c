/* SPDX-License-Identifier: GPL-2.0-only */
/* What Q-routing learns, and what its parameters change in that. */
#include "harness/effects.h"

#include "harness/stacks.h"
#include "unicast/q-routing/neighbours.h"

#include <stdio.h>

#define GAP HC_MILLISECONDS(250)
#define SIDE 4
/* The longer way has the older neighbour. */
#define TWO_WAYS "S-A A-B B-C C-D F-D"

static net *new_grid(uint64_t seed)
{
    net *n = net_new("q-routing", "");
    net_seed(n, seed);
    for (int i = 0; i < SIDE; i++) {
        for (int j = 0; j + 1 < SIDE; j++) {
            char links[128];
            snprintf(links, sizeof links, "n%d%d-n%d%d n%d%d-n%d%d", i, j, i, j + 1, j, i, j + 1,
                     i);
            net_link(n, links);
        }
    }
    return n;
}

static void the_shortest_path_on_a_grid_is_learnt(void **state)
{
    (void)state;
    size_t first_hops = 0;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        net *n = new_grid(seed);
        net_stream(n, "n10", "n13", 10, GAP);
        first_hops += net_transmissions(n);
        net_stream(n, "n10", "n13", 100, GAP);
        net_reset_counts(n);
        net_stream(n, "n10", "n13", 10, GAP);
        assert_int_equal(net_transmissions(n), 10 * 3);
        assert_int_equal(net_delivered(n), 10);
        net_free(n);
    }
    assert_true(first_hops > (size_t)2 * 10 * 10 * 3);
}

static void learn_the_short_way(net *n)
{
    watch_run(n, 2);
    net_link(n, "S-F");
    watch_run(n, 2);
    net_stream(n, "S", "D", 40, GAP);
}

/* Nothing explores, so a way that has been given up is not tried again. */
static void a_slow_way_is_left_and_not_taken_up_again(void **state)
{
    (void)state;
    net *n = net_new("q-routing", TWO_WAYS);
    learn_the_short_way(n);
    assert_string_equal(net_last_path(n), "S F D");
    net_set_delay(n, "S-F", HC_MILLISECONDS(30));
    net_stream(n, "S", "D", 2, GAP);
    assert_string_equal(net_last_path(n), "S A B C D");
    net_set_delay(n, "S-F", NET_LINK_DELAY);
    net_stream(n, "S", "D", 40, GAP);
    assert_string_equal(net_last_path(n), "S A B C D");
    net_free(n);
}

static void each_hop_is_answered_over_the_air_the_last_too(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, hc_protocol_find("q-routing"), "S-A A-D");
    net_run_for(n, HC_SECONDS(2));
    stacks_record(n);
    stacks_send(n, "S", "D", STACKS_SMALL);
    net_run_for(n, HC_MILLISECONDS(20));
    size_t estimates = 0;
    for (size_t i = 0; stacks_frame_at(n, i); i++) {
        const stacks_frame *frame = stacks_frame_at(n, i);
        estimates += frame->datagram.port == HC_UNICAST_PORT && frame->to.address != HC_BROADCAST;
    }
    assert_int_equal(estimates, 2);
    assert_int_equal(net_delivered(n), 1);
    stacks_free(n);
}

static void only_a_message_of_the_right_length_is_taken(void **state)
{
    (void)state;
    for (uint8_t type = 0; type <= 3; type++) {
        const uint8_t message[16] = {type};
        for (size_t length = 1; length <= sizeof message; length++) {
            net *n = net_new("q-routing", "S A");
            net_inject(n, "A", "S", message, length);
            bool is_sound = length == (type == HC_Q_HELLO ? 1U : type == HC_Q_ESTIMATE ? 13U : 0U);
            assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), !is_sound);
            assert_int_equal(net_route_count(n), is_sound);
            net_free(n);
        }
    }
}

static double packets_by_the_long_way(net *n)
{
    learn_the_short_way(n);
    return watch_read(n, PACKETS_BY("A"));
}

static double long_ways_after_a_pause_of_20_s(net *n)
{
    learn_the_short_way(n);
    watch_run(n, 20);
    net_send(n, "S", "D");
    return rise_within(n, PACKETS_BY("A"), 1);
}

static double gap_between_hellos(net *n)
{
    watch_run(n, 1);
    return mean_gap(n, MESSAGES(HC_Q_HELLO));
}

static const effect effects[] = {
    {"LearningRate", 0, TWO_WAYS, packets_by_the_long_way, .gives = {40, 40}},
    {"ValueTimeout", 10, TWO_WAYS, long_ways_after_a_pause_of_20_s, .gives = {1, 1}},
    {"HelloInterval", 0.5, "S", gap_between_hellos, .gives = {0.42, 0.58}},
    {"HoldIntervals", 10, "S-D", time_to_forget_a_neighbour, .gives = {8.5, 10.001}},
};

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shortest_path_on_a_grid_is_learnt),
        cmocka_unit_test(a_slow_way_is_left_and_not_taken_up_again),
        cmocka_unit_test(each_hop_is_answered_over_the_air_the_last_too),
        cmocka_unit_test(only_a_message_of_the_right_length_is_taken),
    };
    return cmocka_run_group_tests(tests, NULL, NULL) +
           effects_test("q-routing", effects, HC_COUNT_OF(effects));
}
