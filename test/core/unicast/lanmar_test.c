/* SPDX-License-Identifier: GPL-2.0-only */
#include "harness/net.h"

#include "mechanisms/table-driven/proactive.h"
#include "unicast/lanmar/messages.h"

#include <stdio.h>
#include <string.h>

/* Nodes are numbered from 10.0.0.1 in the order in which they are first named. */
#define SUBNET 0x0a000000

/* A landmark is a member that has no route to one. */
static bool is_landmark(const net *n, const char *name)
{
    return net_route_length(n, name, SUBNET) == 0;
}

static void assert_landmark(const net *n, const char *members, const char *expected)
{
    char found[64] = "";
    for (const char *m = members; *m; m++)
        if (is_landmark(n, (char[]){*m, 0}))
            strncat(found, m, 1);
    assert_string_equal(found, expected);
}

/* Who claims the role first is a matter of chance. This is a network in which it was L. */
static net *led_by_l(const char *protocol, const char *links, const char *name, double value)
{
    for (uint64_t seed = 1; seed < 100; seed++) {
        net *n = net_new(protocol, links);
        net_seed(n, seed);
        net_set_param(n, name, value);
        net_run_for(n, HC_SECONDS(20));
        if (is_landmark(n, "L"))
            return n;
        net_free(n);
    }
    fail_msg("L never became the landmark");
    return NULL;
}

static void the_member_with_most_members_in_scope_wins(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A-B B-C C-D D-E");
    net_set_param(n, "Hysteresis", 1);
    net_run_for(n, HC_SECONDS(30));
    assert_landmark(n, "ABCDE", "C");
    assert_int_equal(net_route_length(n, "E", SUBNET), 2);
    net_free(n);
}

static void when_two_halves_meet_one_landmark_gives_way(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A B");
    net_run_for(n, HC_SECONDS(30));
    assert_landmark(n, "AB", "AB");
    net_link(n, "A-B");
    net_run_for(n, HC_SECONDS(30));
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(60));
    assert_int_equal(net_route_length(n, "A", SUBNET) + net_route_length(n, "B", SUBNET), 1);
    assert_int_equal(net_events(n, HC_EVENT_LANDMARK_ELECTED), 0);
    net_free(n);
}

static void offer(net *n, const char *from, const char *landmark, hc_advert advert)
{
    uint8_t bytes[16] = {HC_MESSAGE_LANDMARKS, 1};
    hc_writer writer = HC_WRITER(bytes);
    writer.length = 4;
    hc_write_u32(&writer, net_address(n, landmark));
    hc_write_u32(&writer, HC_NO_ADDRESS);
    hc_write_u8(&writer, advert.distance);
    hc_write_u8(&writer, advert.weight);
    hc_write_u16(&writer, advert.sequence);
    net_inject(n, from, "A", bytes, sizeof bytes);
}

#define ADVERT(d, s, w) ((hc_advert){.distance = (d), .sequence = (s), .weight = (w)})

static void assert_offer(net *n, const char *from, const char *landmark, hc_advert advert,
                         uint32_t expected_length)
{
    offer(n, from, landmark, advert);
    assert_int_equal(net_route_length(n, "A", SUBNET), expected_length);
}

static void the_distance_vector_follows_section_6_3_2(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A B C L");
    assert_offer(n, "B", "L", ADVERT(HC_UNREACHABLE, 65533, 9), 0);
    assert_offer(n, "B", "L", ADVERT(5, 65534, 9), 6);
    assert_offer(n, "C", "L", ADVERT(6, 65534, 9), 6);
    assert_offer(n, "C", "L", ADVERT(1, 65532, 9), 6);
    assert_offer(n, "C", "L", ADVERT(3, 65534, 9), 4);
    assert_offer(n, "B", "L", ADVERT(7, 0, 9), 8);
    assert_offer(n, "C", "L", ADVERT(HC_UNREACHABLE, 1, 9), 8);
    assert_offer(n, "B", "L", ADVERT(HC_UNREACHABLE, 1, 9), 0);
    assert_offer(n, "C", "L", ADVERT(2, 0, 9), 0);
    assert_offer(n, "C", "L", ADVERT(2, 2, 9), 3);
    net_free(n);
}

