/* SPDX-License-Identifier: GPL-2.0-only */
/* Babel's rules (RFC 8966, 3), among puppets and in whole networks. */
#include "harness/babel.h"
#include "harness/state.h"

#define OWN 0x0a000001

#define assert_way(n, name) assert_string_equal(babel_way(n, BABEL_FAR), name)

/* S has advertised a route over A with seqno 1 and the metric 512: its feasibility distance. */
static int learn(void **state)
{
    net *n = *state = net_new("babel", BABEL_PUPPETS);
    net_set_param(n, "RouteExpiryIntervals", 3.5);
    babel_begin_among_friends(n);
    babel_advertise(n, "A", 1, 256);
    watch_run(n, 1);
    babel_forget(n);
    return 0;
}

static int end(void **state)
{
    net_free(*state);
    return 0;
}

static net *meet_a(void)
{
    net *n = net_new("babel", BABEL_PUPPETS);
    net_set_param(n, "ProbationHellos", 0);
    babel_begin(n);
    babel_advertise(n, "A", 1, 0);
    return n;
}

/* 3.4.2, 3.4.3, A.2.2 */
static void a_link_needs_a_multicast_hello_and_an_ihu_for_this_node(void **state)
{
    (void)state;
    net *n = meet_a();
    babel_say(n, "A", "04 06 8000 0001 0190  05 0a 01 00 0100 04b0 0a000001");
    assert_way(n, "");
    babel_say(n, "A", "04 06 0000 0001 0190");
    assert_way(n, "A");
    babel_say(n, "A", "05 0a 01 00 ffff 04b0 0a000003  05 0e 03 00 ffff 04b0 000000000a000001");
    assert_way(n, "A");
    babel_say(n, "A", "05 0a 01 00 ffff 04b0 0a000001");
    assert_way(n, "");
    net_free(n);
}

/* A.2.2, B. Of A's Hellos a half arrive, and of those of S two thirds. */
static void the_cost_is_the_expected_transmissions(void **state)
{
    (void)state;
    net *n = meet_a();
    for (unsigned seqno = 0; seqno < 200; seqno += 2)
        babel_say(n, "A", "04 06 0000 %04x ea60", seqno);
    babel_say(n, "A", "05 06 00 00 0180 ea60");
    assert_in_range(babel_await(n, 30, HC_BABEL_UPDATE).last.metric, 3 * 250, 3 * 260);
    babel_sent ihus = babel_find(n, HC_BABEL_IHU, net_address(n, "A"));
    assert_in_range(ihus.last.metric, 2 * 250, 2 * 260);
    assert_int_equal(ihus.count, babel_find(n, HC_BABEL_HELLO, HC_NO_ADDRESS).count);
    net_free(n);
}

/* Otherwise a neighbour that hears S well would take the link for a good one. */
static void one_lucky_hello_is_not_reported_as_a_good_link(void **state)
{
    (void)state;
    net *n = net_new("babel", BABEL_PUPPETS);
    babel_begin(n);
    babel_say(n, "A", "04 06 0000 0000 ea60");
    watch_run(n, 5);
    assert_in_range(babel_find(n, HC_BABEL_IHU, net_address(n, "A")).last.metric, 9 * 256,
                    10 * 256);
    for (unsigned seqno = 1; seqno < 100; seqno++)
        babel_say(n, "A", "04 06 0000 %04x ea60", seqno);
    watch_run(n, 13);
    assert_in_range(babel_find(n, HC_BABEL_IHU, net_address(n, "A")).last.metric, 256, 258);
    net_free(n);
}

/* 3.4.1 */
static void a_node_that_starts_adds_unscheduled_hellos(void **state)
{
    (void)state;
    net *n = net_new("babel", BABEL_PUPPETS);
    babel_begin(n);
    babel_sent hellos = babel_find(n, HC_BABEL_HELLO, HC_NO_ADDRESS);
    assert_in_range(hellos.count, 130, 150);
    assert_true(hellos.last.interval == 0 && hellos.longest_gap < 0.15);
    babel_await(n, 12, HC_BABEL_HELLO);
    assert_in_range(babel_find(n, HC_BABEL_HELLO, HC_NO_ADDRESS).count, 3, 4);
    net_free(n);
}

