/* SPDX-License-Identifier: GPL-2.0-only */
/* Packets between ad hoc nodes and W, a host on the wire beyond the gateways X and Y. */
#include "harness/stacks/state.h"

#define FAR_AWAY 0x08080808

static net *new_net(const char *protocol, const char *links)
{
    net *n = stacks_new(NULL, hc_protocol_find(protocol), links);
    stacks_add_gateway(n, "X");
    stacks_add_wired_host(n, "W", "X");
    return n;
}

static void let_gateways_be_found(net *n)
{
    net_run_for(n, HC_SECONDS(10));
}

/* Whether it arrives. The counts and the recording are then of this packet alone. */
static bool reaches(net *n, const char *from, const char *to, uint16_t length)
{
    net_reset_counts(n);
    stacks_record(n);
    stacks_send(n, from, to, length);
    net_run_for(n, HC_SECONDS(2));
    return net_delivered_to(n, to) == 1;
}

static size_t tunnelled_by(const net *n, const char *name)
{
    return stacks_count_frames(n, name, HC_GATEWAY_TUNNEL_PORT);
}

/* As if it had come through the tunnel from S. */
static void tunnel_to(net *n, const char *name, hc_addr destination)
{
    hc_packet inner = {.source = net_address(n, "S"), .destination = destination, .ttl = 9};
    buffer *b = buffer_of_packet(n, inner, NULL, 0, NULL);
    hc_udp outer = {inner.source, HC_GATEWAY_TUNNEL_PORT, 1, b->bytes, b->length};
    hc_stack_receive_udp(stacks_stack(n, name), n->now, &(hc_reception){0}, &outer, b);
    buffer_let_go(b);
}

static void a_tunnel_hides_the_wire_from_the_unicast_protocol(void **state)
{
    (void)state;
    net *n = new_net("aodv-ll", "S-A A-X W");
    let_gateways_be_found(n);
    assert_true(reaches(n, "S", "W", STACKS_SMALL));
    assert_int_equal(tunnelled_by(n, "A"), 1);
    assert_int_equal(stacks_count_frames(n, "X", STACKS_PORT), 1);
    assert_int_equal(stacks_last_delivered(n).ttl, STACKS_DEFAULT_TTL - 1);
    assert_true(reaches(n, "W", "S", STACKS_SMALL));
    assert_int_equal(tunnelled_by(n, "A"), 1);
    assert_int_equal(stacks_last_delivered(n).ttl, STACKS_DEFAULT_TTL - 1);
    assert_int_equal(net_routes_to(n, "A", stacks_wired_address(n, "W")), 0);
    stacks_free(n);
}

static void large_packets_pass_in_both_directions(void **state)
{
    (void)state;
    static const char *const protocols[] = {"aodv-ll", "hopcast-u"};
    for (size_t i = 0; i < 2; i++) {
        net *n = new_net(protocols[i], "S-A A-X W");
        stacks_set_mtu(n, 576);
        let_gateways_be_found(n);
        assert_true(reaches(n, "S", "W", STACKS_LARGE));
        assert_true(reaches(n, "W", "S", STACKS_LARGE));
        stacks_free(n);
    }
}

static void a_gateway_s_own_packets_need_no_tunnel(void **state)
{
    (void)state;
    net *n = new_net("aodv-ll", "S-X W");
    let_gateways_be_found(n);
    assert_true(reaches(n, "X", "W", STACKS_SMALL) && net_tunnelled(n) == 0);
    assert_true(reaches(n, "X", "S", STACKS_SMALL) && net_tunnelled(n) == 0);
    stacks_free(n);
}

static void a_default_route_does_not_take_what_is_for_the_ad_hoc_subnet(void **state)
{
    (void)state;
    net *n = new_net("aodv-ll", "S-X X-D W");
    stacks_add_default_route(n, "X");
    let_gateways_be_found(n);
    assert_true(reaches(n, "S", "D", STACKS_SMALL) && net_tunnelled(n) == 0);
    assert_true(reaches(n, "X", "D", STACKS_SMALL) && net_tunnelled(n) == 0);
    assert_true(reaches(n, "W", "D", STACKS_SMALL) && net_tunnelled(n) == 1);
    stacks_free(n);
}

static void a_packet_from_the_wire_ends_with_its_ttl(void **state)
{
    (void)state;
    net *n = new_net("aodv-ll", "S-X W");
    let_gateways_be_found(n);
    assert_true(reaches(n, "S", "X", STACKS_SMALL));
    for (uint8_t ttl = 1; ttl <= 2; ttl++) {
        net_reset_counts(n);
        hc_packet header = {.protocol = STACKS_UDP, .length = STACKS_SMALL, .ttl = ttl};
        header.destination = net_address(n, "S");
        stacks_send_packet(n, "W", header);
        net_run_for(n, HC_SECONDS(1));
        assert_int_equal(net_delivered(n), ttl - 1);
        assert_int_equal(net_dropped(n, HC_DROP_TTL_EXPIRED), 2 - ttl);
    }
    stacks_free(n);
}

