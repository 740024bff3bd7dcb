/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/ssmf/messages.h"

void hc_registration_encode(const hc_registration *registration, hc_writer *writer)
{
    hc_write_u8(writer, registration->type);
    hc_write_u8(writer, registration->hop_count);
    hc_write_u8(writer, registration->ttl);
    hc_write_u16(writer, registration->sequence);
    hc_write_address(writer, registration->receiver);
    hc_write_address(writer, registration->group);
    hc_write_u32(writer, registration->timeout_ms);
}

bool hc_registration_decode(hc_registration *registration, hc_reader *reader)
{
    registration->type = hc_read_u8(reader);
    registration->hop_count = hc_read_u8(reader);
    registration->ttl = hc_read_u8(reader);
    registration->sequence = hc_read_u16(reader);
    registration->receiver = hc_read_address(reader);
    registration->group = hc_read_address(reader);
    registration->timeout_ms = hc_read_u32(reader);
    bool is_known =
        registration->type == HC_REGISTRATION_JOIN || registration->type == HC_REGISTRATION_LEAVE;
    return hc_reader_is_done(reader) && is_known && hc_is_node_address(registration->receiver) &&
           registration->hop_count > 0 && hc_is_routed_group(registration->group);
}
