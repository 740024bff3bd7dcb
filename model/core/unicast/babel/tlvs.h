/* SPDX-License-Identifier: GPL-2.0-only */
/* What a packet is made of (4): records of a type, a length and a value, or TLVs. */
#ifndef HC_BABEL_TLVS_H
#define HC_BABEL_TLVS_H

#include "base/wire.h"

#define HC_BABEL_MAGIC 42
#define HC_BABEL_VERSION 2
#define HC_BABEL_HEADER_SIZE 4
/* As a metric, a cost or an interval. */
#define HC_BABEL_INFINITY UINT16_MAX
#define HC_BABEL_CENTISECOND HC_MILLISECONDS(10)

#define HC_BABEL_UNICAST_FLAG 0x8000
#define HC_BABEL_PREFIX_FLAG 0x80
#define HC_BABEL_ROUTER_ID_FLAG 0x40

typedef enum hc_babel_type {
    HC_BABEL_PAD1,
    HC_BABEL_PADN,
    HC_BABEL_ACK_REQUEST,
    HC_BABEL_ACK,
    HC_BABEL_HELLO,
    HC_BABEL_IHU,
    HC_BABEL_ROUTER_ID,
    HC_BABEL_NEXT_HOP,
    HC_BABEL_UPDATE,
    HC_BABEL_ROUTE_REQUEST,
    HC_BABEL_SEQNO_REQUEST
} hc_babel_type;

/* Address encodings (4.1.4). */
typedef enum hc_babel_encoding {
    HC_BABEL_WILDCARD,
    HC_BABEL_IPV4,
    HC_BABEL_IPV6,
    HC_BABEL_LINK_LOCAL
} hc_babel_encoding;

typedef struct hc_babel_prefix {
    hc_addr address;
    uint8_t length; /* bits */
} hc_babel_prefix;

/* A TLV, with what the TLVs before it imply. Each type uses some of the fields. */
typedef struct hc_babel_tlv {
    hc_babel_type type;
    bool is_wildcard;
    bool is_unicast;        /* of a Hello */
    hc_babel_prefix prefix; /* or the address in an IHU */
    uint64_t router_id;     /* 0 for none */
    uint64_t interface_id;  /* the end of an IPv6 address in an IHU; otherwise 0 */
    hc_addr next_hop;
    uint16_t seqno;  /* or the opaque value of an acknowledgment */
    uint16_t metric; /* or the rxcost in an IHU */
    hc_time interval;
    uint8_t hop_count;
} hc_babel_tlv;

static inline hc_babel_prefix hc_babel_host_prefix(hc_addr address)
{
    return (hc_babel_prefix){address, HC_ADDRESS_BITS};
}

/* The octets that hold a prefix of so many bits (4.1.5). */
static inline size_t hc_babel_octets(uint8_t bits)
{
    return (bits + 7U) / 8;
}

#endif
