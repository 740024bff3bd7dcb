/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/odmrp/messages.h"

#define ACK_FLAG 0x80
#define FORWARDER_FLAG 0x40

void hc_odmrp_encode(const hc_odmrp_message *message, hc_writer *writer)
{
    hc_write_u8(writer, message->type);
    hc_write_u8(writer, message->count);
    hc_write_u8(writer, (message->asks_for_ack ? ACK_FLAG : 0) |
                            (message->is_from_forwarder ? FORWARDER_FLAG : 0));
    hc_write_address(writer, message->group);
    for (size_t i = 0; i < message->count; i++) {
        hc_write_address(writer, message->entries[i].source);
        hc_write_address(writer, message->entries[i].next_hop);
        hc_write_u16(writer, message->entries[i].sequence);
    }
}

bool hc_odmrp_decode(hc_odmrp_message *message, hc_reader *reader)
{
    message->type = hc_read_u8(reader);
    message->count = hc_read_u8(reader);
    uint8_t flags = hc_read_u8(reader);
    message->asks_for_ack = flags & ACK_FLAG;
    message->is_from_forwarder = flags & FORWARDER_FLAG;
    message->group = hc_read_address(reader);
    if (message->count > HC_ODMRP_MAX_ENTRIES)
        return false;
    for (size_t i = 0; i < message->count; i++) {
        message->entries[i].source = hc_read_address(reader);
        message->entries[i].next_hop = hc_read_address(reader);
        message->entries[i].sequence = hc_read_u16(reader);
    }
    return hc_reader_is_done(reader) && hc_is_routed_group(message->group) &&
           (message->type == HC_ODMRP_REPLY || message->type == HC_ODMRP_UNREACHABLE);
}

void hc_odmrp_write_query(hc_packet *packet, uint16_t sequence)
{
    hc_writer writer = HC_WRITER(packet->header);
    hc_write_u8(&writer, HC_HEADER_IS_QUERY);
    hc_write_u16(&writer, sequence);
    packet->header_length = (uint8_t)writer.length;
}

bool hc_odmrp_read_query(const hc_packet *packet, uint16_t *sequence)
{
    hc_reader reader = HC_HEADER_READER(packet);
    bool is_query = hc_read_u8(&reader) == HC_HEADER_IS_QUERY;
    *sequence = hc_read_u16(&reader);
    return is_query && hc_reader_is_done(&reader);
}
