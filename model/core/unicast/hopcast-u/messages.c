/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/messages.h"

#define HELD_FLAG 0x01
#define RETRIES_SHIFT 1

/* The destination's IP layer could not take a header off. */
void hc_u_header_write(hc_packet *packet, const hc_u_header *header)
{
    hc_writer writer = HC_WRITER(packet->header);
    if (!hc_addr_equal(header->via, packet->destination)) {
        hc_write_u8(&writer, (uint8_t)(header->retries << RETRIES_SHIFT) |
                                 (header->was_held ? HELD_FLAG : 0));
        hc_write_u8(&writer, header->distance);
        hc_write_address(&writer, header->via);
    }
    packet->header_length = (uint8_t)writer.length;
}

bool hc_u_header_read(const hc_packet *packet, hc_u_header *header)
{
    *header = (hc_u_header){.distance = 1, .via = packet->destination};
    if (packet->header_length == 0)
        return true;
    hc_reader reader = HC_HEADER_READER(packet);
    uint8_t first = hc_read_u8(&reader);
    header->was_held = first & HELD_FLAG;
    header->retries = first >> RETRIES_SHIFT;
    header->distance = hc_read_u8(&reader);
    header->via = hc_read_address(&reader);
    return hc_reader_is_done(&reader) && header->distance > 0 && header->distance <= HC_U_FAR;
}

/* The rest of the header is written when the packet leaves. */
void hc_u_mark_held(hc_packet *packet)
{
    hc_u_header_write(packet, &(hc_u_header){.was_held = true, .distance = 1});
}

void hc_u_encode(const hc_u_message *message, hc_writer *writer)
{
    hc_write_u8(writer, message->type);
    hc_write_address(writer, message->destination);
    hc_write_address(writer, message->origin);
    hc_write_u16(writer, message->serial);
    hc_write_u8(writer, message->retries);
    if (message->type == HC_U_REQUEST) {
        hc_write_u8(writer, message->hops);
        hc_write_u8(writer, message->reach);
        hc_write_u8(writer, message->bound);
        hc_write_u8(writer, message->echoes);
        hc_write_u8(writer, message->repeats);
        hc_accused_encode(&message->accused, writer);
    } else {
        hc_write_address(writer, message->to);
        hc_write_u8(writer, message->distance);
        hc_write_address(writer, message->via);
    }
}

bool hc_u_decode(hc_u_message *message, hc_reader *reader)
{
    *message = (hc_u_message){.type = hc_read_u8(reader)};
    message->destination = hc_read_address(reader);
    message->origin = hc_read_address(reader);
    message->serial = hc_read_u16(reader);
    message->retries = hc_read_u8(reader);
    if (message->retries > HC_U_MOST_RETRIES)
        return false;
    if (message->type == HC_U_REQUEST) {
        message->hops = hc_read_u8(reader);
        message->reach = hc_read_u8(reader);
        message->bound = hc_read_u8(reader);
        message->echoes = hc_read_u8(reader);
        message->repeats = hc_read_u8(reader);
        return hc_accused_decode(&message->accused, reader) &&
               message->repeats <= HC_U_MOST_REPEATS && hc_is_node_address(message->origin) &&
               message->hops < message->reach && message->reach <= HC_U_FAR;
    }
    message->to = hc_read_address(reader);
    message->distance = hc_read_u8(reader);
    message->via = hc_read_address(reader);
    return message->type == HC_U_OFFER && hc_reader_is_done(reader) &&
           message->distance <= HC_U_FAR;
}
