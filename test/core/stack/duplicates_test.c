/* SPDX-License-Identifier: GPL-2.0-only */
/* An application gets each datagram once, and none is taken for a duplicate that is not one. */
#include "harness/probe.h"
#include "harness/stacks/state.h"

#include "stack/state.h"

static bool has_seen(net *n, uint32_t number)
{
    hc_packet packet = {.source = 1, .destination = 2, .identification = (uint16_t)number};
    return hc_duplicates_has_seen(&stacks_stack(n, "S")->duplicates, n->now, &packet, false);
}

static void knows_a_copy_that_thousands_have_overtaken(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S");
    for (uint32_t number = 63000; number < 67000; number += 2)
        assert_false(has_seen(n, number));
    for (uint32_t number = 63000; number < 67000; number++)
        assert_int_equal(has_seen(n, number), number % 2 == 0);
    assert_int_equal(net_events(n, HC_EVENT_DUPLICATE_DISCARDED), 2000);
    stacks_free(n);
}

/* An overloaded source comes round within seconds, and few of its packets arrive. */
static void takes_no_number_for_old_that_has_come_round(void **state)
{
    (void)state;
    for (uint32_t step = 1; step < 60000; step *= 4) {
        net *n = stacks_new(NULL, &probe_unicast, "S");
        for (uint32_t number = 0; number < 5 * 65536; number += step)
            assert_false(has_seen(n, number));
        stacks_free(n);
    }
}

static void forgets_a_flow_after_a_minute(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S");
    assert_false(has_seen(n, 7));
    net_run_for(n, HC_SECONDS(59));
    assert_true(has_seen(n, 7));
    net_run_for(n, HC_SECONDS(1));
    assert_false(has_seen(n, 7));
    stacks_free(n);
}

static void a_flow_that_goes_on_keeps_no_others_in_memory(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S");
    hc_duplicates *duplicates = &stacks_stack(n, "S")->duplicates;
    for (uint32_t second = 0; second < 600; second++) {
        assert_false(has_seen(n, second));
        assert_false(
            hc_duplicates_has_seen(duplicates, n->now, &(hc_packet){.source = 9 + second}, false));
        net_run_for(n, HC_SECONDS(1));
    }
    assert_in_range(duplicates->arrived.count, 60, 77);
    stacks_free(n);
}

static void a_sender_that_does_not_count_loses_nothing(void **state)
{
    (void)state;
    for (size_t p = 0; p < hc_protocol_count(); p++) {
        net *n = stacks_from(net_new_with(hc_protocol_at(p), "S-A A-D"));
        net_place(n, "A", 200, 0);
        net_place(n, "D", 400, 0);
        n->internet->repeats_identifications = true;
        assert_int_equal(stacks_flow(n, "S", "D", 20, STACKS_LARGE), 20);
        stacks_free(n);
    }
}

static void no_protocol_delivers_twice_when_acknowledgments_are_lost(void **state)
{
    (void)state;
    size_t protocols_that_resend = 0;
    for (size_t p = 0; p < hc_protocol_count(); p++) {
        const char *name = hc_protocol_describe(hc_protocol_at(p))->name;
        net *n = stacks_from(net_new_scattered(name, 15, 7, 1));
        n->lost_acknowledgments = 0.1;
        size_t arrived = stacks_flow(n, "n0", "n1", 60, STACKS_SMALL);
        arrived += stacks_flow(n, "n2", "n3", 60, 2000);
        if (net_duplicates(n) > 0 || arrived == 0)
            fail_msg("%s: %zu arrive, and %zu again", name, arrived, net_duplicates(n));
        protocols_that_resend += net_events(n, HC_EVENT_DUPLICATE_DISCARDED) > 0;
        stacks_free(n);
    }
    assert_true(protocols_that_resend >= 4);
}

static void nothing_goes_onto_a_wire_twice(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-X W");
    stacks_add_gateway(n, "X");
    stacks_add_wired_host(n, "W", "X");
    probe_lay_path(n, HC_LAYER_UNICAST, "S X", 0);
    net_set_faults(n, (net_faults){.duplication = 1});
    stacks_send(n, "S", "W", STACKS_SMALL);
    probe_settle(n);
    assert_int_equal(net_delivered_to(n, "W"), 1);
    assert_int_equal(net_events(n, HC_EVENT_DUPLICATE_DISCARDED), 1);
    stacks_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(knows_a_copy_that_thousands_have_overtaken),
        cmocka_unit_test(takes_no_number_for_old_that_has_come_round),
        cmocka_unit_test(forgets_a_flow_after_a_minute),
        cmocka_unit_test(a_flow_that_goes_on_keeps_no_others_in_memory),
        cmocka_unit_test(a_sender_that_does_not_count_loses_nothing),
        cmocka_unit_test(no_protocol_delivers_twice_when_acknowledgments_are_lost),
        cmocka_unit_test(nothing_goes_onto_a_wire_twice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
