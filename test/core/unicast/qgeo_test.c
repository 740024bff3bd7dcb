/* SPDX-License-Identifier: GPL-2.0-only */
/* What QGeo learns, and what its parameters change in that. */
#include "harness/effects.h"

#include "harness/state.h"
#include "unicast/qgeo/values.h"

#define GAP HC_MILLISECONDS(250)
#define TRAP "S-A S-B B-C C-D"

/* A is the nearest to D, but stands at a void. */
static double packets_into_the_void(net *n)
{
    net_place(n, "A", 200, 0);
    net_place(n, "B", 120, 150);
    net_place(n, "C", 330, 150);
    net_place(n, "D", 500, 0);
    watch_run(n, 3);
    net_stream(n, "S", "D", 12, GAP);
    assert_int_equal(net_delivered(n), 12);
    return watch_read(n, PACKETS_BY("A"));
}

static void a_void_is_learnt_from_a_beacon_where_greedy_runs_into_it_each_time(void **state)
{
    (void)state;
    net *learner = net_new("qgeo", TRAP), *plain = net_new("greedy", TRAP);
    assert_in_range(packets_into_the_void(learner), 1, 4);
    assert_string_equal(net_last_path(learner), "S B C D");
    assert_int_equal(packets_into_the_void(plain), 12);
    net_free(learner);
    net_free(plain);
}

#define TWO_WAYS "S-A A-E E-D S-B B-D"

/* A is nearer to D than B is, but only B reaches it. B's own packets have taught it that. */
static double packets_by_the_valued_way(net *n)
{
    net_place(n, "A", 200, 0);
    net_place(n, "E", 300, 0);
    net_place(n, "D", 400, 0);
    watch_run(n, 3);
    net_stream(n, "B", "D", 8, GAP);
    net_reset_counts(n);
    net_stream(n, "S", "D", 1, GAP);
    return watch_read(n, PACKETS_BY("B"));
}

static double with_b_in_range(net *n)
{
    net_place(n, "B", 150, 0);
    return packets_by_the_valued_way(n);
}

static double with_b_at_the_edge(net *n)
{
    net_place(n, "B", 200, 150);
    return packets_by_the_valued_way(n);
}

/* B is 244 m away when the packet comes, and will be beyond 250 m at its next beacon. */
static double with_b_leaving(net *n)
{
    net_set_motion(n, "B", (hc_motion){{180, 15, 0}, {0, 30, 0}});
    return packets_by_the_valued_way(n);
}

static double size_of_a_beacon_2_s_after_a_packet(net *n)
{
    watch_run(n, 3);
    net_send(n, "S", "D");
    watch_run(n, 2);
    net_reset_counts(n);
    watch_run(n, 0.8);
    double both = watch_read(n, MESSAGE_BYTES);
    double of_d = HC_STATUS_SIZE * watch_read(n, MESSAGES_BY("D"));
    return (both - of_d) / watch_read(n, MESSAGES_BY("S"));
}

/* A is the better relay by 0.2 of a range. It fails once, and is then heard again. */
static double packets_that_shun_a_failed_relay(net *n)
{
    net_place(n, "A", 200, 0);
    net_place(n, "B", 150, 0);
    net_place(n, "D", 400, 0);
    watch_run(n, 3);
    net_stream(n, "S", "D", 4, GAP);
    net_unlink(n, "S>A");
    net_stream(n, "S", "D", 1, GAP);
    net_link(n, "S>A");
    net_stream(n, "S", "D", 60, GAP);
    assert_string_equal(net_last_path(n), "S A D");
    assert_int_equal(net_delivered(n), 65);
    return watch_read(n, PACKETS_BY("B"));
}

static const effect effects[] = {
    /* The penalty is 0.2 * 10.8, and is below 0.2 after 11 beacons, or 22 packets. */
    {"LearningRate", 0.2, "S-A S-B A-D B-D", packets_that_shun_a_failed_relay, .gives = {17, 27},
     .with = {{"Discount", 0}}},
    {"Discount", 0, TWO_WAYS, with_b_in_range, .gives = {0, 0}},
    {"MaxReward", 0.1, TWO_WAYS, with_b_in_range, .gives = {0, 0}},
    {"LeavingDiscount", 0, TWO_WAYS, with_b_leaving, .gives = {0, 0}},
    {"Range", 300, TWO_WAYS, with_b_at_the_edge, .gives = {1, 1}, .with = {{"LeavingDiscount", 0}}},
    {"DestinationTimeout", 1, "S-D", size_of_a_beacon_2_s_after_a_packet,
     .gives = {HC_STATUS_SIZE, HC_STATUS_SIZE}},
};

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_void_is_learnt_from_a_beacon_where_greedy_runs_into_it_each_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL) +
           effects_test("qgeo", effects, HC_COUNT_OF(effects));
}
