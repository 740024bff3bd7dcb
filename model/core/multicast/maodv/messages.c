/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/messages.h"

enum {
    LEADER_EXTENSION = 3,
    REBUILD_EXTENSION,
    INFORMATION_EXTENSION
};

static void write_extensions(const hc_maodv_message *message, hc_addr sender, hc_writer *writer)
{
    bool is_request = message->type == HC_MAODV_RREQ;
    if (is_request && hc_addr_is_set(message->leader)) {
        hc_write_u8(writer, LEADER_EXTENSION);
        hc_write_u8(writer, 8);
        hc_write_address(writer, message->leader);
        hc_write_address(writer, sender);
    }
    if (!message->has_distance)
        return;
    hc_write_u8(writer, is_request ? REBUILD_EXTENSION : INFORMATION_EXTENSION);
    hc_write_u8(writer, is_request ? 2 : 6);
    hc_write_u16(writer, message->distance);
    if (!is_request)
        hc_write_address(writer, message->leader);
}

/* A node's own sequence number serves unicast AODV only, and is sent as 0. */
void hc_maodv_encode(const hc_maodv_message *message, hc_addr sender, hc_writer *writer)
{
    uint8_t type = message->type;
    hc_write_u8(writer, type);
    hc_write_u8(writer, message->flags);
    hc_write_u8(writer, message->ttl);
    hc_write_u8(writer, type == HC_MAODV_RERR ? 1 : message->hop_count);
    if (type == HC_MAODV_RREQ)
        hc_write_u32(writer, message->id);
    if (type == HC_MAODV_GRPH)
        hc_write_address(writer, message->leader);
    hc_write_address(writer, message->group);
    if (type != HC_MAODV_MACT)
        hc_write_u32(writer, message->sequence);
    if (type == HC_MAODV_RERR || type == HC_MAODV_GRPH)
        return;
    hc_write_address(writer, message->origin);
    hc_write_u32(writer, message->lifetime_ms);
    if (type != HC_MAODV_MACT)
        write_extensions(message, sender, writer);
}

static bool read_extension(hc_maodv_message *message, hc_reader *reader)
{
    uint8_t type = hc_read_u8(reader);
    hc_reader value = hc_read_part(reader, hc_read_u8(reader));
    if (type == REBUILD_EXTENSION || type == INFORMATION_EXTENSION) {
        uint16_t distance = hc_read_u16(&value);
        message->has_distance = true;
        message->distance = distance < UINT8_MAX ? (uint8_t)distance : UINT8_MAX;
    }
    if (type == LEADER_EXTENSION || type == INFORMATION_EXTENSION)
        message->leader = hc_read_address(&value);
    return !value.failed && !reader->failed;
}

bool hc_maodv_decode(hc_maodv_message *message, hc_reader *reader)
{
    uint8_t type = message->type;
    message->flags = hc_read_u8(reader);
    message->ttl = hc_read_u8(reader);
    message->hop_count = hc_read_u8(reader);
    if (type == HC_MAODV_RREQ)
        message->id = hc_read_u32(reader);
    if (type == HC_MAODV_GRPH)
        message->leader = hc_read_address(reader);
    message->group = hc_read_address(reader);
    if (type != HC_MAODV_MACT)
        message->sequence = hc_read_u32(reader);
    bool is_sound = type != HC_MAODV_GRPH || hc_is_node_address(message->leader);
    if (type != HC_MAODV_RERR && type != HC_MAODV_GRPH) {
        message->origin = hc_read_address(reader);
        message->lifetime_ms = hc_read_u32(reader);
        is_sound = hc_is_node_address(message->origin);
    }
    while (is_sound && reader->left > 0 && !reader->failed && type <= HC_MAODV_RREP)
        is_sound = read_extension(message, reader);
    bool is_reboot = type == HC_MAODV_MACT && message->flags == HC_MACT_REBOOT;
    return is_sound && hc_reader_is_done(reader) && message->hop_count < UINT8_MAX &&
           message->distance < UINT8_MAX && (is_reboot || hc_is_routed_group(message->group));
}
