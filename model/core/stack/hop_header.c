/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/hop_header.h"

#include "stack/datagram.h"

#include <string.h>

/* A group's packet is unwrapped once for all its receivers, whatever their protocol. */
bool hc_layer_unwraps(const hc_layer *layer)
{
    return layer->kind == HC_LAYER_MULTICAST || layer->info->header_room > 0;
}

/* A multicast protocol with headers learns from each packet who has sent it. */
bool hc_layer_wraps(const hc_layer *layer, const hc_packet *packet)
{
    return packet->header_length > 0 ||
           (layer->kind == HC_LAYER_MULTICAST && layer->info->header_room > 0) ||
           (packet->protocol == HC_HOP_PROTOCOL && hc_layer_unwraps(layer));
}

size_t hc_hop_header_room(const hc_layer *layer, const hc_packet *packet)
{
    size_t own = layer->info->header_room;
    return own > 0 || hc_layer_wraps(layer, packet) ? HC_HOP_HEADER_SIZE + own : 0;
}

void hc_hop_header_write(hc_writer *writer, const hc_packet *packet, hc_addr sender)
{
    hc_write_u8(writer, packet->protocol);
    hc_write_u8(writer, packet->header_length);
    hc_write_address(writer, sender);
    for (size_t i = 0; i < packet->header_length; i++)
        hc_write_u8(writer, packet->header[i]);
}

size_t hc_datagram_unwrap(hc_datagram *datagram)
{
    hc_packet *packet = &datagram->packet;
    if (packet->protocol != HC_HOP_PROTOCOL)
        return 0;
    hc_reader reader = HC_READER(datagram->payload, packet->length);
    uint8_t protocol = hc_read_u8(&reader);
    uint8_t length = hc_read_u8(&reader);
    hc_addr sender = hc_read_address(&reader);
    if (reader.failed || length > HC_MAX_HEADER || length > reader.left)
        return 0;
    packet->protocol = protocol;
    packet->header_length = length;
    memcpy(packet->header, reader.bytes, length);
    datagram->sender = sender;
    size_t size = HC_HOP_HEADER_SIZE + (size_t)length;
    hc_datagram_skip(datagram, size);
    return size;
}