/* 3.4.1 */
static void unscheduled_unicast_and_late_hellos_are_no_losses(void **state)
{
    net *n = *state;
    for (unsigned seqno = 400; seqno < 440; seqno += 2) {
        babel_say(n, "A", "04 06 0000 %04x 0000", seqno);
        babel_say(n, "A", "04 06 0000 %04x ea60", seqno + 1);
        babel_say(n, "A", "04 06 8000 %04x 0001", 99 * seqno);
        babel_say(n, "A", "04 06 0000 %04x ea60", seqno - 1);
    }
    watch_run(n, 13);
    assert_int_equal(babel_find(n, HC_BABEL_IHU, net_address(n, "A")).last.metric, 256);
    assert_way(n, "A");
}

/* 3.4.1, B */
static void a_silent_neighbour_is_lost_after_three_and_a_half_intervals(void **state)
{
    net *n = *state;
    babel_say(n, "A", "04 06 0000 0190 0064");
    watch_run(n, 2.9);
    assert_way(n, "A");
    watch_run(n, 0.61);
    assert_way(n, "");
}

/* A.1, with a longer gap */
static void a_leap_of_the_hello_seqno_flushes_the_neighbour(void **state)
{
    net *n = *state;
    babel_say(n, "A", "04 06 0000 %04x ea60", 400 + 63);
    assert_way(n, "A");
    babel_say(n, "A", "04 06 0000 %04x ea60  05 06 00 00 0100 ea60", 464 + 64);
    assert_way(n, "");
}

/* 3.5.1, 3.2.1 */
static void only_a_strictly_better_distance_is_feasible(void **state)
{
    net *n = *state;
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    babel_advertise(n, "B", 1, 512);
    assert_way(n, "");
    babel_advertise(n, "B", 0xffff, 0);
    assert_way(n, "");
    babel_advertise(n, "B", 1, 511);
    assert_way(n, "B");
    babel_advertise(n, "B", 1, BABEL_RETRACTED);
    babel_advertise(n, "C", 2, 5000);
    assert_way(n, "C");
}

/* 3.7.3 */
static void a_worse_update_leaves_the_feasibility_distance(void **state)
{
    net *n = *state;
    babel_advertise(n, "A", 1, 511);
    assert_int_equal(babel_await(n, 16, HC_BABEL_UPDATE).last.metric, 767);
    babel_advertise(n, "B", 1, 600);
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    assert_way(n, "");
}

/* 3.6, 3.7.2 */
static void a_newer_seqno_or_a_small_change_moves_and_triggers_nothing(void **state)
{
    net *n = *state;
    while (babel_await(n, 1, HC_BABEL_UPDATE).count == 0)
        continue;
    babel_advertise(n, "B", 9, 400);
    babel_advertise(n, "A", 2, 300);
    assert_int_equal(babel_await(n, 5, HC_BABEL_UPDATE).count, 0);
    assert_way(n, "A");
    babel_advertise(n, "B", 9, BABEL_RETRACTED);
    babel_advertise(n, "A", 3, 2000);
    assert_int_equal(babel_await(n, 0.2, HC_BABEL_UPDATE).last.metric, 2256);
}

/* 3.1, 3.7.2 */
static void the_loss_of_an_idle_route_is_told_within_half_an_interval(void **state)
{
    net *n = *state;
    while (babel_await(n, 1, HC_BABEL_UPDATE).count == 0)
        continue;
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    watch_run(n, 1);
    babel_advertise(n, "A", 1, 256);
    assert_int_equal(babel_await(n, 3, HC_BABEL_UPDATE).count, 0);
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    babel_sent told = babel_await(n, 2, HC_BABEL_UPDATE);
    assert_true(told.first_time > 1 && told.last.metric == BABEL_RETRACTED);
}

