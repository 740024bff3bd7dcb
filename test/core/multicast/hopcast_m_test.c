/* SPDX-License-Identifier: GPL-2.0-only */
/* hopcast-m's floods, leases and asks, each with its mechanism on and off. */
#include "harness/net.h"
#include "multicast/hopcast-m/messages.h"
#include "multicast/hopcast-m/numbers.h"

#define GAP HC_MILLISECONDS(250)
#define CHAIN "S-A A-B B-D"

/* D is a member. After the first two floods there are none, so that they mend nothing. */
static net *with(const char *links, const char *name, double value)
{
    net *n = net_new("hopcast-m", links);
    net_set_param(n, "FirstFloodInterval", 3600);
    net_set_param(n, "FloodInterval", 3600);
    if (name)
        net_set_param(n, name, value);
    net_join(n, "D", "G", NULL);
    return n;
}

static void stream(net *n, size_t count)
{
    net_reset_counts(n);
    net_stream(n, "S", "G", count, GAP);
}

static net *settled(net *n)
{
    stream(n, 8);
    assert_int_equal(net_delivered_to(n, "D"), 8);
    return n;
}

/* The next packet does not cross these links. */
static void lose_one(net *n, const char *links, hc_time gap)
{
    net_unlink(n, links);
    net_stream(n, "S", "G", 1, gap);
    net_link(n, links);
}

static void it_is_silent_before_and_after_a_stream(void **state)
{
    (void)state;
    net *n = with(CHAIN, NULL, 0);
    net_run_for(n, HC_SECONDS(60));
    assert_int_equal(net_message_bytes(n), 0);
    net_run_for(settled(n), HC_SECONDS(4));
    assert_int_equal(net_messages(n, HC_M_ASK), 0);
    assert_int_equal(net_messages(n, HC_M_PULSE), 3 * 3);
    net_reset_counts(n);
    net_join(n, "A", "G", NULL);
    net_run_for(n, HC_SECONDS(60));
    assert_int_equal(net_message_bytes(n) + net_transmissions(n), 0);
    net_free(n);
}

static void rare_packets_are_flooded_and_build_nothing(void **state)
{
    (void)state;
    net *n = with(CHAIN " A-Y", NULL, 0);
    net_stream(n, "S", "G", 5, HC_SECONDS(4));
    assert_int_equal(net_delivered(n), 5);
    assert_int_equal(net_transmissions(n), 5 * 5);
    assert_int_equal(net_message_bytes(n), 0);
    net_free(n);
}

static void floods_thin_out_to_one_in_seven_seconds(void **state)
{
    (void)state;
    net *n = net_new("hopcast-m", CHAIN " A-Y");
    stream(n, 32);
    assert_int_equal(net_transmissions_by(n, "Y"), 5);
    stream(n, 400);
    assert_in_range(net_transmissions_by(n, "Y"), 13, 15);
    net_free(n);
}

static void a_burst_waits_for_the_first_forwarders(void **state)
{
    (void)state;
    net *n = with(CHAIN, NULL, 0);
    net_stream(n, "S", "G", 50, HC_MILLISECONDS(1));
    net_run_for(n, GAP);
    assert_int_equal(net_delivered(n), 50);
    assert_int_equal(net_overtaken(n), 0);
    net_free(n);
}

static void only_the_last_forwarder_is_kept_by_messages(void **state)
{
    (void)state;
    for (int piggybacks = 0; piggybacks <= 1; piggybacks++) {
        net *n = settled(with(CHAIN " A-Y", "Piggyback", piggybacks));
        stream(n, 200);
        assert_int_equal(net_transmissions(n), 3 * 200);
        assert_in_range(net_messages_by(n, "D"), 15, 25);
        assert_in_range(net_messages_by(n, "B"), piggybacks ? 0 : 15, piggybacks ? 0 : 25);
        net_free(n);
    }
}

static void one_keep_speaks_for_all_who_hear_it(void **state)
{
    (void)state;
    net *n = with("S-A A-D A-E D-E", NULL, 0);
    net_join(n, "E", "G", NULL);
    stream(settled(n), 200);
    assert_in_range(net_messages(n, HC_M_KEEP), 15, 27);
    net_free(n);
}

static void a_forwarder_goes_when_another_does_its_work(void **state)
{
    (void)state;
    for (int thins = 0; thins <= 1; thins++) {
        net *n = with("S-A A-D S-B B-E", "Thin", thins);
        net_join(n, "E", "G", NULL);
        net_link(settled(n), "B-D");
        stream(n, 60);
        stream(n, 20);
        assert_int_equal(net_delivered(n), 40);
        assert_int_equal(net_transmissions_by(n, "A"), thins ? 0 : 20);
        net_free(n);
    }
}

