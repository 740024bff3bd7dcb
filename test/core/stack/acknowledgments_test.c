/* SPDX-License-Identifier: GPL-2.0-only */
/* On a device that reports no failed frames, the stack finds broken links itself. */
#include "harness/probe.h"
#include "harness/stacks/state.h"

#define GAP HC_MILLISECONDS(250)

static net *new_silent(const char *links, bool can_overhear)
{
    net *n = stacks_new(NULL, &probe_unicast, links);
    stacks_set_device(n, (hc_device){.is_silent = true}, can_overhear);
    probe_lay_path(n, HC_LAYER_UNICAST, "S A D", 0);
    for (size_t i = 0; i < n->station_count; i++)
        probe_say(n, net_name(n, i), HC_LAYER_UNICAST, HC_BROADCAST, 1);
    net_reset_counts(n);
    return n;
}

static void send(net *n, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        stacks_send(n, "S", "D", STACKS_SMALL);
        net_run_for(n, GAP);
    }
}

static const probe *source(net *n)
{
    return probe_at(n, "S", HC_LAYER_UNICAST);
}

static void an_overheard_packet_spares_the_request(void **state)
{
    (void)state;
    for (int can_overhear = 0; can_overhear < 2; can_overhear++) {
        net *n = new_silent("S-A A-D", can_overhear);
        send(n, 40);
        net_run_for(n, HC_SECONDS(1));
        assert_int_equal(net_delivered(n), 40);
        assert_int_equal(net_messages_by(n, "S"), can_overhear ? 0 : 21);
        assert_int_equal(net_messages_by(n, "D"), 21);
        assert_int_equal(source(n)->data_failed.count, 0);
        assert_int_equal(stacks_retained(n), 0);
        stacks_free(n);
    }
}

static void what_was_sent_into_a_break_comes_back_within_a_second_or_so(void **state)
{
    (void)state;
    net *n = new_silent("S-A A-D", true);
    send(n, 4);
    net_unlink(n, "S-A");
    send(n, 3);
    assert_int_equal(source(n)->data_failed.count, 0);
    net_run_for(n, HC_MILLISECONDS(450));
    assert_int_equal(source(n)->data_failed.count, 3);
    assert_int_equal(source(n)->data_failed.peer, net_address(n, "A"));
    assert_int_equal(stacks_retained(n), 0);
    stacks_free(n);
}

static void a_foreign_neighbour_is_asked_nothing(void **state)
{
    (void)state;
    for (int is_foreign = 0; is_foreign < 2; is_foreign++) {
        net *n = stacks_new(NULL, &probe_unicast, "S-A A-D");
        stacks_set_device(n, (hc_device){.is_silent = true, .is_real = true}, false);
        probe_lay_path(n, HC_LAYER_UNICAST, "S A D", 0);
        probe_say(n, "A", HC_LAYER_UNICAST, HC_BROADCAST, 1);
        net_unlink(n, "S-A");
        stacks_send(n, "S", "D", STACKS_SMALL);
        hc_stack_set_foreign(stacks_stack(n, "S"), stacks_link_address(n, "A"), is_foreign);
        send(n, 8);
        net_run_for(n, HC_SECONDS(2));
        assert_int_equal(net_messages_by(n, "S") == 0, is_foreign);
        assert_int_equal(source(n)->data_failed.count, is_foreign ? 0 : 9);
        assert_int_equal(stacks_retained(n), 0);
        stacks_free(n);
    }
}

/* The link works again before anyone asks, so only a receipt can show the loss. */
static size_t count_failures_after_one_loss(bool is_real, bool can_overhear, size_t burst)
{
    net *n = stacks_new(NULL, &probe_unicast, "S-A A-D");
    stacks_set_device(n, (hc_device){.is_silent = true, .is_real = is_real}, can_overhear);
    probe_lay_path(n, HC_LAYER_UNICAST, "S A D", 0);
    probe_say(n, "A", HC_LAYER_UNICAST, HC_BROADCAST, 1);
    send(n, 3);
    net_unlink(n, "S-A");
    stacks_send(n, "S", "D", STACKS_SMALL);
    net_run_for(n, HC_MILLISECONDS(20));
    net_link(n, "S-A");
    for (size_t i = 0; i < burst; i++)
        stacks_send(n, "S", "D", STACKS_SMALL);
    net_run_for(n, HC_SECONDS(3));
    assert_int_equal(net_delivered(n), 3 + burst);
    assert_int_equal(stacks_retained(n), 0);
    size_t failures = source(n)->data_failed.count;
    stacks_free(n);
    return failures;
}

