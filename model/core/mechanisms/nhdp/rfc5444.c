/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/nhdp/rfc5444.h"

enum {
    VERSION_MASK = 0xf0,
    PACKET_HAS_SEQUENCE = 0x08,
    PACKET_HAS_TLVS = 0x04,

    MESSAGE_HAS_ORIGINATOR = 0x80,
    MESSAGE_HAS_HOP_LIMIT = 0x40,
    MESSAGE_HAS_HOP_COUNT = 0x20,
    MESSAGE_HAS_SEQUENCE = 0x10,
    ADDRESS_LENGTH_MASK = 0x0f, /* less one */
    MESSAGE_HEADER_SIZE = 4,

    BLOCK_HAS_HEAD = 0x80,
    BLOCK_HAS_FULL_TAIL = 0x40,
    BLOCK_HAS_ZERO_TAIL = 0x20,
    BLOCK_HAS_ONE_PREFIX = 0x10,
    BLOCK_HAS_MANY_PREFIXES = 0x08,

    TLV_HAS_EXTENSION = 0x80,
    TLV_HAS_ONE_INDEX = 0x40,
    TLV_HAS_RANGE = 0x20,
    TLV_HAS_VALUE = 0x10,
    TLV_HAS_LONG_LENGTH = 0x08,
    TLV_IS_MULTIVALUE = 0x04,

    TIME_UNITS_PER_SECOND = 1024,
    TIME_MANTISSA_STEPS = 8
};

static bool has_both(uint8_t flags, uint8_t a, uint8_t b)
{
    return (flags & a) && (flags & b);
}

static hc_reader read_tlv_block(hc_reader *reader)
{
    return hc_read_part(reader, hc_read_u16(reader));
}

bool hc_manet_read_packet_header(hc_reader *packet)
{
    uint8_t flags = hc_read_u8(packet);
    if (flags & PACKET_HAS_SEQUENCE)
        hc_read_u16(packet);
    hc_reader tlvs = flags & PACKET_HAS_TLVS ? read_tlv_block(packet) : HC_READER(NULL, 0);
    for (hc_tlv tlv; tlvs.left > 0;)
        if (!hc_manet_read_tlv(&tlvs, 0, &tlv))
            return false;
    return !packet->failed && !(flags & VERSION_MASK);
}

bool hc_manet_read_message(hc_reader *packet, hc_manet_message *message)
{
    message->type = hc_read_u8(packet);
    uint8_t flags = hc_read_u8(packet);
    size_t size = hc_read_u16(packet);
    packet->failed |= size < MESSAGE_HEADER_SIZE;
    if (packet->failed)
        return false;
    hc_reader body = hc_read_part(packet, size - MESSAGE_HEADER_SIZE);
    message->address_length = (uint8_t)((flags & ADDRESS_LENGTH_MASK) + 1);
    if (flags & MESSAGE_HAS_ORIGINATOR)
        hc_read_part(&body, message->address_length);
    message->hop_limit = flags & MESSAGE_HAS_HOP_LIMIT ? hc_read_u8(&body) : 1;
    message->hop_count = flags & MESSAGE_HAS_HOP_COUNT ? hc_read_u8(&body) : 0;
    if (flags & MESSAGE_HAS_SEQUENCE)
        hc_read_u16(&body);
    message->tlvs = read_tlv_block(&body);
    message->blocks = body;
    return !body.failed;
}

/* Puts `length` more bytes behind those of the IPv4 address so far. */
static uint32_t extend(uint32_t address, hc_reader *reader, size_t length)
{
    while (length-- > 0)
        address = address << 8 | hc_read_u8(reader);
    return address;
}

bool hc_manet_read_block(hc_reader *blocks, hc_address_block *block)
{
    block->count = hc_read_u8(blocks);
    uint8_t flags = hc_read_u8(blocks);
    size_t head_length = flags & BLOCK_HAS_HEAD ? hc_read_u8(blocks) : 0;
    uint32_t head = extend(0, blocks, head_length);
    size_t tail_length =
        flags & (BLOCK_HAS_FULL_TAIL | BLOCK_HAS_ZERO_TAIL) ? hc_read_u8(blocks) : 0;
    uint32_t tail = flags & BLOCK_HAS_FULL_TAIL ? extend(0, blocks, tail_length) : 0;
    if (block->count == 0 || head_length + tail_length > HC_ADDRESS_SIZE ||
        has_both(flags, BLOCK_HAS_FULL_TAIL, BLOCK_HAS_ZERO_TAIL) ||
        has_both(flags, BLOCK_HAS_ONE_PREFIX, BLOCK_HAS_MANY_PREFIXES))
        return false;
    for (size_t i = 0; i < block->count; i++) {
        uint64_t front = extend(head, blocks, HC_ADDRESS_SIZE - head_length - tail_length);
        block->addresses[i] = HC_FROM_IPV4(front << (8 * tail_length) | tail);
    }
    size_t prefixes =
        flags & BLOCK_HAS_MANY_PREFIXES ? block->count : !!(flags & BLOCK_HAS_ONE_PREFIX);
    while (prefixes-- > 0)
        if (hc_read_u8(blocks) > HC_ADDRESS_BITS)
            return false;
    block->tlvs = read_tlv_block(blocks);
    return !blocks->failed;
}