static void a_branch_withers_after_its_member_has_left(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, NULL, 0));
    net_leave(n, "D", "G", NULL);
    stream(n, 40);
    stream(n, 10);
    assert_int_equal(net_transmissions(n), 10);
    net_free(n);
}

static void a_bystander_mends_a_break_from_what_it_overheard(void **state)
{
    (void)state;
    for (int searches = 0; searches <= 1; searches++) {
        net *n = settled(with(CHAIN " A-X", "Search", searches));
        net_unlink(n, "A-B");
        net_link(n, "X-B");
        stream(n, 8);
        assert_int_equal(net_delivered(n), searches ? 8 : 0);
        assert_int_equal(net_messages(n, HC_M_ASK), searches);
        assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 0);
        net_free(n);
    }
}

static void a_member_far_from_the_tree_searches_everywhere(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN " S-P P-Q Q-R R-T", NULL, 0));
    net_unlink(n, "B-D");
    net_link(n, "T-D");
    stream(n, 16);
    assert_int_equal(net_events(n, HC_EVENT_MEMBER_REPAIR), 1);
    assert_int_equal(net_delivered(n), 16);
    assert_string_equal(net_last_path(n), "S P Q R T D");
    net_free(n);
}

static void members_that_are_cut_off_share_their_searches(void **state)
{
    (void)state;
    net *n = with("S-A A-D A-E A-F", NULL, 0);
    net_join(n, "E", "G", NULL);
    net_join(n, "F", "G", NULL);
    net_unlink(settled(n), "S-A");
    stream(n, 12);
    stream(n, 80);
    assert_in_range(net_events(n, HC_EVENT_MEMBER_REPAIR), 9, 13);
    net_free(n);
}

static void a_skipped_packet_is_fetched(void **state)
{
    (void)state;
    for (int fills = 0; fills <= 1; fills++) {
        net *n = settled(with(CHAIN, "FillGaps", fills));
        net_reset_counts(n);
        lose_one(n, "A-B", HC_MILLISECONDS(20));
        net_stream(n, "S", "G", 2, GAP);
        assert_int_equal(net_delivered(n), 2 + (size_t)fills);
        assert_int_equal(net_messages(n, HC_M_ASK), fills);
        net_free(n);
    }
}

static void a_pulse_shows_that_the_last_packet_was_lost(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, "Search", 0));
    net_reset_counts(n);
    lose_one(n, "B-D", HC_MILLISECONDS(50));
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void a_new_member_gets_the_next_packet_and_no_earlier_one(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN " A-X X-E", NULL, 0));
    stream(n, 8);
    net_stream(n, "S", "G", 1, HC_MILLISECONDS(20));
    net_join(n, "E", "G", NULL);
    net_run_for(n, GAP);
    assert_int_equal(net_delivered_to(n, "E"), 0);
    net_stream(n, "S", "G", 4, GAP);
    assert_int_equal(net_delivered_to(n, "E"), 4);
    net_free(n);
}

static void congestion_upstream_puts_asks_off(void **state)
{
    (void)state;
    for (int is_heeded = 0; is_heeded <= 1; is_heeded++) {
        net *n = settled(with(CHAIN, "CongestionTime", 0.05 * is_heeded));
        net_set_queue_length(n, "S", 5);
        stream(n, 4);
        lose_one(n, "B-D", HC_MILLISECONDS(20));
        net_stream(n, "S", "G", 8, GAP);
        assert_int_equal(net_messages(n, HC_M_ASK), !is_heeded);
        net_set_queue_length(n, "S", 0);
        net_stream(n, "S", "G", 8, GAP);
        assert_int_equal(net_delivered(n), 21);
        net_free(n);
    }
}

static void a_feeder_that_cannot_hear_is_passed_over(void **state)
{
    (void)state;
    net *n = with("S-A A>D S-P P-Q Q-D", NULL, 0);
    stream(n, 100);
    assert_int_equal(net_delivered(n), 100);
    stream(n, 100);
    assert_int_equal(net_messages(n, HC_M_ASK), 0);
    net_free(n);
}

static void a_source_that_restarts_is_followed(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        net *n = with(CHAIN, NULL, 0);
        net_seed(n, seed);
        net_reboot(settled(n), "S");
        stream(n, 8);
        assert_int_equal(net_delivered(n), 8);
        net_free(n);
    }
}

static void an_old_repair_is_not_delivered_twice(void **state)
{
    (void)state;
    net *n = with("S-A A-D A-E", NULL, 0);
    net_join(n, "E", "G", NULL);
    stream(settled(n), 1);
    lose_one(n, "A-E", GAP);
    net_stream(n, "S", "G", 2, GAP);
    assert_int_equal(net_delivered(n), 8);
    assert_int_equal(net_duplicates(n), 0);
    net_free(n);
}

