/* SPDX-License-Identifier: GPL-2.0-only */
/* ADMR's discovery, maintenance, repair and pruning. */
#include "harness/net.h"
#include "multicast/admr/messages.h"

#define GAP HC_MILLISECONDS(250)

/* Y is a bystander, and X and Z wait to be detours. */
#define FORK "S-A A-J J-P J-K K-Q J-Y X Z"

/* A tree to P and Q, two seconds into its source's traffic. */
static net *with_tree_and(bool leaves_repair_locally)
{
    net *n = net_new("admr", FORK);
    net_set_param(n, "LeavesRepairLocally", leaves_repair_locally);
    net_set_param(n, "FirstFloodInterval", 1000);
    net_set_param(n, "FloodInterval", 1000);
    net_join(n, "P", "G", "S");
    net_join(n, "Q", "G", "S");
    net_run_for(n, HC_SECONDS(1));
    net_reset_counts(n);
    net_stream(n, "S", "G", 8, GAP);
    return n;
}

static net *with_tree(void)
{
    return with_tree_and(false);
}

static size_t deliveries_of(net *n, size_t count)
{
    net_reset_counts(n);
    net_stream(n, "S", "G", count, GAP);
    return net_delivered(n);
}

static void the_first_packet_floods_and_joins_build_the_tree(void **state)
{
    (void)state;
    net *n = with_tree();
    assert_int_equal(net_delivered(n), 2 * 8);
    assert_int_equal(net_transmissions_by(n, "Y"), 1);
    assert_int_equal(net_messages(n, HC_ADMR_JOIN), 3 + 4);
    assert_int_equal(deliveries_of(n, 100), 200);
    assert_int_equal(net_transmissions(n), 4 * 100);
    assert_int_equal(net_messages(n, HC_ADMR_ACK), 2 * 100);
    assert_int_equal(net_messages_by(n, "J") + net_messages_by(n, "S"), 0);
    net_free(n);
}

static void a_node_passes_on_three_joins_for_one_flood(void **state)
{
    (void)state;
    net *n = net_new("admr", "S-J J-a J-b J-c J-d J-e");
    for (char name[] = "a"; name[0] <= 'e'; name[0]++)
        net_join(n, name, "G", NULL);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(deliveries_of(n, 4), 20);
    assert_int_equal(net_messages(n, HC_ADMR_JOIN), 5 + 3);
    net_free(n);
}

static void a_source_holds_its_packets_until_someone_joins(void **state)
{
    (void)state;
    net *n = net_new("admr", FORK);
    net_stream(n, "S", "G", 8, GAP);
    assert_int_equal(net_transmissions_by(n, "S"), 1);
    net_join(n, "Q", "G", NULL);
    net_run_for(n, GAP);
    assert_int_equal(net_messages(n, HC_ADMR_ANSWER), 4);
    assert_int_equal(net_delivered(n), 7);
    net_free(n);
}

static void background_floods_grow_rare(void **state)
{
    (void)state;
    net *n = net_new("admr", "S-Y");
    net_stream(n, "S", "G", 400, GAP); /* at about 0, 5, 15, 35, 65 and 95 s */
    assert_in_range(net_transmissions_by(n, "Y"), 5, 6);
    net_free(n);
}

static void a_solicitation_follows_the_tree_once_it_meets_it(void **state)
{
    (void)state;
    net *n = with_tree();
    net_link(n, "K-X X-Z");
    net_reset_counts(n);
    net_join(n, "Z", "G", "S");
    net_join(n, "J", "G", "S"); /* a forwarder need not ask */
    net_join(n, "A", "G", NULL);
    net_run_for(n, HC_MILLISECONDS(100));
    assert_int_equal(net_messages(n, HC_ADMR_SOLICITATION), 5);
    assert_int_equal(deliveries_of(n, 1), 5);
    net_free(n);
}

