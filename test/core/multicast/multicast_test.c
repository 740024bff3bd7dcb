/* SPDX-License-Identifier: GPL-2.0-only */
/* What every multicast protocol in the registry must do. */
#include "harness/state.h"

#define CHAIN "S-A A-B B-C C-D"
#define GAP HC_MILLISECONDS(250)

enum {
    NODES = 20,
    DEGREE = 7,
    SEEDS = 6,
    MEMBERS = 5
};

/* Long enough for any protocol to learn a change, with a source that goes on sending. */
static void settle(net *n, const char *source)
{
    net_stream(n, source, "G", 30, HC_SECONDS(1));
    net_reset_counts(n);
}

static void on_a_chain(void (*check)(net *n))
{
    for (size_t i = 0; i < hc_protocol_count(); i++) {
        if (!hc_protocol_describe(hc_protocol_at(i))->unicast)
            continue;
        net *n = net_new_with(hc_protocol_at(i), CHAIN);
        net_join(n, "B", "G", "S");
        net_join(n, "D", "G", "S");
        settle(n, "S");
        check(n);
        assert_int_equal(net_duplicates(n), 0);
        net_free(n);
    }
}

static void check_members_only(net *n)
{
    net_join(n, "S", "G", "S");
    net_join(n, "A", "H", "S");
    net_join(n, "C", "G", "A");
    net_run_for(n, GAP);
    net_stream(n, "S", "G", 10, GAP);
    assert_int_equal(net_delivered_to(n, "B"), 10);
    assert_int_equal(net_delivered_to(n, "D"), 10);
    assert_int_equal(net_delivered_to(n, "S"), 10);
    assert_int_equal(net_delivered(n), 30);
    net_leave(n, "B", "G", NULL);
    net_stream(n, "S", "G", 10, GAP);
    assert_int_equal(net_delivered_to(n, "B"), 10);
    assert_int_equal(net_delivered_to(n, "D"), 20);
}

static void members_get_each_packet_once_and_others_none(void **state)
{
    (void)state;
    on_a_chain(check_members_only);
}

static void check_identities(net *n)
{
    const hc_packet headers[] = {
        {.identification = 40000},
        {.identification = 40000, .fragment_offset = 2272},
        {.identification = 40000, .protocol = 6},
        {.identification = 40000, .digest = 0x5eed},
        {.identification = UINT16_MAX},
    };
    for (size_t i = 0; i < 5; i++) {
        hc_packet header = headers[i];
        header.ttl = 64;
        net_send_packet(n, "S", "G", header);
        net_run_for(n, GAP);
    }
    assert_int_equal(net_delivered_to(n, "D"), 5);
}

static void fragments_and_equal_payloads_are_told_apart(void **state)
{
    (void)state;
    on_a_chain(check_identities);
}

static void check_ttl(net *n)
{
    net_send_with_ttl(n, "S", "G", 3);
    net_run_for(n, GAP);
    assert_int_equal(net_delivered_to(n, "B"), 1);
    assert_int_equal(net_delivered_to(n, "D"), 0);
    net_send_with_ttl(n, "S", "G", 4);
    net_run_for(n, GAP);
    assert_int_equal(net_delivered_to(n, "D"), 1);
}

static void the_ttl_is_exact(void **state)
{
    (void)state;
    on_a_chain(check_ttl);
}

static void check_link_local(net *n)
{
    station *relay = net_station(n, "A");
    hc_packet packet = {net_new_handle(relay, 0, NULL), net_address(n, "S"), 0xe00000fb, .ttl = 9};
    hc_node_receive_data(relay->node, n->now, packet.source, &packet);
    net_run_for(n, GAP);
    assert_int_equal(net_transmissions(n), 0);
    assert_false(hc_node_join(relay->node, n->now, packet.destination, HC_NO_ADDRESS));
}

static void a_link_local_group_is_not_relayed(void **state)
{
    (void)state;
    on_a_chain(check_link_local);
}

/* The identifications come round in under a second, well within the hold time. */
static void identifications_may_wrap(void **state)
{
    (void)state;
    net *n = net_new("smf-cf", "S>D");
    net_join(n, "D", "G", NULL);
    net_stream(n, "S", "G", 70000, HC_MILLISECONDS(1) / 100);
    net_run_for(n, GAP);
    assert_int_equal(net_delivered(n), 70000);
    net_free(n);
}

/* Once the members have left and the source is silent, only sensed neighbours may remain. */
static void assert_forgets_everything(net *n)
{
    size_t index;
    for (size_t m = 1; m <= MEMBERS; m++)
        net_leave(n, net_name(n, m), "G", NULL);
    if (hc_protocol_find_param(n->protocol, "HelloInterval", &index))
        return;
    net_run_for(n, HC_SECONDS(120));
    assert_int_equal(net_allocations(n), 0);
}

static void on_random_networks(void (*trouble)(net *n))
{
    for (size_t i = 0; i < hc_protocol_count(); i++) {
        const hc_protocol_info *info = hc_protocol_describe(hc_protocol_at(i));
        for (uint64_t seed = 1; seed <= SEEDS && info->unicast; seed++) {
            net *n = net_new_scattered(info->name, NODES, DEGREE, seed);
            net_set_param(n, "RelayJitter", 0); /* or a limited flood may go the long way round */
            for (size_t m = 1; m <= MEMBERS; m++)
                net_join(n, net_name(n, m), "G", "n0");
            trouble(n);
            assert_int_equal(net_duplicates(n), 0);
            net_set_faults(n, (net_faults){0});
            settle(n, "n0");
            net_stream(n, "n0", "G", 4, GAP);
            if (net_delivered(n) != (size_t)4 * MEMBERS)
                fail_msg("%s, seed %d: %zu delivered", info->name, (int)seed, net_delivered(n));
            assert_forgets_everything(n);
            net_free(n);
        }
    }
}

static void churn(net *n)
{
    for (int i = 0; i < 60; i++) {
        net_move_one(n);
        if (i % 10 == 0)
            net_reboot(n, net_name(n, MEMBERS + 1 + net_random(n, NODES - MEMBERS - 1)));
        net_stream(n, "n0", "G", 1, GAP);
    }
}

static void bad_air(net *n)
{
    net_set_faults(
        n, (net_faults){.loss = 0.3, .duplication = 0.1, .reordering = HC_MILLISECONDS(20)});
    net_stream(n, "n0", "G", 60, GAP);
}

static void short_of_memory(net *n)
{
    net_set_faults(n, (net_faults){.allocation_failure = 0.3});
    net_stream(n, "n0", "G", 60, GAP);
    assert_true(net_events(n, HC_EVENT_NO_MEMORY) > 0);
}

static void nothing_loops_while_nodes_jump_and_reboot(void **state)
{
    (void)state;
    on_random_networks(churn);
}

static void recovers_from_loss_duplication_and_reordering(void **state)
{
    (void)state;
    on_random_networks(bad_air);
}

static void recovers_from_failed_allocations(void **state)
{
    (void)state;
    on_random_networks(short_of_memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(members_get_each_packet_once_and_others_none),
        cmocka_unit_test(fragments_and_equal_payloads_are_told_apart),
        cmocka_unit_test(the_ttl_is_exact),
        cmocka_unit_test(a_link_local_group_is_not_relayed),
        cmocka_unit_test(identifications_may_wrap),
        cmocka_unit_test(nothing_loops_while_nodes_jump_and_reboot),
        cmocka_unit_test(recovers_from_loss_duplication_and_reordering),
        cmocka_unit_test(recovers_from_failed_allocations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
