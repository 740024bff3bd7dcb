/* SPDX-License-Identifier: GPL-2.0-only */
/* All layers hear of a failed link, but only the one that sent the frame gets it back. */
#include "harness/probe.h"

#define HEADER 3
#define MESSAGE 7

static probe *unicast(net *n)
{
    return probe_at(n, "S", HC_LAYER_UNICAST);
}

static probe *multicast(net *n)
{
    return probe_at(n, "S", HC_LAYER_MULTICAST);
}

/* Both layers of S send to A, which is gone. */
static net *new_net(bool was_heard)
{
    net *n = stacks_new(&probe_multicast_with_headers, &probe_unicast_with_headers, "S-A D");
    probe_lay_path(n, HC_LAYER_UNICAST, "S A", HEADER);
    probe_lay_path(n, HC_LAYER_MULTICAST, "S A", HEADER);
    if (was_heard)
        probe_say(n, "A", HC_LAYER_UNICAST, HC_BROADCAST, 1);
    net_unlink(n, "S-A");
    return n;
}

static void assert_message_failed(const net *n, const probe *p, size_t length)
{
    assert_int_equal(p->data_failed.count, 0);
    assert_int_equal(p->control_failed.count, 1);
    assert_int_equal(p->control_failed.peer, net_address(n, "A"));
    assert_int_equal(p->control_failed.length, length);
}

static void assert_packet_came_back(const net *n, const probe *p)
{
    const hc_packet *back = &p->data_failed.packet;
    assert_int_equal(p->control_failed.count, 0);
    assert_int_equal(p->data_failed.count, 1);
    assert_int_equal(p->data_failed.peer, net_address(n, "A"));
    assert_int_equal(back->protocol, STACKS_UDP);
    assert_int_equal(back->length, p->originated.packet.length);
    assert_int_equal(back->digest, p->originated.packet.digest);
    assert_int_equal(back->header_length, HEADER);
    assert_true(back->is_own);
}

static void a_unicast_packet_comes_back_unwrapped(void **state)
{
    (void)state;
    net *n = new_net(true);
    stacks_send(n, "S", "D", STACKS_SMALL);
    probe_settle(n);
    assert_packet_came_back(n, unicast(n));
    assert_message_failed(n, multicast(n), 0);
    assert_int_equal(stacks_told_to(n, "S").dropper, HC_LAYER_UNICAST);
    stacks_free(n);
}

static void a_group_s_packet_comes_back_to_the_multicast_layer(void **state)
{
    (void)state;
    net *n = new_net(true);
    stacks_send(n, "S", "G", STACKS_SMALL);
    probe_settle(n);
    assert_packet_came_back(n, multicast(n));
    assert_message_failed(n, unicast(n), 0);
    assert_int_equal(net_dropped(n, HC_DROP_LINK_FAILURE), 1);
    stacks_free(n);
}

static void a_tunnel_s_packet_is_the_unicast_layer_s(void **state)
{
    (void)state;
    net *n = new_net(true);
    multicast(n)->tunnel_end = net_address(n, "D");
    stacks_send(n, "S", "G", STACKS_SMALL);
    probe_settle(n);
    assert_packet_came_back(n, unicast(n));
    assert_message_failed(n, multicast(n), 0);
    stacks_free(n);
}

static void a_message_comes_back_to_the_layer_of_its_port(void **state)
{
    (void)state;
    for (int is_unicast = 0; is_unicast < 2; is_unicast++) {
        net *n = new_net(true);
        probe_say(n, "S", is_unicast ? HC_LAYER_UNICAST : HC_LAYER_MULTICAST, net_address(n, "A"),
                  MESSAGE);
        assert_message_failed(n, unicast(n), is_unicast ? MESSAGE : 0);
        assert_message_failed(n, multicast(n), is_unicast ? 0 : MESSAGE);
        stacks_free(n);
    }
}

static void a_frame_that_is_not_at_hand_still_breaks_the_link(void **state)
{
    (void)state;
    net *n = new_net(true);
    hc_stack_frame_failed(stacks_stack(n, "S"), HC_MILLISECONDS(100), stacks_link_address(n, "A"),
                          NULL);
    assert_message_failed(n, unicast(n), 0);
    assert_message_failed(n, multicast(n), 0);
    stacks_free(n);
}

static void a_message_names_a_neighbour_that_was_never_heard(void **state)
{
    (void)state;
    net *n = new_net(false);
    probe_say(n, "S", HC_LAYER_MULTICAST, net_address(n, "A"), MESSAGE);
    assert_message_failed(n, multicast(n), MESSAGE);
    assert_int_equal(unicast(n)->control_failed.count, 0);
    stacks_free(n);
}

/* Its destination is not the neighbour, and must not be blamed. */
static void a_packet_does_not_name_a_neighbour_that_was_never_heard(void **state)
{
    (void)state;
    net *n = new_net(false);
    stacks_send(n, "S", "D", STACKS_SMALL);
    probe_settle(n);
    hc_stack_frame_failed(stacks_stack(n, "S"), HC_MILLISECONDS(100), 0, NULL);
    assert_int_equal(net_transmissions(n), 1);
    assert_int_equal(unicast(n)->data_failed.count + unicast(n)->control_failed.count, 0);
    assert_int_equal(multicast(n)->control_failed.count, 0);
    stacks_free(n);
}

static hc_addr lost_by_host(const hc_protocol *above, const hc_protocol *below)
{
    net *n = stacks_new(above, below, "S-A");
    hc_stack *stack = stacks_stack(n, "S");
    hc_reception from = {stacks_link_address(n, "A"), 0};
    hc_udp empty = {.peer = net_address(n, "A"), .port = HC_MULTICAST_PORT};
    hc_stack_receive_udp(stack, 0, &from, &empty, NULL);
    hc_stack_frame_failed(stack, 0, from.sender, NULL);
    hc_addr lost = stacks_told_to(n, "S").lost;
    stacks_free(n);
    return lost;
}

static void the_host_s_own_protocol_hears_of_failures_on_which_multicast_relies(void **state)
{
    (void)state;
    assert_int_equal(lost_by_host(&probe_multicast, NULL), 0x0a000002);
    assert_int_equal(lost_by_host(hc_protocol_find("assm"), NULL), HC_NO_ADDRESS);
}

static void the_host_hears_of_none_while_the_stack_has_a_unicast_layer(void **state)
{
    (void)state;
    assert_int_equal(lost_by_host(&probe_multicast, &probe_unicast), HC_NO_ADDRESS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_unicast_packet_comes_back_unwrapped),
        cmocka_unit_test(a_group_s_packet_comes_back_to_the_multicast_layer),
        cmocka_unit_test(a_tunnel_s_packet_is_the_unicast_layer_s),
        cmocka_unit_test(a_message_comes_back_to_the_layer_of_its_port),
        cmocka_unit_test(a_frame_that_is_not_at_hand_still_breaks_the_link),
        cmocka_unit_test(a_message_names_a_neighbour_that_was_never_heard),
        cmocka_unit_test(a_packet_does_not_name_a_neighbour_that_was_never_heard),
        cmocka_unit_test(the_host_s_own_protocol_hears_of_failures_on_which_multicast_relies),
        cmocka_unit_test(the_host_hears_of_none_while_the_stack_has_a_unicast_layer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
