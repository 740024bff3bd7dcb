/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aodv/messages.h"

/* An extension of this type or a higher one may not be skipped (9). */
#define FIRST_BINDING_EXTENSION 128
#define COST_EXTENSION 100
#define ACCUSED_EXTENSION 101
#define REQUEST_FLAGS 0xf8

static void write_start(hc_writer *writer, hc_aodv_type type, uint8_t flags, uint8_t count)
{
    hc_write_u8(writer, (uint8_t)type);
    hc_write_u8(writer, flags);
    hc_write_u8(writer, 0);
    hc_write_u8(writer, count);
}

static uint8_t read_start(hc_reader *reader, uint8_t *flags)
{
    *flags = hc_read_u8(reader);
    hc_read_u8(reader);
    return hc_read_u8(reader);
}

static void write_node(hc_writer *writer, hc_aodv_node node)
{
    hc_write_address(writer, node.address);
    hc_write_u32(writer, node.sequence);
}

static bool read_node(hc_reader *reader, hc_aodv_node *node)
{
    node->address = hc_read_address(reader);
    node->sequence = hc_read_u32(reader);
    return hc_is_node_address(node->address);
}

static void write_cost(hc_writer *writer, uint32_t cost)
{
    if (cost == 0)
        return;
    hc_write_u8(writer, COST_EXTENSION);
    hc_write_u8(writer, sizeof cost);
    hc_write_u32(writer, cost);
}

static void write_accused(hc_writer *writer, const hc_accused *accused)
{
    if (accused->count == 0)
        return;
    hc_write_u8(writer, ACCUSED_EXTENSION);
    hc_write_u8(writer, (uint8_t)(accused->count * HC_ADDRESS_SIZE));
    hc_accused_encode(accused, writer);
}

bool hc_aodv_accused_decode(hc_accused *accused, hc_reader *reader)
{
    hc_reader rest = *reader;
    accused->count = 0;
    if (hc_read_u8(&rest) != ACCUSED_EXTENSION)
        return true;
    hc_reader value = hc_read_part(&rest, hc_read_u8(&rest));
    *reader = rest;
    return !rest.failed && hc_accused_decode(accused, &value);
}

static bool read_extensions(hc_reader *reader, uint32_t *cost)
{
    *cost = 0;
    while (reader->left > 0 && !reader->failed) {
        uint8_t type = hc_read_u8(reader);
        if (type >= FIRST_BINDING_EXTENSION)
            return false;
        hc_reader value = hc_read_part(reader, hc_read_u8(reader));
        if (type == COST_EXTENSION && value.left == sizeof *cost)
            *cost = hc_read_u32(&value);
    }
    return !reader->failed;
}

void hc_aodv_request_encode(const hc_aodv_request *request, hc_writer *writer)
{
    write_start(writer, HC_AODV_RREQ, request->flags, request->hop_count);
    hc_write_u32(writer, request->id);
    write_node(writer, request->destination);
    write_node(writer, request->originator);
    write_accused(writer, &request->accused);
    write_cost(writer, request->cost);
}

bool hc_aodv_request_decode(hc_aodv_request *request, hc_reader *reader)
{
    request->hop_count = read_start(reader, &request->flags);
    request->flags &= REQUEST_FLAGS;
    request->id = hc_read_u32(reader);
    return read_node(reader, &request->destination) && read_node(reader, &request->originator) &&
           request->hop_count < UINT8_MAX && hc_aodv_accused_decode(&request->accused, reader) &&
           read_extensions(reader, &request->cost);
}

void hc_aodv_reply_encode(const hc_aodv_reply *reply, hc_writer *writer)
{
    write_start(writer, HC_AODV_RREP, reply->flags, reply->hop_count);
    write_node(writer, reply->destination);
    hc_write_address(writer, reply->originator);
    hc_write_u32(writer, reply->lifetime_ms);
    write_cost(writer, reply->cost);
}

bool hc_aodv_reply_decode(hc_aodv_reply *reply, hc_reader *reader)
{
    reply->hop_count = read_start(reader, &reply->flags);
    bool is_sound = read_node(reader, &reply->destination);
    reply->originator = hc_read_address(reader);
    reply->lifetime_ms = hc_read_u32(reader);
    return is_sound && reply->hop_count < UINT8_MAX && read_extensions(reader, &reply->cost);
}

void hc_aodv_error_encode(const hc_aodv_error *error, hc_writer *writer)
{
    write_start(writer, HC_AODV_RERR, error->flags, error->count);
    for (size_t i = 0; i < error->count; i++)
        write_node(writer, error->unreachable[i]);
}

bool hc_aodv_error_decode(hc_aodv_error *error, hc_reader *reader)
{
    error->count = read_start(reader, &error->flags);
    for (size_t i = 0; i < error->count; i++)
        read_node(reader, &error->unreachable[i]);
    return error->count > 0 && read_extensions(reader, &(uint32_t){0});
}
