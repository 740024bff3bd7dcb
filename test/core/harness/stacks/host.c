/* SPDX-License-Identifier: GPL-2.0-only */
/* What a stack asks of its host. Memory, chance, motion and ideal routes are the lone nodes'. */
#include "state.h"

static void send_packet(void *context, const hc_packet *packet, const uint8_t *prefix,
                        size_t prefix_length, hc_hop to)
{
    station *s = context;
    if (s->machine->dropped_percent > 0 && packet->source != s->address &&
        net_random(s->net, 100) < s->machine->dropped_percent)
        return;
    buffer *b = buffer_of_packet(s->net, *packet, prefix, prefix_length, buffer_payload(packet));
    if (prefix_length > 0 && b->length > s->machine->mtu && !s->net->internet->tolerates_damage)
        net_violate(s->net, "IP had to cut a packet with a hop header");
    s->net->counts.transmissions++;
    s->net->counts.transmissions_by[net_index(s)]++;
    ip_send_on_air(s, b, to);
    buffer_let_go(b);
}

static hc_packet new_message_header(station *s, hc_addr to, uint8_t protocol, uint8_t ttl)
{
    return (hc_packet){.source = s->address,
                       .destination = to,
                       .protocol = protocol,
                       .ttl = ttl,
                       .identification = (uint16_t)(INT16_MAX + ++s->machine->message_count)};
}

static void send_message(void *context, const hc_udp *message, const hc_packet *cargo, hc_hop to)
{
    station *s = context;
    hc_packet header = new_message_header(s, message->peer, STACKS_UDP, message->ttl);
    buffer *b = ip_make_udp(s, header, message, cargo);
    assert_non_null(b);
    s->net->counts.messages_by[net_index(s)]++;
    ip_send_on_air(s, b, to);
    buffer_let_go(b);
}

static void send_icmp(void *context, const uint8_t *bytes, size_t length, hc_hop to)
{
    station *s = context;
    hc_packet header = new_message_header(s, to.address, HC_ICMP_PROTOCOL, 1);
    header.length = (uint16_t)length;
    buffer *b = buffer_of_packet(s->net, header, NULL, 0, bytes);
    s->net->counts.messages_by[net_index(s)]++;
    ip_send_on_air(s, b, to);
    buffer_let_go(b);
}

/* A protocol of the stack takes every packet, but the host's own knows where it has no route. */
static bool has_route(station *s, hc_addr destination)
{
    return s->net->internet->protocols[HC_LAYER_UNICAST] ||
           ip_find_way(s, destination) != HC_WAY_AIR ||
           net_host.underlay.next_hop(s, destination) != HC_NO_ADDRESS;
}

static bool send_udp(void *context, const hc_udp *datagram, const hc_packet *cargo)
{
    station *s = context;
    hc_packet header = ip_new_header(s, datagram->peer, STACKS_UDP, datagram->ttl);
    buffer *b = has_route(s, datagram->peer) ? ip_make_udp(s, header, datagram, cargo) : NULL;
    if (!b)
        return false;
    s->net->counts.tunnelled += cargo != NULL;
    s->net->counts.routed += cargo == NULL;
    medium_loop_back(s, b, NET_FROM_SOCKET);
    buffer_let_go(b);
    return true;
}

static void pass_to_ip(station *s, const hc_packet *packet, medium how)
{
    buffer *b = buffer_of_packet(s->net, *packet, NULL, 0, buffer_payload(packet));
    medium_loop_back(s, b, how);
    buffer_let_go(b);
}

static void deliver(void *context, const hc_packet *packet)
{
    pass_to_ip(context, packet, NET_DELIVERED);
}

static void inject(void *context, const hc_packet *packet)
{
    pass_to_ip(context, packet, NET_INJECTED);
}

static void send_by_wire(void *context, const hc_packet *packet)
{
    ip_forward_by_wire(context, packet);
}

static void drop(void *context, hc_layer_kind layer, const hc_packet *packet, hc_drop_reason reason)
{
    station *s = context;
    assert_non_null(buffer_payload(packet));
    s->net->counts.dropped[reason]++;
    s->machine->told.dropper = layer;
}

static hc_way find_way(void *context, hc_addr destination)
{
    return ip_find_way(context, destination);
}

static uint32_t mtu(void *context)
{
    return ((station *)context)->machine->mtu;
}

static void forget(void *context, hc_addr neighbour)
{
    ((station *)context)->machine->told.forgotten = neighbour;
}

static uint32_t random_bits(void *context, hc_layer_kind layer)
{
    (void)layer;
    return net_host.random(context);
}

static void report(void *context, hc_layer_kind layer, hc_event event, hc_addr subject)
{
    ((station *)context)->machine->told.reporter = layer;
    net_host.report(context, event, subject);
}

/* Addresses change here, so a station is not found by its number. */
static bool locate(void *context, hc_addr node, hc_vector *position)
{
    net *n = ((station *)context)->net;
    for (station *s = n->stations; s < n->stations + n->station_count; s++) {
        if (s->address == node) {
            *position = net_host.motion(s).position;
            return true;
        }
    }
    return false;
}

static hc_cluster_role role(void *context)
{
    return ((station *)context)->role;
}

static void meet(void *context, hc_hop neighbour)
{
    ((station *)context)->machine->told.met = neighbour;
}

static void lose(void *context, hc_addr neighbour)
{
    ((station *)context)->machine->told.lost = neighbour;
}

hc_stack_host stacks_make_host(void)
{
    const hc_underlay *ideal = &net_host.underlay;
    return (hc_stack_host){
        .send_packet = send_packet,
        .send_message = send_message,
        .send_icmp = send_icmp,
        .send_udp = send_udp,
        .deliver = deliver,
        .inject = inject,
        .send_by_wire = send_by_wire,
        .drop = drop,
        .retain = buffer_retain,
        .discard = buffer_discard,
        .find_way = find_way,
        .mtu = mtu,
        .forget = forget,
        .random = random_bits,
        .report = report,
        .allocate = net_host.allocate,
        .release = net_host.release,
        .motion = net_host.motion,
        .locate = locate,
        .queue_length = net_host.queue_length,
        .energy_left = net_host.energy_left,
        .role = role,
        .pin = net_host.pin,
        .unicast = {ideal->next_hop, ideal->visit_routes, ideal->visit_neighbours, meet, lose,
                    NULL},
    };
}

stacks_told stacks_told_to(const net *n, const char *name)
{
    return net_station(n, name)->machine->told;
}

void stacks_set_dropping(net *n, const char *name, unsigned percent)
{
    net_station(n, name)->machine->dropped_percent = percent;
}
