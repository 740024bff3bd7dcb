/* SPDX-License-Identifier: GPL-2.0-only */
/* hopcast-u's searches, shortcuts and repairs, each with its mechanism on and off. */
#include "harness/net.h"
#include "unicast/hopcast-u/messages.h"

#define GAP HC_MILLISECONDS(250)
#define CHAIN "S-A A-B B-C C-D"

static net *with(const char *links, const char *name, double value)
{
    net *n = net_new("hopcast-u", links);
    if (name)
        net_set_param(n, name, value);
    return n;
}

static void stream(net *n, size_t count)
{
    net_reset_counts(n);
    net_stream(n, "S", "D", count, GAP);
}

static net *settled(net *n)
{
    stream(n, 8);
    assert_int_equal(net_delivered(n), 8);
    return n;
}

static size_t floods(const net *n)
{
    return net_events(n, HC_EVENT_ROUTE_REQUESTED);
}

/* The node's queue stands from now on, and the node sees that at the next two packets. */
static void congest(net *n, const char *name)
{
    net_set_queue_length(n, name, 5);
    stream(n, 2);
}

static void it_is_silent_without_traffic_and_forgets(void **state)
{
    (void)state;
    net *n = with(CHAIN, NULL, 0);
    net_run_for(n, HC_SECONDS(60));
    assert_int_equal(net_message_bytes(n), 0);
    stream(settled(n), 100);
    net_run_for(n, HC_SECONDS(60));
    assert_int_equal(net_message_bytes(n), 0);
    assert_int_equal(net_allocations(n), 0);
    net_free(n);
}

static void the_answer_takes_the_shortest_way_and_not_the_first(void **state)
{
    (void)state;
    net *n = with("S-A A-B B-D S-X X-D", "ReplyWait", 0.03);
    net_set_delay(n, "S-X", HC_MILLISECONDS(20));
    stream(n, 1);
    assert_string_equal(net_last_path(n), "S X D");
    net_free(n);
}

static void of_equal_ways_the_slow_one_wins(void **state)
{
    (void)state;
    size_t slow[2] = {0};
    for (uint64_t i = 0; i < 40; i++) {
        net *n = with("S-A A-D S-F F-D", "SlowFirst", (double)(i % 2));
        net_seed(n, i + 1);
        net_set_speed(n, "F", 20);
        stream(n, 1);
        slow[i % 2] += net_transmissions_by(n, "A");
        net_free(n);
    }
    assert_in_range(slow[0], 4, 16);
    assert_int_equal(slow[1], 20);
}

static void a_thin_flood_is_followed_by_a_full_one(void **state)
{
    (void)state;
    /* X is late, hears the three others relay, and stays out. Only X leads on. */
    net *n = with("S-A S-B S-C S-X A-X B-X C-X X-D", NULL, 0);
    net_set_speed(n, "X", 50);
    stream(n, 1);
    assert_int_equal(net_messages_by(n, "X"), 0);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(floods(n), 2);
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void check_shortcut(const char *links, const char *path, size_t offers)
{
    for (int shortens = 0; shortens <= 1; shortens++) {
        net *n = settled(with(CHAIN " X", "Shorten", shortens));
        net_link(n, links);
        stream(n, 5);
        assert_string_equal(net_last_path(n), shortens ? path : "S A B C D");
        assert_int_equal(net_messages(n, HC_U_OFFER), shortens ? offers : 0);
        assert_int_equal(net_messages(n, HC_U_REQUEST), 0);
        net_free(n);
    }
}

static void a_relay_skips_another_without_a_message(void **state)
{
    (void)state;
    check_shortcut("S-B", "S B C D", 0);
}

static void a_destination_that_has_come_near_says_so(void **state)
{
    (void)state;
    check_shortcut("S-D", "S D", 1);
}

static void a_bystander_offers_two_hops_for_three(void **state)
{
    (void)state;
    check_shortcut("S-X X-C", "S X C D", 1);
}

static void one_overheard_packet_is_no_shortcut(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, "SteadyPackets", 2));
    net_link(n, "S-B");
    stream(n, 1);
    net_unlink(n, "S-B");
    stream(n, 4);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_BROKEN), 0);
    net_free(n);
}

static void an_offer_that_is_not_heard_comes_ever_more_rarely(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, NULL, 0));
    net_link(n, "S>D");
    stream(n, 100);
    assert_int_equal(net_messages(n, HC_U_OFFER), 7); /* after 1, 2, 4 ... 64 packets */
    net_free(n);
}

static void a_neighbour_bridges_a_break_and_the_packet_is_saved(void **state)
{
    (void)state;
    for (int resends = 0; resends <= 1; resends++) {
        net *n = settled(with(CHAIN " A-X X-B", "Resends", resends));
        net_unlink(n, "A-B");
        stream(n, 4);
        assert_int_equal(net_delivered(n), 3 + (size_t)resends);
        assert_string_equal(net_last_path(n), "S A X B C D");
        assert_int_equal(net_messages(n, HC_U_REQUEST), 1);
        assert_int_equal(net_messages(n, HC_U_OFFER), 1);
        assert_int_equal(net_route_length(n, "S", net_address(n, "D")), 5);
        net_free(n);
    }
}