bool hc_manet_read_tlv(hc_reader *tlvs, size_t address_count, hc_tlv *tlv)
{
    *tlv = (hc_tlv){.type = hc_read_u8(tlvs), .last = address_count ? address_count - 1 : 0};
    uint8_t flags = hc_read_u8(tlvs);
    if (flags & TLV_HAS_EXTENSION)
        tlv->extension = hc_read_u8(tlvs);
    if (flags & (TLV_HAS_ONE_INDEX | TLV_HAS_RANGE)) {
        tlv->first = hc_read_u8(tlvs);
        tlv->last = flags & TLV_HAS_RANGE ? hc_read_u8(tlvs) : tlv->first;
        if (has_both(flags, TLV_HAS_ONE_INDEX, TLV_HAS_RANGE) || tlv->first > tlv->last ||
            tlv->last >= address_count)
            return false;
    }
    if (flags & TLV_HAS_VALUE) {
        tlv->length = flags & TLV_HAS_LONG_LENGTH ? hc_read_u16(tlvs) : hc_read_u8(tlvs);
        tlv->value = hc_read_part(tlvs, tlv->length).bytes;
    } else if (flags & (TLV_HAS_LONG_LENGTH | TLV_IS_MULTIVALUE)) {
        return false;
    }
    /* 5.4.1 asks for a range with several values, but the examples of C.2 do without. */
    tlv->is_multivalue = flags & TLV_IS_MULTIVALUE;
    return !tlvs->failed &&
           (!tlv->is_multivalue ||
            (address_count > 0 && tlv->length % (tlv->last - tlv->first + 1) == 0));
}

static size_t single_length(const hc_tlv *tlv)
{
    return tlv->is_multivalue ? tlv->length / (tlv->last - tlv->first + 1) : tlv->length;
}

uint8_t hc_tlv_first_byte(const hc_tlv *tlv, size_t index)
{
    size_t length = single_length(tlv);
    return length == 0 ? 0 : tlv->value[tlv->is_multivalue ? (index - tlv->first) * length : 0];
}

uint8_t hc_tlv_byte(const hc_tlv *tlv, size_t index, uint8_t otherwise)
{
    return single_length(tlv) == 1 ? hc_tlv_first_byte(tlv, index) : otherwise;
}

/* Pairs of a time and the greatest hop count that it holds for, and a default (RFC 5497, 6). */
bool hc_tlv_time(const hc_tlv *tlv, uint8_t hop_count, hc_time *time)
{
    if (tlv->length % 2 == 0)
        return false;
    size_t at = 0;
    while (at + 1 < tlv->length && hop_count > tlv->value[at + 1])
        at += 2;
    *time = hc_manet_decode_time(tlv->value[at]);
    return true;
}

size_t hc_manet_begin_message(hc_writer *writer, uint8_t type)
{
    hc_write_u8(writer, 0);
    size_t position = writer->length;
    hc_write_u8(writer, type);
    hc_write_u8(writer, HC_ADDRESS_SIZE - 1);
    hc_write_u16(writer, 0);
    return position;
}

void hc_manet_end_message(hc_writer *writer, size_t position)
{
    hc_rewrite_u16(writer, position + 2, (uint16_t)(writer->length - position));
}

size_t hc_manet_begin_tlvs(hc_writer *writer)
{
    size_t position = writer->length;
    hc_write_u16(writer, 0);
    return position;
}

void hc_manet_end_tlvs(hc_writer *writer, size_t position)
{
    hc_rewrite_u16(writer, position, (uint16_t)(writer->length - position - sizeof(uint16_t)));
}

static void write_address_bytes(hc_writer *writer, hc_addr address, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++)
        hc_write_u8(writer, (uint8_t)(HC_TO_IPV4(address) >> (8 * (HC_ADDRESS_SIZE - 1 - i))));
}

/* The bytes that all addresses start with are written once. */
void hc_manet_write_block(hc_writer *writer, const hc_addr *addresses, size_t count)
{
    uint32_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= HC_TO_IPV4(addresses[i]) ^ HC_TO_IPV4(addresses[0]);
    size_t head_length = 0;
    while (differing && differing >> (8 * (HC_ADDRESS_SIZE - 1 - head_length)) == 0)
        head_length++;
    hc_write_u8(writer, (uint8_t)count);
    hc_write_u8(writer, head_length ? BLOCK_HAS_HEAD : 0);
    if (head_length)
        hc_write_u8(writer, (uint8_t)head_length);
    write_address_bytes(writer, addresses[0], 0, head_length);
    for (size_t i = 0; i < count; i++)
        write_address_bytes(writer, addresses[i], head_length, HC_ADDRESS_SIZE);
}

void hc_manet_write_tlv(hc_writer *writer, uint8_t type, uint8_t extension, const uint8_t *values,
                        size_t count)
{
    hc_write_u8(writer, type);
    hc_write_u8(writer, TLV_HAS_VALUE | (extension ? TLV_HAS_EXTENSION : 0) |
                            (count > 1 ? TLV_HAS_RANGE | TLV_IS_MULTIVALUE : 0));
    if (extension)
        hc_write_u8(writer, extension);
    if (count > 1) {
        hc_write_u8(writer, 0);
        hc_write_u8(writer, (uint8_t)(count - 1));
    }
    hc_write_u8(writer, (uint8_t)count);
    for (size_t i = 0; i < count; i++)
        hc_write_u8(writer, values[i]);
}

/* The code 8b + a stands for (1 + a/8) * 2^b units. */
hc_time hc_manet_decode_time(uint8_t code)
{
    hc_time eighths = (hc_time)(TIME_MANTISSA_STEPS + code % TIME_MANTISSA_STEPS)
                      << (code / TIME_MANTISSA_STEPS);
    hc_time per_second = (hc_time)TIME_MANTISSA_STEPS * TIME_UNITS_PER_SECOND;
    return HC_SECONDS(eighths / per_second) + HC_SECONDS(eighths % per_second) / per_second;
}

uint8_t hc_manet_encode_time(hc_time time)
{
    uint8_t code = 0;
    while (code < UINT8_MAX && hc_manet_decode_time(code) < time)
        code++;
    return code;
}
