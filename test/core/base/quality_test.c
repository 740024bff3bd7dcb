/* SPDX-License-Identifier: GPL-2.0-only */
/* What a link costs, by its signal, its probes and the radio's tries. */
#include "harness/probe.h"
#include "harness/state.h"

#include "base/quality.h"

#include <math.h>

#define INTERVAL HC_SECONDS(1)

/* A measures its link to B. The test plays B's probes and A's radio. */
typedef struct scene {
    net *n;
    hc_node *node;
    hc_addr b;
    uint16_t sequence;
} scene;

static void hear_b(scene *s)
{
    probe_say(s->n, "B", HC_LAYER_UNICAST, HC_BROADCAST, 1);
}

static scene new_scene(void)
{
    net *n = stacks_new(NULL, &probe_unicast, "A-B A-C");
    scene s = {n, probe_at(n, "A", HC_LAYER_UNICAST)->node, net_address(n, "B"), UINT16_MAX - 9};
    s.node->needs.measures_links = true;
    hear_b(&s);
    return s;
}

/* Of so many probes, one in `every` arrives, and B reports this share. */
static void probe_link(scene *s, unsigned count, unsigned every, double reported)
{
    for (unsigned i = 1; i <= count; i++) {
        net_run_for(s->n, INTERVAL - s->n->now % INTERVAL);
        s->sequence++;
        if (i % every != 0)
            continue;
        hear_b(s);
        hc_link_note_probe(s->node, s->b, s->sequence, INTERVAL);
        hc_link_take_report(s->node, s->b, reported);
    }
}

static double cost(const scene *s)
{
    return hc_stack_link(stacks_stack(s->n, "A"), s->n->now, s->b).cost;
}

static void fail_frame(scene *s)
{
    hc_stack_frame_failed(stacks_stack(s->n, "A"), s->n->now, stacks_link_address(s->n, "B"), NULL);
}

static void acknowledge(scene *s, unsigned frames, uint32_t tries)
{
    while (frames-- > 0)
        hc_stack_frame_acknowledged(stacks_stack(s->n, "A"), s->n->now,
                                    stacks_link_address(s->n, "B"), tries);
}

static void the_cost_is_one_over_both_shares(void **state)
{
    (void)state;
    scene s = new_scene();
    assert_true(isinf(cost(&s)));
    probe_link(&s, 200, 2, 0.8);
    assert_float_equal(hc_link_heard_share(s.node, s.b), 0.5, 0.01);
    assert_float_equal(cost(&s), 2.5, 0.25);
    stacks_free(s.n);
}

static void a_link_that_the_neighbour_does_not_report_is_not_used(void **state)
{
    (void)state;
    scene s = new_scene();
    probe_link(&s, 20, 1, 1);
    acknowledge(&s, 50, 1);
    assert_float_equal(cost(&s), 1, 0.1);
    probe_link(&s, 1, 1, 0);
    assert_true(isinf(cost(&s)));
    stacks_free(s.n);
}

static void small_changes_leave_the_cost_as_it_is(void **state)
{
    (void)state;
    scene s = new_scene();
    probe_link(&s, 300, 1, 0.9);
    probe_link(&s, 1, 1, 0.5);
    double before = cost(&s);
    probe_link(&s, 1, 1, 0.47);
    assert_true(cost(&s) == before);
    probe_link(&s, 1, 1, 0.44);
    assert_float_equal(cost(&s), 1 / 0.44F, 0.01);
    stacks_free(s.n);
}

static void a_link_must_be_better_to_be_taken_than_to_be_kept(void **state)
{
    (void)state;
    scene s = new_scene();
    probe_link(&s, 300, 1, 1.0 / 25);
    assert_true(isinf(cost(&s)));
    probe_link(&s, 1, 1, 1.0 / 19);
    probe_link(&s, 1, 1, 1.0 / 25);
    assert_float_equal(cost(&s), 25, 0.1);
    probe_link(&s, 1, 1, 1.0 / 31);
    assert_true(isinf(cost(&s)));
    stacks_free(s.n);
}