static void an_unanswered_answer_is_repeated_and_then_the_source_floods(void **state)
{
    (void)state;
    net *n = with_tree();
    net_link(n, "X>S");
    net_join(n, "X", "G", "S");
    deliveries_of(n, 4);
    assert_int_equal(net_messages(n, HC_ADMR_ANSWER), 2);
    assert_int_equal(net_transmissions_by(n, "Y"), 1);
    net_free(n);
}

static void many_solicitations_are_answered_by_one_flood(void **state)
{
    (void)state;
    net *n = net_new("admr", "S-a S-b S-c S-d S-e S-f");
    net_stream(n, "S", "G", 4, GAP);
    for (char name[] = "a"; name[0] <= 'f'; name[0]++)
        net_join(n, name, "G", "S");
    deliveries_of(n, 4);
    assert_int_equal(net_messages(n, HC_ADMR_ANSWER), 3);
    assert_int_equal(deliveries_of(n, 1), 6);
    net_free(n);
}

static void a_join_is_repeated_once_and_then_the_receiver_solicits(void **state)
{
    (void)state;
    net *n = net_new("admr", "S-A A>P");
    net_join(n, "P", "G", "S");
    net_run_for(n, HC_SECONDS(1));
    deliveries_of(n, 6);
    assert_int_equal(net_messages(n, HC_ADMR_JOIN), 2);
    assert_int_equal(net_messages(n, HC_ADMR_SOLICITATION), 1);
    net_free(n);
}

static void keep_alives_back_off_and_the_tree_expires_in_silence(void **state)
{
    (void)state;
    net *n = with_tree();
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(2)); /* at 0.375, 0.875 and 1.875 s after the last packet */
    assert_int_equal(net_messages_by(n, "S"), 3);
    assert_int_equal(deliveries_of(n, 1), 2);
    assert_int_equal(net_transmissions_by(n, "Y"), 0);
    net_run_for(n, HC_SECONDS(60));
    assert_int_equal(net_messages_by(n, "S"), 5);
    assert_int_equal(net_messages(n, HC_ADMR_NOTIFICATION), 0);
    assert_int_equal(net_allocations(n), 2 * 2); /* each member's membership, and its table */
    net_free(n);
}

static void the_node_at_the_break_repairs_and_those_below_wait(void **state)
{
    (void)state;
    net *n = with_tree();
    net_unlink(n, "A-J");
    net_link(n, "A-X X-J");
    assert_int_equal(deliveries_of(n, 12), 2 * 9);
    assert_int_equal(net_events(n, HC_EVENT_LOCAL_REPAIR), 1);
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 0);
    assert_int_equal(net_messages(n, HC_ADMR_NOTIFICATION), 2);
    assert_int_equal(net_messages(n, HC_ADMR_RECONNECT_REPLY), 3);
    assert_string_equal(net_last_path(n), "S A X J K Q");
    net_free(n);
}

static void a_parent_that_is_in_reach_calls_off_the_repair(void **state)
{
    (void)state;
    net *n = with_tree_and(true);
    net_unlink(n, "J>P");
    deliveries_of(n, 2);
    net_stream(n, "S", "G", 1, HC_MILLISECONDS(40));
    net_link(n, "J>P");
    net_run_for(n, GAP - HC_MILLISECONDS(40));
    net_stream(n, "S", "G", 8, GAP);
    assert_int_equal(net_messages(n, HC_ADMR_NOTIFICATION), 2);
    assert_int_equal(net_events(n, HC_EVENT_LOCAL_REPAIR), 0);
    net_free(n);
}

static void when_the_tree_is_too_far_the_receiver_solicits(void **state)
{
    (void)state;
    net *n = with_tree_and(true);
    net_unlink(n, "K-Q");
    net_link(n, "Q-X X-Z Z-Y");
    deliveries_of(n, 8);
    assert_int_equal(net_events(n, HC_EVENT_LOCAL_REPAIR), 1);
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 1);
    assert_int_equal(deliveries_of(n, 1), 2);
    net_free(n);
}

