/* SPDX-License-Identifier: GPL-2.0-only */
#include "harness/net.h"

#include "multicast/cbt/messages.h"

#include <string.h>

#define GAP HC_MILLISECONDS(100)

static net *with_core_r(const char *links, const char *name, double value)
{
    net *n = net_new("cbt", links);
    net_set_param(n, name, value);
    net_set_owner(n, "R", "G", "R");
    net_run_for(n, HC_SECONDS(1));
    return n;
}

static void join(net *n, const char *member)
{
    net_join(n, member, "G", NULL);
    net_run_for(n, HC_SECONDS(1));
}

static const char *trail(net *n, const char *member)
{
    return net_trail(n, member, "R", "G");
}

static void a_request_ends_at_the_first_node_on_the_tree(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-B B-M B-C C-N", "Graft", 0);
    assert_true(net_is_pinned(n, "R"));
    join(n, "M");
    net_reset_counts(n);
    join(n, "N");
    assert_string_equal(trail(n, "N"), "N C B A R");
    assert_int_equal(net_messages(n, HC_CBT_JOIN_REQUEST), 2);
    assert_int_equal(net_messages(n, HC_CBT_JOIN_ACK), 2);
    assert_int_equal(net_events(n, HC_EVENT_JOIN_ANSWERED), 1);
    assert_int_equal(net_events(n, HC_EVENT_GRAFTED), 1);
    net_free(n);
}

static void a_branch_follows_the_ack_or_the_request(void **state)
{
    (void)state;
    for (int by_request = 0; by_request <= 1; by_request++) {
        net *n = with_core_r("R-A A-M R-B B-M", "Graft", by_request);
        net_mislead(n, "M", "A");
        net_mislead(n, "R", "B");
        join(n, "M");
        assert_string_equal(trail(n, "M"), by_request ? "M A R" : "M B R");
        net_free(n);
    }
}

/* The request of i goes by a and b to c. Then i moves, and the ACK goes by m, k, o and p. */
static void the_loop_of_figure_4_is_removed(void **state)
{
    (void)state;
    net *n = with_core_r("R-e e-d d-c e-f f-g g-h h-k i-a a-b b-c m o p", "Graft", 0);
    join(n, "c");
    join(n, "k");
    net_link(n, "c-m m-k k-o o-p");
    net_reset_counts(n);
    net_join(n, "i", "G", NULL);
    net_unlink(n, "i-a");
    net_link(n, "p-i");
    net_run_for(n, 4 * NET_LINK_DELAY);
    assert_string_equal(trail(n, "m"), "m c d e R");
    net_run_for(n, GAP);
    assert_int_equal(net_events(n, HC_EVENT_LOOP_REMOVED), 1);
    assert_string_equal(trail(n, "i"), "i p o k h g f e R");
    assert_string_equal(trail(n, "m"), "m");
    assert_int_equal(net_messages(n, HC_CBT_QUIT_REQUEST), 2);
    assert_int_equal(net_messages(n, HC_CBT_QUIT_ACK), 2);
    net_stream(n, "R", "G", 1, GAP);
    assert_int_equal(net_delivered(n), 3);
    assert_int_equal(net_transmissions(n), 10);
    net_free(n);
}

static void data_comes_from_any_member_and_from_outsiders(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-M A-N R-B B-X X-Y", "Graft", 0);
    join(n, "M");
    join(n, "N");
    net_stream(n, "M", "G", 1, GAP);
    assert_string_equal(net_last_path(n), "M A N");
    net_stream(n, "Y", "G", 1, GAP);
    assert_string_equal(net_last_path(n), "Y X B R A N");
    assert_int_equal(net_delivered(n), 4);
    net_free(n);
}

static void only_a_leaf_quits_and_it_repeats_an_unanswered_quit(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-M M-B B-N", "Graft", 0);
    join(n, "M");
    join(n, "N");
    net_reset_counts(n);
    net_leave(n, "M", "G", NULL);
    net_run_for(n, GAP);
    assert_string_equal(trail(n, "N"), "N B M A R");
    net_unlink(n, "N>B");
    net_leave(n, "N", "G", NULL);
    net_link(n, "N>B");
    net_run_for(n, HC_SECONDS(2));
    assert_int_equal(net_messages(n, HC_CBT_QUIT_REQUEST), 1 + 4);
    assert_int_equal(net_messages(n, HC_CBT_QUIT_ACK), 4);
    assert_string_equal(trail(n, "A"), "A");
    net_free(n);
}

static net *among_clusters(void)
{
    net *n = net_new("cbt", "R-X X-H H-M R-Y");
    net_set_role(n, "R", HC_ROLE_HEAD);
    net_set_role(n, "H", HC_ROLE_HEAD);
    net_set_role(n, "X", HC_ROLE_GATEWAY);
    net_set_owner(n, "R", "G", "R");
    join(n, "M");
    net_run_for(n, HC_SECONDS(30));
    net_link(n, "Y-H");
    net_mislead(n, "H", "Y");
    net_mislead(n, "R", "Y");
    net_reset_counts(n);
    return n;
}

