/* SPDX-License-Identifier: GPL-2.0-only */
/* ASSM's trees, their repair, and further sources. */
#include "harness/state.h"
#include "multicast/assm/sources.h"

#define GAP HC_MILLISECONDS(250)
#define MOMENT HC_MILLISECONDS(50)

/* Three members below one junction, J; X is a detour around A. */
#define FORK "S-A A-J J-P J-Q J-K K-R X"

static net *with_members(const char *protocol, const char *links, const char *members)
{
    net *n = net_new(protocol, links);
    for (; *members; members++)
        net_join(n, (char[]){*members, 0}, "G", "S");
    net_run_for(n, MOMENT);
    return n;
}

static size_t deliveries_of_one(net *n, const char *source)
{
    net_reset_counts(n);
    net_stream(n, source, "G", 1, 2 * MOMENT);
    assert_int_equal(net_duplicates(n), 0);
    return net_delivered(n);
}

/* The story of the paper's Figure 1. */
static void a_join_stops_at_the_first_tree_node(void **state)
{
    (void)state;
    net *n = with_members("assm", FORK, "PQ");
    assert_int_equal(net_messages(n, HC_ASSM_JOIN), 4);
    net_reset_counts(n);
    net_join(n, "R", "G", "S");
    net_run_for(n, MOMENT);
    assert_int_equal(net_messages(n, HC_ASSM_JOIN), 2);
    assert_int_equal(deliveries_of_one(n, "S"), 3);
    assert_int_equal(net_transmissions(n), 4); /* one broadcast each by S, A, J and K */
    net_free(n);
}

/* The story of Figure 2: A leaves, and a member's JOIN passes the tree at K and J. */
static void a_repairing_join_passes_the_tree(void **state)
{
    (void)state;
    net *n = with_members("assm", FORK, "R");
    net_mislead(n, "J", "A");
    net_unlink(n, "S-A A-J");
    net_link(n, "S-X X-J");
    net_reset_counts(n);
    while (net_messages(n, HC_ASSM_JOIN) < 3) /* until a refresh reaches the break */
        net_run_for(n, HC_MILLISECONDS(1));
    net_right(n, "J");
    net_run_for(n, HC_MILLISECONDS(300)); /* far less than a refresh may be suppressed */
    assert_int_equal(net_messages(n, HC_ASSM_FAILURE), 2);
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 1);
    assert_int_equal(net_messages(n, HC_ASSM_JOIN), 3 + 4);
    assert_int_equal(deliveries_of_one(n, "S"), 1);
    assert_string_equal(net_last_path(n), "S X J K R");
    net_free(n);
}

static void inject_repair(net *n, const char *from, const char *to)
{
    uint8_t bytes[HC_ASSM_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_assm_message join = {HC_ASSM_JOIN,         true, net_address(n, "S"), net_address(n, "G"),
                            net_address(n, from), 100};
    hc_assm_encode(&join, &writer);
    net_inject(n, from, to, bytes, writer.length);
}

static void a_repair_passes_a_fresh_tree_but_not_a_fresh_repair(void **state)
{
    (void)state;
    net *n = with_members("assm", FORK, "PQ");
    net_reset_counts(n);
    inject_repair(n, "P", "J");
    inject_repair(n, "Q", "J");
    net_run_for(n, MOMENT);
    assert_int_equal(net_messages(n, HC_ASSM_JOIN), 2);
    net_free(n);
}

static void refreshes_merge_and_keep_the_tree(void **state)
{
    (void)state;
    net *n = with_members("assm", FORK, "PQR");
    net_stream(n, "S", "G", 400, GAP);
    assert_int_equal(net_delivered(n), 3 * 400);
    assert_in_range(net_messages_by(n, "P"), 100, 134);
    assert_in_range(net_messages_by(n, "J"), 75, 143); /* and not the sum of its three children's */
    net_free(n);
}

static void a_prune_cuts_the_branch_at_once_and_silence_in_three_refreshes(void **state)
{
    (void)state;
    net *n = with_members("assm", FORK, "PR");
    net_leave(n, "R", "G", "S");
    net_run_for(n, MOMENT);
    assert_int_equal(net_messages(n, HC_ASSM_PRUNE), 2);
    assert_int_equal(deliveries_of_one(n, "S"), 1);
    assert_int_equal(net_transmissions(n), 3);
    net_reboot(n, "P");
    net_run_for(n, HC_MILLISECONDS(2900));
    deliveries_of_one(n, "S");
    assert_int_equal(net_transmissions(n), 3);
    net_run_for(n, HC_MILLISECONDS(100));
    deliveries_of_one(n, "S");
    assert_int_equal(net_transmissions(n), 0);
    net_free(n);
}

static void a_parent_that_is_still_heard_has_not_moved(void **state)
{
    (void)state;
    for (int is_heard = 0; is_heard <= 1; is_heard++) {
        net *n = with_members("assm", "S-A A-P", "P");
        net_mislead(n, "P", "A");
        net_unlink(n, is_heard ? "P>A" : "P-A");
        net_stream(n, "S", "G", 6, GAP);
        assert_int_equal(net_events(n, HC_EVENT_CONGESTION), is_heard);
        assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR) > 0, !is_heard);
        net_free(n);
    }
}

