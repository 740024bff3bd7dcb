/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules of RFC 3561, by its sections. */
#include "harness/state.h"
#include "unicast/aodv/messages.h"

#define GAP HC_MILLISECONDS(250)
#define ROW "S-A A-B B-C C-D"

static net *make(const char *links)
{
    return net_new("aodv-ll", links);
}

static void inject_reply(net *n, const char *from, const char *to, hc_aodv_reply reply)
{
    uint8_t bytes[HC_AODV_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_aodv_reply_encode(&reply, &message);
    net_inject(n, from, to, bytes, message.length);
}

static void messages_have_the_layout_of_section_5(void **state)
{
    (void)state;
    static const uint8_t request[] = {1, 0x38, 0, 2, 0,  0, 0, 7, 10, 0, 0, 9,
                                      0, 0,    1, 0, 10, 0, 0, 1, 0,  0, 0, 5};
    static const uint8_t reply[] = {2, 0x40, 0,  3, 10, 0, 0, 9, 0,    0,
                                    1, 0,    10, 0, 0,  1, 0, 0, 0x27, 0x10};
    static const uint8_t error[] = {3, 0x80, 0, 1, 10, 0, 0, 9, 0, 0, 1, 0};
    hc_aodv_node far = {0x0a000009, 256}, near = {0x0a000001, 5};
    uint8_t bytes[HC_AODV_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_aodv_request_encode(
        &(hc_aodv_request){HC_AODV_GRATUITOUS | HC_AODV_DESTINATION_ONLY | HC_AODV_UNKNOWN_SEQUENCE,
                           2,
                           7,
                           far,
                           near,
                           0,
                           {0}},
        &message);
    hc_aodv_reply_encode(&(hc_aodv_reply){HC_AODV_WANTS_ACK, 3, far, near.address, 10000, 0},
                         &message);
    hc_aodv_error_encode(&(hc_aodv_error){HC_AODV_NO_DELETE, 1, {far}}, &message);
    assert_int_equal(message.length, sizeof request + sizeof reply + sizeof error);
    assert_memory_equal(bytes, request, sizeof request);
    assert_memory_equal(bytes + sizeof request, reply, sizeof reply);
    assert_memory_equal(bytes + sizeof request + sizeof reply, error, sizeof error);
}

static void it_is_silent_without_traffic(void **state)
{
    (void)state;
    net *n = make(ROW);
    net_stream(n, "S", "D", 1, HC_SECONDS(1));
    assert_string_equal(net_last_path(n), "S A B C D");
    assert_int_equal(net_messages(n, HC_AODV_RREQ) + net_messages(n, HC_AODV_RREP), 8);
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(70));
    assert_int_equal(net_message_bytes(n), 0);
    assert_int_equal(net_allocations(n), 0);
    net_free(n);
}

/* 6.4: rings of 1 and 3 hops, and then the one of 5 that reaches. */
static void the_ring_expands(void **state)
{
    (void)state;
    net *n = make(ROW);
    net_set_param(n, "TtlStart", 1);
    net_stream(n, "S", "D", 1, HC_SECONDS(2));
    assert_int_equal(net_delivered(n), 1);
    assert_int_equal(net_messages(n, HC_AODV_RREQ), 1 + 3 + 4);
    net_free(n);
}

/* 6.4: seven hops and two more, and only then the whole network. */
static void a_search_begins_near_the_former_route(void **state)
{
    (void)state;
    net *n = make("S-A A-B B-C C-E E-F F-G G-D G-H H-I I-J J-K");
    net_stream(n, "S", "D", 1, HC_SECONDS(12));
    net_reset_counts(n);
    net_stream(n, "S", "D", 1, GAP);
    assert_int_equal(net_delivered(n), 1);
    assert_int_equal(net_messages_by(n, "I"), 1);
    assert_int_equal(net_messages_by(n, "J"), 0);
    net_free(n);
}

/* 6.1: S gets A's own route of 2 hops, and not the stale one of 6. */
static void a_stale_reply_is_not_passed_on(void **state)
{
    (void)state;
    net *n = make("S-A X D");
    hc_addr d = net_address(n, "D");
    net_stream(n, "S", "D", 1, HC_MILLISECONDS(50));
    inject_reply(n, "X", "A", (hc_aodv_reply){0, 1, {d, 7}, net_address(n, "A"), 9000, 0});
    inject_reply(n, "X", "A", (hc_aodv_reply){0, 5, {d, 5}, net_address(n, "S"), 9000, 0});
    net_run_for(n, NET_LINK_DELAY);
    assert_int_equal(net_route_length(n, "S", d), 3);
    net_free(n);
}

/* 10: A must not take the number 5 back while a neighbour may still have it from A. */
static void a_number_is_kept_as_long_as_a_route_lasts(void **state)
{
    (void)state;
    net *n = make("A X D");
    net_set_param(n, "ActiveRouteTimeout", 100);
    hc_aodv_reply reply = {0, 1, {net_address(n, "D"), 5}, net_address(n, "A"), 100, 0};
    inject_reply(n, "X", "A", reply);
    net_run_for(n, HC_SECONDS(90));
    inject_reply(n, "X", "A", reply);
    assert_int_equal(net_route_length(n, "A", reply.destination.address), 0);
    net_free(n);
}

/* 6.3: two rings, and four floods that wait 1.8, 3.6, 7.2 and 10 s. */
static void a_search_gives_up(void **state)
{
    (void)state;
    net *n = make("S-A D");
    net_stream(n, "S", "D", 1, HC_SECONDS(20));
    assert_int_equal(net_dropped(n, HC_DROP_NO_ROUTE), 0);
    net_run_for(n, HC_SECONDS(7));
    assert_int_equal(net_dropped(n, HC_DROP_NO_ROUTE), 1);
    assert_int_equal(net_messages_by(n, "S"), 6);
    net_free(n);
}

/* 6.6.2 and 6.6.3 */
static void a_relay_answers_unless_it_is_forbidden(void **state)
{
    (void)state;
    const char *switches[] = {"LocalRepair", "GratuitousReply", "DestinationOnly"};
    for (size_t i = 0; i < 3; i++) {
        net *n = make(ROW " X-A");
        net_set_param(n, switches[i], 1);
        net_stream(n, "S", "D", 1, GAP);
        net_reset_counts(n);
        net_stream(n, "X", "D", 1, GAP);
        assert_int_equal(net_delivered(n), 1);
        assert_int_equal(net_messages_by(n, "D"), i == 2);
        assert_int_equal(net_route_length(n, "D", net_address(n, "X")), i > 0 ? 4 : 0);
        net_free(n);
    }
}

/* 6.2 and 6.1: the numbers wrap. */
static void only_a_newer_or_shorter_route_is_taken(void **state)
{
    (void)state;
    net *n = make("S-A D");
    const uint32_t offers[][3] = {{UINT32_MAX, 3, 4},
                                  {UINT32_MAX - 1, 1, 4},
                                  {UINT32_MAX, 5, 4},
                                  {UINT32_MAX, 2, 3},
                                  {1, 7, 8}};
    for (size_t i = 0; i < 5; i++) {
        hc_aodv_node destination = {net_address(n, "D"), offers[i][0]};
        inject_reply(
            n, "A", "S",
            (hc_aodv_reply){0, (uint8_t)offers[i][1], destination, net_address(n, "S"), 1000, 0});
        assert_int_equal(net_route_length(n, "S", destination.address), offers[i][2]);
    }
    net_free(n);
}

/* 6.11: both sources hear of it, from one broadcast of their common relay. */
static void an_error_reaches_every_precursor(void **state)
{
    (void)state;
    net *n = make("S-A X-A A-B B-C C-D");
    net_stream(n, "S", "D", 1, GAP);
    net_stream(n, "X", "D", 1, GAP);
    net_unlink(n, "B-C");
    net_reset_counts(n);
    net_stream(n, "S", "D", 1, GAP);
    assert_int_equal(net_dropped(n, HC_DROP_LINK_FAILURE), 1);
    assert_int_equal(net_messages(n, HC_AODV_RERR), 2);
    assert_int_equal(net_route_length(n, "S", net_address(n, "D")), 0);
    assert_int_equal(net_route_length(n, "X", net_address(n, "D")), 0);
    net_free(n);
}

/* 6.12: the route gets longer, which an error that deletes nothing tells the source. */
static void a_relay_near_the_destination_repairs(void **state)
{
    (void)state;
    for (int repairs = 0; repairs <= 1; repairs++) {
        net *n = make(ROW " X");
        net_set_param(n, "LocalRepair", repairs);
        net_stream(n, "S", "D", 1, GAP);
        net_unlink(n, "C-D");
        net_link(n, "C-X X-D");
        net_reset_counts(n);
        net_stream(n, "S", "D", 4, GAP);
        assert_int_equal(net_delivered(n), 3 + repairs);
        assert_int_equal(net_messages_by(n, "S"), repairs ? 0 : 1);
        assert_int_equal(net_messages(n, HC_AODV_RERR), 3);
        net_free(n);
    }
}

static void a_repair_that_fails_ends_in_an_error(void **state)
{
    (void)state;
    net *n = make(ROW);
    net_stream(n, "S", "D", 1, GAP);
    net_unlink(n, "C-D");
    net_stream(n, "S", "D", 1, GAP);
    assert_int_equal(net_route_length(n, "S", net_address(n, "D")), 4);
    net_run_for(n, GAP);
    assert_int_equal(net_route_length(n, "S", net_address(n, "D")), 0);
    assert_int_equal(net_dropped(n, HC_DROP_NO_ROUTE), 1);
    net_free(n);
}

/* 6.9 */
static void hellos_find_a_break_that_the_link_layer_hides(void **state)
{
    (void)state;
    for (int interval = 0; interval <= 1; interval++) {
        net *n = make("S-A A-D X");
        net_set_param(n, "HelloInterval", interval);
        n->hides_failures = true;
        net_stream(n, "S", "D", 12, GAP);
        net_unlink(n, "A-D");
        net_link(n, "A-X X-D");
        net_stream(n, "S", "D", 16, GAP);
        net_reset_counts(n);
        net_stream(n, "S", "D", 4, GAP);
        assert_int_equal(net_delivered(n), 4 * interval);
        net_free(n);
    }
}

static void without_link_feedback_a_break_lasts_until_hellos_are_missed(void **state)
{
    (void)state;
    for (int heeds = 0; heeds <= 1; heeds++) {
        net *n = make("S-A A-D X");
        net_set_param(n, "HelloInterval", 1);
        net_set_param(n, "LinkFeedback", heeds);
        net_stream(n, "S", "D", 12, GAP);
        net_unlink(n, "A-D");
        net_link(n, "A-X X-D");
        net_reset_counts(n);
        net_stream(n, "S", "D", 4, GAP);
        assert_int_equal(net_dropped(n, HC_DROP_LINK_FAILURE), heeds ? 1 : 4);
        net_stream(n, "S", "D", 12, GAP);
        net_reset_counts(n);
        net_stream(n, "S", "D", 4, GAP);
        assert_int_equal(net_delivered(n), 4);
        net_free(n);
    }
}

/* 6.8 */
static void the_blacklist_gets_round_a_one_way_link(void **state)
{
    (void)state;
    for (int timeout = 0; timeout <= 10; timeout += 10) {
        net *n = make("S>D S-A A-D");
        net_set_param(n, "BlacklistTimeout", timeout);
        net_stream(n, "S", "D", 1, HC_SECONDS(3));
        assert_int_equal(net_delivered(n), timeout > 0);
        net_free(n);
    }
}

static void a_reply_is_acknowledged_if_it_asks(void **state)
{
    (void)state;
    net *n = make("S-D");
    inject_reply(n, "D", "S",
                 (hc_aodv_reply){
                     HC_AODV_WANTS_ACK, 0, {net_address(n, "D"), 1}, net_address(n, "S"), 1000, 0});
    net_run_for(n, GAP);
    assert_int_equal(net_messages(n, HC_AODV_RREP_ACK), 1);
    assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), 0);
    net_free(n);
}

