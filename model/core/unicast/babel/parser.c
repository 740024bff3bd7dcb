/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/parser.h"

#include <limits.h>
#include <string.h>

#define MANDATORY_BIT 0x80
/* Of fe80::/64, which the link-local encoding leaves out. */
#define LINK_LOCAL_OCTETS 8

static const uint8_t address_sizes[] = {0, HC_ADDRESS_SIZE, HC_BABEL_LONGEST_ADDRESS,
                                        HC_BABEL_LONGEST_ADDRESS};

static hc_time read_interval(hc_reader *value)
{
    return hc_read_u16(value) * HC_BABEL_CENTISECOND;
}

/* Neither all zeros nor all ones is a router-id (4.1.3). */
static uint64_t read_router_id(hc_reader *value)
{
    uint64_t id = hc_read_u64(value);
    return id == UINT64_MAX ? 0 : id;
}

/* It is not known if its encoding is not, or if it omits octets of no default prefix (4.6.9). */
static hc_babel_address read_prefix(const hc_babel_parser *parser, hc_reader *value,
                                    uint8_t encoding, uint8_t bits, uint8_t omitted)
{
    hc_babel_address prefix = {0};
    if (encoding > HC_BABEL_LINK_LOCAL || (encoding == HC_BABEL_WILDCARD && bits > 0) ||
        (omitted > 0 && !parser->default_prefixes[encoding].is_known))
        return prefix;
    size_t octets = hc_babel_octets(bits);
    if (octets > address_sizes[encoding] || omitted > address_sizes[encoding]) {
        value->failed = true;
        return prefix;
    }
    memcpy(prefix.octets, parser->default_prefixes[encoding].octets,
           omitted < octets ? omitted : octets);
    for (size_t i = encoding == HC_BABEL_LINK_LOCAL ? LINK_LOCAL_OCTETS : omitted; i < octets; i++)
        prefix.octets[i] = hc_read_u8(value);
    if (bits % CHAR_BIT != 0)
        prefix.octets[octets - 1] &= (uint8_t)(UINT8_MAX << (CHAR_BIT - bits % CHAR_BIT));
    prefix.is_known = true;
    return prefix;
}

/* True if the TLV is about IPv4, or about everything. */
static bool keep_prefix(hc_babel_tlv *tlv, const hc_babel_address *prefix, uint8_t encoding,
                        uint8_t bits)
{
    tlv->prefix =
        (hc_babel_prefix){hc_read_address(&HC_READER(prefix->octets, HC_ADDRESS_SIZE)), bits};
    tlv->is_wildcard = encoding == HC_BABEL_WILDCARD;
    return prefix->is_known && encoding <= HC_BABEL_IPV4;
}

static bool read_plain_prefix(const hc_babel_parser *parser, hc_reader *value, hc_babel_tlv *tlv,
                              uint8_t encoding, uint8_t bits)
{
    hc_babel_address prefix = read_prefix(parser, value, encoding, bits, 0);
    return keep_prefix(tlv, &prefix, encoding, bits);
}

static bool read_address(const hc_babel_parser *parser, hc_reader *value, hc_babel_tlv *tlv,
                         uint8_t encoding)
{
    return encoding <= HC_BABEL_LINK_LOCAL &&
           read_plain_prefix(parser, value, tlv, encoding,
                             (uint8_t)(address_sizes[encoding] * CHAR_BIT));
}

/* 4.6.3. This and the like that follow give true if the TLV is to be acted on. */
static bool read_ack_request(hc_reader *value, hc_babel_tlv *tlv)
{
    hc_read_u16(value);
    tlv->seqno = hc_read_u16(value);
    tlv->interval = read_interval(value);
    return tlv->interval > 0;
}

/* 4.6.5 */
static bool read_hello(hc_reader *value, hc_babel_tlv *tlv)
{
    tlv->is_unicast = (hc_read_u16(value) & HC_BABEL_UNICAST_FLAG) != 0;
    tlv->seqno = hc_read_u16(value);
    tlv->interval = read_interval(value);
    return true;
}

/* 4.6.6 */
static bool read_ihu(const hc_babel_parser *parser, hc_reader *value, hc_babel_tlv *tlv)
{
    uint8_t encoding = hc_read_u8(value);
    hc_read_u8(value);
    tlv->metric = hc_read_u16(value);
    tlv->interval = read_interval(value);
    if (encoding != HC_BABEL_IPV6 && encoding != HC_BABEL_LINK_LOCAL)
        return read_address(parser, value, tlv, encoding) && tlv->interval > 0;
    hc_read_part(value, encoding == HC_BABEL_IPV6 ? LINK_LOCAL_OCTETS : 0);
    tlv->interface_id = hc_read_u64(value);
    return tlv->interface_id != 0 && tlv->interval > 0;
}

/* 4.6.8. The stack knows a neighbour over IPv6 only by its stand-in, which so stays the next hop.
 */
static void read_next_hop(hc_babel_parser *parser, hc_reader *value, hc_babel_tlv *tlv)
{
    uint8_t encoding = hc_read_u8(value);
    hc_read_u8(value);
    if (read_address(parser, value, tlv, encoding) && !tlv->is_wildcard &&
        !hc_is_stand_in(parser->next_hop) && !hc_is_stand_in(tlv->prefix.address))
        parser->next_hop = tlv->prefix.address;
}

