/* SPDX-License-Identifier: GPL-2.0-only */
/* Searching, buffering and route maintenance in the discovery engine. */
#include "harness/net.h"
#include "mechanisms/discovery/messages.h"

#define CHAIN "S-A A-B B-C C-D"
#define GAP HC_MILLISECONDS(250)

static net *with_route(const char *links)
{
    net *n = net_new("nvsp", links);
    net_stream(n, "S", "D", 1, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 1);
    net_reset_counts(n);
    return n;
}

static void a_burst_costs_one_flood_and_arrives_in_order(void **state)
{
    (void)state;
    net *n = net_new("nvsp", CHAIN " A-X X-B");
    net_stream(n, "S", "D", 300, HC_MILLISECONDS(2));
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 300);
    assert_int_equal(net_overtaken(n), 0);
    assert_int_equal(net_messages(n, HC_MESSAGE_REQUEST), 5);
    net_free(n);
}

static void a_backlog_leaves_at_the_release_interval(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S-D");
    net_set_param(n, "ReleaseInterval", 0.1);
    net_stream(n, "S", "D", 20, 0);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 10);
    net_free(n);
}

static void a_relay_that_knows_a_route_does_not_reply(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S-A A-D");
    net_stream(n, "A", "D", 1, HC_SECONDS(1));
    net_unlink(n, "A-D");
    net_reset_counts(n);
    net_stream(n, "S", "D", 1, HC_SECONDS(1));
    assert_int_equal(net_messages(n, HC_MESSAGE_REPLY), 0);
    net_free(n);
}

static void the_wait_doubles_up_to_its_bound_and_ends_with_the_last_packet(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S D");
    net_stream(n, "S", "D", 1, HC_SECONDS(4));
    assert_int_equal(net_messages(n, HC_MESSAGE_REQUEST), 4); /* at about 0, 0.5, 1.5 and 3.5 s */
    net_run_for(n, HC_SECONDS(100));
    assert_in_range(net_messages(n, HC_MESSAGE_REQUEST), 10, 11); /* then every 4 s, until 30 s */
    assert_int_equal(net_dropped(n, HC_DROP_BUFFER_TIMEOUT), 1);
    net_free(n);
}

/* Something else takes the air for a tenth of every half second. */
static void retries_do_not_keep_step_with_periodic_traffic(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S D");
    net_send(n, "S", "D");
    for (int i = 0; i < 40; i++) {
        net_unlink(n, "S-D");
        net_run_for(n, HC_MILLISECONDS(50));
        net_link(n, "S-D");
        net_run_for(n, HC_MILLISECONDS(450));
    }
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void a_full_buffer_drops_its_oldest_and_starves_no_other_destination(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S-D X");
    net_send(n, "S", "D");
    net_stream(n, "S", "X", 100, 0);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_dropped(n, HC_DROP_BUFFER_FULL), 36);
    assert_int_equal(net_delivered(n), 1);
    net_reboot(n, "S");
    assert_int_equal(net_dropped(n, HC_DROP_INTERFACE_DOWN), 64);
    net_free(n);
}

static void a_break_is_reported_to_the_source_which_floods_again(void **state)
{
    (void)state;
    net *n = with_route(CHAIN " X");
    net_unlink(n, "C-D");
    net_link(n, "B-X X-D");
    net_stream(n, "S", "D", 10, GAP);
    assert_int_equal(net_dropped(n, HC_DROP_LINK_FAILURE), 1);
    assert_int_equal(net_messages(n, HC_MESSAGE_ERROR), 3);
    assert_int_equal(net_delivered(n), 9);
    assert_string_equal(net_last_path(n), "S A B X D");
    net_free(n);
}

static void a_lost_error_is_made_up_for(void **state)
{
    (void)state;
    net *n = with_route(CHAIN);
    net_unlink(n, "C-D B>A");
    net_stream(n, "S", "D", 1, GAP);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_BROKEN), 0);
    net_link(n, "B>A");
    net_stream(n, "S", "D", 1, GAP);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_BROKEN), 1);
    net_free(n);
}

static void errors_about_one_route_are_spaced(void **state)
{
    (void)state;
    net *n = with_route("S-A A-D");
    net_unlink(n, "A-D A>S");
    net_stream(n, "S", "D", 1000, HC_MILLISECONDS(1));
    assert_int_equal(net_messages(n, HC_MESSAGE_ERROR), 5);
    net_free(n);
}

static void errors_about_many_routes_are_rate_limited(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S-A A-B B-D B-E B-F B-K");
    const char *destinations[] = {"D", "E", "F", "K"};
    net_set_param(n, "ErrorRateLimit", 2);
    for (size_t i = 0; i < 4; i++)
        net_stream(n, "S", destinations[i], 1, GAP);
    net_unlink(n, "A-B");
    net_stream(n, "S", "D", 1, GAP);
    assert_int_equal(net_messages(n, HC_MESSAGE_ERROR), 2);
    net_free(n);
}

static void inject_error(net *n, const char *from, hc_route_version version)
{
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_notice notice = {net_address(n, "S"), net_address(n, "D"), version};
    hc_notice_encode(&notice, HC_MESSAGE_ERROR, &message);
    net_inject(n, from, "S", bytes, message.length);
}

