/* SPDX-License-Identifier: GPL-2.0-only */
/* How frames are sorted among the layers, and what a layer gets from the one below it. */
#include "harness/probe.h"
#include "harness/stacks/state.h"

#define SUBNET_BROADCAST 0x0a0000ff

static hc_node *upper(net *n, const char *name)
{
    return probe_at(n, name, HC_LAYER_MULTICAST)->node;
}

static void count_route(void *count, const hc_route *route)
{
    (void)route;
    ++*(size_t *)count;
}

static void count_neighbour(void *count, const hc_sensed_neighbour *neighbour)
{
    (void)neighbour;
    ++*(size_t *)count;
}

static size_t routes_below(hc_node *node)
{
    size_t count = 0;
    node->host->underlay.visit_routes(node->context, count_route, &count);
    return count;
}

/* With the node itself. 0 if the layer below does not sense them. */
static size_t neighbours_below(hc_node *node)
{
    size_t count = 0;
    bool senses =
        node->host->underlay.visit_neighbours(node->context, true, count_neighbour, &count);
    assert_int_equal(senses, count > 0);
    return count;
}

static hc_addr next_hop_below(hc_node *node, hc_addr destination)
{
    return node->host->underlay.next_hop(node->context, destination);
}

/* The harness gives S its messages through UDP, and A by the short way. */
static void a_message_goes_to_the_layer_of_its_port(void **state)
{
    (void)state;
    static const char *const names[] = {"S", "A"};
    net *n = stacks_new(&probe_multicast, &probe_unicast, "S-A");
    for (size_t i = 0; i < 2; i++) {
        probe_say(n, names[i], HC_LAYER_UNICAST, HC_BROADCAST, 3);
        probe_say(n, names[i], HC_LAYER_MULTICAST, net_address(n, names[1 - i]), STACKS_LARGE);
        probe_note below = probe_at(n, names[1 - i], HC_LAYER_UNICAST)->message;
        probe_note above = probe_at(n, names[1 - i], HC_LAYER_MULTICAST)->message;
        assert_true(below.count == 1 && below.length == 3 && below.hops == 1);
        assert_true(above.count == 1 && above.length == STACKS_LARGE);
        assert_int_equal(above.peer, net_address(n, names[i]));
    }
    stacks_free(n);
}

static void the_multicast_layer_hears_who_sends_for_the_unicast_one(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, &probe_unicast, "S-A");
    probe_say(n, "S", HC_LAYER_UNICAST, HC_BROADCAST, 1);
    assert_int_equal(probe_at(n, "A", HC_LAYER_MULTICAST)->heard.peer, net_address(n, "S"));
    assert_int_equal(stacks_told_to(n, "A").met.address, HC_NO_ADDRESS);
    stacks_free(n);
}

static void an_rfc_5444_packet_has_its_own_port(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, &probe_unicast, "S-A");
    stacks_record(n);
    probe_say(n, "S", HC_LAYER_MULTICAST, HC_MANET_ROUTERS, 4);
    const probe *a = probe_at(n, "A", HC_LAYER_MULTICAST);
    assert_int_equal(stacks_count_frames(n, "S", HC_MANET_PORT), 1);
    assert_true(a->manet.count == 1 && a->manet.length == 4 && a->message.count == 0);
    stacks_free(n);
}

static hc_packet first_broadcast(const char *protocol, uint8_t host_bits)
{
    net *n = stacks_new(NULL, hc_protocol_find(protocol), "S-A A-D");
    stacks_set_host_bits(n, host_bits);
    net_run_for(n, HC_SECONDS(10));
    stacks_record(n);
    stacks_send(n, "S", "D", STACKS_SMALL);
    net_run_for(n, HC_SECONDS(2));
    assert_int_equal(net_delivered(n), 1);
    size_t i = 0;
    while (stacks_frame_at(n, i)->to.address != HC_BROADCAST)
        i++;
    hc_packet packet = stacks_frame_at(n, i)->datagram.packet;
    stacks_free(n);
    return packet;
}

static void a_standard_protocol_broadcasts_to_its_subnet(void **state)
{
    (void)state;
    assert_int_equal(first_broadcast("aodv-ll", 8).destination, SUBNET_BROADCAST);
    assert_int_equal(first_broadcast("aodv-ll", 0).destination, HC_BROADCAST);
    assert_int_equal(first_broadcast("minhop", 8).destination, HC_BROADCAST);
}

