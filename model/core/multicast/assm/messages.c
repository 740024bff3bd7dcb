/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/assm/messages.h"

#define REPAIR_BIT 0x01

static bool has_origin(const hc_assm_message *message)
{
    return message->type == HC_ASSM_JOIN || message->type == HC_ASSM_NEW_SOURCE;
}

void hc_assm_encode(const hc_assm_message *message, hc_writer *writer)
{
    hc_write_u8(writer, message->type);
    hc_write_u8(writer, message->is_repair ? REPAIR_BIT : 0);
    hc_write_address(writer, message->owner);
    hc_write_address(writer, message->group);
    if (has_origin(message)) {
        hc_write_address(writer, message->source);
        hc_write_u16(writer, message->sequence);
    }
}

bool hc_assm_decode(hc_assm_message *message, hc_reader *reader)
{
    *message = (hc_assm_message){.type = hc_read_u8(reader)};
    message->is_repair = hc_read_u8(reader) & REPAIR_BIT;
    message->owner = hc_read_address(reader);
    message->group = hc_read_address(reader);
    if (has_origin(message)) {
        message->source = hc_read_address(reader);
        message->sequence = hc_read_u16(reader);
        if (!hc_is_node_address(message->source))
            return false;
    }
    return hc_reader_is_done(reader) && message->type >= HC_ASSM_JOIN &&
           message->type <= HC_ASSM_LOOP && hc_is_node_address(message->owner) &&
           hc_is_routed_group(message->group);
}

void hc_assm_write_header(hc_packet *packet, hc_addr owner)
{
    hc_writer writer = HC_WRITER(packet->header);
    if (!hc_addr_equal(owner, packet->source)) {
        hc_write_u8(&writer, 0);
        hc_write_address(&writer, owner);
    }
    packet->header_length = (uint8_t)writer.length;
}

hc_addr hc_assm_read_owner(const hc_packet *packet)
{
    hc_reader reader = HC_HEADER_READER(packet);
    hc_read_u8(&reader);
    hc_addr owner = hc_read_address(&reader);
    return hc_reader_is_done(&reader) ? owner : packet->source;
}
