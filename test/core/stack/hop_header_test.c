/* SPDX-License-Identifier: GPL-2.0-only */
/* The hop header carries a protocol's header, and the sender's address, over one hop. */
#include "harness/probe.h"

#define HEADER 4

static void send_own_253(net *n, const char *from, const char *to, uint16_t length)
{
    hc_packet header = {
        .destination = net_address(n, to), .protocol = HC_HOP_PROTOCOL, .length = length};
    stacks_send_packet(n, from, header);
    probe_settle(n);
}

static void it_stands_between_ip_s_header_and_the_payload(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast_with_headers, "S-A A-D");
    probe_lay_path(n, HC_LAYER_UNICAST, "S A", HEADER);
    probe_lay_path(n, HC_LAYER_UNICAST, "A D", 0);
    stacks_record(n);
    stacks_send(n, "S", "D", STACKS_SMALL);
    probe_settle(n);
    const stacks_frame *first = stacks_frame_at(n, 0), *last = stacks_frame_at(n, 1);
    const uint8_t expected[] = {STACKS_UDP, HEADER, 10, 0, 0, 1, 1, 1, 1, 1, 0, STACKS_PORT};
    assert_int_equal(first->datagram.packet.protocol, HC_HOP_PROTOCOL);
    assert_memory_equal(first->datagram.payload, expected, sizeof expected);
    assert_int_equal(first->size, last->size + HC_HOP_HEADER_SIZE + HEADER);
    assert_int_equal(last->datagram.port, STACKS_PORT);

    probe_note got = probe_at(n, "A", HC_LAYER_UNICAST)->received;
    assert_int_equal(got.peer, net_address(n, "S"));
    assert_int_equal(got.packet.header_length, HEADER);
    assert_memory_equal(got.packet.header, expected + HC_HOP_HEADER_SIZE, HEADER);
    assert_int_equal(net_delivered_to(n, "D"), 1);
    assert_int_equal(stacks_last_delivered(n).ttl, 63);
    stacks_free(n);
}

static void a_multicast_protocol_with_headers_always_learns_the_sender(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast_with_headers, NULL, "S-A A-D");
    probe_lay_path(n, HC_LAYER_MULTICAST, "S A D", 0);
    stacks_send(n, "S", "G", STACKS_SMALL);
    probe_settle(n);
    assert_int_equal(probe_at(n, "D", HC_LAYER_MULTICAST)->received.peer, net_address(n, "A"));
    assert_int_equal(net_delivered(n), 2);
    stacks_free(n);
}

static void a_protocol_without_headers_pays_nothing(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, NULL, "S-D");
    probe_at(n, "S", HC_LAYER_MULTICAST)->next_hop = HC_BROADCAST;
    stacks_record(n);
    stacks_send(n, "S", "G", STACKS_SMALL);
    probe_settle(n);
    assert_int_equal(stacks_frame_at(n, 0)->size, HC_IP_HEADER_SIZE + STACKS_SMALL);
    assert_int_equal(stacks_frame_at(n, 0)->to.address, net_address(n, "G"));
    assert_int_equal(probe_at(n, "D", HC_LAYER_MULTICAST)->received.peer, HC_NO_ADDRESS);
    assert_int_equal(net_delivered(n), 1);
    stacks_free(n);
}

static void one_that_claims_too_much_is_none(void **state)
{
    (void)state;
    uint8_t bytes[HC_HOP_HEADER_SIZE + HC_MAX_HEADER + 1] = {STACKS_UDP};
    const struct {
        uint8_t claimed;
        uint16_t length;
        size_t size;
    } cases[] = {{0, 5, 0}, {0, 6, 6}, {3, 8, 0}, {3, 9, 9}, {54, 61, 60}, {55, 61, 0}};
    for (size_t i = 0; i < HC_COUNT_OF(cases); i++) {
        hc_datagram d;
        bytes[1] = cases[i].claimed;
        hc_datagram_init(&d, &(hc_packet){.protocol = HC_HOP_PROTOCOL, .length = cases[i].length},
                         bytes);
        assert_int_equal(hc_datagram_unwrap(&d), cases[i].size);
        assert_int_equal(d.packet.length, cases[i].length - cases[i].size);
    }
}