static void a_host_s_own_protocol_serves_a_multicast_one(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, NULL, "S-A A-D");
    net_show_routes(n);
    net_show_neighbours(n);
    assert_int_equal(next_hop_below(upper(n, "S"), net_address(n, "D")), net_address(n, "A"));
    assert_int_equal(routes_below(upper(n, "S")), 2);
    assert_int_equal(neighbours_below(upper(n, "A")), 3);
    probe_say(n, "S", HC_LAYER_MULTICAST, HC_BROADCAST, 1);
    assert_int_equal(stacks_told_to(n, "A").met.address, net_address(n, "S"));
    assert_int_equal(stacks_told_to(n, "A").met.link_address, stacks_link_address(n, "S"));
    stacks_send(n, "S", "D", STACKS_LARGE);
    probe_settle(n);
    assert_int_equal(net_delivered(n), 1);
    assert_int_equal(net_transmissions(n), 0);
    stacks_free(n);
}

static void a_host_may_leave_out_all_that_is_optional(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, NULL, "S-A");
    hc_stack_host *host = &n->internet->host;
    host->unicast = (hc_host_unicast){0};
    host->locate = NULL;
    host->queue_length = NULL;
    host->pin = NULL;
    hc_node *node = upper(n, "S");
    probe_say(n, "A", HC_LAYER_MULTICAST, HC_BROADCAST, 1);
    hc_stack_frame_failed(stacks_stack(n, "S"), n->now, stacks_link_address(n, "A"), NULL);
    node->host->pin(node->context, true);
    assert_int_equal(next_hop_below(node, net_address(n, "A")), HC_NO_ADDRESS);
    assert_int_equal(routes_below(node) + neighbours_below(node), 0);
    assert_false(node->host->locate(node->context, node->address, &(hc_vector){0}));
    assert_int_equal(node->host->queue_length(node->context), 0);
    stacks_free(n);
}

static void the_unicast_layer_answers_in_place_of_the_host(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, hc_protocol_find("olsr-ll"), "S-A A-D");
    net_mislead(n, "S", "D");
    net_run_for(n, HC_SECONDS(15));
    assert_int_equal(next_hop_below(upper(n, "S"), net_address(n, "D")), net_address(n, "A"));
    assert_int_equal(routes_below(upper(n, "S")), 2);
    assert_int_equal(neighbours_below(upper(n, "A")), 3);
    stacks_free(n);
}

static void routes_for_the_packets_of_others_are_not_shown(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, hc_protocol_find("nvsp"), "S-A A-D");
    stacks_send(n, "S", "D", STACKS_SMALL);
    net_run_for(n, HC_SECONDS(1));
    size_t held = 0;
    hc_node_visit_routes(hc_stack_node(stacks_stack(n, "A"), HC_LAYER_UNICAST), count_route, &held);
    assert_true(routes_below(upper(n, "A")) < held);
    assert_int_equal(routes_below(upper(n, "S")), 1);
    stacks_free(n);
}

static void a_pin_reaches_the_unicast_layer_and_the_radio(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, hc_protocol_find("cgsr"), "S-A A-B S-B");
    hc_node *node = upper(n, "B");
    net_run_for(n, HC_SECONDS(20));
    assert_int_not_equal(hc_node_standing_below(node, node->address).role, HC_ROLE_HEAD);
    node->host->pin(node->context, true);
    net_run_for(n, HC_SECONDS(20));
    assert_int_equal(hc_node_standing_below(node, node->address).role, HC_ROLE_HEAD);
    assert_true(net_is_pinned(n, "B"));
    stacks_free(n);
}

static void a_pin_outlasts_a_stop(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S");
    hc_stack_pin(stacks_stack(n, "S"), HC_LAYER_UNICAST, true);
    stacks_change_address(n, "S", net_address(n, "S"));
    assert_true(probe_at(n, "S", HC_LAYER_UNICAST)->node->is_pinned);
    hc_stack_pin(stacks_stack(n, "S"), HC_LAYER_UNICAST, false);
    assert_false(probe_at(n, "S", HC_LAYER_UNICAST)->node->is_pinned);
    stacks_free(n);
}

static void a_radio_tells_the_unicast_layer_only_its_own_role(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A");
    net_set_role(n, "S", HC_ROLE_HEAD);
    const hc_node *node = probe_at(n, "S", HC_LAYER_UNICAST)->node;
    assert_int_equal(hc_node_standing_below(node, node->address).role, HC_ROLE_HEAD);
    assert_int_equal(hc_node_standing_below(node, net_address(n, "A")).role, HC_ROLE_NONE);
    stacks_free(n);
}

