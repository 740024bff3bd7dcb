/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/encoder.h"

#include <limits.h>

#define BODY_LENGTH_AT 2
#define TLV_HEADER_SIZE 2

static uint8_t octet_of(hc_babel_prefix prefix, size_t index)
{
    return (uint8_t)(HC_TO_IPV4(prefix.address) >> (CHAR_BIT * (HC_ADDRESS_SIZE - 1 - index)));
}

static void write_prefix(hc_writer *packet, hc_babel_prefix prefix, size_t omitted)
{
    for (size_t i = omitted; i < hc_babel_octets(prefix.length); i++)
        hc_write_u8(packet, octet_of(prefix, i));
}

static void write_encoding(hc_writer *packet, const hc_babel_tlv *tlv)
{
    hc_write_u8(packet, tlv->is_wildcard ? HC_BABEL_WILDCARD : HC_BABEL_IPV4);
}

/* Each interval is an upper bound, so it is rounded up (4.1.2). */
static void write_interval(hc_writer *packet, hc_time interval)
{
    hc_time centiseconds = (interval + HC_BABEL_CENTISECOND - 1) / HC_BABEL_CENTISECOND;
    hc_write_u16(packet,
                 centiseconds < HC_BABEL_INFINITY ? (uint16_t)centiseconds : HC_BABEL_INFINITY);
}

/* 4.6.5 */
static void write_hello(hc_writer *packet, const hc_babel_tlv *tlv)
{
    hc_write_u16(packet, tlv->is_unicast ? HC_BABEL_UNICAST_FLAG : 0);
    hc_write_u16(packet, tlv->seqno);
    write_interval(packet, tlv->interval);
}

/* 4.6.6 */
static void write_ihu(hc_writer *packet, const hc_babel_tlv *tlv)
{
    write_encoding(packet, tlv);
    hc_write_u8(packet, 0);
    hc_write_u16(packet, tlv->metric);
    write_interval(packet, tlv->interval);
    write_prefix(packet, tlv->prefix, 0);
}

static uint8_t count_common_octets(hc_babel_prefix a, hc_babel_prefix b)
{
    size_t most = hc_babel_octets(a.length < b.length ? a.length : b.length);
    uint8_t count = 0;
    while (count < most && octet_of(a, count) == octet_of(b, count))
        count++;
    return count;
}

/* Each prefix becomes the default for the next (4.6.9). */
static void write_update(hc_babel_encoder *encoder, const hc_babel_tlv *tlv)
{
    hc_writer *packet = &encoder->packet;
    uint8_t omitted = count_common_octets(tlv->prefix, encoder->default_prefix);
    write_encoding(packet, tlv);
    hc_write_u8(packet, tlv->is_wildcard ? 0 : HC_BABEL_PREFIX_FLAG);
    hc_write_u8(packet, tlv->prefix.length);
    hc_write_u8(packet, omitted);
    write_interval(packet, tlv->interval);
    hc_write_u16(packet, tlv->seqno);
    hc_write_u16(packet, tlv->metric);
    write_prefix(packet, tlv->prefix, omitted);
    encoder->default_prefix = tlv->prefix;
}

/* 4.6.10 and 4.6.11 */
static void write_request(hc_writer *packet, const hc_babel_tlv *tlv)
{
    write_encoding(packet, tlv);
    hc_write_u8(packet, tlv->prefix.length);
    if (tlv->type == HC_BABEL_SEQNO_REQUEST) {
        hc_write_u16(packet, tlv->seqno);
        hc_write_u8(packet, tlv->hop_count);
        hc_write_u8(packet, 0);
        hc_write_u64(packet, tlv->router_id);
    }
    write_prefix(packet, tlv->prefix, 0);
}

static void write_value(hc_babel_encoder *encoder, hc_babel_type type, const hc_babel_tlv *tlv)
{
    hc_writer *packet = &encoder->packet;
    switch (type) {
    case HC_BABEL_ACK:
        hc_write_u16(packet, tlv->seqno);
        break;
    case HC_BABEL_HELLO:
        write_hello(packet, tlv);
        break;
    case HC_BABEL_IHU:
        write_ihu(packet, tlv);
        break;
    case HC_BABEL_ROUTER_ID:
        hc_write_u16(packet, 0);
        hc_write_u64(packet, tlv->router_id);
        encoder->router_id = tlv->router_id;
        break;
    case HC_BABEL_NEXT_HOP:
        write_encoding(packet, tlv);
        hc_write_u8(packet, 0);
        hc_write_address(packet, tlv->next_hop);
        break;
    case HC_BABEL_UPDATE:
        write_update(encoder, tlv);
        break;
    default:
        write_request(packet, tlv);
    }
}

static void write_tlv(hc_babel_encoder *encoder, hc_babel_type type, const hc_babel_tlv *tlv)
{
    hc_writer *packet = &encoder->packet;
    size_t start = packet->length;
    hc_write_u8(packet, (uint8_t)type);
    hc_write_u8(packet, 0);
    write_value(encoder, type, tlv);
    if (!packet->failed)
        packet->bytes[start + 1] = (uint8_t)(packet->length - start - TLV_HEADER_SIZE);
}

void hc_babel_encoder_start(hc_babel_encoder *encoder, hc_writer empty)
{
    *encoder = (hc_babel_encoder){.packet = empty};
    hc_write_u8(&encoder->packet, HC_BABEL_MAGIC);
    hc_write_u8(&encoder->packet, HC_BABEL_VERSION);
    hc_write_u16(&encoder->packet, 0);
}

bool hc_babel_encode(hc_babel_encoder *encoder, const hc_babel_tlv *tlv)
{
    hc_babel_encoder longer = *encoder;
    if (tlv->type == HC_BABEL_UPDATE && tlv->metric != HC_BABEL_INFINITY &&
        tlv->router_id != encoder->router_id)
        write_tlv(&longer, HC_BABEL_ROUTER_ID, tlv);
    write_tlv(&longer, tlv->type, tlv);
    if (longer.packet.failed)
        return false;
    *encoder = longer;
    hc_rewrite_u16(&encoder->packet, BODY_LENGTH_AT,
                   (uint16_t)(encoder->packet.length - HC_BABEL_HEADER_SIZE));
    return true;
}

void hc_babel_copy_with_next_hop(hc_writer *copy, const hc_writer *packet, hc_addr next_hop)
{
    hc_babel_encoder encoder;
    hc_babel_encoder_start(&encoder, *copy);
    hc_babel_encode(&encoder, &(hc_babel_tlv){HC_BABEL_NEXT_HOP, .next_hop = next_hop});
    *copy = encoder.packet;
    for (size_t i = HC_BABEL_HEADER_SIZE; i < packet->length; i++)
        hc_write_u8(copy, packet->bytes[i]);
    hc_rewrite_u16(copy, BODY_LENGTH_AT, (uint16_t)(copy->length - HC_BABEL_HEADER_SIZE));
}
