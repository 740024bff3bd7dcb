/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/admr/messages.h"

static void write_info(const hc_admr_info *info, hc_writer *writer)
{
    hc_write_u8(writer, info->scope);
    hc_write_u16(writer, info->id);
    hc_write_u8(writer, info->hop_count);
    hc_write_u32(writer, info->interval_ms);
    hc_write_u8(writer, info->keep_alives_left);
    hc_write_address(writer, info->previous_hop);
}

static bool read_info(hc_admr_info *info, hc_reader *reader)
{
    info->scope = hc_read_u8(reader);
    info->id = hc_read_u16(reader);
    info->hop_count = hc_read_u8(reader);
    info->interval_ms = hc_read_u32(reader);
    info->keep_alives_left = hc_read_u8(reader);
    info->previous_hop = hc_read_address(reader);
    return info->interval_ms > 0 && info->hop_count < UINT8_MAX;
}

static bool has_origin(uint8_t type)
{
    return type != HC_ADMR_KEEP_ALIVE && type != HC_ADMR_ACK;
}

static bool has_info(uint8_t type)
{
    return type == HC_ADMR_KEEP_ALIVE || type == HC_ADMR_RECONNECT_REPLY || type == HC_ADMR_ANSWER;
}

void hc_admr_encode(const hc_admr_message *message, hc_writer *writer)
{
    hc_write_u8(writer, message->type);
    hc_write_address(writer, message->source);
    hc_write_address(writer, message->group);
    if (has_origin(message->type))
        hc_write_address(writer, message->origin);
    if (has_info(message->type)) {
        write_info(&message->info, writer);
    } else if (message->type == HC_ADMR_ACK) {
        hc_write_address(writer, message->info.previous_hop);
    } else {
        hc_write_u16(writer, message->id);
        hc_write_u8(writer, message->ttl);
    }
    if (message->type == HC_ADMR_JOIN)
        hc_write_u8(writer, message->is_mobile);
    if (message->type == HC_ADMR_NOTIFICATION)
        hc_write_address(writer, message->parent);
}

bool hc_admr_decode(hc_admr_message *message, hc_reader *reader)
{
    *message = (hc_admr_message){.type = hc_read_u8(reader)};
    message->source = hc_read_address(reader);
    message->group = hc_read_address(reader);
    bool is_sound = message->type >= HC_ADMR_KEEP_ALIVE && message->type <= HC_ADMR_ANSWER &&
                    (hc_is_node_address(message->source) || message->type == HC_ADMR_SOLICITATION);
    if (has_origin(message->type)) {
        message->origin = hc_read_address(reader);
        is_sound &= hc_is_node_address(message->origin);
    }
    if (has_info(message->type)) {
        is_sound &= read_info(&message->info, reader);
    } else if (message->type == HC_ADMR_ACK) {
        message->info.previous_hop = hc_read_address(reader);
    } else {
        message->id = hc_read_u16(reader);
        message->ttl = hc_read_u8(reader);
    }
    if (message->type == HC_ADMR_JOIN)
        message->is_mobile = hc_read_u8(reader) != 0;
    if (message->type == HC_ADMR_NOTIFICATION)
        message->parent = hc_read_address(reader);
    return is_sound && hc_reader_is_done(reader) && hc_is_routed_group(message->group);
}

void hc_admr_write_header(hc_packet *packet, const hc_admr_info *info)
{
    hc_writer writer = HC_WRITER(packet->header);
    write_info(info, &writer);
    packet->header_length = (uint8_t)writer.length;
}

bool hc_admr_read_header(const hc_packet *packet, hc_admr_info *info)
{
    hc_reader reader = HC_HEADER_READER(packet);
    return read_info(info, &reader) && hc_reader_is_done(&reader);
}