/* The last octets of the address, after zeros if it is too short (4.6.9). */
static uint64_t imply_router_id(const hc_babel_address *prefix, uint8_t encoding)
{
    uint8_t id[sizeof(uint64_t)] = {0};
    size_t size = address_sizes[encoding];
    size_t taken = size < sizeof id ? size : sizeof id;
    memcpy(id + sizeof id - taken, prefix->octets + size - taken, taken);
    return read_router_id(&HC_READER(id, sizeof id));
}

/* 4.6.9 */
static bool read_update(hc_babel_parser *parser, hc_reader *value, hc_babel_tlv *tlv)
{
    uint8_t encoding = hc_read_u8(value);
    uint8_t flags = hc_read_u8(value);
    uint8_t bits = hc_read_u8(value);
    uint8_t omitted = hc_read_u8(value);
    tlv->interval = read_interval(value);
    tlv->seqno = hc_read_u16(value);
    tlv->metric = hc_read_u16(value);
    hc_babel_address prefix = read_prefix(parser, value, encoding, bits, omitted);
    bool allows_compression = encoding == HC_BABEL_IPV4 || encoding == HC_BABEL_IPV6;
    if ((flags & HC_BABEL_PREFIX_FLAG) && allows_compression)
        parser->default_prefixes[encoding] = prefix;
    if ((flags & HC_BABEL_ROUTER_ID_FLAG) &&
        (allows_compression || encoding == HC_BABEL_LINK_LOCAL))
        parser->router_id = prefix.is_known ? imply_router_id(&prefix, encoding) : 0;
    tlv->router_id = parser->router_id;
    tlv->next_hop = parser->next_hop;
    return keep_prefix(tlv, &prefix, encoding, bits) &&
           (tlv->metric == HC_BABEL_INFINITY ||
            (!tlv->is_wildcard && tlv->router_id != 0 && tlv->interval > 0));
}

/* 4.6.10 */
static bool read_route_request(const hc_babel_parser *parser, hc_reader *value, hc_babel_tlv *tlv)
{
    uint8_t encoding = hc_read_u8(value);
    uint8_t bits = hc_read_u8(value);
    return read_plain_prefix(parser, value, tlv, encoding, bits);
}

/* 4.6.11 */
static bool read_seqno_request(const hc_babel_parser *parser, hc_reader *value, hc_babel_tlv *tlv)
{
    uint8_t encoding = hc_read_u8(value);
    uint8_t bits = hc_read_u8(value);
    tlv->seqno = hc_read_u16(value);
    tlv->hop_count = hc_read_u8(value);
    hc_read_u8(value);
    tlv->router_id = read_router_id(value);
    return read_plain_prefix(parser, value, tlv, encoding, bits) && !tlv->is_wildcard &&
           tlv->hop_count > 0 && tlv->router_id != 0;
}

/* An acknowledgment is passed over as an unknown type is, since no node of ours asks for one. */
static bool read_value(hc_babel_parser *parser, uint8_t type, hc_reader *value, hc_babel_tlv *tlv)
{
    *tlv = (hc_babel_tlv){.type = (hc_babel_type)type};
    switch (type) {
    case HC_BABEL_ACK_REQUEST:
        return read_ack_request(value, tlv);
    case HC_BABEL_HELLO:
        return read_hello(value, tlv);
    case HC_BABEL_IHU:
        return read_ihu(parser, value, tlv);
    case HC_BABEL_ROUTER_ID:
        hc_read_u16(value);
        parser->router_id = read_router_id(value);
        return false;
    case HC_BABEL_NEXT_HOP:
        read_next_hop(parser, value, tlv);
        return false;
    case HC_BABEL_UPDATE:
        return read_update(parser, value, tlv);
    case HC_BABEL_ROUTE_REQUEST:
        return read_route_request(parser, value, tlv);
    case HC_BABEL_SEQNO_REQUEST:
        return read_seqno_request(parser, value, tlv);
    default:
        return false;
    }
}

/* Of a TLV or a sub-TLV. Pad1 has no length (4.3, 4.4). */
static uint8_t read_type(hc_reader *sequence, hc_reader *value)
{
    uint8_t type = hc_read_u8(sequence);
    *value = hc_read_part(sequence, type == HC_BABEL_PAD1 ? 0 : hc_read_u8(sequence));
    return type;
}

/* The RFC defines only padding, so each mandatory sub-TLV is an unknown one (4.4, 4.7). */
static bool has_mandatory_sub_tlv(hc_reader *rest)
{
    hc_reader ignored;
    while (rest->left > 0 && !rest->failed)
        if (read_type(rest, &ignored) & MANDATORY_BIT)
            return true;
    return false;
}

bool hc_babel_parse(hc_babel_parser *parser, hc_babel_tlv *tlv)
{
    while (parser->body.left > 0 && !parser->body.failed) {
        hc_reader value;
        uint8_t type = read_type(&parser->body, &value);
        bool counts = read_value(parser, type, &value, tlv) && !has_mandatory_sub_tlv(&value);
        if (value.failed)
            parser->body.failed = true;
        else if (counts)
            return true;
    }
    return false;
}

/* What follows the body is the trailer, which has only padding for us (4.2). */
bool hc_babel_parser_start(hc_babel_parser *parser, hc_addr sender, hc_reader packet)
{
    if (hc_read_u8(&packet) != HC_BABEL_MAGIC || hc_read_u8(&packet) != HC_BABEL_VERSION)
        return false;
    uint16_t length = hc_read_u16(&packet);
    *parser = (hc_babel_parser){.body = hc_read_part(&packet, length), .next_hop = sender};
    hc_babel_parser trial = *parser;
    for (hc_babel_tlv tlv; hc_babel_parse(&trial, &tlv);)
        continue;
    return !trial.body.failed;
}
