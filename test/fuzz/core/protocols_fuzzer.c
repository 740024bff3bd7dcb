/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Five nodes run one protocol, so that there are true messages to damage and state to upset. The
 * input chooses the protocol and what happens. Hostile packets may loop, but nothing may crash,
 * hang or leak, and every handle must end once.
 */
#include "base/node.h"
#include "harness/state.h"
#include "input.h"

#include <string.h>

enum {
    NODES = 5,
    MOST_STEPS = 200
};

#define LONGEST_RUN HC_SECONDS(100)

static station *choose_station(net *n, hc_reader *input)
{
    return &n->stations[choose(input, NODES)];
}

static hc_addr choose_address(net *n, hc_reader *input)
{
    switch (choose(input, 8)) {
    case 0:
        return hc_read_u32(input);
    case 1:
        return net_address(n, "G");
    default:
        return choose_station(n, input)->address;
    }
}

/* The bytes are copied, so that the sanitizer sees a read past their end. */
static void inject_message(net *n, hc_reader *input)
{
    hc_node *node = choose_station(n, input)->node;
    hc_addr from = choose_address(n, input);
    size_t way = choose(input, 4), hops = hc_read_u8(input);
    hc_reader part = hc_read_part(input, hc_read_u8(input));
    uint8_t *bytes = malloc(part.left);
    if (part.left > 0)
        memcpy(bytes, part.bytes, part.left);
    node->message_ttl = (uint8_t)hops;
    if (way == 0)
        hc_node_receive_control(node, n->now, from, bytes, part.left);
    else if (way == 1)
        hc_node_receive_manet(node, n->now, from, bytes, part.left);
    else if (way == 2)
        hc_node_receive_routed(node, n->now, from, (uint32_t)hops, bytes, part.left);
    else
        hc_node_control_failed(node, n->now, from, bytes, part.left);
    free(bytes);
}

static void inject_packet(net *n, hc_reader *input)
{
    station *at = choose_station(n, input);
    hc_addr from = choose_address(n, input);
    hc_packet packet = {.handle = net_new_handle(at, 0, NULL)};
    packet.source = choose_address(n, input);
    packet.destination = choose_address(n, input);
    packet.ttl = hc_read_u8(input);
    packet.identification = hc_read_u8(input);
    packet.fragment_offset = (uint16_t)(8 * choose(input, 3));
    packet.has_more_fragments = choose(input, 4) == 1;
    packet.tos = hc_read_u8(input);
    packet.header_length = (uint8_t)choose(input, HC_MAX_HEADER + 1);
    for (size_t i = 0; i < packet.header_length; i++)
        packet.header[i] = hc_read_u8(input);
    size_t way = choose(input, 4);
    if (choose(input, 2))
        hc_node_overhear(at->node, n->now, from, &packet);
    if (way == 0)
        hc_node_originate(at->node, n->now, &packet);
    else if (way == 1)
        hc_node_receive_data(at->node, n->now, from, &packet);
    else if (way == 2)
        hc_node_receive_tunnelled(at->node, n->now, &packet);
    else
        hc_node_data_failed(at->node, n->now, from, &packet);
}

static void damage_next_frame(net *n, hc_reader *input)
{
    for (int i = 0; i < 2000 && !n->arrivals; i++)
        net_run_for(n, NET_LINK_DELAY / 2);
    arrival *due = n->arrivals;
    for (size_t skipped = choose(input, 4); skipped > 0 && due && due->next; skipped--)
        due = due->next;
    if (due && due->is_data) {
        size_t length = due->packet.header_length;
        damage(input, due->packet.header, &length);
        due->packet.header_length = (uint8_t)length;
    } else if (due) {
        damage(input, due->bytes, &due->length);
    }
}

static void change_membership(net *n, hc_reader *input)
{
    hc_node *node = choose_station(n, input)->node;
    hc_addr group = net_address(n, choose(input, 4) ? "G" : "H");
    hc_addr source = choose(input, 3) ? choose_station(n, input)->address : HC_NO_ADDRESS;
    size_t how = choose(input, 4);
    if (how == 0)
        hc_node_leave(node, n->now, group, source);
    else if (how == 1)
        hc_node_set_owner(node, n->now, group, source);
    else
        hc_node_join(node, n->now, group, source);
}

static void take_step(net *n, hc_reader *input)
{
    station *a = choose_station(n, input), *b = choose_station(n, input);
    switch (choose(input, 12)) {
    case 0:
        net_send(n, a->name, hc_protocol_describe(n->protocol)->unicast ? "G" : b->name);
        break;
    case 1:
        change_membership(n, input);
        break;
    case 2:
        n->delay[net_index(a)][net_index(b)] = a != b && choose(input, 2) ? NET_LINK_DELAY : 0;
        break;
    case 3:
        net_reboot(n, a->name);
        break;
    case 4:
        n->allocations_to_failure = choose(input, 8);
        a->queue_length = (uint32_t)choose(input, 3);
        break;
    case 5:
        inject_message(n, input);
        break;
    case 6:
        inject_packet(n, input);
        break;
    case 7:
        hc_node_hear(a->node, n->now, choose_address(n, input));
        hc_node_next_hop(a->node, n->now, b->address);
        net_route_count(n);
        break;
    case 8:
    case 9:
        damage_next_frame(n, input);
        break;
    default:
        net_run_for(n, choose_time(input));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    hc_reader input = HC_READER(bytes, length);
    size_t index = choose(&input, hc_protocol_count() + 1);
    bool has_gateways = index == hc_protocol_count();
    net *n = net_new_with(has_gateways ? hc_gateway_protocol() : hc_protocol_at(index),
                          "S-A A-B B-D A-C C-D");
    n->tolerates_loops = true;
    for (size_t i = 0; i < hc_protocol_param_count(n->protocol); i++) {
        hc_param param = hc_protocol_param(n->protocol, i);
        if ((param.type == HC_PARAM_BOOL || param.type == HC_PARAM_CHOICE) &&
            choose(&input, 4) == 1)
            n->params[i] = (double)choose(&input, (size_t)param.max + 1);
    }
    for (size_t i = 0; i < NODES; i++)
        net_place(n, net_name(n, i), 150.0 * (double)i, 40.0 * (double)(i % 2));
    net_send(n, "S", "S");
    for (size_t i = 0; i < 2 && has_gateways; i++) {
        hc_gateway_announce(n->stations[3 * i].node, 0, &(hc_network){0xc0a80000, 16}, 1);
        hc_gateway_add_peer(n->stations[3 * i].node, 0, n->stations[3 - 3 * i].address);
    }
    hc_node_join(net_station(n, "D")->node, 0, net_address(n, "G"), net_address(n, "S"));
    for (int i = 0; i < MOST_STEPS && input.left > 0 && !input.failed && n->now < LONGEST_RUN; i++)
        take_step(n, &input);
    net_run_for(n, HC_SECONDS(1));
    const char *violation = net_close(n);
    require(!violation, violation);
    return 0;
}
