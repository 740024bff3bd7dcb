/* SPDX-License-Identifier: GPL-2.0-only */
/* The way down through a host's IP and UDP: routes, new headers and fragmentation. */
#include "state.h"

#include "stack/ip.h"

#include <string.h>

static bool is_on_wire(hc_addr address)
{
    return hc_is_in_subnet(address, STACKS_WIRE.address, STACKS_WIRE.host_bits);
}

hc_way ip_find_way(const station *s, hc_addr destination)
{
    if (destination == s->address || (medium_is_wired(s) && destination == medium_wired_address(s)))
        return HC_WAY_HERE;
    if (medium_is_wired(s) && (is_on_wire(destination) || s->machine->has_default_route))
        return HC_WAY_WIRE;
    return HC_WAY_AIR;
}

hc_packet ip_new_header(station *s, hc_addr destination, uint8_t protocol, uint8_t ttl)
{
    bool is_for_wire = s->machine->router || (medium_is_wired(s) && is_on_wire(destination));
    return (hc_packet){.source = is_for_wire ? medium_wired_address(s) : s->address,
                       .destination = destination,
                       .protocol = protocol,
                       .ttl = ttl ? ttl : STACKS_DEFAULT_TTL,
                       .identification = s->net->internet->repeats_identifications
                                             ? 0
                                             : s->machine->next_identification++};
}

buffer *ip_make_udp(station *s, hc_packet header, const hc_udp *datagram, const hc_packet *cargo)
{
    size_t length = HC_UDP_HEADER_SIZE + datagram->length + (cargo ? cargo->length : 0U);
    if (HC_IP_HEADER_SIZE + length > UINT16_MAX)
        return NULL;
    header.length = (uint16_t)length;
    buffer *b = buffer_of_packet(s->net, header, NULL, 0, NULL);
    hc_writer udp = {.bytes = b->bytes + HC_IP_HEADER_SIZE, .capacity = length};
    hc_write_u16(&udp, datagram->port);
    hc_write_u16(&udp, datagram->port);
    hc_write_u16(&udp, header.length);
    hc_write_u16(&udp, 0); /* no checksum, so that damage reaches the stack */
    if (datagram->length > 0)
        memcpy(udp.bytes + udp.length, datagram->bytes, datagram->length);
    if (cargo)
        memcpy(udp.bytes + udp.length + datagram->length, buffer_payload(cargo), cargo->length);
    return b;
}

static void send_in_fragments(station *s, const buffer *packet, bool is_wired, hc_hop to)
{
    hc_packet whole;
    if (!hc_ip_read(&whole, packet->bytes, packet->length))
        return; /* a hop header has made it too long for IP */
    size_t room = (is_wired ? STACKS_MTU : s->machine->mtu) - HC_IP_HEADER_SIZE, at = 0;
    do {
        hc_packet piece = whole;
        bool is_last = whole.length - at <= room;
        piece.length = (uint16_t)(is_last ? whole.length - at : room - room % HC_FRAGMENT_UNIT);
        piece.fragment_offset = (uint16_t)(whole.fragment_offset + at);
        piece.has_more_fragments |= !is_last;
        buffer *frame =
            buffer_of_packet(s->net, piece, NULL, 0, packet->bytes + whole.payload_at + at);
        if (is_wired)
            medium_send_on_wire(s, frame, to.address);
        else
            medium_send_on_air(s, frame, to);
        buffer_let_go(frame);
        at += piece.length;
    } while (at < whole.length);
}

void ip_send_on_air(station *s, const buffer *packet, hc_hop to)
{
    send_in_fragments(s, packet, false, to);
}

static void forward(station *s, hc_packet packet, bool is_wired, hc_addr next_hop)
{
    if (ip_find_way(s, packet.source) != HC_WAY_HERE && packet.ttl-- <= 1) {
        s->net->counts.dropped[HC_DROP_TTL_EXPIRED]++;
        return;
    }
    buffer *b = buffer_of_packet(s->net, packet, NULL, 0, buffer_payload(&packet));
    send_in_fragments(s, b, is_wired, (hc_hop){.address = next_hop});
    buffer_let_go(b);
}

void ip_forward_by_wire(station *s, const hc_packet *packet)
{
    forward(s, *packet, true, packet->destination);
}

void ip_forward_on_air(station *s, const hc_packet *packet)
{
    hc_addr next_hop = net_host.underlay.next_hop(s, packet->destination);
    if (next_hop == HC_NO_ADDRESS)
        s->net->counts.dropped[HC_DROP_NO_ROUTE]++;
    else
        forward(s, *packet, false, next_hop);
}
