/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/dcf/frames.h"

#include "mac/dcf/timing.h"

void hc_dcf_encode(const hc_dcf_header *header, hc_writer *writer)
{
    hc_write_u32(writer,
                 (uint32_t)header->type << 24 | (uint32_t)(header->reserves / HC_MICROSECONDS(1)));
    hc_write_address(writer, header->to);
    hc_write_address(writer, header->from);
    hc_write_u16(writer, header->sequence);
}

bool hc_dcf_decode(hc_dcf_header *header, hc_reader *reader)
{
    uint32_t word = hc_read_u32(reader);
    uint32_t type = word >> 24;
    header->reserves = HC_MICROSECONDS(word & 0xffffff);
    header->to = hc_read_address(reader);
    header->from = hc_read_address(reader);
    header->sequence = hc_read_u16(reader);
    if (type < HC_DCF_DATA || type > HC_DCF_ACK || !hc_reader_is_done(reader))
        return false;
    header->type = (hc_dcf_type)type;
    return true;
}