static void the_last_hop_is_mended_from_two_hops_away(void **state)
{
    (void)state;
    for (int reach = 0; reach <= 2; reach += 2) {
        net *n = settled(with(CHAIN " C-X X-D", "NearReach", reach));
        net_unlink(n, "C-D");
        stream(n, 4);
        assert_int_equal(net_delivered(n), 4);
        assert_int_equal(floods(n), reach == 0);
        assert_int_equal(net_messages_by(n, "S"), reach == 0);
        net_free(n);
    }
}

/* Y hears S, whose way leads through A itself. */
static void a_way_that_leads_back_is_not_offered(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN " S-Y Y-A", NULL, 0));
    net_unlink(n, "A-B");
    stream(n, 4);
    assert_int_equal(net_messages(n, HC_U_OFFER), 0);
    assert_true(floods(n) > 0);
    net_free(n);
}

static void a_packet_goes_back_out_of_a_dead_end(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN " S-P P-Q Q-R R-T", NULL, 0));
    net_unlink(n, "B-C");
    net_link(n, "T-D");
    stream(n, 8);
    assert_int_equal(net_delivered(n), 8);
    assert_string_equal(net_last_path(n), "S P Q R T D");
    net_free(n);
}

static void a_link_that_works_one_way_is_shunned(void **state)
{
    (void)state;
    for (int seconds = 0; seconds <= 2; seconds += 2) {
        net *n = with("S-A A-B B-D S>D", "ShunTime", seconds);
        net_set_param(n, "SurveyProbes", 0); /* which would find it too */
        stream(n, 8);
        assert_int_equal(net_delivered(n), seconds ? 8 : 0);
        net_free(n);
    }
}

static void a_node_that_is_alone_asks_as_often_as_at_first(void **state)
{
    (void)state;
    net *alone = with("S D", NULL, 0), *among_others = with("S-A D", NULL, 0);
    stream(alone, 80);
    stream(among_others, 80);
    assert_in_range(floods(alone), 36, 44);
    assert_in_range(floods(among_others), 7, 9);
    net_free(alone);
    net_free(among_others);
}

static void mislead(net *n, const char *from, const char *to)
{
    uint8_t bytes[HC_U_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_u_encode(&(hc_u_message){.type = HC_U_OFFER,
                                .destination = net_address(n, "D"),
                                .to = net_address(n, to),
                                .distance = 0},
                &writer);
    net_inject(n, from, to, bytes, writer.length);
}

static void a_loop_costs_one_packet(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, "Overhear", 0));
    net_link(n, "B-S");
    mislead(n, "S", "B");
    stream(n, 4);
    assert_int_equal(net_dropped(n, HC_DROP_LOOP), 1);
    assert_int_equal(net_delivered(n), 3);
    net_free(n);
}

/* B's frames reach A, and A's next one is lost. */
static void a_neighbour_that_is_heard_meanwhile_keeps_the_route(void **state)
{
    (void)state;
    for (int is_heeded = 0; is_heeded <= 1; is_heeded++) {
        net *n = with("A-B B-D", "HeardTime", 0.3 * is_heeded);
        net_stream(n, "A", "D", 4, GAP);
        net_reset_counts(n);
        net_unlink(n, "A-B");
        net_send(n, "A", "D");
        net_link(n, "A-B");
        net_send(n, "B", "D");
        net_run_for(n, GAP);
        assert_int_equal(net_delivered(n), 2);
        assert_int_equal(net_events(n, HC_EVENT_CONGESTION), is_heeded);
        assert_int_equal(net_messages(n, HC_U_REQUEST), !is_heeded);
        net_free(n);
    }
}

static void a_congested_node_resends_nothing(void **state)
{
    (void)state;
    for (int is_heeded = 0; is_heeded <= 1; is_heeded++) {
        net *n = settled(with(CHAIN " C-X X-D", "CongestionTime", 0.1 * is_heeded));
        congest(n, "C");
        net_unlink(n, "C-D");
        stream(n, 1);
        assert_int_equal(net_dropped(n, HC_DROP_LINK_FAILURE), is_heeded);
        net_free(n);
    }
}

static void a_flood_goes_round_a_congested_node(void **state)
{
    (void)state;
    net *n = settled(with("S-A A-D A-T S-X X-Y Y-T", NULL, 0));
    congest(n, "A");
    net_stream(n, "S", "T", 1, GAP);
    assert_string_equal(net_last_path(n), "S X Y T");
    net_free(n);
}

