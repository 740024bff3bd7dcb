/* SPDX-License-Identifier: GPL-2.0-only */
/* ODMRP's queries, replies and forwarding group. */
#include "harness/net.h"
#include "multicast/odmrp/messages.h"

#include <stdio.h>

#define GAP HC_MILLISECONDS(250)

/* Y is a bystander. */
#define FORK "S-A A-J J-P J-Q J-Y"

static net *after_first_query(const char *links)
{
    net *n = net_new("odmrp", links);
    net_join(n, "P", "G", NULL);
    net_join(n, "Q", "G", NULL);
    net_stream(n, "S", "G", 1, 2 * GAP);
    return n;
}

static void send_one(net *n, const char *source)
{
    net_reset_counts(n);
    net_stream(n, source, "G", 1, HC_MILLISECONDS(100));
}

static void a_query_carries_data_everywhere_and_the_rest_takes_the_mesh(void **state)
{
    (void)state;
    net *n = after_first_query(FORK);
    assert_int_equal(net_delivered(n), 2);
    assert_int_equal(net_transmissions(n), 6);
    /* P, Q, J once for both, A, and the source's acknowledgment. */
    assert_int_equal(net_messages(n, HC_ODMRP_REPLY), 5);
    send_one(n, "S");
    assert_int_equal(net_delivered(n), 2);
    assert_int_equal(net_transmissions(n), 3);
    net_free(n);
}

static void queries_come_every_three_seconds_while_there_is_data(void **state)
{
    (void)state;
    net *n = after_first_query(FORK);
    net_reset_counts(n);
    net_stream(n, "S", "G", 600, HC_MILLISECONDS(100));
    assert_in_range(net_transmissions_by(n, "Y"), 19, 21);
    net_run_for(n, HC_SECONDS(1));
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(60));
    assert_int_equal(net_transmissions(n) + net_messages(n, HC_ODMRP_REPLY), 0);
    net_free(n);
}

static void a_burst_waits_for_the_first_mesh(void **state)
{
    (void)state;
    net *n = net_new("odmrp", FORK);
    net_join(n, "P", "G", NULL);
    net_stream(n, "S", "G", 10, 0);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 10);
    net_free(n);
}

static void the_forwarding_group_times_out_after_three_intervals(void **state)
{
    (void)state;
    net *n = after_first_query(FORK);
    net_leave(n, "P", "G", NULL);
    net_leave(n, "Q", "G", NULL);
    net_reset_counts(n);
    net_stream(n, "S", "G", 34, GAP);
    assert_int_equal(net_transmissions_by(n, "J"), 34);
    net_run_for(n, GAP);
    net_reset_counts(n);
    net_stream(n, "S", "G", 40, GAP);
    assert_int_equal(net_transmissions_by(n, "J"), net_transmissions_by(n, "Y"));
    assert_true(net_transmissions_by(n, "J") <= 4);
    net_free(n);
}

static void a_reply_is_repeated_until_the_next_hop_is_heard(void **state)
{
    (void)state;
    net *n = net_new("odmrp", "S-A A>P");
    net_join(n, "P", "G", NULL);
    net_stream(n, "S", "G", 1, HC_MILLISECONDS(60));
    net_link(n, "A-P");
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_messages_by(n, "P"), 2);
    send_one(n, "S");
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void a_lost_acknowledgment_is_given_again(void **state)
{
    (void)state;
    net *n = net_new("odmrp", "S-A A-P");
    net_join(n, "P", "G", NULL);
    net_stream(n, "S", "G", 1, HC_MILLISECONDS(12));
    net_unlink(n, "A>P");
    net_run_for(n, HC_MILLISECONDS(60));
    net_link(n, "A>P");
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_messages_by(n, "P"), 2);
    assert_int_equal(net_messages_by(n, "A"), 2);
    assert_int_equal(net_messages(n, HC_ODMRP_UNREACHABLE), 0);
    net_free(n);
}