static void fragments_leave_a_relay_together(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, NULL, 0));
    net_reset_counts(n);
    net_send_packet(n, "S", "G",
                    (hc_packet){.ttl = 64, .identification = 900, .has_more_fragments = true});
    net_run_for(n, HC_MILLISECONDS(20));
    assert_int_equal(net_transmissions_by(n, "A"), 0);
    net_send_packet(n, "S", "G",
                    (hc_packet){.ttl = 64, .identification = 900, .fragment_offset = 1480});
    net_run_for(n, HC_MILLISECONDS(20));
    assert_int_equal(net_delivered(n), 2);
    assert_int_equal(net_overtaken(n), 0);
    net_free(n);
}

static void a_member_that_joins_far_from_the_tree_misses_nothing(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN " S-P P-Q Q-R R-T T-E", NULL, 0));
    net_stream(n, "S", "G", 20, HC_MILLISECONDS(50));
    net_join(n, "E", "G", NULL);
    net_stream(n, "S", "G", 60, HC_MILLISECONDS(50));
    assert_int_equal(net_delivered_to(n, "E"), 60);
    net_free(n);
}

static void a_gap_in_a_burst_is_filled_whole(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, NULL, 0));
    net_run_for(n, HC_SECONDS(2));
    net_reset_counts(n);
    for (int i = 0; i < 10; i++)
        lose_one(n, "S-A", HC_MILLISECONDS(2));
    net_stream(n, "S", "G", 1, HC_SECONDS(2));
    assert_int_equal(net_delivered(n), 11);
    net_free(n);
}

/* D can fetch no packet with a TTL of 3, and is still asking when the next gap opens. */
static void a_later_gap_has_its_own_asks(void **state)
{
    (void)state;
    net *n = settled(with("S-A A-B B-C C-D", "Search", 0));
    net_reset_counts(n);
    net_send_with_ttl(n, "S", "G", 3);
    net_stream(n, "S", "G", 3, HC_MILLISECONDS(200));
    lose_one(n, "C-D", HC_MILLISECONDS(50));
    net_stream(n, "S", "G", 8, GAP);
    assert_int_equal(net_delivered(n), 12);
    net_free(n);
}

static void a_lease_runs_out_where_the_ttl_does(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, "FloodInterval", 8));
    for (int i = 0; i < 300; i++) {
        if (i == 200)
            net_reset_counts(n);
        net_send_with_ttl(n, "S", "G", 2);
        net_run_for(n, i % 10 == 0 ? HC_SECONDS(1) : GAP);
    }
    assert_in_range(net_transmissions_by(n, "A"), 4, 6); /* the floods */
    assert_int_equal(net_messages_by(n, "D"), 0);
    net_free(n);
}

static void a_flood_that_came_the_long_way_first_still_goes_on(void **state)
{
    (void)state;
    net *n = with("S-A A-C S-P P-Q Q-C C-D", NULL, 0);
    net_set_delay(n, "S-A", HC_MILLISECONDS(50));
    net_send_with_ttl(n, "S", "G", 3);
    net_run_for(n, GAP);
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

/* X has heard the old stream end, and nothing of the new one. */
static void the_end_of_a_former_stream_ends_no_new_one(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        net *n = with(CHAIN " B-X", NULL, 0);
        net_seed(n, seed);
        net_run_for(settled(n), HC_SECONDS(4));
        net_unlink(n, "B-X");
        net_reboot(n, "S");
        net_link(settled(n), "X-D");
        lose_one(n, "B-D", 2 * GAP);
        net_stream(n, "S", "G", 8, GAP);
        assert_int_equal(net_delivered(n), 17);
        net_free(n);
    }
}

static void a_search_passes_a_node_that_knows_nothing_of_the_stream(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN " A-X Y", NULL, 0));
    net_unlink(n, "B-D");
    net_link(n, "X-Y Y-D");
    stream(n, 8);
    assert_int_equal(net_delivered(n), 8);
    net_free(n);
}

static void the_largest_datagram_arrives_whole(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, "FillGaps", 0));
    net_reset_counts(n);
    for (uint16_t i = 0; i < 45; i++) {
        hc_packet fragment = {.ttl = 64, .identification = 900, .has_more_fragments = i < 44};
        fragment.fragment_offset = (uint16_t)(1448 * i);
        net_send_packet(n, "S", "G", fragment);
        net_run_for(n, HC_MILLISECONDS(2));
    }
    net_run_for(n, GAP);
    assert_int_equal(net_delivered(n), 45);
    net_free(n);
}