static void a_contest_goes_by_weight_then_address_and_not_by_old_news(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A B K L M");
    assert_offer(n, "B", "L", ADVERT(1, 10, 9), 2);
    assert_offer(n, "B", "K", ADVERT(2, 10, 8), 2);
    assert_offer(n, "B", "M", ADVERT(3, 10, 9), 2);
    assert_offer(n, "B", "K", ADVERT(4, 12, 9), 5);
    assert_offer(n, "B", "K", ADVERT(4, 14, 3), 5);
    assert_offer(n, "B", "L", ADVERT(1, 10, 9), 5);
    assert_offer(n, "B", "L", ADVERT(1, 12, 9), 2);

    assert_offer(n, "B", "K", ADVERT(4, 16, 20), 5);
    net_run_for(n, HC_SECONDS(150));
    assert_offer(n, "B", "L", ADVERT(1, 12, 9), 0);
    assert_offer(n, "B", "L", ADVERT(1, 40000, 9), 2);
    net_free(n);
}

/* A is not linked to B, so its packet fails. */
static void after_a_break_only_a_newer_number_or_another_landmark_is_taken(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A B C K L");
    assert_offer(n, "B", "L", ADVERT(1, 10, 9), 2);
    net_stream(n, "A", "K", 1, HC_MILLISECONDS(21));
    assert_offer(n, "C", "L", ADVERT(1, 10, 9), 0);
    assert_offer(n, "C", "K", ADVERT(4, 10, 2), 5);
    net_free(n);
}

static void a_landmark_that_has_timed_out_is_not_learnt_back(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A B L");
    net_set_param(n, "ElectionThreshold", 5);
    assert_offer(n, "B", "L", ADVERT(1, 10, 9), 2);
    net_run_for(n, HC_SECONDS(30));
    assert_offer(n, "B", "L", ADVERT(1, 10, 9), 0);
    assert_offer(n, "B", "L", ADVERT(1, 12, 9), 2);
    net_free(n);
}

static void a_member_claims_the_role_once_the_landmark_has_been_silent(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A B L");
    net_set_param(n, "StartupTime", 0);
    offer(n, "B", "L", ADVERT(0, 10, 9));
    net_run_for(n, HC_MILLISECONDS(5900));
    assert_int_equal(net_events(n, HC_EVENT_LANDMARK_ELECTED), 2); /* B and L, who are alone */
    net_run_for(n, HC_MILLISECONDS(2400));
    assert_int_equal(net_events(n, HC_EVENT_LANDMARK_ELECTED), 3);
    net_free(n);
}

static void a_landmark_goes_on_from_a_higher_number_of_its_own(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        net *n = net_new("lanmar", "A-B B-C C-D D-E");
        net_seed(n, seed);
        net_set_param(n, "PrefixLength", 32);
        net_set_param(n, "HoldIntervals", 100);
        net_run_for(n, HC_SECONDS(20));
        net_reboot(n, "A");
        net_unlink(n, "A-B");
        net_link(n, "A-C");
        net_run_for(n, HC_SECONDS(15));
        assert_int_equal(net_route_length(n, "E", net_address(n, "A")), 3);
        net_free(n);
    }
}

static void the_weight_counts_only_the_nodes_own_group(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A-B B-C C-W C-X C-Y C-Z");
    net_set_param(n, "PrefixLength", 30);
    net_set_param(n, "ElectionThreshold", 3);
    net_run_for(n, HC_SECONDS(20));
    assert_int_equal(net_route_length(n, "W", SUBNET), 0);
    assert_true(net_route_length(n, "A", SUBNET + 4) > 0);
    net_free(n);
}

static void a_drifter_is_forgotten_with_the_neighbour_that_leads_to_it(void **state)
{
    (void)state;
    const uint8_t update[] = {3, 0, 1, 0, 10, 0, 0, 3, 10, 0, 0, 1, 4, 0, 2};
    net *n = net_new("lanmar", "A B D");
    net_inject(n, "B", "A", update, sizeof update);
    assert_int_equal(net_route_length(n, "A", net_address(n, "D")), 5);
    net_stream(n, "A", "B", 1, HC_MILLISECONDS(21));
    assert_int_equal(net_route_length(n, "A", net_address(n, "D")), 0);
    net_free(n);
}

/* L ends up with three members in its scope, and B with all that have been linked. */
static void a_challenger_needs_more_than_twice_the_weight(void **state)
{
    (void)state;
    net *n = led_by_l("lanmar", "L-A B C D E F", "ElectionThreshold", 1);
    net_link(n, "A-B");
    net_run_for(n, HC_SECONDS(20));
    net_link(n, "B-C");
    net_run_for(n, HC_SECONDS(20));
    net_link(n, "C-D C-E");
    net_run_for(n, HC_SECONDS(40));
    assert_landmark(n, "LABCDE", "L");
    net_link(n, "C-F");
    net_run_for(n, HC_SECONDS(40));
    assert_landmark(n, "LABCDEF", "B");
    net_free(n);
}

