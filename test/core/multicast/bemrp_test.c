/* SPDX-License-Identifier: GPL-2.0-only */
/* BEMRP's joining, repair and pruning. */
#include "harness/net.h"
#include "mechanisms/discovery/messages.h"
#include "mechanisms/trees/forest.h"
#include "multicast/bemrp/tree.h"

#define GAP HC_MILLISECONDS(250)

/* They join one after the other. */
static net *with_members(const char *links, const char *members)
{
    net *n = net_new("bemrp", links);
    for (; *members; members++) {
        net_join(n, (char[]){*members, 0}, "G", "S");
        net_run_for(n, GAP);
    }
    return n;
}

static size_t deliveries_of(net *n, size_t count)
{
    net_reset_counts(n);
    net_stream(n, "S", "G", count, GAP);
    return net_delivered(n);
}

static void a_join_floods_as_far_as_the_tree_and_a_reserve_makes_the_branch(void **state)
{
    (void)state;
    net *n = with_members("S-A A-P S-Y", "P");
    assert_int_equal(net_messages(n, HC_MESSAGE_REQUEST), 2);
    assert_int_equal(net_messages(n, HC_BEMRP_REPLY), 2);
    assert_int_equal(net_messages(n, HC_BEMRP_RESERVE), 2);
    assert_int_equal(deliveries_of(n, 10), 10);
    assert_int_equal(net_transmissions(n), 2 * 10);
    net_free(n);
}

static void a_longer_path_that_adds_fewer_forwarders_wins(void **state)
{
    (void)state;
    net *n = with_members("S-A A-B B-P S-X X-Y Y-Q P-Q", "PQ");
    assert_string_equal(net_trail(n, "Q", "S", "G"), "Q P B A S");
    assert_int_equal(deliveries_of(n, 1), 2);
    assert_int_equal(net_transmissions(n), 4);
    net_free(n);
}

static void the_state_is_hard(void **state)
{
    (void)state;
    net *n = with_members("S-A A-B B-P", "P");
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(1000));
    assert_int_equal(net_messages(n, HC_MESSAGE_REQUEST) + net_messages(n, HC_BEMRP_RESERVE), 0);
    assert_in_range(net_messages(n, HC_FOREST_CHECK), 3 * 90, 3 * 120);
    assert_int_equal(deliveries_of(n, 1), 1);
    net_free(n);
}

static void the_receivers_below_a_break_rejoin(void **state)
{
    (void)state;
    net *n = with_members("S-A A-J J-P", "P");
    deliveries_of(n, 4);
    net_unlink(n, "S-A");
    net_link(n, "S-J S-P");
    deliveries_of(n, 8);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 1);
    assert_string_equal(net_trail(n, "P", "S", "G"), "P S");
    assert_string_equal(net_trail(n, "J", "S", "G"), "J");
    net_free(n);
}

static void or_the_node_below_a_break_rejoins_for_its_subtree(void **state)
{
    (void)state;
    net *n = net_new("bemrp", "S-A A-J J-P J-Q S-X");
    net_set_param(n, "ForwardersRejoin", 1);
    net_join(n, "P", "G", "S");
    net_join(n, "Q", "G", "S");
    net_run_for(n, GAP);
    deliveries_of(n, 4);
    net_unlink(n, "A-J");
    net_link(n, "X-J");
    assert_in_range(deliveries_of(n, 12), 2 * 9, 2 * 10);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 1);
    assert_string_equal(net_trail(n, "Q", "S", "G"), "Q J X S");
    deliveries_of(n, 1);
    assert_int_equal(net_transmissions_by(n, "A"), 0);
    net_free(n);
}

static void a_subtree_is_turned_round_and_never_joins_itself(void **state)
{
    (void)state;
    net *n = with_members("S-P P-A A-Q X", "PQ");
    deliveries_of(n, 4);
    net_unlink(n, "S-P");
    deliveries_of(n, 20);
    assert_int_equal(net_messages(n, HC_BEMRP_REPLY), 0);
    net_link(n, "S-X X-Q");
    deliveries_of(n, 20);
    assert_string_equal(net_trail(n, "P", "S", "G"), "P A Q X S");
    assert_int_equal(deliveries_of(n, 1), 2);
    net_free(n);
}

static void a_member_that_is_cut_off_keeps_watch_on_its_parent(void **state)
{
    (void)state;
    net *n = with_members("S-P P-Q S-X", "PQ");
    deliveries_of(n, 4);
    net_unlink(n, "S-P");
    deliveries_of(n, 50);
    net_unlink(n, "P-Q");
    net_link(n, "X-Q");
    deliveries_of(n, 6);
    assert_string_equal(net_trail(n, "Q", "S", "G"), "Q X S");
    net_free(n);
}

static void a_distance_that_counts_up_breaks_the_link(void **state)
{
    (void)state;
    net *n = with_members("S-A A-P", "P");
    uint8_t bytes[10];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_tree_message(&writer, HC_BEMRP_DISTANCE,
                          HC_KEY2(net_address(n, "S"), net_address(n, "G")));
    hc_write_u8(&writer, HC_BEMRP_MAX_DEPTH);
    net_inject(n, "A", "P", bytes, writer.length);
    net_run_for(n, HC_MILLISECONDS(5));
    assert_string_equal(net_trail(n, "P", "S", "G"), "P");
    net_free(n);
}

static void a_leaver_prunes_its_branch_up_to_the_fork(void **state)
{
    (void)state;
    net *n = with_members("S-J J-P J-K K-Q", "PQ");
    net_leave(n, "Q", "G", NULL);
    net_run_for(n, GAP);
    assert_int_equal(net_messages(n, HC_FOREST_GONE), 2);
    assert_int_equal(deliveries_of(n, 1), 1);
    assert_int_equal(net_transmissions(n), 2);
    net_leave(n, "P", "G", NULL);
    net_run_for(n, GAP);
    deliveries_of(n, 1);
    assert_int_equal(net_transmissions(n), 0);
    net_free(n);
}

static void a_break_ends_the_other_branches_only_if_asked(void **state)
{
    (void)state;
    for (int seconds = 0; seconds <= 1; seconds++) {
        net *n = net_new("bemrp", "S-A A-P S-B B-Q X");
        net_set_param(n, "RebuildTime", seconds);
        net_join(n, "P", "G", "S");
        net_join(n, "Q", "G", "S");
        net_stream(n, "S", "G", 8, HC_MILLISECONDS(250));
        net_unlink(n, "A-P");
        net_link(n, "A-X X-P");
        net_reset_counts(n);
        net_stream(n, "S", "G", 20, HC_MILLISECONDS(250));
        assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 1 + seconds);
        assert_string_equal(net_trail(n, "P", "S", "G"), "P X A S");
        assert_string_equal(net_trail(n, "Q", "S", "G"), "Q B S");
        net_free(n);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_join_floods_as_far_as_the_tree_and_a_reserve_makes_the_branch),
        cmocka_unit_test(a_longer_path_that_adds_fewer_forwarders_wins),
        cmocka_unit_test(the_state_is_hard),
        cmocka_unit_test(the_receivers_below_a_break_rejoin),
        cmocka_unit_test(or_the_node_below_a_break_rejoins_for_its_subtree),
        cmocka_unit_test(a_subtree_is_turned_round_and_never_joins_itself),
        cmocka_unit_test(a_member_that_is_cut_off_keeps_watch_on_its_parent),
        cmocka_unit_test(a_distance_that_counts_up_breaks_the_link),
        cmocka_unit_test(a_leaver_prunes_its_branch_up_to_the_fork),
        cmocka_unit_test(a_break_ends_the_other_branches_only_if_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
