/* SPDX-License-Identifier: GPL-2.0-only */
/* NVSP-M's discovery, acquisition and maintenance, and with it the watch over tree links. */
#include "harness/net.h"
#include "multicast/nvsp-m/state.h"

#define GAP HC_MILLISECONDS(250)

/* Y is a bystander, and X waits to be a detour. */
#define FORK "S-A A-J J-P J-Q J-Y X"

static net *with_tree(void)
{
    net *n = net_new("nvsp-m", FORK);
    net_join(n, "P", "G", NULL);
    net_join(n, "Q", "G", NULL);
    net_stream(n, "S", "G", 4, GAP);
    return n;
}

static size_t deliveries_of(net *n, size_t count)
{
    net_reset_counts(n);
    net_stream(n, "S", "G", count, GAP);
    return net_delivered(n);
}

static void a_request_floods_and_each_receiver_establishes_its_path(void **state)
{
    (void)state;
    net *n = with_tree();
    assert_int_equal(net_delivered(n), 2 * 4);
    assert_int_equal(net_messages(n, HC_NVSP_M_ESTABLISH), 2 * 3);
    assert_int_equal(deliveries_of(n, 10), 2 * 10);
    assert_int_equal(net_transmissions(n), 3 * 10);
    assert_int_equal(net_messages(n, HC_NVSP_M_ESTABLISH), 0);
    net_free(n);
}

static void a_receiver_takes_the_slowest_relays(void **state)
{
    (void)state;
    net *n = net_new("nvsp-m", "S-F F-P S-A A-B B-P");
    net_set_speed(n, "F", 20);
    net_set_speed(n, "B", 5);
    net_join(n, "P", "G", NULL);
    deliveries_of(n, 4);
    assert_string_equal(net_last_path(n), "S A B P");
    net_free(n);
}

/* P relays the copy that came over the fast F, which is all that Q hears, but itself takes B. */
static void paths_that_cross_cause_no_duplicate(void **state)
{
    (void)state;
    net *n = net_new("nvsp-m", "S-F F-P S-A A-B B-P P-Q");
    net_set_param(n, "RequestJitter", 0);
    net_set_speed(n, "F", 20);
    net_join(n, "P", "G", NULL);
    net_join(n, "Q", "G", NULL);
    assert_int_equal(deliveries_of(n, 20), 2 * 20);
    assert_int_equal(net_transmissions_by(n, "F") + net_transmissions_by(n, "B"), 2 * 20);
    assert_int_equal(net_transmissions_by(n, "P"), 20);
    assert_int_equal(net_duplicates(n), 0);
    assert_string_equal(net_trail(n, "P", "S", "G"), "P B A S");
    assert_string_equal(net_trail(n, "Q", "S", "G"), "Q P F S");
    net_free(n);
}

static void the_acquisition_time_is_three_times_that_to_the_first_answer(void **state)
{
    (void)state;
    net *n = net_new("nvsp-m", "S-P");
    net_set_param(n, "RequestJitter", 0);
    net_join(n, "P", "G", NULL);
    net_stream(n, "S", "G", 1, HC_MILLISECONDS(3 * 52 - 1));
    assert_int_equal(net_transmissions(n), 0);
    net_run_for(n, HC_MILLISECONDS(3));
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void a_leaf_that_leaves_range_is_noticed(void **state)
{
    (void)state;
    net *n = with_tree();
    net_unlink(n, "J-P");
    net_link(n, "A-X X-P");
    assert_in_range(deliveries_of(n, 12), 12 + 8, 12 + 11);
    assert_int_equal(net_messages(n, HC_NVSP_M_PATH_ERROR), 2);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_BROKEN), 1);
    assert_string_equal(net_trail(n, "P", "S", "G"), "P X A S");
    net_free(n);
}

static void a_lost_broadcast_is_no_break_and_only_leaves_are_checked(void **state)
{
    (void)state;
    net *n = with_tree();
    net_unlink(n, "A>J");
    deliveries_of(n, 1);
    net_link(n, "A>J");
    deliveries_of(n, 8);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_BROKEN), 0);
    deliveries_of(n, 4);
    assert_in_range(net_messages(n, HC_FOREST_CHECK), 2, 4);
    net_free(n);
}