static void hardly_a_packet_is_lost_while_nodes_jump(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        net *n = net_new_scattered("hopcast-u", 20, 8, seed);
        for (int i = 0; i < 200; i++) {
            if (i % 4 == 0)
                net_move_one(n);
            net_stream(n, "n0", "n1", 1, GAP);
        }
        net_run_for(n, HC_SECONDS(10));
        assert_in_range(net_delivered(n), 195, 200);
        net_free(n);
    }
}

static void a_one_way_link_is_still_shunned_at_the_next_slow_flood(void **state)
{
    (void)state;
    net *n = with("S-A A-B D", NULL, 0);
    stream(n, 20);
    net_link(n, "B-D S>D");
    stream(n, 60);
    assert_int_equal(net_delivered(n), 80);
    net_free(n);
}

static void a_shunned_link_serves_for_want_of_another(void **state)
{
    (void)state;
    net *n = settled(with("S-D", NULL, 0));
    net_unlink(n, "S-D");
    net_stream(n, "S", "D", 1, HC_MILLISECONDS(100));
    net_link(n, "S-D");
    net_reset_counts(n);
    net_stream(n, "D", "S", 1, GAP);
    assert_int_equal(net_delivered_to(n, "S"), 1);
    net_free(n);
}

static void a_congested_node_gives_up_a_neighbour_that_only_talks(void **state)
{
    (void)state;
    net *n = settled(with("S-B B-D S-X X-Y Y-D", NULL, 0));
    congest(n, "S");
    net_unlink(n, "S>B");
    for (int i = 0; i < 40; i++) {
        net_send(n, "B", "D");
        stream(n, 1);
    }
    assert_string_equal(net_last_path(n), "S X Y D");
    net_free(n);
}

static void a_queue_behind_a_broken_link_is_no_reason_to_drop(void **state)
{
    (void)state;
    net *n = settled(with("S-D S-X X-D", "CongestionTime", 0.005));
    net_unlink(n, "S-D");
    net_reset_counts(n);
    net_stream(n, "S", "D", 3, 0);
    net_set_queue_length(n, "S", 3);
    net_stream(n, "X", "D", 3, HC_MILLISECONDS(6));
    net_set_queue_length(n, "S", 0);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 6);
    net_free(n);
}

static void a_repeated_flood_passes_a_congested_node(void **state)
{
    (void)state;
    net *n = settled(with("S-A A-D A-T", NULL, 0));
    congest(n, "A");
    net_stream(n, "S", "T", 1, HC_SECONDS(1));
    assert_int_equal(net_delivered_to(n, "T"), 1);
    net_free(n);
}

static void packets_from_a_dead_end_may_take_their_old_links_again(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN " B-X", NULL, 0));
    net_unlink(n, "C-D");
    stream(n, 12);
    net_unlink(n, "B-C");
    net_link(n, "C-S X-D");
    net_run_for(n, HC_SECONDS(10));
    assert_in_range(net_delivered(n), 11, 12);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_silent_without_traffic_and_forgets),
        cmocka_unit_test(the_answer_takes_the_shortest_way_and_not_the_first),
        cmocka_unit_test(of_equal_ways_the_slow_one_wins),
        cmocka_unit_test(a_thin_flood_is_followed_by_a_full_one),
        cmocka_unit_test(a_relay_skips_another_without_a_message),
        cmocka_unit_test(a_destination_that_has_come_near_says_so),
        cmocka_unit_test(a_bystander_offers_two_hops_for_three),
        cmocka_unit_test(one_overheard_packet_is_no_shortcut),
        cmocka_unit_test(an_offer_that_is_not_heard_comes_ever_more_rarely),
        cmocka_unit_test(a_neighbour_bridges_a_break_and_the_packet_is_saved),
        cmocka_unit_test(the_last_hop_is_mended_from_two_hops_away),
        cmocka_unit_test(a_way_that_leads_back_is_not_offered),
        cmocka_unit_test(a_packet_goes_back_out_of_a_dead_end),
        cmocka_unit_test(a_link_that_works_one_way_is_shunned),
        cmocka_unit_test(a_node_that_is_alone_asks_as_often_as_at_first),
        cmocka_unit_test(a_loop_costs_one_packet),
        cmocka_unit_test(a_neighbour_that_is_heard_meanwhile_keeps_the_route),
        cmocka_unit_test(a_congested_node_resends_nothing),
        cmocka_unit_test(a_flood_goes_round_a_congested_node),
        cmocka_unit_test(hardly_a_packet_is_lost_while_nodes_jump),
        cmocka_unit_test(a_one_way_link_is_still_shunned_at_the_next_slow_flood),
        cmocka_unit_test(a_shunned_link_serves_for_want_of_another),
        cmocka_unit_test(a_congested_node_gives_up_a_neighbour_that_only_talks),
        cmocka_unit_test(a_queue_behind_a_broken_link_is_no_reason_to_drop),
        cmocka_unit_test(a_repeated_flood_passes_a_congested_node),
        cmocka_unit_test(packets_from_a_dead_end_may_take_their_old_links_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
