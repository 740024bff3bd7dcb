/* SPDX-License-Identifier: GPL-2.0-only */
/* One table of links serves all layers. */
#include "harness/probe.h"

#include <math.h>

static hc_link link_of(net *n, const char *name, const char *neighbour)
{
    return hc_stack_link(stacks_stack(n, name), 0, net_address(n, neighbour));
}

static bool knows(net *n, const char *name, const char *neighbour)
{
    return link_of(n, name, neighbour).link_address == stacks_link_address(n, neighbour);
}

static void greet(net *n, const char *name)
{
    probe_say(n, name, HC_LAYER_UNICAST, HC_BROADCAST, 1);
}

/* S gets an empty message from the radio of one node, in the name of any address. */
static void claim(net *n, const char *radio, hc_addr address)
{
    hc_stack_receive_udp(stacks_stack(n, "S"), 0, &(hc_reception){stacks_link_address(n, radio), 0},
                         &(hc_udp){.peer = address, .port = HC_UNICAST_PORT}, NULL);
}

static void count_foreign(void *context, const hc_link *link, hc_time heard, bool is_foreign)
{
    assert_true(link->link_address != 0 && heard >= 0);
    ((int *)context)[is_foreign]++;
}

static void a_host_can_list_the_neighbours(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A S-B S-C");
    greet(n, "A");
    greet(n, "B");
    claim(n, "C", HC_STAND_IN(1));
    hc_stack_set_foreign(stacks_stack(n, "S"), stacks_link_address(n, "B"), true);
    int counts[2] = {0};
    hc_stack_visit_links(stacks_stack(n, "S"), 0, count_foreign, counts);
    assert_int_equal(counts[false], 1);
    assert_int_equal(counts[true], 2);
    stacks_free(n);
}

static void what_one_layer_has_heard_the_other_uses(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, &probe_unicast, "S-A");
    stacks_record(n);
    probe_say(n, "A", HC_LAYER_UNICAST, net_address(n, "S"), 1);
    probe_say(n, "S", HC_LAYER_MULTICAST, net_address(n, "A"), 1);
    assert_int_equal(stacks_frame_at(n, 0)->to.link_address, 0);
    assert_int_equal(stacks_frame_at(n, 1)->to.link_address, stacks_link_address(n, "A"));
    hc_link link = hc_node_link(probe_at(n, "S", HC_LAYER_MULTICAST)->node, net_address(n, "A"));
    assert_int_equal(link.address, net_address(n, "A"));
    assert_int_equal(link.link_address, stacks_link_address(n, "A"));
    stacks_free(n);
}

static void a_link_has_the_signal_of_its_last_frame(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A");
    assert_true(isnan(link_of(n, "S", "A").signal));
    greet(n, "A");
    assert_true(knows(n, "S", "A") && isnan(link_of(n, "S", "A").signal));
    stacks_set_power(n, "A", 1e-7);
    greet(n, "A");
    assert_true(fabs(link_of(n, "S", "A").signal + 70) < 1e-9);
    stacks_set_power(n, "A", 1e-9);
    probe_lay_path(n, HC_LAYER_UNICAST, "A S", 0);
    stacks_send(n, "A", "S", STACKS_SMALL);
    probe_settle(n);
    assert_true(fabs(link_of(n, "S", "A").signal + 90) < 1e-9);
    stacks_free(n);
}

static void a_packet_s_previous_hop_is_known_by_its_link_address(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A A-B B-D");
    probe_lay_path(n, HC_LAYER_UNICAST, "S A B D", 0);
    greet(n, "A");
    stacks_send(n, "S", "D", STACKS_SMALL);
    probe_settle(n);
    assert_int_equal(probe_at(n, "A", HC_LAYER_UNICAST)->received.peer, HC_NO_ADDRESS);
    assert_int_equal(probe_at(n, "B", HC_LAYER_UNICAST)->received.peer, net_address(n, "A"));
    assert_int_equal(link_of(n, "B", "S").link_address, 0);
    assert_int_equal(net_delivered(n), 1);
    stacks_free(n);
}

