/* SPDX-License-Identifier: GPL-2.0-only */
/* The way up through a host's IP and UDP. All that calls a stack with a packet is here. */
#include "state.h"

#include "base/wire.h"

static bool listens_on(const internet *all, uint16_t port, bool is_from_air)
{
    for (size_t kind = 0; kind < HC_LAYER_COUNT; kind++) {
        uint16_t ports[HC_MOST_PORTS];
        size_t count = all->protocols[kind] ? hc_protocol_ports(all->protocols[kind], ports) : 0;
        for (size_t i = is_from_air ? 0 : 1; i < count; i++)
            if (ports[i] == port)
                return true;
    }
    return false;
}

static void receive_udp(station *s, const hc_reception *from, const hc_datagram *datagram)
{
    const hc_packet *packet = &datagram->packet;
    buffer *b = buffer_new(s->net, datagram->payload + HC_UDP_HEADER_SIZE,
                           (size_t)packet->length - HC_UDP_HEADER_SIZE);
    hc_udp udp = {packet->source, datagram->port, packet->ttl, b->bytes, b->length};
    hc_stack_receive_udp(s->machine->stack, s->net->now, from, &udp, b);
    buffer_let_go(b);
}

static void deliver(station *s, const hc_reception *from, const hc_packet *packet)
{
    buffer *whole = reassembly_add(s, packet);
    hc_datagram datagram;
    if (!whole)
        return;
    assert_true(hc_datagram_read(&datagram, whole, whole->bytes, whole->length));
    if (listens_on(s->net->internet, datagram.port, from->sender != 0))
        receive_udp(s, from, &datagram);
    else if (!hc_is_neighbour_port(datagram.port))
        application_receive(s, &datagram);
    buffer_let_go(whole);
}

static bool is_for_here(const station *s, hc_addr destination)
{
    return ip_find_way(s, destination) == HC_WAY_HERE || destination == HC_BROADCAST ||
           destination == hc_subnet_last(s->address, s->machine->host_bits) ||
           (hc_is_group(destination) && !hc_is_routed_group(destination));
}

/* Every other station takes the short way for messages, so that both ways are in use. */
static void receive_from_air(station *s, const hc_reception *from, hc_datagram *datagram)
{
    hc_stack *stack = s->machine->stack;
    hc_time now = s->net->now;
    hc_datagram_prepare(datagram);
    if (hc_stack_receive(stack, now, from, datagram) ||
        (net_index(s) % 2 == 1 && hc_stack_take_message(stack, now, from, datagram)))
        return;
    if (is_for_here(s, datagram->packet.destination))
        deliver(s, from, &datagram->packet);
    else if (!hc_stack_relay(stack, now, from, datagram))
        ip_forward_on_air(s, &datagram->packet);
}

static void receive_from_elsewhere(station *s, const hc_datagram *datagram)
{
    if (is_for_here(s, datagram->packet.destination))
        deliver(s, &(hc_reception){0}, &datagram->packet);
    else if (!hc_stack_send(s->machine->stack, s->net->now, datagram))
        ip_forward_on_air(s, &datagram->packet);
}

static hc_reception reception_of(const net *n, const arrival *due)
{
    for (size_t i = 0; i < n->station_count; i++)
        if (medium_link_address(&n->stations[i]) == due->link_sender)
            return (hc_reception){due->link_sender, n->stations[i].machine->power};
    return (hc_reception){0};
}

static void receive(const arrival *due, hc_datagram *datagram)
{
    hc_reception from = reception_of(due->at->net, due);
    if (due->is_overheard)
        hc_stack_overhear(due->at->machine->stack, due->at->net->now, &from, datagram);
    else if (due->medium == NET_BY_AIR || due->medium == NET_INJECTED)
        receive_from_air(due->at, &from, datagram);
    else if (due->medium == NET_DELIVERED)
        deliver(due->at, &from, &datagram->packet);
    else
        receive_from_elsewhere(due->at, datagram);
}

void ip_arrive(net *n, const arrival *due)
{
    buffer *b = buffer_new(n, due->bytes, due->length);
    hc_datagram datagram;
    bool is_ip = hc_datagram_read(&datagram, b, b->bytes, b->length);
    if (due->is_acknowledgment)
        hc_stack_frame_acknowledged(due->at->machine->stack, n->now, due->link_receiver, 1);
    else if (due->is_failure)
        hc_stack_frame_failed(due->at->machine->stack, n->now, due->link_receiver,
                              is_ip ? &datagram : NULL);
    else if (is_ip)
        receive(due, &datagram);
    buffer_let_go(b);
}
