/* SPDX-License-Identifier: GPL-2.0-only */
/* The list of visited nodes, alone and in each protocol that carries it. */
#include "harness/effects.h"

#include "harness/state.h"
#include "mechanisms/walks/walk.h"

#define WALKERS "greedy qgeo q-routing"
#define NODE(number) HC_FROM_IPV4(0x0a000000U + (number))

static hc_walk walk_through(const uint32_t *numbers)
{
    hc_walk walk = {0};
    for (; *numbers; numbers++)
        hc_walk_arrive(&walk, NODE(*numbers));
    return walk;
}

static void the_way_back_passes_over_dead_ends(void **state)
{
    (void)state;
    hc_walk walk = walk_through((const uint32_t[]){1, 2, 3, 4, 3, 2, 5, 0});
    for (uint32_t i = 1; i <= 6; i++) {
        assert_int_equal(hc_walk_has_visited(&walk, NODE(i)), i <= 5);
        assert_int_equal(hc_walk_came_from(&walk, NODE(i)), i == 2);
    }
    hc_walk_arrive(&walk, NODE(2));
    assert_true(hc_walk_came_from(&walk, NODE(1)));
    hc_walk_arrive(&walk, NODE(1));
    assert_false(hc_walk_came_from(&walk, NODE(1)) || hc_walk_came_from(&walk, NODE(2)));
}

static void a_long_walk_forgets_its_oldest_stops(void **state)
{
    (void)state;
    hc_walk walk = {0};
    for (uint32_t i = 1; i <= 100; i++)
        hc_walk_arrive(&walk, NODE(i));
    for (uint32_t i = 1; i <= 100; i++)
        assert_int_equal(hc_walk_has_visited(&walk, NODE(i)), i > 100 - HC_WALK_LENGTH);
}

static void a_walk_of_an_odd_or_excessive_length_is_refused(void **state)
{
    (void)state;
    const uint8_t bytes[HC_WALK_MAX_SIZE + 4] = {0};
    hc_walk walk;
    for (size_t length = 0; length <= sizeof bytes; length++)
        assert_int_equal(hc_walk_read(&walk, &HC_READER(bytes, length)),
                         length % 2 == 0 && length <= HC_WALK_MAX_SIZE);
}

/* A and B lie towards D, but lead nowhere. The harness ends a packet that takes a link twice. */
static double deliveries_past_a_dead_end(net *n)
{
    n->tolerates_loops = true;
    net_place(n, "A", 200, 0);
    net_place(n, "B", 400, 0);
    net_place(n, "X", 0, 200);
    net_place(n, "D", 700, 0);
    net_unlink(n, "S-X");
    watch_run(n, 2);
    net_link(n, "S-X");
    watch_run(n, 3);
    net_send(n, "S", "D");
    return rise_within(n, DELIVERED_TO("D"), 1);
}

/* A is the older neighbour, and the nearer to D. */
static double deliveries_at_a_break(net *n)
{
    net_place(n, "A", 200, 0);
    net_place(n, "B", 150, 0);
    net_place(n, "D", 400, 0);
    net_unlink(n, "S-B");
    watch_run(n, 2);
    net_link(n, "S-B");
    watch_run(n, 3);
    net_send(n, "D", "S");
    watch_run(n, 0.2);
    net_unlink(n, "S-A");
    net_send(n, "S", "D");
    return rise_within(n, DELIVERED_TO("D"), 1);
}

static void a_relay_discards_a_packet_that_comes_over_one_link_again(void **state)
{
    (void)state;
    static const char *const walkers[] = {"greedy", "qgeo", "q-routing"};
    for (size_t i = 0; i < HC_COUNT_OF(walkers); i++) {
        net *n = net_new(walkers[i], "S-A A-D");
        net_place(n, "A", 200, 0);
        net_place(n, "D", 400, 0);
        net_stream(n, "S", "D", 1, HC_SECONDS(3));
        net_reset_counts(n);
        net_set_faults(n, (net_faults){.duplication = 1});
        net_stream(n, "S", "D", 1, HC_MILLISECONDS(100));
        assert_int_equal(net_arrivals_at(n, "A"), 2);
        assert_int_equal(net_transmissions_by(n, "A"), 1);
        assert_int_equal(net_events(n, HC_EVENT_DUPLICATE_DISCARDED), 1);
        net_free(n);
    }
}

static const effect effects[] = {
    {"AvoidVisited", 0, "S-A A-B S-X X-D", deliveries_past_a_dead_end, .gives = {0, 0},
     .protocols = "greedy qgeo"},
    {"AvoidVisited", 0, "S-A A-B S-X X-D", deliveries_past_a_dead_end, .gives = {0, 0},
     .with = {{"LearningRate", 0}}, .protocols = "q-routing"},
    {"Resend", 0, "S-A S-B A-D B-D", deliveries_at_a_break, .gives = {0, 0}},
};

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_way_back_passes_over_dead_ends),
        cmocka_unit_test(a_long_walk_forgets_its_oldest_stops),
        cmocka_unit_test(a_walk_of_an_odd_or_excessive_length_is_refused),
        cmocka_unit_test(a_relay_discards_a_packet_that_comes_over_one_link_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL) +
           effects_test(WALKERS, effects, HC_COUNT_OF(effects));
}