static void on_a_real_network_a_single_lost_packet_comes_back(void **state)
{
    (void)state;
    for (int can_overhear = 0; can_overhear < 2; can_overhear++) {
        assert_int_equal(count_failures_after_one_loss(true, can_overhear, 4), 1);
        assert_int_equal(count_failures_after_one_loss(true, can_overhear, 40), 0);
        assert_int_equal(count_failures_after_one_loss(false, can_overhear, 4), 0);
    }
}

static void a_message_comes_back_too(void **state)
{
    (void)state;
    net *n = new_silent("S-A A-D", true);
    net_unlink(n, "S-A");
    probe_say(n, "S", HC_LAYER_UNICAST, net_address(n, "A"), 7);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(source(n)->control_failed.count, 1);
    assert_int_equal(source(n)->control_failed.length, 7);
    stacks_free(n);
}

static void a_queue_that_grows_breaks_no_link(void **state)
{
    (void)state;
    net *n = new_silent("S-A A-D", false);
    for (hc_time delay = HC_MILLISECONDS(50); delay < HC_SECONDS(2); delay += delay / 2) {
        net_set_delay(n, "S-A", delay);
        send(n, 20);
    }
    assert_int_equal(source(n)->data_failed.count, 0);
    stacks_free(n);
}

static void a_node_with_frames_in_its_queue_asks_more_often(void **state)
{
    (void)state;
    for (uint32_t queued = 0; queued < 2; queued++) {
        net *n = new_silent("S-A A-D", true);
        net_set_queue_length(n, "S", queued);
        net_unlink(n, "S-A");
        send(n, 1);
        net_run_for(n, HC_SECONDS(5));
        assert_int_equal(net_messages_by(n, "S"), queued ? 8 : 3);
        assert_int_equal(source(n)->data_failed.count, 1);
        stacks_free(n);
    }
}

static void a_protocol_that_ignores_failures_causes_no_requests(void **state)
{
    (void)state;
    for (int heeds = 0; heeds < 2; heeds++) {
        net *n = stacks_new(NULL, hc_protocol_find("aodv-ll"), "S-D");
        stacks_set_device(n, (hc_device){.is_silent = true}, true);
        net_set_param(n, "LinkFeedback", heeds);
        assert_int_equal(stacks_flow(n, "S", "D", 40, STACKS_SMALL), 40);
        assert_int_equal(net_messages_by(n, "S") > 10, heeds);
        stacks_free(n);
    }
}

/* Those that rely on failures must be quick. The others have their timers. */
static void every_protocol_mends_a_break(void **state)
{
    (void)state;
    for (size_t p = 0; p < 2 * hc_protocol_count(); p++) {
        const hc_protocol *protocol = hc_protocol_at(p / 2);
        const char *to = hc_protocol_layer(protocol) == HC_LAYER_MULTICAST ? "G" : "D";
        net *n = stacks_from(net_new_with(protocol, "S-A A-B B-D X"));
        stacks_set_device(n, (hc_device){.is_silent = true}, p % 2);
        net_place(n, "A", 200, 0);
        net_place(n, "B", 400, 0);
        net_place(n, "X", 400, 10);
        net_place(n, "D", 600, 0);
        assert_int_equal(stacks_flow(n, "S", "D", 20, STACKS_SMALL), 20);
        size_t count = hc_protocol_needs_link_failures(protocol) ? 60 : 180;
        for (size_t i = 0; i < count; i++) {
            if (i == 10) {
                net_unlink(n, "A-B B-D");
                net_link(n, "A-X X-D");
            }
            if (i == count - 20)
                net_reset_counts(n);
            stacks_send(n, "S", to, STACKS_SMALL);
            net_run_for(n, GAP);
        }
        if (net_delivered(n) < 20)
            fail_msg("%s: %zu arrive", hc_protocol_describe(protocol)->name, net_delivered(n));
        stacks_free(n);
    }
}

static void a_one_way_link_is_found_too(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, hc_protocol_find("nvsp"), "S-A A-B B-D S>B S>D");
    stacks_set_device(n, (hc_device){.is_silent = true}, true);
    assert_in_range(stacks_flow(n, "S", "D", 100, STACKS_SMALL), 90, 100);
    stacks_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_overheard_packet_spares_the_request),
        cmocka_unit_test(what_was_sent_into_a_break_comes_back_within_a_second_or_so),
        cmocka_unit_test(a_foreign_neighbour_is_asked_nothing),
        cmocka_unit_test(on_a_real_network_a_single_lost_packet_comes_back),
        cmocka_unit_test(a_message_comes_back_too),
        cmocka_unit_test(a_queue_that_grows_breaks_no_link),
        cmocka_unit_test(a_node_with_frames_in_its_queue_asks_more_often),
        cmocka_unit_test(a_protocol_that_ignores_failures_causes_no_requests),
        cmocka_unit_test(every_protocol_mends_a_break),
        cmocka_unit_test(a_one_way_link_is_found_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