static void a_relay_without_a_route_reports_and_does_not_search(void **state)
{
    (void)state;
    net *n = with_members("assm", FORK, "R");
    net_mislead(n, "J", NULL);
    net_reset_counts(n);
    while (net_events(n, HC_EVENT_MEMBER_REPAIR) == 0)
        net_run_for(n, HC_MILLISECONDS(1));
    assert_int_equal(net_routed(n), 1); /* the member's probe, along its stale route */
    net_run_for(n, HC_MILLISECONDS(500));
    assert_int_equal(net_routed(n), 2); /* only when repairs keep failing does J ask too */
    net_run_for(n, HC_SECONDS(10));
    assert_true(net_messages_by(n, "R") < 60);
    net_free(n);
}

static void many_groups_of_one_owner_ask_for_one_route(void **state)
{
    (void)state;
    net *n = net_new("assm", "S-A A-P");
    net_mislead(n, "P", NULL);
    net_run_for(n, 0);
    for (hc_addr group = 0; group < 100; group++)
        assert_true(hc_node_join(net_station(n, "P")->node, 0, net_address(n, "G") + group,
                                 net_address(n, "S")));
    net_run_for(n, HC_MILLISECONDS(300));
    net_right(n, "P");
    net_run_for(n, MOMENT);
    assert_int_equal(net_routed(n), 1);
    assert_int_equal(net_messages(n, HC_ASSM_JOIN), 200);
    net_free(n);
}

static void data_is_taken_from_the_parent_only(void **state)
{
    (void)state;
    for (int checks = 0; checks <= 1; checks++) {
        net *n = net_new("assm", "S-A A-P S-P");
        net_set_param(n, "ParentCheck", checks);
        net_mislead(n, "P", "A");
        net_join(n, "P", "G", "S");
        net_run_for(n, MOMENT);
        assert_int_equal(deliveries_of_one(n, "S"), 1);
        assert_string_equal(net_last_path(n), checks ? "S A P" : "S P");
        net_free(n);
    }
}

static void routes_that_loop_make_neither_joins_nor_data_loop(void **state)
{
    (void)state;
    net *n = with_members("assm", "S-A A-B B-C C-A C-P", "P");
    net_mislead(n, "A", "B");
    net_mislead(n, "B", "C");
    net_stream(n, "S", "G", 40, GAP);
    assert_true(net_messages(n, HC_ASSM_JOIN) < 60);
    net_leave(n, "P", "G", NULL);
    net_run_for(n, HC_SECONDS(15));
    assert_int_equal(net_allocations(n), 0);
    net_free(n);
}

static void a_loop_that_comes_back_stops_all_below_it(void **state)
{
    (void)state;
    net *n = net_new("assm", "S-A A-B B-C C-A P-A");
    net_mislead(n, "A", "B");
    net_mislead(n, "B", "C");
    net_mislead(n, "C", "A");
    net_join(n, "P", "G", "S");
    net_run_for(n, HC_SECONDS(3));
    assert_int_equal(net_messages(n, HC_ASSM_LOOP), 0);
    for (int tries = 0; tries < 100 && net_messages(n, HC_ASSM_LOOP) == 0; tries++)
        net_run_for(n, MOMENT);
    net_run_for(n, MOMENT);
    assert_int_equal(net_messages(n, HC_ASSM_LOOP), 4); /* one to each child */
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(3));
    assert_int_equal(net_messages(n, HC_ASSM_JOIN), 0);
    net_free(n);
}

static void a_packet_that_asks_goes_by_unicast_to_each_child(void **state)
{
    (void)state;
    net *n = with_members("assm", FORK, "PQR");
    net_send_packet(n, "S", "G", (hc_packet){.ttl = 64, .tos = HC_TOS_RELIABLE});
    net_run_for(n, MOMENT);
    assert_int_equal(net_delivered(n), 3);
    assert_int_equal(net_unicasts(n), 6);
    assert_int_equal(net_transmissions(n), 6);
    net_free(n);
}