/* W knows only X, so X must pass on what is for a node of Y's. */
static void a_node_that_moves_is_handed_over(void **state)
{
    (void)state;
    net *n = new_net("aodv-ll", "S-X Y W");
    stacks_add_gateway(n, "Y");
    let_gateways_be_found(n);
    assert_true(reaches(n, "W", "S", STACKS_SMALL) && tunnelled_by(n, "Y") == 0);
    net_unlink(n, "S-X");
    net_link(n, "S-Y");
    let_gateways_be_found(n);
    assert_true(reaches(n, "W", "S", STACKS_SMALL));
    assert_true(tunnelled_by(n, "X") == 1 && tunnelled_by(n, "Y") == 1);
    assert_int_equal(stacks_last_delivered(n).ttl, STACKS_DEFAULT_TTL - 1);
    assert_true(reaches(n, "S", "W", STACKS_LARGE));
    net_unlink(n, "S-Y");
    net_link(n, "S-X");
    let_gateways_be_found(n);
    assert_true(reaches(n, "W", "S", STACKS_SMALL) && tunnelled_by(n, "Y") == 0);
    stacks_free(n);
}

static void a_gateway_without_its_radio_still_passes_packets_to_its_peer(void **state)
{
    (void)state;
    net *n = new_net("aodv-ll", "S-Y X-A W");
    stacks_add_gateway(n, "Y");
    let_gateways_be_found(n);
    hc_stack_stop(stacks_stack(n, "X"), HC_LAYER_UNICAST);
    assert_true(reaches(n, "W", "S", STACKS_SMALL));
    reaches(n, "W", "A", STACKS_SMALL);
    assert_int_equal(net_tunnelled(n), 0);
    assert_int_equal(stacks_count_frames(n, "X", HC_GATEWAY_PORT), 0);
    tunnel_to(n, "X", stacks_wired_address(n, "W"));
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(stacks_count_frames(n, "X", 0), 0);
    stacks_free(n);
}

static void addresses_without_a_subnet_are_served_too(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, hc_protocol_find("aodv-ll"), "S-A A-Y X W");
    stacks_set_host_bits(n, 0);
    stacks_add_gateway(n, "X");
    stacks_add_gateway(n, "Y");
    stacks_add_wired_host(n, "W", "X");
    let_gateways_be_found(n);
    assert_true(reaches(n, "S", "W", STACKS_SMALL));
    assert_true(reaches(n, "W", "S", STACKS_SMALL));
    assert_true(reaches(n, "S", "A", STACKS_SMALL) && net_tunnelled(n) == 0);
    stacks_free(n);
}

/* Without a subnet, the gateway's own address lies beyond its default route. */
static void a_tunnel_is_not_put_into_a_tunnel(void **state)
{
    (void)state;
    net *n = new_net("aodv-ll", "S-X W");
    stacks_set_host_bits(n, 0);
    stacks_add_default_route(n, "X");
    let_gateways_be_found(n);
    reaches(n, "S", "W", STACKS_SMALL);
    assert_int_equal(net_tunnelled(n), 1);
    stacks_free(n);
}

static void only_a_gateway_passes_on_what_leaves_a_tunnel_and_only_homewards(void **state)
{
    (void)state;
    net *n = new_net("aodv-ll", "S-A A-X W");
    let_gateways_be_found(n);
    tunnel_to(n, "A", net_address(n, "S"));
    tunnel_to(n, "X", FAR_AWAY);
    assert_int_equal(net_tunnelled(n), 0);
    tunnel_to(n, "X", net_address(n, "A"));
    assert_int_equal(net_tunnelled(n), 1);
    stacks_free(n);
}

static void what_is_for_many_goes_into_no_tunnel(void **state)
{
    (void)state;
    static const hc_addr many[] = {HC_BROADCAST, HC_MANET_ROUTERS, 0x0a0000ff};
    net *n = new_net("aodv-ll", "S-X W");
    stacks_add_default_route(n, "X");
    let_gateways_be_found(n);
    for (size_t i = 0; i < 6; i++) {
        hc_packet header = {.source = i % 2 ? net_address(n, "S") : FAR_AWAY, .ttl = 9};
        header.destination = many[i / 2];
        buffer *b = buffer_of_packet(n, header, NULL, 0, NULL);
        hc_datagram datagram;
        assert_true(hc_datagram_read(&datagram, b, b->bytes, b->length));
        hc_stack_send(stacks_stack(n, "S"), n->now, &datagram);
        buffer_let_go(b);
    }
    /* The gateway would get its own tunnel's packet back, and wrap it again without end. */
    for (size_t i = 0; i < sizeof many / sizeof *many; i++)
        tunnel_to(n, "X", many[i]);
    assert_int_equal(net_tunnelled(n), 0);
    stacks_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tunnel_hides_the_wire_from_the_unicast_protocol),
        cmocka_unit_test(large_packets_pass_in_both_directions),
        cmocka_unit_test(a_gateway_s_own_packets_need_no_tunnel),
        cmocka_unit_test(a_default_route_does_not_take_what_is_for_the_ad_hoc_subnet),
        cmocka_unit_test(a_packet_from_the_wire_ends_with_its_ttl),
        cmocka_unit_test(a_node_that_moves_is_handed_over),
        cmocka_unit_test(a_gateway_without_its_radio_still_passes_packets_to_its_peer),
        cmocka_unit_test(addresses_without_a_subnet_are_served_too),
        cmocka_unit_test(a_tunnel_is_not_put_into_a_tunnel),
        cmocka_unit_test(only_a_gateway_passes_on_what_leaves_a_tunnel_and_only_homewards),
        cmocka_unit_test(what_is_for_many_goes_into_no_tunnel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
