/* SPDX-License-Identifier: GPL-2.0-only */
/* MAODV's leaders, joins, senders, repair, pruning, partition and merge. */
#include "harness/net.h"
#include "multicast/maodv/messages.h"

#include <string.h>

#define GAP HC_MILLISECONDS(250)
#define SEARCH HC_SECONDS(4) /* even one that nobody answers is over by then */

static void join_in_turn(net *n, const char *members)
{
    for (; *members; members++) {
        net_join(n, (char[]){*members, 0}, "G", NULL);
        net_run_for(n, SEARCH);
    }
    net_reset_counts(n);
}

/* The first leads. */
static net *with_members(const char *links, const char *members)
{
    net *n = net_new("maodv", links);
    join_in_turn(n, members);
    return n;
}

static const char *trail(net *n, const char *name)
{
    return net_trail(n, name, name, "G");
}

static size_t deliveries_of(net *n, const char *source, size_t count)
{
    net_reset_counts(n);
    net_stream(n, source, "G", count, GAP);
    return net_delivered(n);
}

static void an_unanswered_joiner_leads_and_floods_group_hellos(void **state)
{
    (void)state;
    net *n = net_new("maodv", "L-A");
    net_join(n, "L", "G", NULL);
    net_run_for(n, SEARCH);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 2 + 3);
    assert_int_equal(net_events(n, HC_EVENT_LEADER_ELECTED), 1);
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(100));
    assert_in_range(net_messages(n, HC_MAODV_GRPH), 2 * 19, 2 * 21);
    net_free(n);
}

static void only_the_activated_way_of_the_fewest_hops_carries_data(void **state)
{
    (void)state;
    net *n = with_members("L-A A-B B-P L-X X-Y Y-Z Z-Q P-C C-Q", "LPQ");
    assert_string_equal(trail(n, "Q"), "Q C P B A L");
    assert_int_equal(deliveries_of(n, "Q", 4), 3 * 4);
    assert_int_equal(net_transmissions(n), 5 * 4);
    net_free(n);
}

static void a_sender_that_is_no_member_sends_to_the_tree_by_unicast(void **state)
{
    (void)state;
    net *n = with_members("L-A A-P A-B B-C C-S X", "LP");
    deliveries_of(n, "S", 4);
    assert_int_equal(net_delivered(n), 2 * 4);
    assert_int_equal(net_unicasts(n), 3 * 4);
    net_unlink(n, "B-C");
    net_link(n, "C-X X-P");
    assert_int_equal(deliveries_of(n, "S", 6), 2 * 5);
    assert_int_equal(net_messages(n, HC_MAODV_RERR), 1);
    assert_string_equal(trail(n, "S"), "S C X P A L");
    net_free(n);
}

static void an_unanswered_sender_drops_its_packets(void **state)
{
    (void)state;
    net *n = net_new("maodv", "S-A");
    net_stream(n, "S", "G", 3, 0);
    net_run_for(n, SEARCH);
    assert_int_equal(net_dropped(n, HC_DROP_NO_ROUTE), 3);
    assert_int_equal(net_events(n, HC_EVENT_LEADER_ELECTED), 0);
    net_free(n);
}

static void a_joiner_may_ask_the_leader_by_unicast(void **state)
{
    (void)state;
    net *n = net_new("maodv", "L-A A-P A-Y P-Z");
    net_set_param(n, "AskLeaderFirst", 1);
    join_in_turn(n, "L");
    net_join(n, "P", "G", NULL);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_messages(n, HC_MAODV_RREQ), 2);
    assert_string_equal(trail(n, "P"), "P A L");
    net_free(n);
}

static void the_downstream_end_repairs_and_the_upstream_end_prunes_later(void **state)
{
    (void)state;
    net *n = with_members("L-A A-J J-P L-X X-Y", "LP");
    deliveries_of(n, "L", 4);
    net_unlink(n, "A-J");
    net_link(n, "Y-J");
    deliveries_of(n, "L", 8);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 1);
    assert_string_equal(trail(n, "P"), "P J Y X L");
    assert_string_equal(trail(n, "A"), "A L");
    deliveries_of(n, "L", 12);
    assert_string_equal(trail(n, "A"), "A");
    net_free(n);
}

static void a_repair_through_a_descendant_closes_no_loop(void **state)
{
    (void)state;
    net *n = with_members("L-P P-A A-Q X", "LPQ");
    net_unlink(n, "L-P");
    net_link(n, "L-X X-Q");
    deliveries_of(n, "L", 16);
    assert_int_equal(net_events(n, HC_EVENT_LEADER_ELECTED), 0);
    assert_string_equal(trail(n, "P"), "P A Q X L");
    net_free(n);
}

static void a_leaf_prunes_and_a_router_stays(void **state)
{
    (void)state;
    net *n = with_members("L-P P-A A-Q", "LPQ");
    net_leave(n, "P", "G", NULL);
    assert_int_equal(deliveries_of(n, "L", 1), 2);
    net_leave(n, "Q", "G", NULL);
    net_run_for(n, GAP);
    assert_int_equal(net_messages(n, HC_MAODV_MACT), 3);
    assert_string_equal(trail(n, "P"), "P");
    net_free(n);
}

static void a_leader_that_leaves_hands_over(void **state)
{
    (void)state;
    net *leaf = with_members("L-A A-P P-Q", "LPQ");
    net *fork = with_members("L-A A-P L-Q", "LPQ");
    net_leave(leaf, "L", "G", NULL);
    net_leave(fork, "L", "G", NULL);
    net_run_for(leaf, GAP);
    net_run_for(fork, GAP);
    assert_string_equal(trail(leaf, "Q"), "Q P");
    assert_string_equal(trail(leaf, "A"), "A");
    assert_string_equal(trail(fork, "Q"), "Q L A P");
    net_free(leaf);
    net_free(fork);
}