/* P and Q are members of S's group. R sends to it too, from the far end. */
static net *with_further_source(hc_further_sources way)
{
    net *n = net_new("assm", FORK);
    net_set_param(n, "FurtherSources", way);
    net_join(n, "P", "G", "S");
    net_set_owner(n, "Q", "G", "S");
    net_join(n, "Q", "G", NULL);
    net_set_owner(n, "R", "G", "S");
    net_run_for(n, MOMENT);
    deliveries_of_one(n, "R");
    return n;
}

static void a_further_source_is_unheard_by_default(void **state)
{
    (void)state;
    net *n = with_further_source(HC_SOURCES_SEPARATE);
    assert_int_equal(deliveries_of_one(n, "R"), 0);
    assert_int_equal(deliveries_of_one(n, "S"), 2);
    assert_false(
        hc_node_join(net_station(n, "K")->node, n->now, net_address(n, "G"), HC_NO_ADDRESS));
    net_free(n);
}

static void a_further_source_relays_through_the_owner(void **state)
{
    (void)state;
    net *n = with_further_source(HC_SOURCES_RELAY);
    assert_int_equal(deliveries_of_one(n, "R"), 2);
    assert_int_equal(net_transmissions(n), 4 + 3);
    net_set_owner(n, "J", "G", "S"); /* a source on the tree passes on its own packet */
    net_join(n, "J", "G", NULL);
    assert_int_equal(deliveries_of_one(n, "J"), 3);
    net_free(n);
}

static void a_further_source_gets_a_tree_of_its_own_while_it_sends(void **state)
{
    (void)state;
    net *n = with_further_source(HC_SOURCES_ADD_GROUPS);
    net_reset_counts(n);
    net_stream(n, "R", "G", 80, GAP);
    assert_int_equal(net_delivered(n), 2 * 80);
    assert_int_equal(net_transmissions(n), 3 * 80);
    net_leave(n, "Q", "G", NULL);
    assert_int_equal(deliveries_of_one(n, "R"), 1);
    net_run_for(n, HC_SECONDS(12));
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(5));
    assert_int_equal(net_messages_by(n, "K"), 0);
    net_free(n);
}

static void a_further_source_shares_the_tree(void **state)
{
    (void)state;
    net *n = with_further_source(HC_SOURCES_SHARE_TREE);
    net_join(n, "S", "G", "S");
    assert_int_equal(deliveries_of_one(n, "R"), 3);
    assert_int_equal(net_transmissions(n), 4); /* R, K, J and A, once each for all their echoes */
    assert_int_equal(deliveries_of_one(n, "S"), 3);
    net_reset_counts(n);
    net_send_packet(n, "R", "G", (hc_packet){.ttl = 64, .tos = HC_TOS_RELIABLE, .digest = 1});
    net_run_for(n, MOMENT);
    assert_int_equal(net_delivered(n), 3);
    assert_int_equal(net_unicasts(n), 6);
    net_free(n);
}

static size_t losses_to_a_break(const char *protocol)
{
    net *n = with_members(protocol, "S-A A-P X", "P");
    net_stream(n, "S", "G", 20, HC_MILLISECONDS(100));
    while (net_messages_by(n, "P") < 4)
        net_stream(n, "S", "G", 1, HC_MILLISECONDS(100));
    net_unlink(n, "A-P"); /* just after a refresh */
    net_link(n, "S-X X-P");
    net_reset_counts(n);
    net_stream(n, "S", "G", 20, HC_MILLISECONDS(100));
    size_t losses = 20 - net_delivered(n);
    net_free(n);
    return losses;
}

static void a_triggered_repair_does_not_wait_for_the_refresh(void **state)
{
    (void)state;
    assert_true(losses_to_a_break("assm") >= 7);
    assert_int_equal(losses_to_a_break("assm-triggered"), 1);
}

static void a_source_that_stops_causes_a_few_repairs_and_no_search(void **state)
{
    (void)state;
    net *n = with_members("assm-triggered", FORK, "PQR");
    net_stream(n, "S", "G", 20, GAP);
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 0);
    net_run_for(n, HC_SECONDS(100));
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 3 * 3);
    assert_int_equal(net_routed(n), 0);
    net_free(n);
}

static void two_sources_out_of_step_trigger_nothing(void **state)
{
    (void)state;
    net *n = net_new("assm-triggered", "S-A A-P S-T");
    net_set_param(n, "FurtherSources", HC_SOURCES_RELAY);
    net_set_owner(n, "T", "G", "S");
    net_set_owner(n, "P", "G", "S");
    net_join(n, "P", "G", NULL);
    net_run_for(n, HC_SECONDS(1));
    for (int i = 0; i < 40; i++) {
        net_stream(n, "S", "G", 1, HC_MILLISECONDS(20));
        net_stream(n, "T", "G", 1, HC_MILLISECONDS(480));
    }
    assert_int_equal(net_delivered_to(n, "P"), 80);
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 0);
    net_free(n);
}