static void a_failed_message_alone_ends_no_route(void **state)
{
    net *n = *state;
    arrival failure = {.at = net_station(n, "S"),
                       .peer = net_address(n, "A"),
                       .is_failure = true,
                       .time = n->now,
                       .length = 1};
    net_schedule(n, &failure, (uint8_t[]){HC_BABEL_MAGIC});
    watch_run(n, 0.1);
    assert_way(n, "A");
    failure.length = 0; /* another layer's frame */
    failure.time = n->now;
    net_schedule(n, &failure, NULL);
    watch_run(n, 0.1);
    assert_way(n, "");
}

/* A.3 */
static void a_route_that_is_better_for_a_moment_is_not_taken(void **state)
{
    net *n = *state;
    for (int i = 0; i < 10; i++) {
        babel_advertise(n, "A", 1, 256);
        babel_advertise(n, "B", 1, 400);
        watch_run(n, 4);
        babel_advertise(n, "B", 1, 200);
        watch_run(n, 4);
        assert_way(n, "A");
    }
    watch_run(n, 20);
    assert_way(n, "B");
}

/* 3.7.2 */
static void a_new_router_id_is_urgent_and_repeated(void **state)
{
    net *n = *state;
    babel_say(n, "A", "08 0e 01 40 20 00 0640 0001 0100 c0a80101");
    babel_sent updates = babel_await(n, 0.62, HC_BABEL_UPDATE);
    assert_true(updates.count >= 3 && updates.first_time <= 0.2);
    assert_int_equal(updates.last.router_id, BABEL_FAR);
}

/* 3.5.3 */
static void a_new_router_id_of_any_entry_triggers_an_update(void **state)
{
    net *n = *state;
    while (babel_await(n, 1, HC_BABEL_UPDATE).count == 0)
        continue;
    babel_advertise(n, "B", 1, 400);
    babel_say(n, "B", "06 0a 0000 0000000000000009 08 0e 01 00 20 00 0640 0001 0400 c0a80101");
    assert_int_equal(babel_await(n, 0.2, HC_BABEL_UPDATE).count, 1);
}

/* 3.5.4 */
static void the_longest_prefix_wins_and_is_held_after_its_retraction(void **state)
{
    net *n = *state;
    babel_say(n, "B", "08 0d 01 40 14 00 ffff 0001 0100 c0a80f");
    babel_say(n, "C", "06 0a 0000 0000000000000003 08 0a 01 00 00 00 ffff 0001 0100");
    assert_way(n, "A");
    assert_string_equal(babel_way(n, 0xc0a80fff), "B");
    assert_string_equal(babel_way(n, 0xc0a81000), "C");
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    assert_int_equal(babel_await(n, 55.9, HC_BABEL_UPDATE).last.metric, BABEL_RETRACTED);
    assert_way(n, "");
    watch_run(n, 0.2);
    assert_way(n, "B");
}

/* C */
static void martian_prefixes_are_filtered(void **state)
{
    static const hc_addr martians[] = {0, 0x7f000001, 0xe0000001, OWN};
    for (size_t i = 0; i < 4; i++) {
        babel_say(*state, "A", "06 0a 0000 0000000000000003 08 0e 01 00 20 00 0640 0001 0000 %08x",
                  martians[i]);
        assert_string_equal(babel_way(*state, martians[i]), "");
    }
}

/* 3.8.1.1 */
static void a_route_request_gets_an_update_or_a_retraction(void **state)
{
    net *n = *state;
    babel_say(n, "B", "09 06 01 20 c0a80101  09 04 01 10 c0a9");
    babel_sent known = babel_await(n, 0.02, HC_BABEL_UPDATE);
    assert_string_equal(known.to, "B");
    assert_int_equal(known.last.metric, 512);
    assert_int_equal(babel_find(n, HC_BABEL_UPDATE, 0xc0a90000).last.metric, BABEL_RETRACTED);
}

/* 3.8.1.1 */
static void wildcard_requests_get_dumps_at_a_limited_rate(void **state)
{
    net *n = *state;
    for (int i = 0; i < 100; i++) {
        babel_say(n, "B", "09 02 00 00");
        watch_run(n, 0.1);
    }
    assert_in_range(babel_find(n, HC_BABEL_UPDATE, BABEL_FAR).count, 4, 5);
}

