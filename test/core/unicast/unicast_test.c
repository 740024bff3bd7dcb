/* SPDX-License-Identifier: GPL-2.0-only */
/* What every unicast protocol in the registry must do on seeded random networks. */
#include "harness/net.h"

enum {
    NODES = 20,
    DEGREE = 7,
    SEEDS = 20,
    FLOWS = 4
};

static void send_on_all_flows(net *n)
{
    for (size_t i = 0; i < FLOWS; i++)
        net_send(n, net_name(n, i), net_name(n, NODES - 1 - i));
    net_run_for(n, HC_MILLISECONDS(250));
}

/* Such a protocol learns at the pace of its updates, and not of the traffic. */
static bool is_table_driven(const net *n)
{
    return net_has_param(n, "StartupTime");
}

static void assert_all_flows_deliver(net *n)
{
    net_reset_counts(n);
    send_on_all_flows(n);
    net_run_for(n, HC_SECONDS(is_table_driven(n) ? 10 : 1));
    assert_int_equal(net_delivered(n), FLOWS);
    assert_int_equal(net_duplicates(n), 0);
}

static void assert_recovers(net *n)
{
    for (int i = 0; i < 60; i++)
        send_on_all_flows(n);
    net_run_for(n, HC_SECONDS(is_table_driven(n) ? 60 : 0));
    assert_all_flows_deliver(n);
}

static void for_all_networks(void (*check)(net *n))
{
    for (size_t i = 0; i < hc_protocol_count(); i++) {
        const hc_protocol_info *info = hc_protocol_describe(hc_protocol_at(i));
        for (uint64_t seed = 1; seed <= SEEDS && !info->unicast; seed++) {
            net *n = net_new_scattered(info->name, NODES, DEGREE, seed);
            if (net_has_param(n, "PrefixLength") && seed % 2 == 0)
                net_set_param(n, "PrefixLength", 29); /* three groups; otherwise one */
            check(n);
            net_free(n);
        }
    }
}

static void churn(net *n)
{
    for (int i = 0; i < 100; i++) {
        net_move_one(n);
        if (i % 10 == 0)
            net_reboot(n, net_name(n, net_random(n, NODES)));
        send_on_all_flows(n);
    }
    assert_int_equal(net_duplicates(n), 0);
    assert_recovers(n);
}

static void delivers_from_a_cold_start(void **state)
{
    (void)state;
    for_all_networks(assert_all_flows_deliver);
}

static void check_next_hops(net *n)
{
    assert_all_flows_deliver(n);
    for (size_t i = 0; i < FLOWS; i++) {
        hc_addr next_hop = net_ask_next_hop(n, net_name(n, i), net_name(n, NODES - 1 - i));
        if (next_hop == HC_NO_ADDRESS && net_has_param(n, "LocationService"))
            continue; /* at a void */
        assert_in_range(next_hop, net_address(n, "n0"), net_address(n, "n0") + NODES - 1);
        assert_true(net_is_linked(n, net_name(n, i), net_name(n, next_hop - net_address(n, "n0"))));
    }
}

static void a_multicast_protocol_is_told_a_neighbour(void **state)
{
    (void)state;
    for_all_networks(check_next_hops);
}

static void nothing_loops_while_nodes_jump_and_reboot(void **state)
{
    (void)state;
    for_all_networks(churn);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(delivers_from_a_cold_start),
        cmocka_unit_test(a_multicast_protocol_is_told_a_neighbour),
        cmocka_unit_test(nothing_loops_while_nodes_jump_and_reboot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