static void a_layer_that_stops_drops_what_it_holds(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, hc_protocol_find("aodv-ll"), "S D");
    stacks_send(n, "S", "D", STACKS_SMALL);
    probe_settle(n);
    assert_int_equal(stacks_retained(n), 1);
    hc_stack_stop(stacks_stack(n, "S"), HC_LAYER_UNICAST);
    assert_null(hc_stack_node(stacks_stack(n, "S"), HC_LAYER_UNICAST));
    assert_int_equal(stacks_retained(n), 0);
    assert_int_equal(net_dropped(n, HC_DROP_INTERFACE_DOWN), 1);
    stacks_free(n);
}

/* The harness objects to any memory that is left over. */
static void without_memory_a_stack_or_a_layer_does_not_start(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S");
    net_start(n);
    hc_stack_config config = {&n->internet->host, net_station(n, "S"), 1};
    for (size_t turn = 1; turn <= 2; turn++) {
        n->allocations_to_failure = turn;
        assert_null(hc_stack_new(&config, 0));
    }
    n->allocations_to_failure = 1;
    hc_layer_config layer = {&probe_multicast, .address = net_address(n, "S"), 8};
    assert_false(hc_stack_start(stacks_stack(n, "S"), 0, &layer));
    assert_null(hc_stack_node(stacks_stack(n, "S"), HC_LAYER_MULTICAST));
    stacks_free(n);
}

static void a_packet_for_another_node_is_no_message_whatever_its_port(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, &probe_unicast, "S-A A-B B-D");
    uint8_t udp[HC_UDP_HEADER_SIZE + 1] = {0, 0, HC_UNICAST_PORT >> 8, HC_UNICAST_PORT & 0xff};
    hc_packet packet = {.protocol = STACKS_UDP, .length = sizeof udp};
    packet.source = net_address(n, "S");
    packet.destination = net_address(n, "D");
    hc_datagram datagram;
    hc_datagram_init(&datagram, &packet, udp);
    hc_stack *relay = stacks_stack(n, "B");
    hc_reception from = {stacks_link_address(n, "A"), 0};
    assert_false(hc_stack_receive(relay, 0, &from, &datagram));
    assert_false(hc_stack_take_message(relay, 0, &from, &datagram));
    assert_int_equal(hc_stack_link(relay, 0, packet.source).link_address, 0);
    stacks_free(n);
}

static void a_message_of_the_host_s_protocol_for_this_node_may_have_been_relayed(void **state)
{
    (void)state;
    net *n = stacks_new(&probe_multicast, NULL, "S-A A-D");
    probe_say(n, "A", HC_LAYER_MULTICAST, HC_BROADCAST, 1);
    uint8_t udp[HC_UDP_HEADER_SIZE + 1] = {0, 0, HC_AODV_PORT >> 8, HC_AODV_PORT & 0xff};
    hc_packet packet = {.protocol = STACKS_UDP, .length = sizeof udp};
    packet.source = net_address(n, "S");
    packet.destination = net_address(n, "D");
    hc_datagram datagram;
    hc_datagram_init(&datagram, &packet, udp);
    hc_stack *end = stacks_stack(n, "D");
    hc_reception from = {stacks_link_address(n, "A"), 0};
    assert_false(hc_stack_receive(end, HC_SECONDS(1), &from, &datagram));
    assert_int_equal(hc_stack_link(end, 0, packet.source).link_address, 0);
    assert_int_equal(hc_stack_link(end, 0, net_address(n, "A")).link_address, from.sender);
    stacks_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_goes_to_the_layer_of_its_port),
        cmocka_unit_test(the_multicast_layer_hears_who_sends_for_the_unicast_one),
        cmocka_unit_test(an_rfc_5444_packet_has_its_own_port),
        cmocka_unit_test(a_standard_protocol_broadcasts_to_its_subnet),
        cmocka_unit_test(a_host_s_own_protocol_serves_a_multicast_one),
        cmocka_unit_test(a_host_may_leave_out_all_that_is_optional),
        cmocka_unit_test(the_unicast_layer_answers_in_place_of_the_host),
        cmocka_unit_test(routes_for_the_packets_of_others_are_not_shown),
        cmocka_unit_test(a_pin_reaches_the_unicast_layer_and_the_radio),
        cmocka_unit_test(a_pin_outlasts_a_stop),
        cmocka_unit_test(a_radio_tells_the_unicast_layer_only_its_own_role),
        cmocka_unit_test(a_layer_that_stops_drops_what_it_holds),
        cmocka_unit_test(without_memory_a_stack_or_a_layer_does_not_start),
        cmocka_unit_test(a_packet_for_another_node_is_no_message_whatever_its_port),
        cmocka_unit_test(a_message_of_the_host_s_protocol_for_this_node_may_have_been_relayed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
