/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Each fault befalls each protocol of the registry, in whole stacks with small and with fragmented
 * packets. Nothing may leak or be garbled, and delivery must be whole again afterwards.
 */
#include "harness/stacks/state.h"

#define GAP HC_MILLISECONDS(250)
#define NEW_ADDRESSES 0x0a000064

enum {
    RECEIVERS = 2,
    MTU = 300,
    FRAGMENTED = 500,
    LEAST_ALLOCATIONS = 10
};

/* S sends to R1 and R2, or to a group of them. With a gateway, W and R1 also send to each other. */
static const char *const receivers[RECEIVERS] = {"R1", "R2"};
static const char *const ad_hoc_nodes[] = {"R2", "R1", "B", "A", "S"};

typedef struct fault {
    const char *name;
    void (*befall)(net *n);
} fault;

static bool is_multicast(const net *n)
{
    return hc_protocol_layer(n->protocol) == HC_LAYER_MULTICAST;
}

static bool has_gateways(const net *n)
{
    return n->internet->protocols[HC_LAYER_GATEWAYS] != NULL;
}

static void join(net *n)
{
    for (size_t i = 0; i < RECEIVERS && is_multicast(n); i++)
        net_join(n, receivers[i], "G", "S");
}

/* Returns how many deliveries are due. */
static size_t send(net *n, size_t count, hc_time gap)
{
    for (size_t i = 0; i < count; i++) {
        uint16_t length = i % 2 ? FRAGMENTED : STACKS_SMALL;
        for (size_t to = 0; to < (is_multicast(n) ? 1 : RECEIVERS); to++)
            stacks_send(n, "S", is_multicast(n) ? "G" : receivers[to], length);
        if (has_gateways(n)) {
            stacks_send(n, "W", "R1", length);
            stacks_send(n, "R1", "W", length);
        }
        net_run_for(n, gap);
    }
    return count * (RECEIVERS + (has_gateways(n) ? 2U : 0U));
}

static void no_fault(net *n)
{
    send(n, 4, GAP);
}

static void bad_air(net *n)
{
    net_set_faults(n, (net_faults){0.3, 0.1, HC_MILLISECONDS(20), 0});
    send(n, 40, GAP);
}

static void short_of_memory(net *n)
{
    net_set_faults(n, (net_faults){.allocation_failure = 0.3});
    send(n, 40, GAP);
    assert_true(net_events(n, HC_EVENT_NO_MEMORY) > 0);
}

static void reboots(net *n)
{
    for (size_t i = 0; i < sizeof ad_hoc_nodes / sizeof *ad_hoc_nodes; i++) {
        send(n, 8, GAP);
        net_reboot(n, ad_hoc_nodes[i]);
        join(n);
    }
}

/* All but the source, which its members name. */
static void address_changes(net *n)
{
    for (size_t i = 0; i + 1 < sizeof ad_hoc_nodes / sizeof *ad_hoc_nodes; i++) {
        send(n, 12, GAP);
        stacks_change_address(n, ad_hoc_nodes[i], NEW_ADDRESSES + (hc_addr)i);
        join(n);
    }
}

static const fault faults[] = {
    {"no fault", no_fault},
    {"loss, duplication and reordering", bad_air},
    {"failed allocations", short_of_memory},
    {"reboots", reboots},
    {"changed addresses", address_changes},
};

static net *begin(net *n)
{
    stacks_set_mtu(n, MTU);
    if (is_multicast(n))
        net_set_param(n, "RelayJitter", 0); /* or a limited flood may go the long way round */
    join(n);
    return n;
}

static net *new_mesh(const hc_protocol *protocol)
{
    net *n = stacks_from(net_new_with(protocol, "S-A S-B A-B A-R1 B-R1 R1-R2 W"));
    net_place(n, "A", 150, 80);
    net_place(n, "B", 150, -80);
    net_place(n, "R1", 300, 0);
    net_place(n, "R2", 500, 0);
    stacks_add_gateway(n, "S");
    stacks_add_gateway(n, "R2");
    stacks_add_wired_host(n, "W", "S");
    return begin(n);
}

static net *new_line(const hc_protocol *protocol)
{
    net *n = stacks_from(net_new_with(protocol, "S-R1 R1-R2"));
    net_place(n, "R1", 100, 0);
    net_place(n, "R2", 200, 0);
    return begin(n);
}

/* Frees the network. False, with a line that says why, unless all is well. */
static bool recovers(net *n, size_t seconds, size_t turn)
{
    const char *name = hc_protocol_describe(n->protocol)->name;
    net_set_faults(n, (net_faults){0});
    send(n, seconds, HC_SECONDS(1));
    net_reset_counts(n);
    size_t due = send(n, 4, GAP);
    net_run_for(n, GAP);
    size_t delivered = net_delivered(n), duplicates = net_duplicates(n);
    const char *violation = stacks_close(n);
    bool is_well = delivered == due && duplicates == 0 && !violation;
    if (!is_well)
        print_error("%s, turn %zu: %zu of %zu, %zu twice. %s\n", name, turn, delivered, due,
                    duplicates, violation ? violation : "");
    return is_well;
}

static void every_protocol_recovers(void **state)
{
    const fault *f = *state;
    size_t failures = 0;
    for (size_t i = 0; i < hc_protocol_count(); i++) {
        net *n = new_mesh(hc_protocol_at(i));
        f->befall(n);
        failures += !recovers(n, 60, 0);
    }
    assert_int_equal(failures, 0);
}

/* Those of the first packets, until a run has none left to fail. */
static void each_allocation_fails_in_turn(void **state)
{
    (void)state;
    size_t failures = 0;
    for (size_t i = 0; i < hc_protocol_count(); i++) {
        bool has_failed = true;
        for (size_t turn = 1; has_failed; turn++) {
            net *n = new_line(hc_protocol_at(i));
            n->allocations_to_failure = turn;
            send(n, 4, HC_SECONDS(1));
            has_failed = n->allocations_to_failure == 0;
            assert_true(has_failed || turn > LEAST_ALLOCATIONS);
            n->allocations_to_failure = 0;
            failures += !recovers(n, 15, turn);
        }
    }
    assert_int_equal(failures, 0);
}

int main(void)
{
    struct CMUnitTest tests[1 + sizeof faults / sizeof *faults] = {
        cmocka_unit_test(each_allocation_fails_in_turn)};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        tests[1 + i] = (struct CMUnitTest){faults[i].name, every_protocol_recovers,
                                           .initial_state = (void *)&faults[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