/* 3.8.1.2 */
static void a_request_raises_the_own_seqno_by_one_at_most(void **state)
{
    net *n = *state;
    watch_run(n, 16);
    hc_babel_tlv own = babel_find(n, HC_BABEL_UPDATE, OWN).last;
    const struct {
        unsigned long long id;
        unsigned ahead, result;
    } requests[] = {{own.router_id, 0, 0}, {5, 1, 0}, {own.router_id, 100, 1}};
    for (size_t i = 0; i < 3; i++) {
        babel_say(n, "A", "0a 12 01 20 %04x 01 00 %016llx 0a000001",
                  (uint16_t)(own.seqno + requests[i].ahead), requests[i].id);
        babel_await(n, 1, HC_BABEL_UPDATE);
        babel_sent replies = babel_find(n, HC_BABEL_UPDATE, OWN);
        assert_true(replies.count > 0 && replies.first_time <= 0.2);
        assert_int_equal(replies.last.seqno, (uint16_t)(own.seqno + requests[i].result));
    }
}

/* 3.8.1.2 */
static void a_request_is_answered_if_it_can_be_and_ends_with_its_hops(void **state)
{
    net *n = *state;
    babel_request(n, "B", 2, 1);
    babel_request(n, "B", 1, 9);
    assert_int_equal(babel_await(n, 0.2, HC_BABEL_SEQNO_REQUEST).count, 0);
    assert_true(babel_find(n, HC_BABEL_UPDATE, BABEL_FAR).count > 0);
}

/* 3.8.1.2 */
static void a_request_is_forwarded_once_and_its_reply_passed_on(void **state)
{
    net *n = *state;
    babel_request(n, "B", 2, 9);
    babel_request(n, "C", 2, 9);
    babel_sent forwarded = babel_await(n, 1.9, HC_BABEL_SEQNO_REQUEST);
    assert_int_equal(forwarded.count, 1);
    assert_string_equal(forwarded.to, "A");
    babel_request(n, "B", 2, 9);
    assert_int_equal(babel_await(n, 0.5, HC_BABEL_SEQNO_REQUEST).count, 1);
    babel_advertise(n, "A", 2, 256);
    assert_int_equal(babel_await(n, 0.2, HC_BABEL_UPDATE).last.seqno, 2);
}

/* 3.8.1.2 */
static void a_request_never_goes_back_and_prefers_a_feasible_route(void **state)
{
    net *n = *state;
    babel_advertise(n, "B", 0, 300);
    babel_request(n, "A", 2, 9);
    assert_string_equal(babel_await(n, 0.2, HC_BABEL_SEQNO_REQUEST).to, "B");
    babel_advertise(n, "C", 1, 400);
    babel_request(n, "A", 3, 9);
    assert_string_equal(babel_await(n, 0.2, HC_BABEL_SEQNO_REQUEST).to, "C");
}

/* 3.8.2.1 */
static void a_starving_node_asks_until_a_route_is_feasible(void **state)
{
    net *n = *state;
    babel_advertise(n, "B", 1, 600);
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    babel_sent requests = babel_await(n, 5, HC_BABEL_SEQNO_REQUEST);
    assert_int_equal(requests.count, 2);
    assert_string_equal(requests.to, "all");
    assert_true(requests.last.seqno == 2 && requests.last.router_id == BABEL_FAR_ID);
    babel_advertise(n, "B", 2, 600);
    assert_int_equal(babel_await(n, 20, HC_BABEL_SEQNO_REQUEST).count, 0);
    assert_way(n, "B");
}

/* 3.8.2.1 */
static void a_request_to_the_lost_next_hop_does_not_delay_that_to_all(void **state)
{
    net *n = *state;
    babel_advertise(n, "B", 1, 700);
    babel_advertise(n, "A", 1, 600);
    assert_string_equal(babel_await(n, 0.1, HC_BABEL_SEQNO_REQUEST).to, "A");
    assert_way(n, "A");
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    assert_string_equal(babel_await(n, 0.2, HC_BABEL_SEQNO_REQUEST).to, "all");
}

