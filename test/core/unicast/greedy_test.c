/* SPDX-License-Identifier: GPL-2.0-only */
/* Greedy forwarding, and what a policy in its place is shown. */
#include "harness/state.h"
#include "hopcast-registry.h"
#include "unicast/greedy/neighbours.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define GAP HC_MILLISECONDS(250)

static hc_registry *registry;
/* The source's last choice, and what every node answers. */
static hc_choice shown;
static hc_candidate candidates[HC_MOST_CANDIDATES];
static size_t answer;

static size_t note_choice(hc_node *node, const hc_choice *choice)
{
    assert_in_range(choice->allowed_count, 1, choice->count);
    if (node->address != choice->packet->source)
        return 0;
    shown = *choice;
    memcpy(candidates, choice->candidates, choice->count * sizeof *candidates);
    return answer;
}

static net *with_policy(const char *links, size_t row)
{
    hc_refusal refusal;
    hc_registry_init(registry);
    assert_true(hc_registry_add_policy(registry, note_choice, &refusal));
    assert_false(hc_registry_add_policy(registry, note_choice, &refusal));
    answer = row;
    shown = (hc_choice){0};
    return net_new_with(hc_registry_find(registry, "policy"), links);
}

#define FORK "S-B S-A S-C A-D B-D C-D"

/* A is the nearest to D, and C lies behind S. */
static net *lay_out(net *n)
{
    net_place(n, "A", 200, 0);
    net_place(n, "B", 100, 0);
    net_place(n, "C", -50, 0);
    net_place(n, "D", 400, 0);
    return n;
}

static void send_one(net *n)
{
    net_run_for(n, HC_SECONDS(3));
    net_stream(n, "S", "D", 1, GAP);
}

static void the_neighbour_nearest_to_the_destination_is_taken(void **state)
{
    (void)state;
    net *n = lay_out(net_new("greedy", FORK));
    send_one(n);
    assert_string_equal(net_last_path(n), "S A D");
    net_free(n);
}

static void a_packet_backs_out_of_a_dead_end_however_few_candidates_there_are(void **state)
{
    (void)state;
    for (int limit = 1; limit <= HC_MOST_CANDIDATES; limit *= HC_MOST_CANDIDATES) {
        net *n = lay_out(net_new("greedy", "S-B B-A S-C C-D"));
        net_set_param(n, "Candidates", limit);
        send_one(n);
        assert_string_equal(net_last_path(n), "S B A B S C D");
        net_free(n);
    }
}

static void a_packet_that_has_been_everywhere_is_dropped_at_its_source(void **state)
{
    (void)state;
    net *n = lay_out(net_new("greedy", "S-A S-B A-B B-C D"));
    net_set_param(n, "LocationService", 1);
    send_one(n);
    assert_int_equal(net_transmissions(n), 6);
    assert_int_equal(net_dropped(n, HC_DROP_NO_ROUTE), 1);
    net_free(n);
}

static void a_policy_takes_any_allowed_neighbour_and_any_other_answer_drops(void **state)
{
    (void)state;
    static const char *const paths[] = {"S A D", "S B D", "S C D"};
    for (size_t row = 0; row < 4; row++) {
        net *n = lay_out(with_policy(FORK, row));
        send_one(n);
        assert_int_equal(net_dropped(n, HC_DROP_NO_ROUTE), row == 3);
        if (row < 3)
            assert_string_equal(net_last_path(n), paths[row]);
        net_free(n);
    }
}

static void only_the_nearest_candidates_are_shown(void **state)
{
    (void)state;
    net *n = lay_out(with_policy(FORK, 0));
    net_set_param(n, "Candidates", 2);
    send_one(n);
    assert_int_equal(shown.count, 2);
    assert_int_equal(candidates[0].link.address, net_address(n, "A"));
    assert_int_equal(candidates[1].link.address, net_address(n, "B"));
    net_free(n);
}

static void a_visited_neighbour_is_shown_but_not_allowed(void **state)
{
    (void)state;
    net *n = lay_out(with_policy("S-A S-C C-D B", 0));
    send_one(n);
    assert_string_equal(net_last_path(n), "S A S C D");
    assert_true(shown.count == 2 && shown.allowed_count == 1);
    assert_true(!candidates[0].is_visited && candidates[1].is_visited);
    assert_float_equal(candidates[0].progress, -50, 0.01);
    net_free(n);
}

/* A turns, fills its queue and spends its battery while S cannot hear it. */
static void a_policy_is_shown_what_was_announced_and_not_what_is(void **state)
{
    (void)state;
    net *n = lay_out(with_policy(FORK, 0));
    net_set_param(n, "LocationService", 1);
    net_set_motion(n, "A", (hc_motion){{200, 0, 0}, {0, 10, 0}});
    net_set_queue_length(n, "A", 7);
    net_set_energy_left(n, "A", 0.4);
    net_set_queue_length(n, "S", 1);
    net_set_energy_left(n, "S", 0.9);
    net_run_for(n, HC_SECONDS(3));
    net_unlink(n, "A>S");
    net_set_motion(n, "A", (hc_motion){{150, 0, 0}, {0, -10, 0}});
    net_set_queue_length(n, "A", 0);
    net_set_energy_left(n, "A", 0.1);
    net_run_for(n, HC_SECONDS(2));
    net_send(n, "S", "D");
    const hc_candidate *a = &candidates[0];
    assert_true(a->queue == 7 && shown.queue == 1 && a->age >= 2 && a->age <= 3.5);
    assert_float_equal(a->energy_left, 0.4, 0.002);
    assert_float_equal(shown.energy_left, 0.9, 1e-6);
    assert_float_equal(shown.target.x, 400, 0.01);
    assert_float_equal(a->relative.position.x, 200, 0.01);
    assert_float_equal(a->relative.position.y, 50, 0.02);
    assert_float_equal(a->relative.velocity.y, 10, 0.01);
    assert_float_equal(a->progress, (400 - hypot(200, 50)), 0.02);
    net_free(n);
}

static void only_a_beacon_of_the_right_length_is_taken(void **state)
{
    (void)state;
    const uint8_t beacon[HC_STATUS_SIZE + 8] = {HC_GPSR_BEACON};
    for (int is_qgeo = 0; is_qgeo <= 1; is_qgeo++) {
        for (size_t length = 1; length <= sizeof beacon; length++) {
            net *n = net_new(is_qgeo ? "qgeo" : "greedy", "S A");
            net_inject(n, "A", "S", beacon, length);
            bool is_sound = length == HC_STATUS_SIZE || (is_qgeo && length == sizeof beacon);
            assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), !is_sound);
            assert_int_equal(net_route_count(n), is_sound);
            net_free(n);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_neighbour_nearest_to_the_destination_is_taken),
        cmocka_unit_test(a_packet_backs_out_of_a_dead_end_however_few_candidates_there_are),
        cmocka_unit_test(a_packet_that_has_been_everywhere_is_dropped_at_its_source),
        cmocka_unit_test(a_policy_takes_any_allowed_neighbour_and_any_other_answer_drops),
        cmocka_unit_test(only_the_nearest_candidates_are_shown),
        cmocka_unit_test(a_visited_neighbour_is_shown_but_not_allowed),
        cmocka_unit_test(a_policy_is_shown_what_was_announced_and_not_what_is),
        cmocka_unit_test(only_a_beacon_of_the_right_length_is_taken),
    };
    registry = malloc(hc_registry_size());
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(registry);
    return failures;
}
