/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/fragments.h"

#include "stack/datagram.h"
#include "stack/hop_header.h"
#include "stack/ip.h"

/* The most payload that one frame takes, and at least enough to get on. */
static size_t find_room(const hc_layer *layer, const hc_packet *packet)
{
    size_t mtu = layer->stack->host->mtu(layer->stack->context);
    size_t headers = HC_IP_HEADER_SIZE + hc_hop_header_room(layer, packet);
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
    size_t room = find_room(layer, &datagram->packet), length = datagram->packet.length, offset = 0;
    if (length > room)
        room -= room % HC_FRAGMENT_UNIT;
    do {
        hc_datagram piece = cut(datagram, offset, room);
        hc_datagram_digest(&piece);
        entry(layer->node, now, hc_layer_lend(layer, &piece.packet));
        offset += room;
    } while (offset < length);
}
