/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Five whole stacks, of which two are gateways, and a host on the wire. The input chooses their
 * protocols and what happens: it damages true frames, and makes up others. Applications may get
 * anything, but nothing may crash, hang or leak, and each payload that is kept must be discarded.
 */
#include "harness/stacks/state.h"
#include "input.h"

#include <string.h>

enum {
    NODES = 5, /* on the air; the wired host comes after them */
    MOST_STEPS = 100,
    LEAST_MTU = 100,
    MOST_NESTING = 3
};

#define LONGEST_RUN HC_SECONDS(30)
#define SPARE_ADDRESSES 0x0a000064

static station *choose_station(net *n, hc_reader *input)
{
    return &n->stations[choose(input, NODES)];
}

static hc_addr choose_address(net *n, hc_reader *input)
{
    static const hc_addr special[] = {HC_BROADCAST, HC_MANET_ROUTERS, 0x0a0000ff, 0x0a000002};
    switch (choose(input, 8)) {
    case 1:
        return hc_read_u32(input);
    case 2:
        return net_address(n, "G");
    case 3:
        return special[choose(input, sizeof special / sizeof *special)];
    case 4:
        return medium_wired_address(&n->stations[choose(input, NODES + 1)]);
    default:
        return choose_station(n, input)->address;
    }
}

static hc_packet choose_header(net *n, hc_reader *input, uint8_t protocol)
{
    hc_packet header = {.protocol = protocol, .source = choose_address(n, input)};
    header.destination = choose_address(n, input);
    header.ttl = hc_read_u8(input);
    header.identification = hc_read_u8(input);
    header.has_more_fragments = choose(input, 8) == 1;
    header.fragment_offset = choose(input, 8) == 1 ? (uint16_t)(8 * hc_read_u16(input)) : 0;
    return header;
}

/* Puts IP's header before the bytes, and before them one of UDP, a hop header, or neither. */
static buffer *wrap(net *n, hc_reader *input, const uint8_t *bytes, size_t length)
{
    static const uint16_t ports[] = {HC_TUNNEL_PORT,  HC_GATEWAY_TUNNEL_PORT, HC_ROUTED_PORT,
                                     HC_BINDING_PORT, HC_UNICAST_PORT,        HC_MULTICAST_PORT,
                                     HC_GATEWAY_PORT, HC_MANET_PORT,          HC_AODV_PORT,
                                     HC_OLSR_PORT,    HC_BABEL_PORT};
    uint8_t prefix[HC_UDP_HEADER_SIZE];
    hc_writer writer = HC_WRITER(prefix);
    size_t kind = choose(input, 4);
    uint8_t protocol = kind == 0 ? hc_read_u8(input) : kind == 1 ? HC_HOP_PROTOCOL : STACKS_UDP;
    if (kind == 1) {
        hc_write_u16(&writer, hc_read_u16(input));
        hc_write_address(&writer, choose_address(n, input));
    } else if (kind > 1) {
        hc_write_u32(&writer, ports[choose(input, sizeof ports / sizeof *ports)]);
        hc_write_u32(&writer, 0);
    }
    hc_packet header = choose_header(n, input, protocol);
    header.length = (uint16_t)length;
    return buffer_of_packet(n, header, prefix, writer.length, bytes);
}

/* It arrives by air or wire, is overheard, or comes back as failed. */
static void inject_frame(net *n, hc_reader *input)
{
    arrival event = {.time = n->now, .at = choose_station(n, input)};
    size_t way = choose(input, 8);
    event.medium = way == 1 ? NET_BY_WIRE : NET_BY_AIR;
    event.is_overheard = way == 2;
    event.is_failure = way == 3;
    event.link_sender = medium_link_address(choose_station(n, input));
    event.link_receiver = choose(input, 4) ? event.link_sender : 0;
    hc_reader part = hc_read_part(input, choose(input, 96));
    buffer *frame = buffer_new(n, part.bytes, part.left);
    for (size_t depth = choose(input, MOST_NESTING + 1); depth > 0; depth--) {
        buffer *inner = frame;
        frame = wrap(n, input, inner->bytes, inner->length);
        buffer_let_go(inner);
    }
    event.length = frame->length;
    net_schedule(n, &event, frame->bytes);
    buffer_let_go(frame);
}