static void an_error_counts_only_from_the_next_hop_and_for_the_current_route(void **state)
{
    (void)state;
    net *n = with_route("S-A A-D S-X");
    inject_error(n, "X", (hc_route_version){1, 1});
    inject_error(n, "A", (hc_route_version){0, 1});
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_BROKEN), 0);
    inject_error(n, "A", (hc_route_version){1, 1});
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_BROKEN), 1);
    net_free(n);
}

static bool accepts_reply(net *n, uint16_t sequence)
{
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_reply reply = {.choice = 1};
    reply.path.source = net_address(n, "S");
    reply.path.destination = net_address(n, "D");
    reply.path.sequence = sequence;
    hc_reply_encode(&reply, &message);
    net_reset_counts(n);
    net_inject(n, "D", "S", bytes, message.length);
    return net_events(n, HC_EVENT_ROUTE_FOUND) == 1;
}

static void an_older_reply_does_not_replace_a_route_across_the_wrap(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S-D");
    assert_true(accepts_reply(n, UINT16_MAX));
    assert_true(accepts_reply(n, 0));
    assert_false(accepts_reply(n, UINT16_MAX));
    assert_false(accepts_reply(n, 0));
    net_free(n);
}

static void a_rebooted_relay_says_that_it_has_no_route(void **state)
{
    (void)state;
    net *n = with_route(CHAIN);
    net_reboot(n, "B");
    net_stream(n, "S", "D", 5, GAP);
    assert_int_equal(net_dropped(n, HC_DROP_NO_ROUTE), 1);
    assert_int_equal(net_delivered(n), 4);
    net_free(n);
}

/* Also where the 16 bits wrap, and after a long silence. */
static void a_rebooted_source_is_served_at_its_first_request(void **state)
{
    (void)state;
    for (hc_time silence = 0; silence < HC_SECONDS(100); silence += HC_MILLISECONDS(900)) {
        net *n = net_new("nvsp", CHAIN);
        net_run_for(n, silence);
        for (size_t life = 1; life <= 3; life++) {
            net_stream(n, "S", "D", 1, GAP);
            assert_int_equal(net_delivered(n), life);
            assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), life);
            net_reboot(n, "S");
        }
        net_free(n);
    }
}

static void equal_request_numbers_of_two_sources_are_told_apart(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S-A T-A A-D");
    net_send(n, "S", "D");
    net_stream(n, "T", "D", 1, GAP);
    assert_int_equal(net_delivered(n), 2);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 2);
    net_free(n);
}

static void a_route_that_is_asked_for_stays(void **state)
{
    (void)state;
    net *n = with_route(CHAIN);
    for (int i = 0; i < 10; i++) {
        net_run_for(n, HC_SECONDS(9));
        assert_int_equal(net_ask_next_hop(n, "S", "D"), net_address(n, "A"));
    }
    assert_int_equal(net_messages(n, HC_MESSAGE_REQUEST), 0);
    net_run_for(n, HC_SECONDS(11));
    assert_int_equal(net_ask_next_hop(n, "S", "D"), HC_NO_ADDRESS);
    net_free(n);
}

static void no_packet_takes_a_route_that_only_its_source_has_kept(void **state)
{
    (void)state;
    net *n = with_route(CHAIN);
    for (int i = 0; i < 6; i++) {
        net_run_for(n, HC_SECONDS(5));
        net_ask_next_hop(n, "S", "D");
    }
    net_stream(n, "S", "D", 4, GAP);
    assert_int_equal(net_delivered(n), 4);
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 1);
    net_free(n);
}

static void a_route_lives_while_it_is_used_and_then_expires(void **state)
{
    (void)state;
    net *n = with_route(CHAIN);
    net_stream(n, "S", "D", 10, HC_SECONDS(9));
    assert_int_equal(net_messages(n, HC_MESSAGE_REQUEST), 0);
    assert_int_equal(net_route_count(n), 4);
    net_run_for(n, HC_SECONDS(2));
    assert_int_equal(net_route_count(n), 3);
    net_run_for(n, HC_SECONDS(10));
    assert_int_equal(net_route_count(n), 0);
    net_free(n);
}

static void max_hops_and_the_ttl_are_exact(void **state)
{
    (void)state;
    net *n = net_new("nvsp", CHAIN);
    net_set_param(n, "MaxHops", 3);
    net_send(n, "S", "D");
    net_send_with_ttl(n, "S", "C", 2);
    net_send_with_ttl(n, "S", "C", 3);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_dropped(n, HC_DROP_TTL_EXPIRED), 1);
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void full_tables_refuse_and_recover(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S-A A-D T-A");
    net_set_param(n, "TableSize", 1);
    net_send(n, "S", "D");
    net_send(n, "S", "T");
    net_run_for(n, HC_SECONDS(30));
    assert_int_equal(net_dropped(n, HC_DROP_BUFFER_FULL), 1);
    assert_int_equal(net_events(n, HC_EVENT_TABLE_OVERFLOW), 1);
    net_stream(n, "S", "T", 1, GAP);
    assert_int_equal(net_delivered(n), 2);
    net_free(n);
}

