/* SPDX-License-Identifier: GPL-2.0-only */
/* hopcast-u on lossy links: its surveys, and what it makes of signals that fade. */
#include "harness/stacks.h"
#include "unicast/hopcast-u/messages.h"

#include <string.h>

#define GAP HC_MILLISECONDS(250)
#define PROBES 16

/* The direct link is weak, and the way round is good. */
static net *triangle(uint64_t seed)
{
    net *n = net_new("hopcast-u", "S-A A-B B-D S-D");
    net_seed(n, seed);
    net_set_delivery(n, "S", "D", 0.2);
    net_set_delivery(n, "D", "S", 0.9);
    return n;
}

static void a_survey_finds_the_way_round_a_weak_link(void **state)
{
    (void)state;
    size_t round[2] = {0};
    for (uint64_t i = 0; i < 20; i++) {
        net *n = triangle(i + 1);
        net_set_param(n, "SurveyProbes", (double)(PROBES * (i % 2)));
        net_stream(n, "S", "D", 60, GAP);
        assert_int_equal(net_messages(n, HC_U_PROBE), i % 2 * 4 * PROBES);
        net_reset_counts(n);
        net_stream(n, "S", "D", 40, GAP);
        round[i % 2] += net_transmissions_by(n, "A");
        net_free(n);
    }
    assert_in_range(round[1], 380, 400);
    assert_true(round[0] + 50 < round[1]);
}

static void it_falls_silent_after_a_survey(void **state)
{
    (void)state;
    net *n = triangle(1);
    net_stream(n, "S", "D", 60, GAP);
    assert_int_equal(net_messages(n, HC_U_PROBE), 4 * PROBES);
    net_run_for(n, HC_SECONDS(5));
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(600));
    assert_int_equal(net_message_bytes(n), 0);
    assert_int_equal(net_allocations(n), 0);
    net_free(n);
}

static void neither_a_break_nor_a_moving_node_sets_one_off(void **state)
{
    (void)state;
    net *broken = net_new("hopcast-u", "S-A A-B B-D S-D"), *moving = triangle(1);
    net_stream(broken, "S", "D", 4, GAP);
    net_unlink(broken, "S-D");
    net_set_speed(moving, "S", 1);
    net_set_speed(moving, "D", 1);
    net_stream(broken, "S", "D", 60, GAP);
    net_stream(moving, "S", "D", 60, GAP);
    assert_int_equal(net_messages(broken, HC_U_PROBE) + net_messages(moving, HC_U_PROBE), 0);
    net_free(broken);
    net_free(moving);
}

/* No probe has crossed the new link S-X. */
static void a_node_that_moves_forgets_its_survey(void **state)
{
    (void)state;
    for (int moves = 0; moves <= 1; moves++) {
        net *n = net_new("hopcast-u", "S-A A-B B-D S-D D-X");
        net_set_delivery(n, "S", "D", 0.3);
        net_stream(n, "S", "D", 100, GAP);
        net_link(n, "S-X");
        net_set_speed(n, "S", moves);
        net_set_speed(n, "X", moves);
        net_stream(n, "X", "S", 1, HC_SECONDS(1));
        assert_int_equal(strcmp(net_last_path(n), "X S") == 0, moves);
        net_free(n);
    }
}

static void a_link_that_appears_after_a_survey_is_soon_given_a_try(void **state)
{
    (void)state;
    net *n = net_new("hopcast-u", "S-A A-B B-D S-D D-X");
    net_set_delivery(n, "S", "D", 0.3);
    net_stream(n, "S", "D", 100, GAP);
    net_link(n, "S-X");
    net_run_for(n, HC_SECONDS(30));
    net_stream(n, "X", "S", 1, HC_SECONDS(1));
    assert_string_equal(net_last_path(n), "X S");
    net_free(n);
}

/* The survey takes 80 s, and goes round the ring both ways. */
static void a_slow_survey_dies_out_too(void **state)
{
    (void)state;
    net *n = net_new("hopcast-u", "S-a a-b b-c c-e e-f f-g g-h h-i i-j j-k k-l l-S D");
    net_set_param(n, "SurveyInterval", 5);
    net_stream(n, "S", "D", 1, HC_SECONDS(2000));
    assert_int_equal(net_messages(n, HC_U_PROBE), 12 * PROBES);
    net_free(n);
}