/* 6.13: S would otherwise offer B a route that leads through B. */
static void a_node_that_restarts_is_not_offered_its_own_route(void **state)
{
    (void)state;
    net *n = make(ROW);
    net_stream(n, "S", "D", 1, GAP);
    net_reboot(n, "B");
    net_run_for(n, GAP);
    net_link(n, "S-B");
    net_stream(n, "B", "D", 1, GAP);
    assert_string_equal(net_last_path(n), "B C D");
    net_free(n);
}

/* ns-3's AODV leaves out a Hello when it has sent something else. */
static void any_message_stands_for_a_hello(void **state)
{
    (void)state;
    net *n = make("S-A D");
    hc_addr a = net_address(n, "A"), d = net_address(n, "D"), s = net_address(n, "S");
    inject_reply(n, "A", "S", (hc_aodv_reply){0, 0, {a, 1}, a, 2000, 0});
    net_run_for(n, HC_MILLISECONDS(1500));
    inject_reply(n, "A", "S", (hc_aodv_reply){0, 1, {d, 1}, s, 9000, 0});
    net_run_for(n, HC_MILLISECONDS(1500));
    assert_int_equal(net_route_length(n, "S", d), 2);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_route_length(n, "S", d), 0);
    net_free(n);
}

/* A has only overheard D, and lets S have the number 5. So it must not take 5 back from X. */
static void a_number_that_was_passed_on_rises_with_the_break(void **state)
{
    (void)state;
    net *n = make("A S X D");
    hc_addr d = net_address(n, "D"), s = net_address(n, "S");
    hc_aodv_reply reply = {0, 1, {d, 4}, s, 100, 0};
    inject_reply(n, "X", "A", reply);
    net_run_for(n, GAP);
    inject_reply(n, "D", "A", (hc_aodv_reply){0, 1, {s, 1}, d, 100, 0});
    reply.destination.sequence = 5;
    inject_reply(n, "X", "A", reply);
    assert_int_equal(net_route_length(n, "A", d), 1);
    net_run_for(n, HC_SECONDS(7));
    inject_reply(n, "X", "A", reply);
    assert_int_equal(net_route_length(n, "A", d), 0);
    net_free(n);
}

