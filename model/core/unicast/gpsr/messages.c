/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/gpsr/messages.h"

#include <math.h>

enum {
    GREEDY = 1,
    PERIMETER
};

const char *const hc_gpsr_message_names[] = {"beacon", "floodedQuery", "directedQuery", "reply",
                                             NULL};

static double to_centimetres(double metres)
{
    return fmin(fmax(round(metres / HC_POSITION_UNIT_M), INT32_MIN), INT32_MAX);
}

hc_vector hc_gpsr_from_metres(hc_vector position)
{
    return (hc_vector){to_centimetres(position.x), to_centimetres(position.y),
                       to_centimetres(position.z)};
}

hc_vector hc_gpsr_to_metres(hc_vector position)
{
    const double unit = HC_POSITION_UNIT_M;
    return (hc_vector){unit * position.x, unit * position.y, unit * position.z};
}

static void write_position(hc_writer *writer, hc_vector position)
{
    hc_write_vector(writer, position, HC_IN_SPACE, 1);
}

static hc_vector read_position(hc_reader *reader)
{
    return hc_read_vector(reader, HC_IN_SPACE, 1);
}

void hc_gpsr_beacon_encode(hc_vector position, hc_writer *writer)
{
    hc_write_u8(writer, HC_GPSR_BEACON);
    write_position(writer, position);
}

bool hc_gpsr_beacon_decode(hc_vector *position, hc_reader *reader)
{
    *position = read_position(reader);
    return hc_reader_is_done(reader);
}

void hc_gpsr_header_encode(const hc_gpsr_header *header, hc_writer *writer)
{
    hc_write_u8(writer, header->is_on_perimeter ? PERIMETER : GREEDY);
    write_position(writer, header->sender);
    write_position(writer, header->target);
    if (header->is_on_perimeter) {
        write_position(writer, header->entered);
        hc_write_address(writer, header->entered_at);
        hc_write_u32(writer, header->crossing);
        hc_write_address(writer, header->first_from);
        hc_write_address(writer, header->first_to);
    }
}

bool hc_gpsr_header_decode(hc_gpsr_header *header, hc_reader *reader)
{
    uint8_t mode = hc_read_u8(reader);
    *header = (hc_gpsr_header){.is_on_perimeter = mode == PERIMETER};
    header->sender = read_position(reader);
    header->target = read_position(reader);
    if (header->is_on_perimeter) {
        header->entered = read_position(reader);
        header->entered_at = hc_read_address(reader);
        header->crossing = hc_read_u32(reader);
        header->first_from = hc_read_address(reader);
        header->first_to = hc_read_address(reader);
    }
    return (mode == GREEDY || mode == PERIMETER) && hc_reader_is_done(reader);
}

void hc_gpsr_notice_encode(const hc_gpsr_notice *notice, hc_writer *writer)
{
    hc_write_u8(writer, (uint8_t)notice->type);
    hc_write_u8(writer, notice->hops_left);
    hc_write_u16(writer, notice->id);
    hc_write_address(writer, notice->origin);
    hc_write_address(writer, notice->addressee);
    write_position(writer, notice->position);
    if (notice->type == HC_GPSR_FLOODED_QUERY)
        write_position(writer, notice->header.sender);
    else
        hc_gpsr_header_encode(&notice->header, writer);
}

bool hc_gpsr_notice_decode(hc_gpsr_notice *notice, uint8_t type, hc_reader *reader)
{
    if (type < HC_GPSR_FLOODED_QUERY || type > HC_GPSR_REPLY)
        return false;
    *notice = (hc_gpsr_notice){.type = (hc_gpsr_type)type, .hops_left = hc_read_u8(reader)};
    notice->id = hc_read_u16(reader);
    notice->origin = hc_read_address(reader);
    notice->addressee = hc_read_address(reader);
    notice->position = read_position(reader);
    bool is_whole = type == HC_GPSR_FLOODED_QUERY
                        ? hc_gpsr_beacon_decode(&notice->header.sender, reader)
                        : hc_gpsr_header_decode(&notice->header, reader);
    return is_whole && hc_is_node_address(notice->origin) && hc_is_node_address(notice->addressee);
}
