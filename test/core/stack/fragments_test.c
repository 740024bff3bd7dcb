/* SPDX-License-Identifier: GPL-2.0-only */
/* A source cuts its datagrams, so that each fragment has room for a hop header. */
#include "harness/probe.h"

#define HOP_ROOM (HC_HOP_HEADER_SIZE + PROBE_HEADER_SIZE)

static size_t divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

/* The harness itself objects to a frame beyond the MTU, and to a byte out of place. */
static void send_over_two_hops(hc_layer_kind layer, uint32_t mtu, uint16_t length)
{
    bool is_multicast = layer == HC_LAYER_MULTICAST;
    net *n = stacks_new(is_multicast ? &probe_multicast_with_headers : NULL,
                        is_multicast ? NULL : &probe_unicast_with_headers, "S-A A-D");
    stacks_set_mtu(n, mtu);
    probe_lay_path(n, layer, "S A", PROBE_HEADER_SIZE);
    probe_lay_path(n, layer, "A D", 0);
    stacks_send(n, "S", is_multicast ? "G" : "D", length);
    probe_settle(n);
    size_t room = mtu - HC_IP_HEADER_SIZE - HOP_ROOM;
    size_t pieces = length <= room ? 1 : divide_up(length, room / 8 * 8);
    assert_int_equal(probe_at(n, "S", layer)->originated.count, pieces);
    assert_true(probe_at(n, "S", layer)->originated.packet.is_own);
    assert_int_equal(probe_at(n, "A", layer)->received.count, pieces);
    assert_int_equal(probe_at(n, "A", layer)->received.packet.header_length, PROBE_HEADER_SIZE);
    assert_int_equal(net_delivered_to(n, "D"), 1);
    stacks_free(n);
}

static void each_piece_fits_with_its_header_at_any_mtu(void **state)
{
    (void)state;
    static const uint32_t mtus[] = {68, 255, 576, 1500, 2296};
    for (size_t i = 0; i < HC_COUNT_OF(mtus); i++) {
        uint16_t room = (uint16_t)(mtus[i] - HC_IP_HEADER_SIZE - HOP_ROOM);
        const uint16_t lengths[] = {room, (uint16_t)(room + 1), (uint16_t)(room / 8 * 8 * 2),
                                    STACKS_LARGE};
        for (size_t j = 0; j < HC_COUNT_OF(lengths); j++) {
            send_over_two_hops(HC_LAYER_UNICAST, mtus[i], lengths[j]);
            send_over_two_hops(HC_LAYER_MULTICAST, mtus[i], lengths[j]);
        }
    }
}

static void the_largest_datagram_arrives(void **state)
{
    (void)state;
    send_over_two_hops(HC_LAYER_MULTICAST, STACKS_MTU, UINT16_MAX - HC_IP_HEADER_SIZE);
}

static void an_mtu_without_room_still_gets_on(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast_with_headers, "S-D");
    stacks_set_mtu(n, HC_IP_HEADER_SIZE + HOP_ROOM);
    probe_lay_path(n, HC_LAYER_UNICAST, "S D", 0);
    stacks_send(n, "S", "D", 80);
    probe_settle(n);
    assert_int_equal(net_transmissions(n), 10);
    assert_int_equal(net_delivered(n), 1);
    stacks_free(n);
}

static void ip_cuts_for_a_unicast_protocol_without_headers(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-D");
    probe_lay_path(n, HC_LAYER_UNICAST, "S D", 0);
    stacks_send(n, "S", "D", STACKS_LARGE);
    probe_settle(n);
    assert_int_equal(probe_at(n, "S", HC_LAYER_UNICAST)->originated.count, 1);
    assert_int_equal(net_delivered(n), 1);
    stacks_free(n);
}

/* Or it would take the fragments that come back for packets that it has not seen. */
static void a_multicast_source_knows_each_piece_as_its_neighbours_do(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, NULL, "S-D");
    probe_lay_path(n, HC_LAYER_MULTICAST, "S D", 0);
    stacks_send(n, "S", "G", STACKS_LARGE);
    probe_settle(n);
    probe_note sent = probe_at(n, "S", HC_LAYER_MULTICAST)->originated;
    probe_note got = probe_at(n, "D", HC_LAYER_MULTICAST)->received;
    assert_int_equal(sent.count, 3);
    assert_int_equal(sent.packet.fragment_offset, 2960);
    assert_int_not_equal(sent.packet.digest, 0);
    assert_int_equal(got.packet.digest, sent.packet.digest);
    stacks_free(n);
}

static void a_fragment_from_the_wire_is_cut_again_in_its_place(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast_with_headers, "X-D W");
    stacks_add_gateway(n, "X");
    stacks_add_wired_host(n, "W", "X");
    stacks_set_mtu(n, 576);
    hc_stack_stop(stacks_stack(n, "X"), HC_LAYER_GATEWAYS);
    probe_lay_path(n, HC_LAYER_UNICAST, "X D", 0);
    stacks_send(n, "W", "D", STACKS_LARGE);
    probe_settle(n);
    probe_note cut = probe_at(n, "X", HC_LAYER_UNICAST)->originated;
    assert_int_equal(cut.count, 3 + 3 + 2);
    assert_int_equal(cut.packet.whole_length, 0); /* or a tunnel would take it for the whole */
    assert_int_equal(net_delivered(n), 1);
    stacks_free(n);
}

/* M is a member before the small relay, and so hears each packet again from that. */
static void every_protocol_crosses_a_relay_with_a_smaller_mtu(void **state)
{
    (void)state;
    static const char *const row[] = {"S", "M", "R", "A", "D"};
    for (size_t p = 0; p < hc_protocol_count(); p++) {
        net *n = stacks_from(net_new_with(hc_protocol_at(p), "S-M M-R R-A A-D"));
        bool is_multicast = hc_protocol_layer(hc_protocol_at(p)) == HC_LAYER_MULTICAST;
        for (size_t i = 0; i < HC_COUNT_OF(row); i++)
            net_place(n, row[i], 200.0 * (double)i, 0);
        stacks_set_own_mtu(n, "R", 300);
        if (is_multicast)
            net_join(n, "M", "G", "S");
        stacks_flow(n, "S", "D", 20, 2000);
        if (net_delivered_to(n, "D") != 20 || net_delivered_to(n, "M") != (is_multicast ? 20 : 0))
            fail_msg("%s: %zu arrive beyond the relay, and %zu before it",
                     hc_protocol_describe(hc_protocol_at(p))->name, net_delivered_to(n, "D"),
                     net_delivered_to(n, "M"));
        stacks_free(n);
    }
}

static void a_hello_beyond_the_mtu_is_joined_again(void **state)
{
    (void)state;
    net *n = stacks_from(net_new_scattered("smf-smpr", 40, 12, 1));
    stacks_set_mtu(n, 80);
    assert_int_equal(stacks_flow(n, "n0", "n1", 10, STACKS_SMALL), 10);
    assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), 0);
    stacks_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_piece_fits_with_its_header_at_any_mtu),
        cmocka_unit_test(the_largest_datagram_arrives),
        cmocka_unit_test(an_mtu_without_room_still_gets_on),
        cmocka_unit_test(ip_cuts_for_a_unicast_protocol_without_headers),
        cmocka_unit_test(a_multicast_source_knows_each_piece_as_its_neighbours_do),
        cmocka_unit_test(a_fragment_from_the_wire_is_cut_again_in_its_place),
        cmocka_unit_test(every_protocol_crosses_a_relay_with_a_smaller_mtu),
        cmocka_unit_test(a_hello_beyond_the_mtu_is_joined_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
