/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/fragments.h"

#include "stack/datagram.h"
#include "stack/hop_header.h"
#include "stack/ip.h"

/* The most payload that one frame takes, and at least enough to get on. */
static size_t find_room(const hc_layer *layer, size_t hop_header_size)
{
    size_t mtu = layer->stack->host->mtu(layer->stack->context);
    size_t headers = HC_IP_HEADER_SIZE + hop_header_size;
    return mtu < headers + HC_FRAGMENT_UNIT ? HC_FRAGMENT_UNIT : mtu - headers;
}

static hc_datagram cut(const hc_datagram *whole, size_t offset, size_t room)
{
    const hc_packet *packet = &whole->packet;
    hc_datagram piece = *whole;
    hc_datagram_skip(&piece, offset);
    piece.packet.fragment_offset = (uint16_t)(packet->fragment_offset + offset);
    if (piece.packet.length > room) {
        piece.packet.length = (uint16_t)room;
        piece.packet.has_more_fragments = true;
    }
    if (packet->fragment_offset == 0 && !packet->has_more_fragments)
        piece.packet.whole_length = packet->length;
    return piece;
}

void hc_layer_give_pieces(const hc_layer *layer, hc_time now, const hc_datagram *datagram,
                          hc_packet_entry *entry)
{
    size_t room = find_room(layer, hc_hop_header_room(layer, &datagram->packet));
    size_t length = datagram->packet.length, offset = 0;
    if (length > room)
        room -= room % HC_FRAGMENT_UNIT;
    do {
        hc_datagram piece = cut(datagram, offset, room);
        hc_datagram_digest(&piece);
        entry(layer->node, now, hc_layer_lend(layer, &piece.packet));
        offset += room;
    } while (offset < length);
}

static void send_as_it_is(const hc_layer *layer, hc_packet packet, hc_hop to)
{
    const hc_stack *stack = layer->stack;
    uint8_t bytes[HC_HOP_HEADER_SIZE + HC_MAX_HEADER];
    hc_writer prefix = HC_WRITER(bytes);
    if (hc_layer_wraps(layer, &packet)) {
        hc_hop_header_write(&prefix, &packet, stack->address);
        packet.protocol = HC_HOP_PROTOCOL;
    }
    stack->host->send_packet(stack->context, &packet, bytes, prefix.length, to);
}

static void send_in_pieces(const hc_layer *layer, const hc_packet *packet, size_t room, hc_hop to)
{
    hc_packet rest = *packet;
    room -= room % HC_FRAGMENT_UNIT;
    while (rest.length > room) {
        hc_packet piece = rest;
        piece.length = (uint16_t)room;
        piece.has_more_fragments = true;
        send_as_it_is(layer, piece, to);
        rest.payload_at += (uint32_t)room;
        rest.fragment_offset = (uint16_t)(rest.fragment_offset + room);
        rest.length = (uint16_t)(rest.length - room);
    }
    send_as_it_is(layer, rest, to);
}

/* Smaller pieces would be new packets to those who have the whole, and be delivered again. */
static void send_in_message(const hc_layer *layer, const hc_packet *packet, hc_hop to)
{
    const hc_stack *stack = layer->stack;
    uint8_t bytes[HC_IP_HEADER_SIZE + HC_HOP_HEADER_SIZE + HC_MAX_HEADER];
    hc_writer prefix = HC_WRITER(bytes);
    hc_packet inner = *packet;
    prefix.length = HC_IP_HEADER_SIZE;
    if (hc_layer_wraps(layer, packet)) {
        hc_hop_header_write(&prefix, packet, stack->address);
        inner.protocol = HC_HOP_PROTOCOL;
    }
    if (HC_IP_HEADER_SIZE + HC_UDP_HEADER_SIZE + prefix.length + packet->length > UINT16_MAX) {
        stack->host->drop(stack->context, layer->kind, packet, HC_DROP_NO_MEMORY);
        return;
    }
    inner.length = (uint16_t)(packet->length + prefix.length - HC_IP_HEADER_SIZE);
    hc_ip_write(bytes, &inner);
    hc_udp message = {HC_MANET_ROUTERS, HC_OVERSIZE_PORT, packet->ttl, bytes, prefix.length};
    stack->host->send_message(stack->context, &message, packet,
                              hc_is_group(to.address) ? (hc_hop){.address = message.peer} : to);
}

void hc_layer_send_packet(const hc_layer *layer, const hc_packet *packet, hc_hop to)
{
    bool is_wrapped = hc_layer_wraps(layer, packet),
         is_for_group = layer->kind == HC_LAYER_MULTICAST;
    size_t header = is_wrapped ? HC_HOP_HEADER_SIZE + (size_t)packet->header_length : 0;
    size_t room = is_wrapped || is_for_group ? find_room(layer, header) : UINT16_MAX;
    if (packet->length <= room)
        send_as_it_is(layer, *packet, to);
    else if (is_for_group)
        send_in_message(layer, packet, to);
    else
        send_in_pieces(layer, packet, room, to);
}