static void damage_next_frame(net *n, hc_reader *input)
{
    net_run_for(n, 0);
    for (int i = 0; i < 2000 && !n->arrivals; i++)
        net_run_for(n, NET_LINK_DELAY / 2);
    arrival *due = n->arrivals;
    for (size_t skipped = choose(input, 4); skipped > 0 && due && due->next; skipped--)
        due = due->next;
    if (due)
        damage(input, due->bytes, &due->length);
}

static void send_datagram(net *n, hc_reader *input)
{
    const char *from = net_name(n, choose(input, NODES + 1));
    hc_packet header = {.protocol = choose(input, 4) == 1 ? HC_HOP_PROTOCOL : STACKS_UDP};
    header.destination = choose_address(n, input);
    header.length = (uint16_t)(STACKS_SMALL + 7 * choose(input, 256));
    header.ttl = (uint8_t)choose(input, 8);
    stacks_send_packet(n, from, header);
}

/* Any layer but the top one, through which the harness sees a station. */
static void stop_layer(station *s, hc_reader *input)
{
    hc_layer_kind layer = (hc_layer_kind)choose(input, HC_LAYER_COUNT);
    if (hc_stack_node(s->machine->stack, layer) != s->node)
        hc_stack_stop(s->machine->stack, layer);
}

static void upset(net *n, hc_reader *input)
{
    station *a = choose_station(n, input), *b = choose_station(n, input);
    switch (choose(input, 7)) {
    case 0:
        n->delay[net_index(a)][net_index(b)] = a != b && choose(input, 2) ? NET_LINK_DELAY : 0;
        break;
    case 1:
        net_reboot(n, a->name);
        break;
    case 2:
        n->allocations_to_failure = choose(input, 8);
        break;
    case 3:
        stacks_change_address(n, a->name, SPARE_ADDRESSES + (hc_addr)choose(input, 8));
        break;
    case 4:
        hc_stack_retire(a->machine->stack, n->now, b->address);
        break;
    case 5:
        stop_layer(a, input);
        break;
    default:
        hc_node_join(a->node, n->now, net_address(n, "G"), b->address);
    }
}

static void take_step(net *n, hc_reader *input)
{
    switch (choose(input, 5)) {
    case 0:
        send_datagram(n, input);
        break;
    case 1:
        inject_frame(n, input);
        break;
    case 2:
        damage_next_frame(n, input);
        break;
    case 3:
        upset(n, input);
        break;
    default:
        net_run_for(n, choose_time(input) / 16);
    }
}

static const hc_protocol *choose_protocol(hc_reader *input, hc_layer_kind layer)
{
    const hc_protocol *protocol = hc_protocol_at(choose(input, hc_protocol_count()));
    return hc_protocol_layer(protocol) == layer ? protocol : NULL;
}

static net *choose_net(hc_reader *input)
{
    const hc_protocol *multicast = choose_protocol(input, HC_LAYER_MULTICAST);
    const hc_protocol *unicast = choose_protocol(input, HC_LAYER_UNICAST);
    if (!multicast && !unicast)
        unicast = hc_protocol_find("hopcast-u");
    net *n = stacks_new(multicast, unicast, "S-A A-B B-D A-C C-D W");
    n->internet->tolerates_damage = true;
    stacks_set_mtu(n, choose(input, 2) ? LEAST_MTU + hc_read_u8(input) : STACKS_MTU);
    if (choose(input, 4) == 1)
        stacks_set_host_bits(n, 0);
    if (choose(input, 4) == 1)
        stacks_set_link_limit(n, (uint32_t)choose(input, 3));
    if (choose(input, 4) == 1)
        stacks_add_default_route(n, "S");
    stacks_add_gateway(n, "S");
    stacks_add_gateway(n, "D");
    stacks_add_wired_host(n, "W", "S");
    for (size_t i = 0; i < NODES; i++)
        net_place(n, net_name(n, i), 150.0 * (double)i, 40.0 * (double)(i % 2));
    return n;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    hc_reader input = HC_READER(bytes, length);
    net *n = choose_net(&input);
    net_start(n);
    hc_node_join(net_station(n, "D")->node, 0, net_address(n, "G"), net_address(n, "S"));
    net_run_for(n, HC_MILLISECONDS(300));
    for (int i = 0; i < MOST_STEPS && input.left > 0 && !input.failed && n->now < LONGEST_RUN; i++)
        take_step(n, &input);
    net_run_for(n, HC_SECONDS(1));
    const char *violation = stacks_close(n);
    require(!violation, violation);
    return 0;
}