static void a_landmark_at_the_threshold_resigns(void **state)
{
    (void)state;
    net *n = net_new("lanmar", "A-B B-C");
    net_set_param(n, "ElectionThreshold", 2);
    net_run_for(n, HC_SECONDS(20));
    assert_int_equal(net_route_count(n), 6 + 2);
    net_unlink(n, "B-C");
    net_run_for(n, HC_SECONDS(30));
    assert_int_equal(net_route_count(n), 2);
    net_free(n);
}

static void a_lost_landmark_is_replaced(void **state)
{
    (void)state;
    const char *protocols[] = {"lanmar", "dfr"};
    for (size_t i = 0; i < 2; i++) {
        net *n = led_by_l(protocols[i], "L-B B-C L-C B-W C-W W-X X-Y Y-S", "PrefixLength", 30);
        assert_landmark(n, "LBC", "L");
        net_unlink(n, "L-B L-C");
        net_run_for(n, HC_SECONDS(25));
        assert_int_equal(net_route_length(n, "S", SUBNET), 4);
        assert_int_equal(net_route_length(n, "B", SUBNET) + net_route_length(n, "C", SUBNET), 1);
        net_stream(n, "S", "C", 1, HC_SECONDS(1));
        assert_int_equal(net_delivered(n), 1);
        net_free(n);
    }
}

static void a_broken_link_starts_no_election(void **state)
{
    (void)state;
    net *n = led_by_l("lanmar", "L-B B-C L-C", "Hysteresis", 2);
    net_reset_counts(n);
    for (int i = 0; i < 20; i++) {
        net_unlink(n, "L-C");
        net_stream(n, "C", "L", 1, HC_MILLISECONDS(25));
        net_link(n, "L-C");
        net_run_for(n, HC_SECONDS(5));
    }
    assert_int_equal(net_dropped(n, HC_DROP_LINK_FAILURE), 20);
    assert_int_equal(net_events(n, HC_EVENT_LANDMARK_ELECTED), 0);
    assert_landmark(n, "LBC", "L");
    net_free(n);
}

static void a_packet_turns_off_before_the_landmark(void **state)
{
    (void)state;
    net *n = led_by_l("lanmar", "L-A A-D A-W W-X X-Y Y-S", "PrefixLength", 30);
    assert_int_equal(net_route_length(n, "S", net_address(n, "X")), 2);
    assert_int_equal(net_route_length(n, "S", net_address(n, "A")), 0);
    net_stream(n, "S", "D", 1, HC_SECONDS(1));
    assert_string_equal(net_last_path(n), "S Y X W A D");
    net_free(n);
}

static void a_drifter_stays_reachable(void **state)
{
    (void)state;
    const char *protocols[] = {"lanmar", "dfr"};
    for (size_t i = 0; i < 2; i++) {
        net *n =
            led_by_l(protocols[i], "L-A L-D L-P P-Q Q-R R-T L-X X-Y Y-S Q-Z", "PrefixLength", 30);
        net_unlink(n, "L-D");
        net_link(n, "T-D");
        net_run_for(n, HC_SECONDS(40));
        net_stream(n, "S", "D", 20, HC_SECONDS(1));
        assert_int_equal(net_delivered(n), 20);
        assert_string_equal(net_last_path(n), "S Y X L P Q R T D");
        assert_int_equal(net_route_length(n, "L", net_address(n, "D")), 5);
        assert_int_equal(net_route_length(n, "Z", net_address(n, "D")), 0);
        assert_int_equal(net_route_length(n, "X", net_address(n, "D")), 0);

        net_unlink(n, "T-D");
        net_link(n, "L-D");
        net_run_for(n, HC_SECONDS(30));
        assert_int_equal(net_route_length(n, "Q", net_address(n, "D")), 0);
        net_free(n);
    }
}

static net *chain(size_t length, double prefix_length, double scope)
{
    net *n = net_new("lanmar", "");
    for (size_t i = 1; i < length; i++) {
        char link[64];
        snprintf(link, sizeof link, "n%zu-n%zu", i - 1, i);
        net_link(n, link);
    }
    net_set_param(n, "PrefixLength", prefix_length);
    net_set_param(n, "Scope", scope);

    net_run_for(n, HC_SECONDS(150));
    return n;
}

static void a_table_has_the_scope_and_a_route_for_each_group(void **state)
{
    (void)state;
    for (size_t length = 15; length <= 63; length = 2 * length + 1) {
        net *n = chain(length, 30, 3);
        size_t groups = (length + 1) / 4;
        assert_int_equal(net_route_count(n), (6 * length - 12) + (length * groups - groups));
        net_free(n);
    }
}

