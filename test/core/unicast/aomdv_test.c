/* SPDX-License-Identifier: GPL-2.0-only */
/* Spare paths: which are kept, and when they take over. */
#include "harness/net.h"
#include "unicast/aodv/messages.h"
#include "unicast/aomdv/discovery.h"

#define GAP HC_MILLISECONDS(250)
#define TWO_WAYS "S-A A-B B-D S-X X-Y Y-D"

static net *make(const char *links)
{
    net *n = net_new("aomdv", links);
    net_set_param(n, "HelloInterval", 0);
    net_set_param(n, "BroadcastJitter", 0);
    return n;
}

static size_t paths_after_a_search(net *n)
{
    net_stream(n, "S", "D", 1, GAP);
    size_t count = net_routes_to(n, "S", net_address(n, "D"));
    net_free(n);
    return count;
}

static void one_search_finds_disjoint_paths_up_to_the_limit(void **state)
{
    (void)state;
    const char *four_ways = "S-A A-D S-B B-D S-C C-D S-E E-D";
    assert_int_equal(paths_after_a_search(make(four_ways)), 3);
    net *n = make(four_ways);
    net_set_param(n, "MaxPaths", 4);
    assert_int_equal(paths_after_a_search(n), 4);
}

static void paths_may_share_a_node_but_no_link(void **state)
{
    (void)state;
    assert_int_equal(paths_after_a_search(make("S-A S-B A-M B-M M-X M-Y X-D Y-D")), 2);
    assert_int_equal(paths_after_a_search(make("S-A S-B A-M B-M M-D")), 1);
    assert_int_equal(paths_after_a_search(make("S-A S-B A-M B-M M-N N-X N-Y X-D Y-D")), 1);
}

static void a_much_longer_path_is_not_kept(void **state)
{
    (void)state;
    assert_int_equal(paths_after_a_search(make("S-A A-D S-X X-Y Y-D")), 2);
    assert_int_equal(paths_after_a_search(make("S-A A-D S-X X-Y Y-Z Z-D")), 1);
}

static void the_spare_takes_over_without_a_search(void **state)
{
    (void)state;
    for (int salvages = 0; salvages <= 1; salvages++) {
        net *n = make(TWO_WAYS);
        net_set_param(n, "Salvage", salvages);
        net_stream(n, "S", "D", 2, GAP);
        assert_string_equal(net_last_path(n), "S A B D");
        net_unlink(n, "S-A");
        net_reset_counts(n);
        net_stream(n, "S", "D", 4, GAP);
        assert_string_equal(net_last_path(n), "S X Y D");
        assert_int_equal(net_delivered(n), 3 + salvages);
        assert_int_equal(net_message_bytes(n), 0);
        net_free(n);
    }
}

static void an_error_ends_one_path_and_the_last_starts_a_search(void **state)
{
    (void)state;
    net *n = make(TWO_WAYS);
    net_stream(n, "S", "D", 2, GAP);
    net_unlink(n, "B-D");
    net_stream(n, "S", "D", 2, GAP);
    assert_string_equal(net_last_path(n), "S X Y D");
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 1);
    net_unlink(n, "Y-D");
    net_link(n, "B-D");
    net_stream(n, "S", "D", 2, GAP);
    assert_string_equal(net_last_path(n), "S A B D");
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 2);
    net_free(n);
}

static void a_spare_expires_while_the_first_path_is_used(void **state)
{
    (void)state;
    net *n = make(TWO_WAYS);
    net_set_param(n, "ActiveRouteTimeout", 2);
    net_stream(n, "S", "D", 12, GAP);
    assert_int_equal(net_routes_to(n, "S", net_address(n, "D")), 1);
    net_free(n);
}

static void hellos_clear_away_a_broken_spare_and_no_other(void **state)
{
    (void)state;
    for (int breaks = 0; breaks <= 1; breaks++) {
        net *n = make(TWO_WAYS);
        net_set_param(n, "HelloInterval", 1);
        net_run_for(n, HC_SECONDS(2));
        net_stream(n, "S", "D", 2, GAP);
        net_unlink(n, breaks ? "X-Y" : "");
        net_stream(n, "S", "D", 24, GAP);
        assert_int_equal(net_routes_to(n, "S", net_address(n, "D")), 2 - breaks);
        net_free(n);
    }
}