static void a_route_that_leads_straight_back_ends(void **state)
{
    (void)state;
    net *n = make("S-A D");
    hc_aodv_reply reply = {0, 1, {net_address(n, "D"), 1}, HC_NO_ADDRESS, 9000, 0};
    inject_reply(n, "A", "S", reply);
    inject_reply(n, "S", "A", reply);
    net_stream(n, "S", "D", 1, GAP);
    assert_int_equal(net_dropped(n, HC_DROP_LOOP), 1);
    assert_int_equal(net_route_length(n, "S", reply.destination.address), 0);
    net_free(n);
}

static void a_relays_own_packet_outlasts_its_repair(void **state)
{
    (void)state;
    net *n = make(ROW);
    net_stream(n, "S", "D", 1, GAP);
    net_unlink(n, "C-D");
    net_stream(n, "S", "D", 1, HC_MILLISECONDS(100));
    net_reset_counts(n);
    net_stream(n, "C", "D", 1, HC_SECONDS(1));
    assert_int_equal(net_route_length(n, "S", net_address(n, "D")), 0);
    net_link(n, "C-D");
    net_run_for(n, HC_SECONDS(5));
    assert_int_equal(net_delivered(n), 2);
    net_free(n);
}

/* 6.3 */
static void requests_are_rationed(void **state)
{
    (void)state;
    net *n = make("S A B C D");
    net_set_param(n, "RreqRateLimit", 2);
    for (size_t i = 1; i <= 4; i++)
        net_send(n, "S", net_name(n, i));
    net_run_for(n, GAP);
    assert_int_equal(net_messages(n, HC_AODV_RREQ), 2);
    net_free(n);
}

