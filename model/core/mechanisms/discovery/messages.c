/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/discovery/messages.h"

#include "base/geometry.h"

#include "base/node.h"

#define RECEIVER_FLAG UINT32_C(0x80000000) /* in a measure, for a group */
#define VELOCITY_UNIT_M_PER_S 0.001

hc_addr hc_request_node_at(const hc_request *request, size_t hop)
{
    if (hop == 0)
        return request->source;
    return hop <= request->relay_count ? request->relays[hop - 1].address : request->destination;
}

static void write_path(const hc_request *path, bool with_measures, hc_writer *writer)
{
    hc_write_u8(writer, path->relay_count);
    hc_write_u16(writer, path->sequence);
    hc_write_address(writer, path->source);
    hc_write_address(writer, path->destination);
    bool is_for_group = hc_is_routed_group(path->destination);
    if (is_for_group)
        hc_write_u32(writer, path->subject);
    for (size_t i = 0; i < path->relay_count; i++) {
        const hc_relay *relay = &path->relays[i];
        uint32_t measure =
            is_for_group && relay->measure >= RECEIVER_FLAG ? RECEIVER_FLAG - 1 : relay->measure;
        hc_write_address(writer, relay->address);
        if (with_measures)
            hc_write_u32(writer, measure | (relay->is_receiver ? RECEIVER_FLAG : 0));
    }
}

static bool is_simple_path(const hc_request *path)
{
    for (size_t hop = 0; hop <= path->relay_count + 1U; hop++) {
        hc_addr address = hc_request_node_at(path, hop);
        if (!hc_is_node_address(address))
            return false;
        for (size_t earlier = 0; earlier < hop; earlier++)
            if (hc_addr_equal(hc_request_node_at(path, earlier), address))
                return false;
    }
    return true;
}

void hc_request_encode(const hc_request *request, bool with_measures, hc_writer *writer)
{
    hc_write_u8(writer, HC_MESSAGE_REQUEST);
    write_path(request, with_measures, writer);
}

bool hc_request_decode(hc_request *request, bool with_measures, hc_reader *reader)
{
    request->relay_count = hc_read_u8(reader);
    request->sequence = hc_read_u16(reader);
    request->source = hc_read_address(reader);
    request->destination = hc_read_address(reader);
    uint32_t flag = hc_is_routed_group(request->destination) ? RECEIVER_FLAG : 0;
    request->subject = flag ? hc_read_u32(reader) : 0;
    if (request->relay_count >= HC_MAX_HOPS)
        return false;
    for (size_t i = 0; i < request->relay_count; i++) {
        hc_addr address = hc_read_address(reader);
        uint32_t measure = with_measures ? hc_read_u32(reader) : 0;
        request->relays[i] = (hc_relay){address, measure & ~flag, measure & flag};
    }
    return hc_reader_is_done(reader) && is_simple_path(request);
}

void hc_reply_encode(const hc_reply *reply, hc_writer *writer)
{
    hc_write_u8(writer, HC_MESSAGE_REPLY);
    hc_write_u8(writer, reply->choice);
    write_path(&reply->path, false, writer);
}

bool hc_reply_decode(hc_reply *reply, hc_reader *reader)
{
    reply->choice = hc_read_u8(reader);
    return reply->choice != 0 && hc_request_decode(&reply->path, false, reader);
}

hc_addr hc_graft_node_at(const hc_graft *graft, size_t hop)
{
    return hop <= graft->path.relay_count ? hc_request_node_at(&graft->path, hop) : graft->end;
}

bool hc_graft_find(const hc_graft *graft, hc_addr address, size_t *hop)
{
    for (*hop = 0; *hop <= graft->path.relay_count + 1U; ++*hop)
        if (hc_addr_equal(hc_graft_node_at(graft, *hop), address))
            return true;
    return false;
}

void hc_graft_send(hc_node *node, hc_addr to, uint8_t type, const hc_graft *graft,
                   bool with_measures)
{
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_u8(&writer, type);
    hc_write_u8(&writer, graft->distance);
    hc_write_address(&writer, graft->end);
    write_path(&graft->path, with_measures, &writer);
    hc_node_send(node, to, &writer);
}

bool hc_graft_decode(hc_graft *graft, bool with_measures, hc_reader *reader)
{
    size_t hop;
    graft->distance = hc_read_u8(reader);
    graft->end = hc_read_address(reader);
    return hc_request_decode(&graft->path, with_measures, reader) &&
           hc_is_routed_group(graft->path.destination) && hc_is_node_address(graft->end) &&
           hc_graft_find(graft, graft->end, &hop) && hop > graft->path.relay_count;
}

void hc_notice_encode(const hc_notice *notice, hc_discovery_message_type type, hc_writer *writer)
{
    hc_write_u8(writer, (uint8_t)type);
    hc_write_u8(writer, notice->version.choice);
    hc_write_u16(writer, notice->version.sequence);
    hc_write_address(writer, notice->source);
    hc_write_address(writer, notice->destination);
}

bool hc_notice_decode(hc_notice *notice, hc_reader *reader)
{
    notice->version.choice = hc_read_u8(reader);
    notice->version.sequence = hc_read_u16(reader);
    notice->source = hc_read_address(reader);
    notice->destination = hc_read_address(reader);
    return hc_reader_is_done(reader);
}

void hc_beacon_encode(const hc_motion *motion, hc_writer *writer)
{
    hc_write_u8(writer, HC_MESSAGE_BEACON);
    hc_write_vector(writer, motion->position, HC_IN_SPACE, HC_POSITION_UNIT_M);
    hc_write_vector(writer, motion->velocity, HC_IN_SPACE, VELOCITY_UNIT_M_PER_S);
}

bool hc_beacon_decode(hc_motion *motion, hc_reader *reader)
{
    motion->position = hc_read_vector(reader, HC_IN_SPACE, HC_POSITION_UNIT_M);
    motion->velocity = hc_read_vector(reader, HC_IN_SPACE, VELOCITY_UNIT_M_PER_S);
    return hc_reader_is_done(reader);
}

hc_motion hc_beacon_round(hc_motion motion)
{
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_beacon_encode(&motion, &writer);
    hc_reader reader = HC_READER(bytes + 1, writer.length - 1);
    hc_beacon_decode(&motion, &reader);
    return motion;
}
