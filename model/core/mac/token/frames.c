/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/token/frames.h"

#define MOST_SLOTS 64

void hc_token_header_encode(const hc_token_header *header, hc_writer *writer)
{
    hc_write_u8(writer, (uint8_t)header->type);
    hc_write_address(writer, header->from);
    if (hc_token_has_payload(header->type))
        hc_write_u16(writer, header->sequence);
    if (header->type == HC_TOKEN_BROADCAST)
        hc_write_u8(writer, (uint8_t)header->receiver_count);
    for (size_t i = 0; i < header->receiver_count; i++)
        hc_write_address(writer, header->receivers[i]);
}

bool hc_token_header_decode(hc_token_header *header, hc_reader *reader)
{
    uint8_t type = hc_read_u8(reader);
    if (type < HC_TOKEN_HELLO || type > HC_TOKEN_ACK)
        return false;
    header->type = (hc_token_type)type;
    header->from = hc_read_address(reader);
    header->sequence = hc_token_has_payload(header->type) ? hc_read_u16(reader) : 0;
    header->receiver_count =
        type == HC_TOKEN_BROADCAST ? hc_read_u8(reader) : type != HC_TOKEN_HELLO;
    if (header->receiver_count > HC_MAX_RECEIVERS)
        return false;
    for (size_t i = 0; i < header->receiver_count; i++)
        header->receivers[i] = hc_read_address(reader);
    return hc_is_node_address(header->from) &&
           (type == HC_TOKEN_HELLO ? !reader->failed : hc_reader_is_done(reader));
}

void hc_token_hello_encode(const hc_token_hello *hello, hc_writer *writer)
{
    hc_write_u8(writer, hello->slot);
    hc_write_u64(writer, hello->heard_slots);
    hc_write_u64(writer, hello->used_codes);
    hc_write_u64(writer, hello->clashing_codes);
    hc_cluster_hello_encode(&hello->cluster, writer);
}

bool hc_token_hello_decode(hc_token_hello *hello, hc_reader *reader, hc_addr from)
{
    hello->slot = hc_read_u8(reader);
    hello->heard_slots = hc_read_u64(reader);
    hello->used_codes = hc_read_u64(reader);
    hello->clashing_codes = hc_read_u64(reader);
    return hello->slot < MOST_SLOTS && hc_cluster_hello_decode(&hello->cluster, reader, from) &&
           hc_reader_is_done(reader);
}