static void the_radio_s_tries_correct_the_probes_and_fade_again(void **state)
{
    (void)state;
    scene s = new_scene();
    probe_link(&s, 100, 1, 1);
    acknowledge(&s, 100, 5);
    assert_in_range(10 * cost(&s), 20, 40);
    probe_link(&s, 200, 1, 1);
    assert_float_equal(cost(&s), 1, 0.15);
    stacks_free(s.n);
}

static void a_failure_breaks_a_good_link_until_it_is_heard_again(void **state)
{
    (void)state;
    scene s = new_scene();
    probe_link(&s, 100, 1, 1);
    fail_frame(&s);
    assert_true(isinf(cost(&s)));
    assert_false(hc_link_outlasts_failure(s.node, s.b));
    hear_b(&s);
    assert_in_range(10 * cost(&s), 11, 14);
    stacks_free(s.n);
}

static void a_weak_link_outlasts_some_failures(void **state)
{
    (void)state;
    scene s = new_scene();
    probe_link(&s, 100, 1, 0.3);
    unsigned failures = 0;
    for (; hc_link_outlasts_failure(s.node, s.b) && failures < 100; failures++)
        fail_frame(&s);
    assert_in_range(failures, 6, 14);
    stacks_free(s.n);
}

static void congestion_is_not_taken_for_a_bad_link(void **state)
{
    (void)state;
    double costs[2];
    for (uint32_t is_congested = 0; is_congested < 2; is_congested++) {
        scene s = new_scene();
        probe_link(&s, 100, 1, 1);
        net_set_queue_length(s.n, "A", 5 * is_congested);
        fail_frame(&s);
        assert_int_equal(hc_link_outlasts_failure(s.node, s.b), is_congested);
        probe_link(&s, 12, 2, 1);
        acknowledge(&s, 6, 4);
        costs[is_congested] = cost(&s);
        stacks_free(s.n);
    }
    assert_true(costs[1] - 1 < (costs[0] - 1) / 2);
}

static void a_good_link_falls_silent_sooner_than_a_weak_one(void **state)
{
    (void)state;
    static const struct {
        unsigned every, least, most;
    } cases[] = {{1, 3, 3}, {4, 20, 28}};
    for (size_t i = 0; i < HC_COUNT_OF(cases); i++) {
        scene s = new_scene();
        probe_link(&s, 200, cases[i].every, 1);
        unsigned intervals = 0;
        for (; isfinite(cost(&s)) && intervals < 100; intervals++)
            net_run_for(s.n, INTERVAL);
        assert_in_range(intervals, cases[i].least, cases[i].most);
        stacks_free(s.n);
    }
}

static void without_probes_the_signal_gives_a_guess(void **state)
{
    (void)state;
    scene s = new_scene();
    s.node->needs.measures_links = false;
    stacks_set_power(s.n, "B", 1e-8);
    stacks_set_power(s.n, "C", 1e-6);
    hear_b(&s);
    probe_say(s.n, "C", HC_LAYER_UNICAST, HC_BROADCAST, 1);
    assert_float_equal(cost(&s), 4, 0.01);
    assert_float_equal(hc_link_cost(s.node, net_address(s.n, "C")), 1, 0.01);
    stacks_free(s.n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cost_is_one_over_both_shares),
        cmocka_unit_test(a_link_that_the_neighbour_does_not_report_is_not_used),
        cmocka_unit_test(small_changes_leave_the_cost_as_it_is),
        cmocka_unit_test(a_link_must_be_better_to_be_taken_than_to_be_kept),
        cmocka_unit_test(the_radio_s_tries_correct_the_probes_and_fade_again),
        cmocka_unit_test(a_failure_breaks_a_good_link_until_it_is_heard_again),
        cmocka_unit_test(a_weak_link_outlasts_some_failures),
        cmocka_unit_test(congestion_is_not_taken_for_a_bad_link),
        cmocka_unit_test(a_good_link_falls_silent_sooner_than_a_weak_one),
        cmocka_unit_test(without_probes_the_signal_gives_a_guess),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
