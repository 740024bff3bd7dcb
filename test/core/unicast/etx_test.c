/* SPDX-License-Identifier: GPL-2.0-only */
/* AODV and OLSR by expected transmissions. */
#include "harness/stacks/state.h"

#include "unicast/aodv/messages.h"
#include "unicast/olsr/messages.h"

#include <math.h>
#include <stdio.h>

static const char *const protocols[] = {"aodv-etx", "olsr-etx"};

static const char *path_over_a_direct_link_of(const char *protocol, double there, double back)
{
    static char path[NET_NAME_SIZE * 3];
    net *n = net_new(protocol, "S-A A-D S-D");
    net_set_delivery(n, "S", "D", there);
    net_set_delivery(n, "D", "S", back);
    net_run_for(n, HC_SECONDS(120));
    net_stream(n, "S", "D", 3, HC_SECONDS(1));
    snprintf(path, sizeof path, "%.20s", net_last_path(n));
    net_free(n);
    return path;
}

static void two_good_hops_beat_one_that_is_weak_either_way(void **state)
{
    (void)state;
    for (size_t i = 0; i < HC_COUNT_OF(protocols); i++) {
        assert_string_equal(path_over_a_direct_link_of(protocols[i], 0.9, 0.9), "S D");
        assert_string_equal(path_over_a_direct_link_of(protocols[i], 0.25, 1), "S A D");
        assert_string_equal(path_over_a_direct_link_of(protocols[i], 1, 0.25), "S A D");
        assert_string_equal(path_over_a_direct_link_of(protocols[i], 1, 0), "S A D");
    }
}

static void a_weak_link_far_from_the_source_counts_too(void **state)
{
    (void)state;
    for (size_t i = 0; i < HC_COUNT_OF(protocols); i++) {
        net *n = net_new(protocols[i], "S-A A-B B-C C-D S-E E-F F-X X-Y Y-D");
        net_set_delivery(n, "B", "C", 0.5);
        net_set_delivery(n, "C", "B", 0.5);
        net_run_for(n, HC_SECONDS(120));
        net_stream(n, "S", "D", 3, HC_SECONDS(1));
        assert_string_equal(net_last_path(n), "S E F X Y D");
        net_free(n);
    }
}

/* Seven tries alone would bring 158. */
static void a_weak_link_that_is_the_only_way_is_kept(void **state)
{
    (void)state;
    for (size_t i = 0; i < HC_COUNT_OF(protocols); i++) {
        net *n = stacks_from(net_new(protocols[i], "S-A A-B B-D"));
        net_set_delivery(n, "A", "B", 0.2);
        net_run_for(n, HC_SECONDS(30));
        assert_in_range(stacks_flow(n, "S", "D", 200, STACKS_SMALL), 190, 200);
        assert_int_equal(net_events(n, HC_EVENT_ONE_WAY_LINK), 0);
        stacks_free(n);
    }
}

static void olsr_takes_no_link_that_one_hello_has_crossed(void **state)
{
    (void)state;
    net *n = net_new("olsr-etx", "D>S");
    net_run_for(n, HC_SECONDS(30));
    net_reset_counts(n);
    net_link(n, "S>D");
    while (net_messages_by(n, "S") == 0)
        net_run_for(n, HC_MILLISECONDS(10));
    net_run_for(n, HC_MILLISECONDS(10));
    net_unlink(n, "S>D");
    for (int second = 0; second < 10; second++) {
        net_run_for(n, HC_SECONDS(1));
        assert_int_equal(net_route_count(n), 0);
    }
    net_free(n);
}

static void a_packet_that_is_sent_again_is_relayed_once(void **state)
{
    (void)state;
    net *n = stacks_from(net_new("olsr-etx", "S-A A-D"));
    net_run_for(n, HC_SECONDS(30));
    net_set_faults(n, (net_faults){.duplication = 1});
    assert_int_equal(stacks_flow(n, "S", "D", 10, STACKS_SMALL), 10);
    assert_int_equal(net_transmissions_by(n, "A"), 10);
    stacks_free(n);
}

static void aodv_s_tables_have_no_loop_under_churn(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        net *n = net_new_scattered("aodv-etx", 15, 6, seed);
        net_run_for(n, HC_SECONDS(3));
        assert_true(net_churn(n, 200) > 0);
        net_free(n);
    }
}

static void a_cost_travels_in_an_extension_that_others_may_skip(void **state)
{
    (void)state;
    uint8_t bytes[HC_AODV_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_aodv_reply read, reply = {.destination = {1, 2}, .originator = 3, .cost = 0x0301};
    hc_aodv_reply_encode(&reply, &writer);
    assert_int_equal(writer.length, 26);
    assert_memory_equal(bytes + 20, ((uint8_t[]){100, 4, 0, 0, 3, 1}), 6);
    assert_true(hc_aodv_reply_decode(&read, &HC_READER(bytes + 1, writer.length - 1)));
    assert_int_equal(read.cost, reply.cost);
}

static void olsr_s_two_shares_give_the_cost_back(void **state)
{
    (void)state;
    for (unsigned tenths = 10; tenths < 300; tenths += 3) {
        uint8_t bytes[HC_OLSR_QUALITY_SIZE], heard_share;
        hc_writer writer = HC_WRITER(bytes);
        hc_olsr_write_quality(&writer, UINT8_MAX, hc_olsr_encode_cost(tenths / 10.0));
        double by_shares = 255.0 * 255 / (bytes[0] * bytes[1]);
        uint8_t quality = hc_olsr_read_quality(&HC_READER(bytes, sizeof bytes), &heard_share);
        assert_float_equal(by_shares, (float)tenths / 10, (float)tenths / 80);
        assert_float_equal(hc_olsr_decode_cost(quality), by_shares, (float)tenths / 400);
    }
    assert_true(isinf(hc_olsr_decode_cost(hc_olsr_encode_cost(INFINITY))));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_good_hops_beat_one_that_is_weak_either_way),
        cmocka_unit_test(a_weak_link_far_from_the_source_counts_too),
        cmocka_unit_test(a_weak_link_that_is_the_only_way_is_kept),
        cmocka_unit_test(olsr_takes_no_link_that_one_hello_has_crossed),
        cmocka_unit_test(a_packet_that_is_sent_again_is_relayed_once),
        cmocka_unit_test(aodv_s_tables_have_no_loop_under_churn),
        cmocka_unit_test(a_cost_travels_in_an_extension_that_others_may_skip),
        cmocka_unit_test(olsr_s_two_shares_give_the_cost_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