/* The tables are looked at, and not only the ways that packets took. */
static void no_tables_form_a_loop_under_churn(void **state)
{
    (void)state;
    size_t routes = 0;
    for (uint64_t seed = 1; seed <= 30; seed++) {
        net *n = net_new_scattered("aodv-ll", 20, 6, seed);
        net_set_param(n, "GratuitousReply", seed % 2 == 0);
        net_set_param(n, "HelloInterval", seed % 3 == 0);
        net_set_param(n, "ActiveRouteTimeout", seed % 5 == 0 ? 1 : 10);
        routes += net_churn(n, 2000);
        net_free(n);
    }
    assert_true(routes > 1000000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_have_the_layout_of_section_5),
        cmocka_unit_test(it_is_silent_without_traffic),
        cmocka_unit_test(the_ring_expands),
        cmocka_unit_test(a_search_begins_near_the_former_route),
        cmocka_unit_test(a_stale_reply_is_not_passed_on),
        cmocka_unit_test(a_number_is_kept_as_long_as_a_route_lasts),
        cmocka_unit_test(a_search_gives_up),
        cmocka_unit_test(a_relay_answers_unless_it_is_forbidden),
        cmocka_unit_test(only_a_newer_or_shorter_route_is_taken),
        cmocka_unit_test(an_error_reaches_every_precursor),
        cmocka_unit_test(a_relay_near_the_destination_repairs),
        cmocka_unit_test(a_repair_that_fails_ends_in_an_error),
        cmocka_unit_test(hellos_find_a_break_that_the_link_layer_hides),
        cmocka_unit_test(without_link_feedback_a_break_lasts_until_hellos_are_missed),
        cmocka_unit_test(the_blacklist_gets_round_a_one_way_link),
        cmocka_unit_test(a_reply_is_acknowledged_if_it_asks),
        cmocka_unit_test(a_node_that_restarts_is_not_offered_its_own_route),
        cmocka_unit_test(any_message_stands_for_a_hello),
        cmocka_unit_test(a_number_that_was_passed_on_rises_with_the_break),
        cmocka_unit_test(a_route_that_leads_straight_back_ends),
        cmocka_unit_test(a_relays_own_packet_outlasts_its_repair),
        cmocka_unit_test(requests_are_rationed),
        cmocka_unit_test(no_tables_form_a_loop_under_churn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