/* 3.8.2.1 */
static void without_any_route_it_asks_only_for_a_packet(void **state)
{
    net *n = *state;
    babel_advertise(n, "A", 1, BABEL_RETRACTED);
    assert_int_equal(babel_await(n, 5, HC_BABEL_SEQNO_REQUEST).count, 0);
    babel_send_to(n, BABEL_FAR);
    assert_int_equal(babel_await(n, 0.9, HC_BABEL_SEQNO_REQUEST).count, 1);
}

/* 3.8.2.2 */
static void an_unfeasible_update_of_the_selected_route_asks_for_a_seqno(void **state)
{
    net *n = *state;
    babel_advertise(n, "A", 1, 600);
    babel_sent request = babel_await(n, 0.2, HC_BABEL_SEQNO_REQUEST);
    assert_true(*request.to == 'A' && request.last.seqno == 2);
    assert_way(n, "A");
}

/* 3.8.2.2 */
static void so_does_one_of_a_route_that_would_be_better(void **state)
{
    net *n = *state;
    babel_advertise(n, "A", 2, 2000);
    watch_run(n, 2);
    babel_advertise(n, "C", 1, 2000);
    assert_int_equal(babel_await(n, 0.2, HC_BABEL_SEQNO_REQUEST).count, 0);
    babel_advertise(n, "B", 1, 256);
    babel_sent request = babel_await(n, 0.2, HC_BABEL_SEQNO_REQUEST);
    assert_true(*request.to == 'B' && request.last.seqno == 2);
}

/* 3.8.2.3, 3.5.3 */
static void a_route_is_requested_shortly_before_it_expires(void **state)
{
    net *n = *state;
    babel_sent request = babel_await(n, 54.9, HC_BABEL_ROUTE_REQUEST);
    assert_true(request.count == 1 && *request.to == 'A' && request.first_time > 40);
    assert_way(n, "A");
    assert_int_equal(babel_await(n, 0.4, HC_BABEL_UPDATE).last.metric, BABEL_RETRACTED);
}

static void a_next_hop_of_another_that_fails_ends_the_route(void **state)
{
    net *n = *state;
    babel_say(n, "A", "07 06 01 00 0a000063 08 0e 01 40 20 00 0640 0001 0100 c0a80101");
    babel_send_to(n, BABEL_FAR);
    watch_run(n, 1);
    assert_int_equal(net_transmissions(n), 1);
    assert_way(n, "");
}

static void a_broken_link_is_left_at_once(void **state)
{
    (void)state;
    net *n = net_new("babel", "S-D S-A A-B B-D");
    watch_run(n, 30);
    net_unlink(n, "S-D");
    net_send(n, "S", "D");
    watch_run(n, 1);
    assert_string_equal(net_last_path(n), "S A B D");
    net_free(n);
}

static void a_weak_link_outlasts_a_failed_frame(void **state)
{
    (void)state;
    net *n = meet_a();
    for (unsigned seqno = 0; seqno < 200; seqno += 2)
        babel_say(n, "A", "04 06 0000 %04x ea60  05 06 00 00 0200 ea60", seqno);
    babel_send_to(n, BABEL_FAR);
    watch_run(n, 0.03);
    assert_int_equal(net_transmissions(n), 2);
    assert_way(n, "A");
    watch_run(n, 1);
    assert_way(n, "");
    net_free(n);
}

static void a_node_that_reboots_is_soon_reached_again(void **state)
{
    (void)state;
    net *n = net_new("babel", "S-A A-B B-D");
    for (size_t reboots = 1; reboots <= 8; reboots++) {
        watch_run(n, 20);
        net_reboot(n, "D");
        watch_run(n, 5);
        net_send(n, "S", "D");
        watch_run(n, 0.1);
        assert_int_equal(net_delivered(n), reboots);
    }
    net_free(n);
}

