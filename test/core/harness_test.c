/* SPDX-License-Identifier: GPL-2.0-only */
/* The harness catches what it claims to catch, and its faults happen. */
#include "base/node.h"
#include "harness/net.h"

typedef void action(hc_node *node, const hc_packet *packet);

typedef struct rogue {
    hc_node *node;
} rogue;

static void start(void *state, hc_node *node)
{
    ((rogue *)state)->node = node;
}

static void stop(void *state)
{
    (void)state;
}

static void act(void *state, const hc_packet *packet)
{
    hc_node *node = ((rogue *)state)->node;
    (*(action *const *)node->protocol->variant)(node, packet);
}

static void act_on_data(void *state, hc_addr from, const hc_packet *packet)
{
    (void)from;
    act(state, packet);
}

static void give_up(void *state, hc_addr neighbour, const hc_packet *packet)
{
    (void)neighbour;
    hc_node_drop(((rogue *)state)->node, packet, HC_DROP_LINK_FAILURE);
}

static net *net_that_does(action *what)
{
    static const hc_behaviour behaviour = {
        .state_size = sizeof(rogue),
        .start = start,
        .stop = stop,
        .originate = act,
        .receive_data = act_on_data,
        .data_failed = give_up,
    };
    static const hc_param_group no_groups[] = {{0}};
    static action *chosen;
    static const hc_protocol protocol = {
        .behaviour = &behaviour, .variant = &chosen, .groups = no_groups};
    chosen = what;
    return net_new_with(&protocol, "A-B C");
}

static const char *verdict_on(action *what)
{
    net *n = net_that_does(what);
    net_send(n, "A", "C");
    net_run_for(n, HC_SECONDS(1));
    return net_close(n);
}

static void forget(hc_node *node, const hc_packet *packet)
{
    (void)node;
    (void)packet;
}

static void drop_twice(hc_node *node, const hc_packet *packet)
{
    hc_node_drop(node, packet, HC_DROP_NO_ROUTE);
    hc_node_drop(node, packet, HC_DROP_NO_ROUTE);
}

static void bounce(hc_node *node, const hc_packet *packet)
{
    hc_node_forward(node, packet, HC_BROADCAST);
}

static void *volatile kept_memory;

static void keep_memory(hc_node *node, const hc_packet *packet)
{
    kept_memory = hc_node_allocate(node, 1);
    hc_node_drop(node, packet, HC_DROP_NO_ROUTE);
}

static void send_directly(hc_node *node, const hc_packet *packet)
{
    hc_node_release(node, hc_node_allocate(node, 1));
    hc_node_forward(node, packet, packet->destination);
}

static void names_each_broken_rule(void **state)
{
    (void)state;
    assert_string_equal(verdict_on(forget), "a handle leaked");
    assert_string_equal(verdict_on(drop_twice), "a handle ended twice");
    assert_string_equal(verdict_on(bounce), "a packet looped");
    assert_string_equal(verdict_on(keep_memory), "memory leaked");
    assert_null(verdict_on(send_directly));
}

static void faults_happen_at_their_rates(void **state)
{
    (void)state;
    net *n = net_that_does(send_directly);
    net_set_faults(n, (net_faults){.loss = 0.3,
                                   .duplication = 0.5,
                                   .reordering = HC_MILLISECONDS(5),
                                   .allocation_failure = 0.1});
    net_stream(n, "A", "B", 1000, HC_MILLISECONDS(1));
    net_run_for(n, HC_SECONDS(1));
    assert_in_range(net_delivered(n), 650, 750);
    assert_int_equal(net_dropped(n, HC_DROP_LINK_FAILURE), 1000 - net_delivered(n));
    assert_in_range(net_duplicates(n), 300, 400);
    assert_true(net_overtaken(n) > 100);
    assert_in_range(net_events(n, HC_EVENT_NO_MEMORY), 70, 130);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_each_broken_rule),
        cmocka_unit_test(faults_happen_at_their_rates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
