/* SPDX-License-Identifier: GPL-2.0-only */
/* A node that has changed its address still acknowledges frames for the old one. */
#include "harness/probe.h"

#define NEW_ADDRESS 0x0a000050

static const hc_layer_kind layers[] = {HC_LAYER_UNICAST, HC_LAYER_MULTICAST};

/* S has heard A, which then takes a new address. */
static net *new_net(hc_addr *old)
{
    net *n = stacks_new(&probe_multicast, &probe_unicast, "S-A");
    *old = net_address(n, "A");
    probe_say(n, "A", HC_LAYER_UNICAST, HC_BROADCAST, 1);
    stacks_change_address(n, "A", NEW_ADDRESS);
    return n;
}

static void assert_s_has_lost(net *n, hc_addr old)
{
    for (size_t i = 0; i < HC_COUNT_OF(layers); i++) {
        assert_int_equal(probe_at(n, "S", layers[i])->control_failed.count, 1);
        assert_int_equal(probe_at(n, "S", layers[i])->control_failed.peer, old);
    }
    assert_int_equal(stacks_told_to(n, "S").forgotten, old);
    assert_int_equal(hc_stack_link(stacks_stack(n, "S"), 0, old).link_address, 0);
}

/* Whether A answers such a message from S. */
static bool answers(net *n, hc_addr to, uint16_t length)
{
    uint8_t udp[HC_UDP_HEADER_SIZE + 1] = {0, 0, HC_UNICAST_PORT >> 8, HC_UNICAST_PORT & 0xff};
    hc_packet packet = {.source = net_address(n, "S"), .destination = to, .protocol = STACKS_UDP};
    packet.length = HC_UDP_HEADER_SIZE + length;
    hc_datagram datagram;
    hc_datagram_init(&datagram, &packet, udp);
    net_reset_counts(n);
    hc_stack_receive(stacks_stack(n, "A"), probe_at(n, "A", HC_LAYER_UNICAST)->node->now,
                     &(hc_reception){stacks_link_address(n, "S"), 0}, &datagram);
    return net_messages_by(n, "A") > 0;
}

static void all_layers_lose_the_old_address_when_one_hears_the_new(void **state)
{
    (void)state;
    for (size_t i = 0; i < HC_COUNT_OF(layers); i++) {
        hc_addr old;
        net *n = new_net(&old);
        probe_say(n, "A", layers[i], HC_BROADCAST, 1);
        assert_s_has_lost(n, old);
        assert_int_equal(hc_stack_link(stacks_stack(n, "S"), 0, NEW_ADDRESS).link_address,
                         stacks_link_address(n, "A"));
        stacks_free(n);
    }
}

static void a_message_for_the_old_address_is_answered_from_the_new(void **state)
{
    (void)state;
    for (size_t i = 0; i < HC_COUNT_OF(layers); i++) {
        hc_addr old;
        net *n = new_net(&old);
        size_t heard = probe_at(n, "S", layers[i])->message.count;
        stacks_record(n);
        probe_say(n, "S", layers[i], old, 1);
        assert_int_equal(stacks_frame_at(n, 1)->size, HC_IP_HEADER_SIZE + HC_UDP_HEADER_SIZE);
        assert_null(stacks_frame_at(n, 2));
        assert_int_equal(probe_at(n, "A", layers[i])->message.count, 0);
        assert_int_equal(probe_at(n, "S", layers[i])->message.count, heard);
        assert_s_has_lost(n, old);
        stacks_free(n);
    }
}

/* Or two nodes that have both changed could answer each other for ever. */
static void an_answer_is_not_answered(void **state)
{
    (void)state;
    hc_addr old;
    net *n = new_net(&old);
    assert_true(answers(n, old, 1));
    assert_false(answers(n, old, 0));
    stacks_free(n);
}

static void a_node_answers_only_for_addresses_that_it_has_given_up(void **state)
{
    (void)state;
    hc_addr old;
    net *n = new_net(&old);
    assert_false(answers(n, NEW_ADDRESS + 1, 1));
    stacks_change_address(n, "A", old);
    assert_false(answers(n, old, 1));
    assert_true(answers(n, NEW_ADDRESS, 1));
    stacks_free(n);
}