static void routes_become_the_shortest(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 5; seed++) {
        net *n = net_new_scattered("babel", 20, 5, seed);
        watch_run(n, 120);
        uint32_t hops[NET_MAX_NODES];
        net_measure_hops(n, 0, hops);
        for (size_t to = 1; to < 20; to++) {
            net_reset_counts(n);
            net_stream(n, "n0", net_name(n, to), 1, HC_MILLISECONDS(50));
            assert_int_equal(net_transmissions(n), hops[to]);
        }
        net_free(n);
    }
}

static void the_tables_never_form_a_loop(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 6; seed++) {
        net *n = net_new_scattered("babel", 16, 5, seed);
        n->starts_near_the_wrap = seed % 2 == 0;
        net_set_param(n, "HelloInterval", seed % 3 == 0 ? 4 : 1);
        assert_true(net_churn(n, 800) > 800 * 16 * 15 / 4);
        net_free(n);
    }
}

#define AFTER_LEARNING(test) cmocka_unit_test_setup_teardown(test, learn, end)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_link_needs_a_multicast_hello_and_an_ihu_for_this_node),
        cmocka_unit_test(the_cost_is_the_expected_transmissions),
        cmocka_unit_test(one_lucky_hello_is_not_reported_as_a_good_link),
        cmocka_unit_test(a_node_that_starts_adds_unscheduled_hellos),
        AFTER_LEARNING(unscheduled_unicast_and_late_hellos_are_no_losses),
        AFTER_LEARNING(a_silent_neighbour_is_lost_after_three_and_a_half_intervals),
        AFTER_LEARNING(a_leap_of_the_hello_seqno_flushes_the_neighbour),
        AFTER_LEARNING(only_a_strictly_better_distance_is_feasible),
        AFTER_LEARNING(a_worse_update_leaves_the_feasibility_distance),
        AFTER_LEARNING(a_newer_seqno_or_a_small_change_moves_and_triggers_nothing),
        AFTER_LEARNING(the_loss_of_an_idle_route_is_told_within_half_an_interval),
        AFTER_LEARNING(a_failed_message_alone_ends_no_route),
        AFTER_LEARNING(a_route_that_is_better_for_a_moment_is_not_taken),
        AFTER_LEARNING(a_new_router_id_is_urgent_and_repeated),
        AFTER_LEARNING(a_new_router_id_of_any_entry_triggers_an_update),
        AFTER_LEARNING(the_longest_prefix_wins_and_is_held_after_its_retraction),
        AFTER_LEARNING(martian_prefixes_are_filtered),
        AFTER_LEARNING(a_route_request_gets_an_update_or_a_retraction),
        AFTER_LEARNING(wildcard_requests_get_dumps_at_a_limited_rate),
        AFTER_LEARNING(a_request_raises_the_own_seqno_by_one_at_most),
        AFTER_LEARNING(a_request_is_answered_if_it_can_be_and_ends_with_its_hops),
        AFTER_LEARNING(a_request_is_forwarded_once_and_its_reply_passed_on),
        AFTER_LEARNING(a_request_never_goes_back_and_prefers_a_feasible_route),
        AFTER_LEARNING(a_starving_node_asks_until_a_route_is_feasible),
        AFTER_LEARNING(a_request_to_the_lost_next_hop_does_not_delay_that_to_all),
        AFTER_LEARNING(without_any_route_it_asks_only_for_a_packet),
        AFTER_LEARNING(an_unfeasible_update_of_the_selected_route_asks_for_a_seqno),
        AFTER_LEARNING(so_does_one_of_a_route_that_would_be_better),
        AFTER_LEARNING(a_route_is_requested_shortly_before_it_expires),
        AFTER_LEARNING(a_next_hop_of_another_that_fails_ends_the_route),
        cmocka_unit_test(a_broken_link_is_left_at_once),
        cmocka_unit_test(a_weak_link_outlasts_a_failed_frame),
        cmocka_unit_test(a_node_that_reboots_is_soon_reached_again),
        cmocka_unit_test(routes_become_the_shortest),
        cmocka_unit_test(the_tables_never_form_a_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