static void a_message_of_any_wrong_length_is_counted_and_ignored(void **state)
{
    (void)state;
    net *n = net_new("forp", "S-A A-B B-D");
    hc_reply reply = {
        {net_address(n, "S"), net_address(n, "D"), 1, 1, {{net_address(n, "A"), 5, false}}, 0}, 1};
    for (int type = HC_MESSAGE_REQUEST; type <= HC_MESSAGE_HANDOFF; type++) {
        uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX] = {0};
        hc_writer message = HC_WRITER(bytes);
        if (type == HC_MESSAGE_REQUEST)
            hc_request_encode(&reply.path, true, &message);
        else if (type == HC_MESSAGE_REPLY)
            hc_reply_encode(&reply, &message);
        else if (type == HC_MESSAGE_BEACON)
            hc_beacon_encode(&(hc_motion){.position = {1, 2, 3}}, &message);
        else
            hc_notice_encode(&(hc_notice){0}, (hc_discovery_message_type)type, &message);
        for (size_t length = 0; length <= message.length + 1; length++) {
            net_reset_counts(n);
            net_inject(n, "A", "S", bytes, length);
            assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), length != message.length);
        }
    }
    net_free(n);
}

static void an_impossible_path_is_malformed(void **state)
{
    (void)state;
    net *n = net_new("minhop", "S-A A-B B-D");
    hc_addr s = net_address(n, "S"), a = net_address(n, "A"), d = net_address(n, "D");
    const hc_reply replies[] = {
        {{s, d, 1, 2, {{a, 0, false}, {a, 0, false}}, 0}, 1},            /* a loop */
        {{s, d, 1, 2, {{a, 0, false}, {HC_BROADCAST, 0, false}}, 0}, 1}, /* no node's address */
        {{s, d, 1, 1, {{net_address(n, "B"), 0, false}}, 0}, 1}, /* not from the next on the path */
    };
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    for (size_t i = 0; i < 3; i++) {
        hc_writer message = HC_WRITER(bytes);
        hc_reply_encode(&replies[i], &message);
        net_inject(n, "A", "S", bytes, message.length);
    }
    bytes[2] = HC_MAX_HOPS; /* too many relays */
    net_inject(n, "A", "S", bytes, sizeof bytes);
    assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), 4);
    assert_int_equal(net_route_count(n), 0);
    net_free(n);
}

static void an_error_is_broadcast_when_the_previous_hop_is_unknown(void **state)
{
    (void)state;
    net *n = with_route(CHAIN);
    net_reboot(n, "B");
    net_hide_previous_hops(n);
    net_stream(n, "S", "D", 5, GAP);
    assert_int_equal(net_delivered(n), 4);
    net_free(n);
}

static void a_packet_to_oneself_needs_no_route(void **state)
{
    (void)state;
    net *n = net_new("nvsp", "S-D");
    net_stream(n, "S", "S", 1, GAP);
    assert_int_equal(net_delivered(n), 1);
    assert_int_equal(net_messages(n, HC_MESSAGE_REQUEST), 0);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_burst_costs_one_flood_and_arrives_in_order),
        cmocka_unit_test(a_backlog_leaves_at_the_release_interval),
        cmocka_unit_test(a_relay_that_knows_a_route_does_not_reply),
        cmocka_unit_test(the_wait_doubles_up_to_its_bound_and_ends_with_the_last_packet),
        cmocka_unit_test(retries_do_not_keep_step_with_periodic_traffic),
        cmocka_unit_test(a_full_buffer_drops_its_oldest_and_starves_no_other_destination),
        cmocka_unit_test(a_break_is_reported_to_the_source_which_floods_again),
        cmocka_unit_test(a_lost_error_is_made_up_for),
        cmocka_unit_test(errors_about_one_route_are_spaced),
        cmocka_unit_test(errors_about_many_routes_are_rate_limited),
        cmocka_unit_test(an_error_counts_only_from_the_next_hop_and_for_the_current_route),
        cmocka_unit_test(an_older_reply_does_not_replace_a_route_across_the_wrap),
        cmocka_unit_test(a_rebooted_relay_says_that_it_has_no_route),
        cmocka_unit_test(a_rebooted_source_is_served_at_its_first_request),
        cmocka_unit_test(equal_request_numbers_of_two_sources_are_told_apart),
        cmocka_unit_test(a_route_lives_while_it_is_used_and_then_expires),
        cmocka_unit_test(a_route_that_is_asked_for_stays),
        cmocka_unit_test(no_packet_takes_a_route_that_only_its_source_has_kept),
        cmocka_unit_test(max_hops_and_the_ttl_are_exact),
        cmocka_unit_test(full_tables_refuse_and_recover),
        cmocka_unit_test(a_message_of_any_wrong_length_is_counted_and_ignored),
        cmocka_unit_test(an_impossible_path_is_malformed),
        cmocka_unit_test(an_error_is_broadcast_when_the_previous_hop_is_unknown),
        cmocka_unit_test(a_packet_to_oneself_needs_no_route),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