static void the_oldest_of_many_addresses_is_forgotten(void **state)
{
    (void)state;
    hc_addr old;
    net *n = new_net(&old);
    for (hc_addr i = 1; i <= 64; i++)
        stacks_change_address(n, "A", NEW_ADDRESS + i);
    assert_false(answers(n, old, 1));
    assert_true(answers(n, NEW_ADDRESS, 1));
    assert_true(answers(n, NEW_ADDRESS + 63, 1));
    stacks_free(n);
}

static void a_host_may_retire_an_address_and_the_layers_hear_of_it_afterwards(void **state)
{
    (void)state;
    hc_addr old;
    net *n = new_net(&old);
    hc_stack *stack = stacks_stack(n, "S");
    hc_time now = HC_MILLISECONDS(100);
    assert_true(hc_stack_deadline(stack) == HC_NEVER);
    hc_stack_retire(stack, now, old);
    assert_int_equal(probe_at(n, "S", HC_LAYER_UNICAST)->control_failed.count, 0);
    assert_int_equal(hc_stack_deadline(stack), now);
    probe_settle(n);
    assert_s_has_lost(n, old);
    stacks_free(n);
}

static void a_route_through_a_relay_with_a_new_address_is_mended(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, hc_protocol_find("aodv-ll"), "S-A A-D");
    for (hc_addr i = 0; i < 20; i++) {
        if (i == 2)
            stacks_change_address(n, "A", NEW_ADDRESS);
        stacks_send(n, "S", "D", STACKS_SMALL);
        net_run_for(n, HC_MILLISECONDS(500));
    }
    assert_in_range(net_delivered(n), 18, 20);
    assert_int_equal(net_ask_next_hop(n, "S", "D"), NEW_ADDRESS);
    stacks_free(n);
}

static void an_address_that_was_regained_counts_from_when_it_was_last_given_up(void **state)
{
    (void)state;
    hc_addr old;
    net *n = new_net(&old);
    stacks_change_address(n, "A", old);
    for (hc_addr i = 1; i <= 64; i++)
        stacks_change_address(n, "A", NEW_ADDRESS + i);
    assert_true(answers(n, old, 1));
    stacks_free(n);
}

static void an_address_that_another_interface_has_is_not_given_up(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A");
    stacks_add_gateway(n, "A");
    stacks_change_address(n, "A", stacks_wired_address(n, "A"));
    stacks_change_address(n, "A", NEW_ADDRESS);
    assert_false(answers(n, stacks_wired_address(n, "A"), 1));
    stacks_free(n);
}

static void every_protocol_joins_nodes_of_other_subnets_and_masks(void **state)
{
    (void)state;
    static const char *const row[] = {"S", "A", "B", "C", "D"};
    static const hc_network own[] = {
        {0x0a010101, 8}, {0x0a010103, 8}, {0x0a010201, 8}, {0x0a010205, 16}, {0xc0a80001, 2}};
    for (size_t p = 0; p < hc_protocol_count(); p++) {
        net *n = stacks_from(net_new_with(hc_protocol_at(p), "S-A A-B B-C C-D"));
        for (size_t i = 0; i < HC_COUNT_OF(row); i++) {
            net_place(n, row[i], 200.0 * (double)i, 0);
            stacks_set_subnet(n, row[i], own[i].address, own[i].host_bits);
        }
        size_t arrived = stacks_flow(n, "S", "D", 20, STACKS_SMALL);
        if (arrived != 20)
            fail_msg("%s: %zu arrive", hc_protocol_describe(hc_protocol_at(p))->name, arrived);
        stacks_free(n);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_layers_lose_the_old_address_when_one_hears_the_new),
        cmocka_unit_test(a_message_for_the_old_address_is_answered_from_the_new),
        cmocka_unit_test(an_answer_is_not_answered),
        cmocka_unit_test(a_node_answers_only_for_addresses_that_it_has_given_up),
        cmocka_unit_test(the_oldest_of_many_addresses_is_forgotten),
        cmocka_unit_test(a_host_may_retire_an_address_and_the_layers_hear_of_it_afterwards),
        cmocka_unit_test(a_route_through_a_relay_with_a_new_address_is_mended),
        cmocka_unit_test(an_address_that_was_regained_counts_from_when_it_was_last_given_up),
        cmocka_unit_test(an_address_that_another_interface_has_is_not_given_up),
        cmocka_unit_test(every_protocol_joins_nodes_of_other_subnets_and_masks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
