/* SPDX-License-Identifier: GPL-2.0-only */
/* A group's packets inside unicast ones, and a multicast protocol's messages over many hops. */
#include "harness/probe.h"
#include "stack/ip.h"

static net *tunnel_from_s_to_d(net *n)
{
    probe_at(n, "S", HC_LAYER_MULTICAST)->tunnel_end = net_address(n, "D");
    stacks_record(n);
    return n;
}

static void send_routed(net *n, const char *from, const char *to)
{
    uint8_t bytes[5] = {0};
    hc_node_send_routed(probe_at(n, from, HC_LAYER_MULTICAST)->node, net_address(n, to),
                        &(hc_writer){.bytes = bytes, .capacity = 5, .length = sizeof bytes});
    probe_settle(n);
}

static void a_group_s_packet_passes_relays_unseen(void **state)
{
    (void)state;
    net *n = tunnel_from_s_to_d(stacks_new(&probe_multicast, &probe_unicast, "S-A A-D"));
    probe_lay_path(n, HC_LAYER_UNICAST, "S A D", 0);
    hc_packet header = {.protocol = STACKS_UDP, .length = 100, .ttl = 7, .tos = HC_TOS_RELIABLE};
    header.destination = net_address(n, "G");
    stacks_send_packet(n, "S", header);
    probe_settle(n);
    assert_int_equal(stacks_count_frames(n, "A", HC_TUNNEL_PORT), 1);
    assert_int_equal(stacks_frame_at(n, 0)->size, 2 * HC_IP_HEADER_SIZE + HC_UDP_HEADER_SIZE + 100);
    assert_int_equal(probe_at(n, "A", HC_LAYER_MULTICAST)->received.count, 0);
    assert_int_equal(net_delivered_to(n, "D"), 1);
    assert_int_equal(stacks_last_delivered(n).ttl, 7);
    stacks_free(n);
}

static void a_large_datagram_goes_whole_and_is_cut_again_at_the_end(void **state)
{
    (void)state;
    net *n = tunnel_from_s_to_d(stacks_new(&probe_multicast_with_headers, NULL, "S-A A-D"));
    stacks_send(n, "S", "G", STACKS_LARGE);
    probe_settle(n);
    probe_note sent = probe_at(n, "S", HC_LAYER_MULTICAST)->originated;
    probe_note got = probe_at(n, "D", HC_LAYER_MULTICAST)->tunnelled;
    assert_int_equal(sent.count, 3);
    assert_int_equal(net_tunnelled(n), 1);
    assert_int_equal(net_dropped(n, HC_DROP_NOT_NEEDED), 0); /* the host hears of losses only */
    assert_int_equal(got.count, 3);
    assert_int_equal(got.packet.digest, sent.packet.digest);
    assert_int_equal(net_delivered_to(n, "D"), 1);
    stacks_free(n);
}

static void a_tunnel_without_a_route_drops_its_packet(void **state)
{
    (void)state;
    net *n = tunnel_from_s_to_d(stacks_new(&probe_multicast, NULL, "S D"));
    stacks_send(n, "S", "G", STACKS_SMALL);
    probe_settle(n);
    assert_int_equal(net_dropped(n, HC_DROP_NO_ROUTE), 1);
    assert_int_equal(stacks_retained(n), 0);
    stacks_free(n);
}

static void the_inner_header_has_a_checksum(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, NULL, "S-D");
    stacks_send(tunnel_from_s_to_d(n), "S", "G", STACKS_SMALL);
    probe_settle(n);
    uint8_t expected[HC_IP_HEADER_SIZE];
    hc_packet inner = stacks_last_delivered(n);
    hc_ip_write(expected, &inner);
    assert_memory_equal(stacks_frame_at(n, 0)->datagram.payload + HC_UDP_HEADER_SIZE, expected,
                        sizeof expected);
    stacks_free(n);
}

static void a_routed_message_tells_how_far_it_has_come(void **state)
{
    (void)state;
    const hc_protocol *below[] = {NULL, &probe_unicast, &probe_unicast_with_headers};
    for (size_t i = 0; i < HC_COUNT_OF(below); i++) {
        net *n = stacks_new(&probe_multicast, below[i], "S-A A-B B-D");
        if (below[i])
            probe_lay_path(n, HC_LAYER_UNICAST, "S A B D", 0);
        send_routed(n, "S", "A");
        send_routed(n, "S", "D");
        probe_note far = probe_at(n, "D", HC_LAYER_MULTICAST)->routed;
        assert_int_equal(probe_at(n, "A", HC_LAYER_MULTICAST)->routed.hops, 1);
        assert_int_equal(probe_at(n, "B", HC_LAYER_MULTICAST)->routed.count, 0);
        assert_int_equal(far.hops, 3);
        assert_int_equal(far.peer, net_address(n, "S"));
        assert_int_equal(far.length, 5);
        stacks_free(n);
    }
}

static void a_ttl_that_says_nothing_gives_no_hop_count(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, NULL, "S-D");
    static const uint8_t ttls[] = {0, 66, 255};
    for (size_t i = 0; i < HC_COUNT_OF(ttls); i++) {
        hc_udp message = {net_address(n, "S"), HC_ROUTED_PORT, ttls[i], ttls, 1};
        hc_stack_receive_udp(stacks_stack(n, "D"), 0, &(hc_reception){0}, &message, NULL);
        assert_int_equal(probe_at(n, "D", HC_LAYER_MULTICAST)->routed.count, i + 1);
        assert_int_equal(probe_at(n, "D", HC_LAYER_MULTICAST)->routed.hops, 0);
    }
    stacks_free(n);
}

static void what_is_no_packet_does_not_leave_a_tunnel(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, NULL, "S-D");
    uint8_t bytes[HC_IP_HEADER_SIZE];
    hc_ip_write(bytes, &(hc_packet){.destination = net_address(n, "G"), .length = 1});
    hc_udp outer = {net_address(n, "S"), HC_TUNNEL_PORT, 1, bytes, sizeof bytes};
    hc_stack_receive_udp(stacks_stack(n, "D"), 0, &(hc_reception){0}, &outer, NULL);
    assert_int_equal(probe_at(n, "D", HC_LAYER_MULTICAST)->tunnelled.count, 0);
    stacks_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_group_s_packet_passes_relays_unseen),
        cmocka_unit_test(a_large_datagram_goes_whole_and_is_cut_again_at_the_end),
        cmocka_unit_test(a_tunnel_without_a_route_drops_its_packet),
        cmocka_unit_test(the_inner_header_has_a_checksum),
        cmocka_unit_test(a_routed_message_tells_how_far_it_has_come),
        cmocka_unit_test(a_ttl_that_says_nothing_gives_no_hop_count),
        cmocka_unit_test(what_is_no_packet_does_not_leave_a_tunnel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