/* Fragments `from` to before `to`, of a datagram that has MANY. */
#define MANY 120
static void send_fragments(net *n, uint16_t from, uint16_t to)
{
    for (uint16_t i = from; i < to; i++) {
        hc_packet fragment = {.ttl = 64, .identification = 900, .has_more_fragments = i + 1 < MANY};
        fragment.fragment_offset = (uint16_t)(528 * i);
        net_send_packet(n, "S", "G", fragment);
        net_run_for(n, HC_MILLISECONDS(3));
    }
}

static void a_relay_is_silent_until_the_last_of_many_fragments(void **state)
{
    (void)state;
    net *n = settled(with(CHAIN, NULL, 0));
    net_reset_counts(n);
    send_fragments(n, 0, MANY - 1);
    assert_int_equal(net_transmissions_by(n, "A") + net_messages_by(n, "A"), 0);
    send_fragments(n, MANY - 1, MANY);
    net_run_for(n, GAP);
    assert_int_equal(net_delivered(n), MANY);
    assert_int_equal(net_overtaken(n), 0);
    net_free(n);
}

/* The burst takes 0.36 s. A long pause before it makes the source promise a long one after it. */
static void an_early_fragment_is_fetched_after_the_last_if_there_is_room(void **state)
{
    (void)state;
    for (int has_room = 0; has_room <= 1; has_room++) {
        net *n = settled(with("S-D", NULL, 0));
        net_run_for(n, has_room ? HC_MILLISECONDS(2600) : 0);
        net_reset_counts(n);
        send_fragments(n, 0, 2);
        net_unlink(n, "S-D");
        send_fragments(n, 2, 3);
        net_link(n, "S-D");
        send_fragments(n, 3, MANY);
        assert_int_equal(net_messages(n, HC_M_ASK), 0);
        net_run_for(n, HC_MILLISECONDS(200));
        assert_int_equal(net_messages(n, HC_M_ASK) > 0, has_room);
        assert_int_equal(net_delivered(n), MANY - !has_room);
        net_free(n);
    }
}

static void numbers_age_across_masks_and_fall_out(void **state)
{
    (void)state;
    for (uint32_t steps = 0; steps <= HC_M_PLACES; steps++) {
        hc_m_numbers numbers = {0};
        hc_m_numbers_add(&numbers, 0);
        hc_m_numbers_add(&numbers, 31);
        hc_m_numbers_age(&numbers, steps);
        for (uint32_t place = 0; place < HC_M_PLACES; place++)
            assert_int_equal(hc_m_numbers_have(&numbers, place),
                             place == steps || place == steps + 31);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_silent_before_and_after_a_stream),
        cmocka_unit_test(rare_packets_are_flooded_and_build_nothing),
        cmocka_unit_test(floods_thin_out_to_one_in_seven_seconds),
        cmocka_unit_test(a_burst_waits_for_the_first_forwarders),
        cmocka_unit_test(only_the_last_forwarder_is_kept_by_messages),
        cmocka_unit_test(one_keep_speaks_for_all_who_hear_it),
        cmocka_unit_test(a_forwarder_goes_when_another_does_its_work),
        cmocka_unit_test(a_branch_withers_after_its_member_has_left),
        cmocka_unit_test(a_bystander_mends_a_break_from_what_it_overheard),
        cmocka_unit_test(a_member_far_from_the_tree_searches_everywhere),
        cmocka_unit_test(members_that_are_cut_off_share_their_searches),
        cmocka_unit_test(a_skipped_packet_is_fetched),
        cmocka_unit_test(a_pulse_shows_that_the_last_packet_was_lost),
        cmocka_unit_test(a_new_member_gets_the_next_packet_and_no_earlier_one),
        cmocka_unit_test(congestion_upstream_puts_asks_off),
        cmocka_unit_test(a_feeder_that_cannot_hear_is_passed_over),
        cmocka_unit_test(a_source_that_restarts_is_followed),
        cmocka_unit_test(an_old_repair_is_not_delivered_twice),
        cmocka_unit_test(fragments_leave_a_relay_together),
        cmocka_unit_test(a_member_that_joins_far_from_the_tree_misses_nothing),
        cmocka_unit_test(a_gap_in_a_burst_is_filled_whole),
        cmocka_unit_test(a_later_gap_has_its_own_asks),
        cmocka_unit_test(a_lease_runs_out_where_the_ttl_does),
        cmocka_unit_test(a_flood_that_came_the_long_way_first_still_goes_on),
        cmocka_unit_test(the_end_of_a_former_stream_ends_no_new_one),
        cmocka_unit_test(a_search_passes_a_node_that_knows_nothing_of_the_stream),
        cmocka_unit_test(the_largest_datagram_arrives_whole),
        cmocka_unit_test(a_relay_is_silent_until_the_last_of_many_fragments),
        cmocka_unit_test(an_early_fragment_is_fetched_after_the_last_if_there_is_room),
        cmocka_unit_test(numbers_age_across_masks_and_fall_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