static void a_router_that_cannot_repair_finds_a_member_to_lead(void **state)
{
    (void)state;
    net *n = with_members("L-J J-P J-Q", "LPQ");
    net_unlink(n, "L-J");
    net_run_for(n, 2 * SEARCH);
    assert_int_equal(net_events(n, HC_EVENT_LEADER_ELECTED), 1);
    assert_string_equal(trail(n, "Q"), "Q J P");
    net_free(n);
}

static void two_partitions_each_elect_a_leader_and_merge(void **state)
{
    (void)state;
    net *n = net_new("maodv", "L-A A-P X M-B B-Q");
    join_in_turn(n, "LMPQ");
    assert_string_equal(trail(n, "P"), "P A L");
    assert_string_equal(trail(n, "Q"), "Q B M");
    net_link(n, "P-X X-Q A-B");
    net_run_for(n, HC_SECONDS(12));
    assert_int_equal(net_events(n, HC_EVENT_TREES_MERGED), 1);
    assert_string_equal(trail(n, "L"), "L A B M"); /* M has the higher address */
    assert_int_equal(deliveries_of(n, "P", 1), 4);
    assert_int_equal(net_transmissions(n), 3);
    net_free(n);
}

static void a_reboot_is_announced_and_repaired_at_once(void **state)
{
    (void)state;
    net *n = with_members("L-A A-P", "LP");
    net_reboot(n, "A");
    net_run_for(n, HC_MILLISECONDS(400));
    assert_string_equal(trail(n, "P"), "P A L");
    net_free(n);
}

static void all_that_join_at_once_end_on_one_tree(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 30; seed++) {
        net *n = net_new_scattered("maodv", 30, 6, seed);
        for (size_t i = 0; i < 10; i++)
            net_join(n, net_name(n, i), "G", NULL);
        for (int i = 0; i < 20; i++) {
            net_move_one(n);
            net_run_for(n, HC_SECONDS(1));
        }
        net_run_for(n, HC_SECONDS(40));
        hc_addr leader = net_address(n, strrchr(trail(n, "n0"), 'n'));
        for (size_t i = 1; i < 10; i++)
            assert_int_equal(net_address(n, strrchr(trail(n, net_name(n, i)), 'n')), leader);
        net_free(n);
    }
}

static void merges_at_the_same_moment_close_no_loop(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 100; seed++) {
        net *n = net_new_scattered("maodv", 15, 4, seed);
        net_seed(n, seed);
        for (size_t i = 0; i < 8; i++)
            net_join(n, net_name(n, i), "G", NULL);
        for (int second = 0; second < 20; second++) {
            net_run_for(n, HC_SECONDS(1));
            for (size_t i = 0; i < 8; i++)
                trail(n, net_name(n, i));
        }
        assert_int_equal(deliveries_of(n, "n0", 1), 8);
        net_free(n);
    }
}

static void the_messages_have_the_drafts_sizes(void **state)
{
    (void)state;
    const size_t sizes[] = {[HC_MAODV_RREQ] = 24, 20, 12, 16, 16};
    for (int type = HC_MAODV_RREQ; type <= HC_MAODV_GRPH; type++) {
        uint8_t bytes[HC_MAODV_MESSAGE_MAX];
        hc_writer writer = HC_WRITER(bytes);
        hc_maodv_encode(&(hc_maodv_message){.type = (uint8_t)type}, 1, &writer);
        assert_int_equal(writer.length, sizes[type]);
    }
}

static void without_checks_only_lost_hellos_show_a_break(void **state)
{
    (void)state;
    for (int interval = 0; interval <= 1; interval++) {
        net *n = net_new("maodv", "S-A A-D S-B");
        net_set_param(n, "LinkTimeout", 3600);
        net_set_param(n, "IdleLinkTimeout", 3600);
        net_set_param(n, "LinkHelloInterval", interval);
        net_join(n, "S", "G", NULL);
        net_run_for(n, HC_SECONDS(10));
        net_join(n, "D", "G", NULL);
        net_run_for(n, HC_SECONDS(10));
        net_unlink(n, "A-D");
        net_link(n, "B-D");
        net_run_for(n, HC_SECONDS(4));
        net_stream(n, "S", "G", 1, HC_SECONDS(1));
        assert_int_equal(net_delivered_to(n, "D"), interval);
        net_free(n);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unanswered_joiner_leads_and_floods_group_hellos),
        cmocka_unit_test(only_the_activated_way_of_the_fewest_hops_carries_data),
        cmocka_unit_test(a_sender_that_is_no_member_sends_to_the_tree_by_unicast),
        cmocka_unit_test(an_unanswered_sender_drops_its_packets),
        cmocka_unit_test(a_joiner_may_ask_the_leader_by_unicast),
        cmocka_unit_test(the_downstream_end_repairs_and_the_upstream_end_prunes_later),
        cmocka_unit_test(a_repair_through_a_descendant_closes_no_loop),
        cmocka_unit_test(a_leaf_prunes_and_a_router_stays),
        cmocka_unit_test(a_leader_that_leaves_hands_over),
        cmocka_unit_test(a_router_that_cannot_repair_finds_a_member_to_lead),
        cmocka_unit_test(two_partitions_each_elect_a_leader_and_merge),
        cmocka_unit_test(a_reboot_is_announced_and_repaired_at_once),
        cmocka_unit_test(all_that_join_at_once_end_on_one_tree),
        cmocka_unit_test(merges_at_the_same_moment_close_no_loop),
        cmocka_unit_test(the_messages_have_the_drafts_sizes),
        cmocka_unit_test(without_checks_only_lost_hellos_show_a_break),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