static void at_the_limit_the_longest_silent_neighbour_makes_room(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A S-B S-C");
    stacks_set_link_limit(n, 2);
    greet(n, "A");
    greet(n, "B");
    greet(n, "A");
    assert_int_equal(net_events(n, HC_EVENT_TABLE_OVERFLOW), 0);
    greet(n, "C");
    assert_true(knows(n, "S", "A") && !knows(n, "S", "B") && knows(n, "S", "C"));
    assert_int_equal(net_events(n, HC_EVENT_TABLE_OVERFLOW), 1);
    assert_int_equal(stacks_told_to(n, "S").reporter, HC_LAYER_UNICAST);
    assert_int_equal(probe_at(n, "S", HC_LAYER_UNICAST)->control_failed.count, 0);
    stacks_free(n);
}

static void an_address_follows_the_radio_that_has_last_used_it(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S A B");
    claim(n, "A", net_address(n, "A"));
    claim(n, "B", net_address(n, "A"));
    assert_int_equal(link_of(n, "S", "A").link_address, stacks_link_address(n, "B"));
    hc_stack_frame_failed(stacks_stack(n, "S"), 0, stacks_link_address(n, "A"), NULL);
    probe_settle(n);
    assert_int_equal(probe_at(n, "S", HC_LAYER_UNICAST)->control_failed.count, 0);
    stacks_free(n);
}

/* Or one frame would send all that is for a group to its sender alone. */
static void no_radio_gets_an_address_that_is_for_many(void **state)
{
    (void)state;
    static const hc_addr many[] = {HC_NO_ADDRESS, HC_BROADCAST, HC_MANET_ROUTERS};
    net *n = stacks_new(NULL, &probe_unicast, "S A");
    claim(n, "A", net_address(n, "A"));
    for (size_t i = 0; i < HC_COUNT_OF(many); i++) {
        claim(n, "A", many[i]);
        assert_int_equal(hc_stack_link(stacks_stack(n, "S"), 0, many[i]).link_address, 0);
    }
    assert_true(knows(n, "S", "A"));
    stacks_free(n);
}

static void links_outlast_a_layer(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A");
    greet(n, "A");
    stacks_change_address(n, "S", net_address(n, "S"));
    assert_int_equal(probe_at(n, "S", HC_LAYER_UNICAST)->message.count, 0);
    assert_true(knows(n, "S", "A"));
    stacks_free(n);
}

static void a_packet_for_another_is_overheard_with_its_header(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast_with_headers, "S-A S-X D");
    probe_lay_path(n, HC_LAYER_UNICAST, "S A", 2);
    stacks_send(n, "S", "D", STACKS_SMALL);
    probe_settle(n);
    const probe *x = probe_at(n, "X", HC_LAYER_UNICAST);
    assert_true(x->overheard.count == 1 && x->received.count == 0);
    assert_int_equal(x->overheard.peer, net_address(n, "S"));
    assert_int_equal(x->overheard.packet.header_length, 2);
    assert_true(knows(n, "X", "S"));
    assert_int_equal(stacks_retained(n), 0);
    stacks_free(n);
}

static void strangers_messages_and_groups_are_not_overheard(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, &probe_unicast_with_headers, "S-A S-X");
    const probe *x = probe_at(n, "X", HC_LAYER_UNICAST);
    probe_lay_path(n, HC_LAYER_UNICAST, "S A", 0);
    probe_lay_path(n, HC_LAYER_MULTICAST, "S A", 0);
    stacks_send(n, "S", "A", STACKS_SMALL);
    probe_settle(n);
    greet(n, "S");
    stacks_send(n, "S", "G", STACKS_SMALL);
    probe_say(n, "S", HC_LAYER_UNICAST, net_address(n, "A"), 1);
    assert_int_equal(x->overheard.count, 0);
    stacks_send(n, "S", "A", STACKS_SMALL);
    probe_settle(n);
    assert_int_equal(x->overheard.count, 1);
    stacks_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_host_can_list_the_neighbours),
        cmocka_unit_test(what_one_layer_has_heard_the_other_uses),
        cmocka_unit_test(a_link_has_the_signal_of_its_last_frame),
        cmocka_unit_test(a_packet_s_previous_hop_is_known_by_its_link_address),
        cmocka_unit_test(at_the_limit_the_longest_silent_neighbour_makes_room),
        cmocka_unit_test(an_address_follows_the_radio_that_has_last_used_it),
        cmocka_unit_test(no_radio_gets_an_address_that_is_for_many),
        cmocka_unit_test(links_outlast_a_layer),
        cmocka_unit_test(a_packet_for_another_is_overheard_with_its_header),
        cmocka_unit_test(strangers_messages_and_groups_are_not_overheard),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