static void news_of_a_spare_does_not_keep_the_first_path_alive(void **state)
{
    (void)state;
    net *n = make("M-X X-D M-Q");
    net_set_param(n, "HelloInterval", 1);
    net_stream(n, "D", "Q", 1, GAP);
    net_link(n, "M-D");
    net_unlink(n, "X-D");
    net_run_for(n, HC_SECONDS(70));
    net_stream(n, "M", "D", 1, GAP);
    assert_string_equal(net_last_path(n), "M D");
    net_free(n);
}

static void a_request_that_another_has_overtaken_is_answered(void **state)
{
    (void)state;
    net *n = make("S-A A-D D-E X-D");
    net_set_delay(n, "S>A", HC_MILLISECONDS(30));
    net_stream(n, "S", "D", 1, HC_MILLISECONDS(1));
    net_link(n, "S-X");
    net_stream(n, "S", "E", 1, GAP);
    assert_int_equal(net_delivered(n), 2);
    net_free(n);
}

static void offer(net *n, const char *from, uint32_t sequence, uint8_t hop_count, uint8_t last_hop)
{
    uint8_t bytes[HC_AODV_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_aodv_reply_encode(
        &(hc_aodv_reply){
            0, hop_count, {net_address(n, "D"), sequence}, net_address(n, "S"), 9000, 0},
        &message);
    hc_write_u16(&message, HC_AOMDV_EXTENSION << 8 | 8);
    hc_write_u32(&message, last_hop);
    hc_write_u32(&message, 1);
    net_inject(n, from, "M", bytes, message.length);
}

static void after_advertising_only_a_lower_count_is_taken(void **state)
{
    (void)state;
    net *n = make("S-M A B C D");
    hc_addr far = net_address(n, "D");
    net_stream(n, "S", "D", 1, GAP);
    offer(n, "A", 7, 2, 101); /* M passes this on, as 3 hops */
    offer(n, "B", 7, 3, 102);
    assert_int_equal(net_routes_to(n, "M", far), 1);
    offer(n, "C", 7, 2, 103);
    assert_int_equal(net_routes_to(n, "M", far), 2);
    offer(n, "B", 8, 9, 102);
    assert_int_equal(net_routes_to(n, "M", far), 1);
    assert_int_equal(net_route_length(n, "M", far), 10);
    net_free(n);
}

/* Spares count too: no choice among the paths may lead in a circle. */
static void no_paths_form_a_loop_under_churn(void **state)
{
    (void)state;
    size_t routes = 0, switches = 0;
    for (uint64_t seed = 1; seed <= 30; seed++) {
        net *n = net_new_scattered("aomdv", 20, 7, seed);
        net_set_param(n, "HelloInterval", seed % 2 == 0);
        net_set_param(n, "MaxExtraHops", seed % 3 == 0 ? 9 : 1);
        net_set_param(n, "ActiveRouteTimeout", seed % 5 == 0 ? 1 : 10);
        net_set_param(n, "DeletePeriod", seed % 4 < 2 ? 15 : 50);
        routes += net_churn(n, 1000);
        switches += net_events(n, HC_EVENT_PATH_SWITCHED);
        net_free(n);
    }
    assert_true(routes > 1000000 && switches > 1000);
}

static void the_destination_answers_no_more_copies_than_paths_are_kept(void **state)
{
    (void)state;
    for (size_t limit = 2; limit <= 3; limit++) {
        net *n = make("S-M M-A M-B M-C M-E M-F A-D B-D C-D E-D F-D");
        net_set_param(n, "MaxPaths", (double)limit);
        net_stream(n, "S", "D", 1, GAP);
        assert_int_equal(net_delivered(n), 1);
        assert_int_equal(net_messages_by(n, "D"), limit);
        net_free(n);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_search_finds_disjoint_paths_up_to_the_limit),
        cmocka_unit_test(paths_may_share_a_node_but_no_link),
        cmocka_unit_test(a_much_longer_path_is_not_kept),
        cmocka_unit_test(the_spare_takes_over_without_a_search),
        cmocka_unit_test(an_error_ends_one_path_and_the_last_starts_a_search),
        cmocka_unit_test(a_spare_expires_while_the_first_path_is_used),
        cmocka_unit_test(hellos_clear_away_a_broken_spare_and_no_other),
        cmocka_unit_test(news_of_a_spare_does_not_keep_the_first_path_alive),
        cmocka_unit_test(a_request_that_another_has_overtaken_is_answered),
        cmocka_unit_test(after_advertising_only_a_lower_count_is_taken),
        cmocka_unit_test(no_paths_form_a_loop_under_churn),
        cmocka_unit_test(the_destination_answers_no_more_copies_than_paths_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