static void forwarders_that_nobody_uses_drop_out_and_then_the_source(void **state)
{
    (void)state;
    net *n = with_tree();
    net_leave(n, "Q", "G", NULL);
    deliveries_of(n, 20);
    assert_int_equal(net_transmissions_by(n, "K"), 8);
    assert_int_equal(net_transmissions_by(n, "J"), 20);
    net_leave(n, "P", "G", NULL);
    deliveries_of(n, 40);
    deliveries_of(n, 10);
    assert_int_equal(net_transmissions(n), 0);
    net_free(n);
}

static void frequent_rejoins_make_the_source_flood_for_a_while(void **state)
{
    (void)state;
    net *n = net_new("admr", "S-A S-B A-P S-Y");
    net_set_param(n, "FirstFloodInterval", 1000);
    net_set_param(n, "FloodInterval", 1000);
    net_join(n, "P", "G", "S");
    deliveries_of(n, 8);
    for (int i = 0; i < 5; i++) {
        assert_int_equal(net_events(n, HC_EVENT_FLOOD_MODE), 0);
        net_unlink(n, "A-P B-P");
        net_link(n, i % 2 ? "A-P" : "B-P");
        net_reboot(n, i % 2 ? "A" : "B");
        net_stream(n, "S", "G", 8, GAP);
    }
    assert_int_equal(net_events(n, HC_EVENT_FLOOD_MODE), 1);
    assert_int_equal(deliveries_of(n, 20), 20);
    assert_int_equal(net_transmissions_by(n, "Y"), 20);
    assert_int_equal(deliveries_of(n, 30), 30);
    assert_int_equal(deliveries_of(n, 10), 10);
    assert_int_equal(net_transmissions_by(n, "Y"), 0);
    net_free(n);
}

static void a_leaf_that_is_cut_off_solicits(void **state)
{
    (void)state;
    net *n = with_tree();
    net_unlink(n, "K-Q");
    net_link(n, "Q-Y");
    assert_int_equal(deliveries_of(n, 8), 8 + 5);
    assert_int_equal(net_events(n, HC_EVENT_LOCAL_REPAIR), 0);
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 1);
    net_free(n);
}

static void a_burst_prunes_nobody(void **state)
{
    (void)state;
    net *n = with_tree();
    net_reset_counts(n);
    net_stream(n, "S", "G", 20, 0);
    net_run_for(n, GAP);
    assert_int_equal(net_delivered(n), 2 * 20);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_packet_floods_and_joins_build_the_tree),
        cmocka_unit_test(a_node_passes_on_three_joins_for_one_flood),
        cmocka_unit_test(a_source_holds_its_packets_until_someone_joins),
        cmocka_unit_test(background_floods_grow_rare),
        cmocka_unit_test(a_solicitation_follows_the_tree_once_it_meets_it),
        cmocka_unit_test(an_unanswered_answer_is_repeated_and_then_the_source_floods),
        cmocka_unit_test(many_solicitations_are_answered_by_one_flood),
        cmocka_unit_test(a_join_is_repeated_once_and_then_the_receiver_solicits),
        cmocka_unit_test(keep_alives_back_off_and_the_tree_expires_in_silence),
        cmocka_unit_test(the_node_at_the_break_repairs_and_those_below_wait),
        cmocka_unit_test(a_parent_that_is_in_reach_calls_off_the_repair),
        cmocka_unit_test(when_the_tree_is_too_far_the_receiver_solicits),
        cmocka_unit_test(forwarders_that_nobody_uses_drop_out_and_then_the_source),
        cmocka_unit_test(a_leaf_that_is_cut_off_solicits),
        cmocka_unit_test(a_burst_prunes_nobody),
        cmocka_unit_test(frequent_rejoins_make_the_source_flood_for_a_while),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