static void by_default_a_missing_receiver_stops_nobody_and_is_looked_for(void **state)
{
    (void)state;
    net *n = with_tree();
    net_unlink(n, "J-P");
    assert_int_equal(deliveries_of(n, 80), 80);
    assert_in_range(net_events(n, HC_EVENT_ROUTE_REQUESTED), 5, 7); /* at doubling gaps */
    net_link(n, "J-P");
    deliveries_of(n, 41);
    assert_int_equal(deliveries_of(n, 1), 2);
    net_free(n);
}

static void in_the_papers_mode_a_missing_receiver_stops_all(void **state)
{
    (void)state;
    net *n = net_new("nvsp-m", "S-A A-P Q");
    net_set_param(n, "WaitForReceivers", 2);
    net_join(n, "P", "G", NULL);
    net_join(n, "Q", "G", NULL);
    assert_int_equal(deliveries_of(n, 40), 0);
    assert_in_range(net_events(n, HC_EVENT_ROUTE_REQUESTED), 4, 6);
    net_link(n, "A-Q");
    net_run_for(n, HC_SECONDS(6));
    assert_int_equal(net_delivered(n), 2 * 40);
    deliveries_of(n, 100);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 0);
    net_free(n);
}

/* Only Q's establishment reaches the source, with P in it as a receiver. */
static void a_receiver_on_anothers_path_counts_by_its_flag(void **state)
{
    (void)state;
    net *n = net_new("nvsp-m", "S-F F-P P-Q S-A A>P");
    net_set_param(n, "WaitForReceivers", 2);
    net_set_param(n, "RequestJitter", 0);
    net_set_delay(n, "S-A", HC_MILLISECONDS(30));
    net_set_speed(n, "F", 20);
    net_set_delay(n, "P-Q", HC_MILLISECONDS(10));
    net_join(n, "P", "G", NULL);
    net_join(n, "Q", "G", NULL);
    net_stream(n, "S", "G", 1, HC_MILLISECONDS(150));
    assert_int_equal(net_messages(n, HC_NVSP_M_ESTABLISH), 1 + 3);
    assert_int_equal(net_delivered(n), 2);
    net_free(n);
}

static void a_late_member_is_served_within_the_search_interval(void **state)
{
    (void)state;
    net *n = with_tree();
    deliveries_of(n, 200);
    net_link(n, "Y-X");
    net_join(n, "X", "G", NULL);
    deliveries_of(n, 42);
    assert_true(net_delivered_to(n, "X") > 0);
    assert_int_equal(net_messages(n, HC_NVSP_M_ESTABLISH), 4); /* its own alone */
    net_free(n);
}

static void a_receiver_that_left_is_forgotten_though_trees_keep_breaking(void **state)
{
    (void)state;
    net *n = with_tree();
    net_leave(n, "Q", "G", NULL);
    for (int i = 0; i < 4; i++) {
        net_reboot(n, "A");
        deliveries_of(n, 20);
    }
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 1);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_request_floods_and_each_receiver_establishes_its_path),
        cmocka_unit_test(a_receiver_takes_the_slowest_relays),
        cmocka_unit_test(paths_that_cross_cause_no_duplicate),
        cmocka_unit_test(the_acquisition_time_is_three_times_that_to_the_first_answer),
        cmocka_unit_test(a_leaf_that_leaves_range_is_noticed),
        cmocka_unit_test(a_lost_broadcast_is_no_break_and_only_leaves_are_checked),
        cmocka_unit_test(by_default_a_missing_receiver_stops_nobody_and_is_looked_for),
        cmocka_unit_test(in_the_papers_mode_a_missing_receiver_stops_all),
        cmocka_unit_test(a_receiver_on_anothers_path_counts_by_its_flag),
        cmocka_unit_test(a_receiver_that_left_is_forgotten_though_trees_keep_breaking),
        cmocka_unit_test(a_late_member_is_served_within_the_search_interval),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