/* P's way leads over A, which cannot hear it. N has missed the query, and passes the word to B. */
static void after_three_tries_the_neighbours_find_another_way(void **state)
{
    (void)state;
    net *n = net_new("odmrp", "S-A A>P S-B N");
    net_join(n, "P", "G", NULL);
    net_stream(n, "S", "G", 1, HC_MILLISECONDS(50));
    net_link(n, "P-N N-B");
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_messages_by(n, "P"), 3 + 1);
    assert_int_equal(net_messages(n, HC_ODMRP_UNREACHABLE), 2);
    send_one(n, "S");
    assert_string_equal(net_last_path(n), "S B N P");
    net_free(n);
}

/* B forwards for T's sake, and so carries S's packets too when A is gone. */
static void sources_share_one_forwarding_group(void **state)
{
    (void)state;
    net *n = net_new("odmrp", "S-A A-P T-B B-P Q");
    net_set_param(n, "RelayJitter", 0);
    net_set_param(n, "MaxReplyTransmissions", 1);
    net_join(n, "P", "G", NULL);
    net_send(n, "S", "G");
    net_stream(n, "T", "G", 1, 2 * GAP);
    assert_int_equal(net_delivered(n), 2);
    assert_int_equal(net_messages_by(n, "P"), 1); /* one reply for both */
    net_unlink(n, "S-A");
    net_link(n, "S-B");
    send_one(n, "S");
    assert_string_equal(net_last_path(n), "S B P");
    net_free(n);
}

static void a_mere_members_reply_acknowledges_nothing(void **state)
{
    (void)state;
    net *n = net_new("odmrp", "S-M M>P");
    net_join(n, "M", "G", NULL);
    net_join(n, "P", "G", NULL);
    net_stream(n, "S", "G", 1, HC_MILLISECONDS(60));
    net_link(n, "M-P");
    net_run_for(n, HC_SECONDS(1));
    send_one(n, "S");
    assert_int_equal(net_delivered_to(n, "P"), 1);
    net_free(n);
}

static void a_slow_source_queries_as_often_as_a_fast_one(void **state)
{
    (void)state;
    net *n = net_new("odmrp", FORK);
    net_stream(n, "S", "G", 300, HC_SECONDS(2));
    assert_in_range(net_transmissions_by(n, "Y"), 196, 204);
    net_free(n);
}

static void a_group_has_more_sources_than_one_reply_lists(void **state)
{
    (void)state;
    enum {
        SOURCES = 100
    };
    net *n = net_new("odmrp", "J-P");
    char text[16];
    for (int i = 0; i < SOURCES; i++) {
        snprintf(text, sizeof text, i < SOURCES - 1 ? "s%d-J" : "s%d-A A-J", i);
        net_link(n, text);
    }
    net_join(n, "P", "G", NULL);
    for (int i = 0; i < SOURCES; i++) {
        snprintf(text, sizeof text, "s%d", i);
        net_send(n, text, "G");
        net_run_for(n, i == SOURCES - 2 ? HC_MILLISECONDS(15) : 0);
    }
    net_run_for(n, 2 * GAP);
    assert_int_equal(net_events(n, HC_EVENT_TABLE_OVERFLOW), 0);
    send_one(n, text);
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_query_carries_data_everywhere_and_the_rest_takes_the_mesh),
        cmocka_unit_test(queries_come_every_three_seconds_while_there_is_data),
        cmocka_unit_test(a_burst_waits_for_the_first_mesh),
        cmocka_unit_test(the_forwarding_group_times_out_after_three_intervals),
        cmocka_unit_test(a_reply_is_repeated_until_the_next_hop_is_heard),
        cmocka_unit_test(a_lost_acknowledgment_is_given_again),
        cmocka_unit_test(after_three_tries_the_neighbours_find_another_way),
        cmocka_unit_test(a_mere_members_reply_acknowledges_nothing),
        cmocka_unit_test(a_slow_source_queries_as_often_as_a_fast_one),
        cmocka_unit_test(sources_share_one_forwarding_group),
        cmocka_unit_test(a_group_has_more_sources_than_one_reply_lists),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
