/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/ip.h"

#define VERSION 4
#define NIBBLE_BITS 4
#define LOW_NIBBLE 0x0f
#define WORD_SIZE 4
#define DONT_FRAGMENT 0x4000
#define MORE_FRAGMENTS 0x2000
#define OFFSET_BITS 0x1fff
#define CHECKSUM_AT 10

bool hc_ip_read(hc_packet *packet, const uint8_t *bytes, size_t length)
{
    hc_reader reader = HC_READER(bytes, length);
    uint8_t first = hc_read_u8(&reader);
    *packet = (hc_packet){.payload_at = (first & LOW_NIBBLE) * (uint32_t)WORD_SIZE};
    packet->tos = hc_read_u8(&reader);
    uint16_t total = hc_read_u16(&reader);
    packet->length = (uint16_t)(total - packet->payload_at);
    packet->identification = hc_read_u16(&reader);
    uint16_t fragment = hc_read_u16(&reader);
    packet->forbids_fragments = fragment & DONT_FRAGMENT;
    packet->has_more_fragments = fragment & MORE_FRAGMENTS;
    packet->fragment_offset = (uint16_t)((fragment & OFFSET_BITS) * HC_FRAGMENT_UNIT);
    packet->ttl = hc_read_u8(&reader);
    packet->protocol = hc_read_u8(&reader);
    hc_read_u16(&reader); /* the checksum, which the host's IP or UDP has covered */
    packet->source = hc_read_address(&reader);
    packet->destination = hc_read_address(&reader);
    return !reader.failed && first >> NIBBLE_BITS == VERSION &&
           packet->payload_at >= HC_IP_HEADER_SIZE && packet->payload_at <= total &&
           total <= length && packet->fragment_offset + packet->length <= UINT16_MAX;
}

uint16_t hc_ip_checksum(const uint8_t *bytes, size_t length)
{
    uint32_t sum = 0;
    for (hc_reader words = HC_READER(bytes, length); words.left > 0;)
        sum += hc_read_u16(&words);
    while (sum > UINT16_MAX)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    return (uint16_t)~sum;
}

void hc_ip_write(uint8_t header[HC_IP_HEADER_SIZE], const hc_packet *packet)
{
    hc_writer writer = {.bytes = header, .capacity = HC_IP_HEADER_SIZE};
    hc_write_u8(&writer, VERSION << NIBBLE_BITS | HC_IP_HEADER_SIZE / WORD_SIZE);
    hc_write_u8(&writer, packet->tos);
    hc_write_u16(&writer, (uint16_t)(HC_IP_HEADER_SIZE + packet->length));
    hc_write_u16(&writer, packet->identification);
    hc_write_u16(&writer, (uint16_t)((packet->forbids_fragments ? DONT_FRAGMENT : 0) |
                                     (packet->has_more_fragments ? MORE_FRAGMENTS : 0) |
                                     packet->fragment_offset / HC_FRAGMENT_UNIT));
    hc_write_u8(&writer, packet->ttl);
    hc_write_u8(&writer, packet->protocol);
    hc_write_u16(&writer, 0);
    hc_write_address(&writer, packet->source);
    hc_write_address(&writer, packet->destination);
    hc_rewrite_u16(&writer, CHECKSUM_AT, hc_ip_checksum(header, HC_IP_HEADER_SIZE));
}