static void a_node_rejoins_when_its_upstream_leaves_or_changes_its_role(void **state)
{
    (void)state;
    for (int leaves = 0; leaves <= 1; leaves++) {
        net *n = among_clusters();
        net_run_for(n, 3 * GAP);
        assert_string_equal(trail(n, "M"), "M H X R");
        if (leaves)
            net_unlink(n, "X-H");
        else
            net_set_role(n, "X", HC_ROLE_ORDINARY);
        net_run_for(n, 2 * GAP);
        assert_string_equal(trail(n, "M"), "M H Y R");
        assert_string_equal(trail(n, "X"), "X");
        assert_int_equal(net_events(n, HC_EVENT_RECONFIGURATION), 1);
        net_free(n);
    }
}

/* A's request goes by X to its own grandchild C, which answers it. */
static void a_loop_through_the_joiners_own_subtree_is_removed(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-B B-C X R-Y Y-Z Z-W", "Graft", 1);
    net_set_role(n, "R", HC_ROLE_HEAD);
    join(n, "A");
    join(n, "C");
    net_unlink(n, "R-A");
    net_link(n, "A-X X-C W-C");
    net_mislead(n, "A", "X");
    net_run_for(n, HC_SECONDS(2));
    assert_true(net_events(n, HC_EVENT_LOOP_REMOVED) > 0);
    assert_string_equal(trail(n, "A"), "A X C W Z Y R");
    net_free(n);
}

static void a_tree_turns_round_when_the_way_to_the_core_is_through_a_child(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-B R-Y Y-Z", "Graft", 0);
    net_set_role(n, "R", HC_ROLE_HEAD);
    join(n, "A");
    join(n, "B");
    net_unlink(n, "R-A");
    net_link(n, "Z-B");
    net_run_for(n, 3 * GAP);
    assert_string_equal(trail(n, "A"), "A B Z Y R");
    assert_int_equal(net_events(n, HC_EVENT_LOOP_REMOVED), 0);
    net_free(n);
}

static void a_request_waits_at_a_relay_that_has_no_route(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-M", "JoinTimeout", 5);
    net_mislead(n, "A", NULL);
    join(n, "M");
    net_right(n, "A");
    net_run_for(n, GAP);
    assert_string_equal(trail(n, "M"), "M A R");
    assert_int_equal(net_events(n, HC_EVENT_JOIN_ISSUED), 1);
    net_free(n);
}

static void a_request_that_meets_a_broken_link_takes_another(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-M A-B B-R", "JoinTimeout", 5);
    net_join(n, "M", "G", NULL);
    net_mislead(n, "A", "R");
    net_unlink(n, "R-A");
    net_run_for(n, 5 * NET_LINK_DELAY);
    net_right(n, "A");
    net_run_for(n, 2 * GAP);
    assert_string_equal(trail(n, "M"), "M A B R");
    assert_int_equal(net_events(n, HC_EVENT_JOIN_ISSUED), 1);
    net_free(n);
}

/* M's own request fails and waits, and meanwhile the ACK for N grafts M. */
static void a_node_does_not_answer_its_own_request(void **state)
{
    (void)state;
    net *n = with_core_r("R-M M-N M-H X", "JoinTimeout", 5);
    net_set_role(n, "H", HC_ROLE_HEAD);
    net_mislead(n, "M", "X");
    net_join(n, "M", "G", NULL);
    net_right(n, "M");
    join(n, "N");
    assert_string_equal(trail(n, "N"), "N M R");
    assert_string_equal(trail(n, "H"), "H");
    assert_int_equal(net_events(n, HC_EVENT_JOIN_ANSWERED), 1);
    net_free(n);
}

/* M has a shorter way to the core than by its head H, but its request takes the other. */
static void an_ack_goes_by_the_head_that_the_joiner_named(void **state)
{
    (void)state;
    net *n = with_core_r("R-X X-M R-Y Y-H H-M", "Graft", 0);
    net_set_role(n, "H", HC_ROLE_HEAD);
    join(n, "M");
    assert_string_equal(trail(n, "M"), "M H Y R");
    net_free(n);
}

static void a_node_with_children_probes_from_time_to_time(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-M", "ProbeInterval", 2);
    join(n, "M");
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(20));
    assert_in_range(net_messages(n, HC_CBT_PROBE), 9, 11);
    net_free(n);
}

static void a_directory_takes_the_place_of_the_flood(void **state)
{
    (void)state;
    net *n = with_core_r("D-A A-R A-B B-M B-S", "Directory", 0x0a000001);
    join(n, "M");
    assert_string_equal(trail(n, "M"), "M B A R");
    net_stream(n, "S", "G", 100, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 100);
    assert_int_equal(net_messages(n, HC_CBT_ANNOUNCE), 0);
    assert_int_equal(net_events(n, HC_EVENT_LEADER_ELECTED), 1);
    net_free(n);
}