static void a_user_s_protocol_253_passes_a_unicast_protocol_without_headers(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A A-D");
    probe_lay_path(n, HC_LAYER_UNICAST, "S A D", 0);
    stacks_record(n);
    send_own_253(n, "S", "D", STACKS_SMALL);
    assert_int_equal(stacks_frame_at(n, 0)->size, HC_IP_HEADER_SIZE + STACKS_SMALL);
    assert_int_equal(net_delivered(n), 1);
    stacks_free(n);
}

static void a_user_s_protocol_253_reaches_a_group(void **state)
{
    (void)state;
    const hc_protocol *protocols[] = {&probe_multicast, &probe_multicast_with_headers};
    for (size_t i = 0; i < HC_COUNT_OF(protocols); i++) {
        net *n = stacks_new(protocols[i], NULL, "S-A A-D");
        probe_lay_path(n, HC_LAYER_MULTICAST, "S A D", 0);
        send_own_253(n, "S", "G", STACKS_SMALL);
        send_own_253(n, "S", "G", STACKS_LARGE);
        assert_int_equal(net_delivered_to(n, "D"), 2);
        probe_say(n, "A", HC_LAYER_MULTICAST, HC_BROADCAST, 1);
        net_unlink(n, "S-A");
        send_own_253(n, "S", "G", STACKS_SMALL);
        assert_int_equal(probe_at(n, "S", HC_LAYER_MULTICAST)->data_failed.packet.length,
                         STACKS_SMALL);
        stacks_free(n);
    }
}

static void the_destination_takes_off_a_header_that_has_come_so_far(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast_with_headers, "S-A A-D");
    probe_lay_path(n, HC_LAYER_UNICAST, "S A D", HEADER);
    stacks_send(n, "S", "D", STACKS_SMALL);
    stacks_send(n, "S", "D", STACKS_LARGE);
    probe_settle(n);
    assert_int_equal(net_delivered_to(n, "D"), 2);
    assert_int_equal(hc_stack_link(stacks_stack(n, "D"), 0, net_address(n, "A")).link_address,
                     stacks_link_address(n, "A"));
    stacks_free(n);
}

/* X overhears A, and must not take the user's bytes for a new address of A's. */
static void a_user_s_protocol_253_is_not_taken_for_a_unicast_protocol_s_header(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast_with_headers, "S-A A-D A-X");
    probe_lay_path(n, HC_LAYER_UNICAST, "S A D", 0);
    probe_say(n, "A", HC_LAYER_UNICAST, HC_BROADCAST, 1);
    send_own_253(n, "S", "D", STACKS_SMALL);
    send_own_253(n, "S", "D", STACKS_LARGE);
    assert_int_equal(net_delivered_to(n, "D"), 2);
    assert_int_equal(probe_at(n, "X", HC_LAYER_UNICAST)->overheard.peer, net_address(n, "A"));
    assert_int_equal(stacks_told_to(n, "X").forgotten, HC_NO_ADDRESS);
    stacks_free(n);
}

static void a_user_s_protocol_253_passes_a_gateway(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, hc_protocol_find("hopcast-u"), "S-A A-X W");
    stacks_add_gateway(n, "X");
    stacks_add_wired_host(n, "W", "X");
    net_run_for(n, HC_SECONDS(3));
    hc_packet header = {.protocol = HC_HOP_PROTOCOL, .length = STACKS_SMALL};
    header.destination = stacks_wired_address(n, "W");
    stacks_send_packet(n, "S", header);
    send_own_253(n, "W", "S", STACKS_SMALL);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 2);
    stacks_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_stands_between_ip_s_header_and_the_payload),
        cmocka_unit_test(a_multicast_protocol_with_headers_always_learns_the_sender),
        cmocka_unit_test(a_protocol_without_headers_pays_nothing),
        cmocka_unit_test(one_that_claims_too_much_is_none),
        cmocka_unit_test(a_user_s_protocol_253_passes_a_unicast_protocol_without_headers),
        cmocka_unit_test(a_user_s_protocol_253_reaches_a_group),
        cmocka_unit_test(the_destination_takes_off_a_header_that_has_come_so_far),
        cmocka_unit_test(a_user_s_protocol_253_is_not_taken_for_a_unicast_protocol_s_header),
        cmocka_unit_test(a_user_s_protocol_253_passes_a_gateway),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