static void echoes_on_a_shared_tree_trigger_nothing(void **state)
{
    (void)state;
    net *n = net_new("assm-triggered", "S-A A-B B-C");
    net_set_param(n, "FurtherSources", HC_SOURCES_SHARE_TREE);
    net_join(n, "A", "G", "S");
    net_join(n, "C", "G", "S");
    net_run_for(n, HC_SECONDS(1));
    net_stream(n, "S", "G", 100, GAP);
    assert_int_equal(net_delivered(n), 200);
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 0);
    net_free(n);
}

static void repairs_thin_out_while_a_route_is_stale(void **state)
{
    (void)state;
    net *n = with_members("assm", "S-A A-B B-P", "P");
    net_mislead(n, "A", NULL);
    net_run_for(n, HC_SECONDS(5));
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(20));
    assert_in_range(net_messages(n, HC_ASSM_JOIN), 2 * 18, 2 * 21);
    net_free(n);
}

static void a_repair_counts_when_the_route_goes_first(void **state)
{
    (void)state;
    net *n = with_members("assm", "S-A A-P", "P");
    net_mislead(n, "P", NULL);
    net_run_for(n, HC_SECONDS(3));
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 1);
    net_free(n);
}

static size_t deliveries_in_a_silence(bool bridges)
{
    net *n = net_new("assm-triggered", "S-A A-P S-B B-Q");
    net_set_param(n, "BridgeSilence", bridges);
    net_join(n, "P", "G", "S");
    net_join(n, "Q", "G", "S");
    net_stream(n, "S", "G", 8, GAP);
    net_unlink(n, "A>P");
    net_link(n, "B>P");
    net_reset_counts(n);
    net_stream(n, "S", "G", 4, GAP);
    size_t delivered = net_delivered_to(n, "P");
    net_free(n);
    return delivered;
}

static void other_neighbours_bridge_the_parents_silence(void **state)
{
    (void)state;
    assert_int_equal(deliveries_in_a_silence(false), 0);
    assert_int_equal(deliveries_in_a_silence(true), 3);
}

static void a_route_that_leads_in_a_circle_is_left_to_expire(void **state)
{
    (void)state;
    net *n = net_new("assm", "S-A A-B B-C C-A P-A");
    net_mislead(n, "A", "B");
    net_mislead(n, "B", "C");
    net_mislead(n, "C", "A");
    net_join(n, "P", "G", "S");
    net_run_for(n, HC_MILLISECONDS(3400));
    assert_int_equal(net_messages_by(n, "A"), 1);
    assert_int_equal(net_routed(n), 1);
    net_right(n, "A");
    net_run_for(n, HC_MILLISECONDS(1200));
    net_stream(n, "S", "G", 1, GAP);
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_join_stops_at_the_first_tree_node),
        cmocka_unit_test(a_repairing_join_passes_the_tree),
        cmocka_unit_test(a_repair_passes_a_fresh_tree_but_not_a_fresh_repair),
        cmocka_unit_test(refreshes_merge_and_keep_the_tree),
        cmocka_unit_test(a_prune_cuts_the_branch_at_once_and_silence_in_three_refreshes),
        cmocka_unit_test(a_parent_that_is_still_heard_has_not_moved),
        cmocka_unit_test(a_relay_without_a_route_reports_and_does_not_search),
        cmocka_unit_test(many_groups_of_one_owner_ask_for_one_route),
        cmocka_unit_test(data_is_taken_from_the_parent_only),
        cmocka_unit_test(routes_that_loop_make_neither_joins_nor_data_loop),
        cmocka_unit_test(a_loop_that_comes_back_stops_all_below_it),
        cmocka_unit_test(a_packet_that_asks_goes_by_unicast_to_each_child),
        cmocka_unit_test(a_further_source_is_unheard_by_default),
        cmocka_unit_test(a_further_source_relays_through_the_owner),
        cmocka_unit_test(a_further_source_gets_a_tree_of_its_own_while_it_sends),
        cmocka_unit_test(a_further_source_shares_the_tree),
        cmocka_unit_test(a_triggered_repair_does_not_wait_for_the_refresh),
        cmocka_unit_test(two_sources_out_of_step_trigger_nothing),
        cmocka_unit_test(echoes_on_a_shared_tree_trigger_nothing),
        cmocka_unit_test(repairs_thin_out_while_a_route_is_stale),
        cmocka_unit_test(a_repair_counts_when_the_route_goes_first),
        cmocka_unit_test(other_neighbours_bridge_the_parents_silence),
        cmocka_unit_test(a_route_that_leads_in_a_circle_is_left_to_expire),
        cmocka_unit_test(a_source_that_stops_causes_a_few_repairs_and_no_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