static void members_find_one_core_and_a_named_one_displaces_it(void **state)
{
    (void)state;
    for (int has_directory = 0; has_directory <= 1; has_directory++) {
        net *n = net_new("cbt", "A-B C-D D-R");
        net_set_param(n, "Directory", has_directory ? 0x0a000002 : 0);
        join(n, "A");
        join(n, "D");
        net_run_for(n, HC_SECONDS(10));
        assert_true(net_is_pinned(n, "A") && net_is_pinned(n, "D"));
        net_link(n, "B-C");
        net_run_for(n, HC_SECONDS(15));
        assert_string_equal(trail(n, "D"), "D C B A");
        assert_false(net_is_pinned(n, "D"));
        net_set_owner(n, "R", "G", "R");
        net_run_for(n, HC_SECONDS(35));
        assert_string_equal(trail(n, "A"), "A B C D R");
        assert_false(net_is_pinned(n, "A"));
        net_free(n);
    }
}

static void an_owner_that_only_members_know_of_becomes_the_core(void **state)
{
    (void)state;
    net *n = net_new("cbt", "M-A A-R");
    net_set_owner(n, "M", "G", "R");
    join(n, "M");
    net_run_for(n, HC_SECONDS(4));
    assert_string_equal(trail(n, "M"), "M A R");
    assert_true(net_is_pinned(n, "R"));
    net_free(n);
}

static void a_cut_message_changes_nothing(void **state)
{
    (void)state;
    net *n = with_core_r("R-A", "Graft", 0);
    uint8_t bytes[HC_CBT_MESSAGE_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_addr joiner = net_address(n, "A");
    hc_cbt_encode(&(hc_cbt_message){HC_CBT_JOIN_REQUEST, false, 9, 1, net_address(n, "G"),
                                    net_address(n, "R"), joiner, joiner},
                  &writer);
    for (size_t length = 0; length <= sizeof bytes; length++)
        net_inject(n, "A", "R", bytes, length);
    assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), sizeof bytes);
    assert_int_equal(net_messages(n, HC_CBT_JOIN_ACK), 1);
    net_free(n);
}

/* The ACK of the first request is still on its way when the second has passed A. */
static void a_repeated_request_leaves_the_way_back_for_the_first_ack(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-M", "Graft", 1);
    net_set_delay(n, "R-A", HC_MILLISECONDS(400));
    join(n, "M");
    assert_string_equal(trail(n, "M"), "M A R");
    net_free(n);
}

/* A finds the link broken and M does not. M's own check is far off. */
static void a_child_that_was_given_up_is_told(void **state)
{
    (void)state;
    net *n = with_core_r("R-A A-M", "IdleLinkTimeout", 1000);
    join(n, "M");
    net_run_for(n, HC_SECONDS(70));
    net_unlink(n, "A-M");
    net_stream(n, "R", "G", 1, GAP);
    net_link(n, "A-M");
    net_run_for(n, HC_SECONDS(1));
    net_reset_counts(n);
    net_stream(n, "R", "G", 1, GAP);
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void a_new_branch_is_given_recent_packets_only_if_asked(void **state)
{
    (void)state;
    for (int seconds = 0; seconds <= 3; seconds += 3) {
        net *n = with_core_r("R-A A-B B-M", "ReplayTime", seconds);
        join(n, "A");
        net_stream(n, "R", "G", 3, HC_MILLISECONDS(1200));
        join(n, "M");
        assert_int_equal(net_delivered_to(n, "M"), seconds ? 2 : 0);
        assert_int_equal(net_duplicates(n), 0);
        net_free(n);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_request_ends_at_the_first_node_on_the_tree),
        cmocka_unit_test(a_branch_follows_the_ack_or_the_request),
        cmocka_unit_test(the_loop_of_figure_4_is_removed),
        cmocka_unit_test(data_comes_from_any_member_and_from_outsiders),
        cmocka_unit_test(only_a_leaf_quits_and_it_repeats_an_unanswered_quit),
        cmocka_unit_test(a_node_rejoins_when_its_upstream_leaves_or_changes_its_role),
        cmocka_unit_test(a_loop_through_the_joiners_own_subtree_is_removed),
        cmocka_unit_test(a_tree_turns_round_when_the_way_to_the_core_is_through_a_child),
        cmocka_unit_test(a_request_waits_at_a_relay_that_has_no_route),
        cmocka_unit_test(a_request_that_meets_a_broken_link_takes_another),
        cmocka_unit_test(a_node_does_not_answer_its_own_request),
        cmocka_unit_test(an_ack_goes_by_the_head_that_the_joiner_named),
        cmocka_unit_test(a_node_with_children_probes_from_time_to_time),
        cmocka_unit_test(a_directory_takes_the_place_of_the_flood),
        cmocka_unit_test(members_find_one_core_and_a_named_one_displaces_it),
        cmocka_unit_test(an_owner_that_only_members_know_of_becomes_the_core),
        cmocka_unit_test(a_cut_message_changes_nothing),
        cmocka_unit_test(a_repeated_request_leaves_the_way_back_for_the_first_ack),
        cmocka_unit_test(a_child_that_was_given_up_is_told),
        cmocka_unit_test(a_new_branch_is_given_recent_packets_only_if_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