/* The weak link stays in use if the survey does not count. */
static void a_survey_in_full_air_does_not_count(void **state)
{
    (void)state;
    for (int is_full = 0; is_full <= 1; is_full++) {
        net *n = triangle(1);
        net_set_param(n, "SurveyInterval", is_full ? 0.004 : 0.006);
        net_stream(n, "S", "D", 60, GAP);
        assert_int_equal(net_messages(n, HC_U_PROBE), 4 * PROBES);
        net_reset_counts(n);
        net_stream(n, "S", "D", 100, GAP);
        assert_int_equal(net_transmissions_by(n, "A") == 100, !is_full);
        net_free(n);
    }
}

/* Seven tries alone would bring 0.79 of the packets over each weak link. */
static void weak_links_that_are_the_only_way_are_kept(void **state)
{
    (void)state;
    net *n = stacks_from(net_new("hopcast-u", "S-A A-B B-C C-D"));
    net_set_delivery(n, "A", "B", 0.2);
    net_set_delivery(n, "C", "D", 0.2);
    assert_in_range(stacks_flow(n, "S", "D", 200, STACKS_SMALL), 190, 200);
    stacks_free(n);
}

/* D hears S at the weakest signal so far, and A far above it. S then sends one packet. */
static net *among_fading_signals(const char *links, const char *param, double value)
{
    net *n = stacks_from(net_new("hopcast-u", links));
    net_set_param(n, param, value);
    net_run_for(n, GAP);
    stacks_set_power(n, "S", 1);
    for (int i = 0; i < 10; i++) {
        stacks_set_power(n, "A", i % 2 ? 100 : 1000);
        stacks_send(n, "A", "D", STACKS_SMALL);
        net_run_for(n, HC_MILLISECONDS(100));
    }
    net_reset_counts(n);
    stacks_send(n, "S", "D", STACKS_SMALL);
    net_run_for(n, HC_SECONDS(1));
    return n;
}

static void a_weak_signal_is_left_aside_while_signals_fade(void **state)
{
    (void)state;
    for (int weighs = 0; weighs <= 1; weighs++) {
        net *n = among_fading_signals("S-A A-D S-D", "WeighSignals", weighs);
        assert_int_equal(net_delivered(n), 1);
        assert_int_equal(net_transmissions_by(n, "A"), weighs);
        stacks_free(n);
    }
}

/* The link counts as the dearest that there is, with nearly 32 retries. */
static void a_request_is_held_for_each_retry(void **state)
{
    (void)state;
    for (int is_long = 0; is_long <= 1; is_long++) {
        net *n = among_fading_signals("A-D S-D", "RetryDelay", is_long ? 0.04 : 0.02);
        assert_int_equal(net_delivered(n), !is_long);
        stacks_free(n);
    }
}

static void probes_keep_their_interval(void **state)
{
    (void)state;
    net *n = net_new("hopcast-u", "S>D");
    net_set_param(n, "SurveyInterval", 10);
    net_stream(n, "S", "D", 1, HC_SECONDS(100));
    assert_in_range(net_messages(n, HC_U_PROBE), 2 * 8, 2 * 12);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_survey_finds_the_way_round_a_weak_link),
        cmocka_unit_test(it_falls_silent_after_a_survey),
        cmocka_unit_test(neither_a_break_nor_a_moving_node_sets_one_off),
        cmocka_unit_test(a_node_that_moves_forgets_its_survey),
        cmocka_unit_test(a_link_that_appears_after_a_survey_is_soon_given_a_try),
        cmocka_unit_test(a_slow_survey_dies_out_too),
        cmocka_unit_test(a_survey_in_full_air_does_not_count),
        cmocka_unit_test(weak_links_that_are_the_only_way_are_kept),
        cmocka_unit_test(a_weak_signal_is_left_aside_while_signals_fade),
        cmocka_unit_test(a_request_is_held_for_each_retry),
        cmocka_unit_test(probes_keep_their_interval),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