static void more_entries_than_fit_a_message_all_arrive(void **state)
{
    (void)state;
    net *n = net_new_scattered("lanmar", 128, 12, 1);
    net_set_param(n, "PrefixLength", 32);
    net_set_param(n, "Scope", 1);
    net_run_for(n, HC_SECONDS(9));
    for (size_t i = 1; i < 128; i++)
        assert_true(net_route_length(n, "n0", net_address(n, net_name(n, i))) > 0);
    assert_int_equal(net_events(n, HC_EVENT_TABLE_OVERFLOW), 0);
    net_free(n);
}

static void one_landmark_is_left_after_any_stir(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        net *n = net_new_scattered("lanmar", 40, 7, seed);
        for (int i = 0; i < 30; i++) {
            net_move_one(n);
            net_reboot(n, net_name(n, net_random(n, 40)));
            net_run_for(n, HC_SECONDS(1));
        }
        net_run_for(n, HC_SECONDS(80));
        net_reset_counts(n);
        size_t landmarks = 0;
        for (size_t i = 0; i < 40; i++) {
            landmarks += net_route_length(n, net_name(n, i), SUBNET) == 0;
            net_stream(n, net_name(n, (i + 20) % 40), net_name(n, i), 1, HC_MILLISECONDS(500));
        }
        assert_int_equal(landmarks, 1);
        assert_int_equal(net_events(n, HC_EVENT_LANDMARK_ELECTED), 0);
        assert_int_equal(net_delivered(n), 40);
        net_free(n);
    }
}

static void a_cut_update_changes_nothing(void **state)
{
    (void)state;
    const uint8_t whole[] = {3, 1, 0, 0, 10, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 2};
    net *n = net_new("lanmar", "A B");
    for (size_t length = 0; length < sizeof whole; length++)
        net_inject(n, "B", "A", whole, length);
    assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), sizeof whole);
    assert_int_equal(net_route_count(n), 0);
    net_inject(n, "B", "A", whole, sizeof whole);
    assert_int_equal(net_route_length(n, "A", SUBNET), 1);
    net_free(n);
}

static void full_updates_carry_the_neighbours_link_states_too(void **state)
{
    (void)state;
    size_t bytes[2];
    for (int is_full = 0; is_full <= 1; is_full++) {
        net *n = net_new("lanmar", "A-B A-C A-D A-E B-C B-D B-E C-D C-E D-E");
        net_set_param(n, "FullUpdates", is_full);
        net_set_param(n, "LandmarkInterval", 3600);
        net_run_for(n, HC_SECONDS(20));
        net_reset_counts(n);
        net_run_for(n, HC_SECONDS(100));
        bytes[is_full] = net_message_bytes(n);
        net_free(n);
    }
    assert_in_range(bytes[1], 4 * bytes[0], 5 * bytes[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_member_with_most_members_in_scope_wins),
        cmocka_unit_test(when_two_halves_meet_one_landmark_gives_way),
        cmocka_unit_test(the_distance_vector_follows_section_6_3_2),
        cmocka_unit_test(a_contest_goes_by_weight_then_address_and_not_by_old_news),
        cmocka_unit_test(after_a_break_only_a_newer_number_or_another_landmark_is_taken),
        cmocka_unit_test(a_landmark_that_has_timed_out_is_not_learnt_back),
        cmocka_unit_test(a_member_claims_the_role_once_the_landmark_has_been_silent),
        cmocka_unit_test(a_landmark_goes_on_from_a_higher_number_of_its_own),
        cmocka_unit_test(the_weight_counts_only_the_nodes_own_group),
        cmocka_unit_test(a_drifter_is_forgotten_with_the_neighbour_that_leads_to_it),
        cmocka_unit_test(a_challenger_needs_more_than_twice_the_weight),
        cmocka_unit_test(a_landmark_at_the_threshold_resigns),
        cmocka_unit_test(a_lost_landmark_is_replaced),
        cmocka_unit_test(a_broken_link_starts_no_election),
        cmocka_unit_test(a_packet_turns_off_before_the_landmark),
        cmocka_unit_test(a_drifter_stays_reachable),
        cmocka_unit_test(a_table_has_the_scope_and_a_route_for_each_group),
        cmocka_unit_test(more_entries_than_fit_a_message_all_arrive),
        cmocka_unit_test(one_landmark_is_left_after_any_stir),
        cmocka_unit_test(a_cut_update_changes_nothing),
        cmocka_unit_test(full_updates_carry_the_neighbours_link_states_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
