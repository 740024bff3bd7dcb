/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/messages.h"

#define CONGESTED_FLAG 0x02

void hc_m_stamp_encode(const hc_m_stamp *stamp, hc_writer *writer)
{
    hc_write_u8(writer, stamp->cause | (stamp->is_congested ? CONGESTED_FLAG : 0));
    hc_write_u32(writer, stamp->epoch);
    hc_write_u16(writer, stamp->number);
    hc_write_u16(writer, stamp->age_ms);
    hc_write_u8(writer, stamp->history);
    hc_write_u8(writer, stamp->hops);
    hc_write_u8(writer, stamp->lease);
    hc_write_u16(writer, stamp->promise_ms);
    hc_write_address(writer, stamp->keeps);
}

bool hc_m_stamp_decode(hc_m_stamp *stamp, hc_reader *reader)
{
    uint8_t flags = hc_read_u8(reader);
    stamp->cause = flags & (uint8_t)~CONGESTED_FLAG;
    stamp->is_congested = flags & CONGESTED_FLAG;
    stamp->epoch = hc_read_u32(reader);
    stamp->number = hc_read_u16(reader);
    stamp->age_ms = hc_read_u16(reader);
    stamp->history = hc_read_u8(reader);
    stamp->hops = hc_read_u8(reader);
    stamp->lease = hc_read_u8(reader);
    stamp->promise_ms = hc_read_u16(reader);
    stamp->keeps = hc_read_address(reader);
    return hc_reader_is_done(reader) && stamp->hops < UINT8_MAX &&
           (stamp->cause == HC_M_RELAYED || stamp->cause == HC_M_REPAIRED ||
            stamp->cause == HC_M_FLOODED);
}

void hc_m_encode(const hc_m_message *message, hc_writer *writer)
{
    hc_write_u8(writer, message->type);
    hc_write_address(writer, message->source);
    hc_write_address(writer, message->group);
    if (message->type == HC_M_PULSE) {
        hc_write_u8(writer, message->ttl);
        hc_m_stamp_encode(&message->pulse, writer);
    } else if (message->type == HC_M_KEEP) {
        hc_write_address(writer, message->forwarder);
    } else {
        hc_write_address(writer, message->ask.origin);
        hc_write_u16(writer, message->ask.serial);
        hc_write_u8(writer, message->ask.reach);
        hc_write_u32(writer, message->ask.epoch);
        hc_write_u16(writer, message->ask.oldest_ms);
        hc_write_u16(writer, message->ask.newest);
        hc_write_u32(writer, message->ask.missing);
    }
}

bool hc_m_decode(hc_m_message *message, hc_reader *reader)
{
    message->type = hc_read_u8(reader);
    message->source = hc_read_address(reader);
    message->group = hc_read_address(reader);
    if (!hc_is_node_address(message->source) || !hc_is_routed_group(message->group))
        return false;
    if (message->type == HC_M_PULSE) {
        message->ttl = hc_read_u8(reader);
        return hc_m_stamp_decode(&message->pulse, reader);
    }
    if (message->type == HC_M_KEEP) {
        message->forwarder = hc_read_address(reader);
        return hc_reader_is_done(reader);
    }
    message->ask.origin = hc_read_address(reader);
    message->ask.serial = hc_read_u16(reader);
    message->ask.reach = hc_read_u8(reader);
    message->ask.epoch = hc_read_u32(reader);
    message->ask.oldest_ms = hc_read_u16(reader);
    message->ask.newest = hc_read_u16(reader);
    message->ask.missing = hc_read_u32(reader);
    return message->type == HC_M_ASK && hc_reader_is_done(reader) && message->ask.reach > 0;
}
