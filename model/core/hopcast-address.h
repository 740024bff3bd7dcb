/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Addresses. The core compares and converts them only through these functions, so that it does not
 * depend on what an address is. base/wire.h reads and writes them.
 */
#ifndef HOPCAST_ADDRESS_H
#define HOPCAST_ADDRESS_H

#include <stdbool.h>
#include <stdint.h>

#ifndef HC_OPAQUE_ADDRESSES
/* An IPv4 address in host byte order. */
typedef uint32_t hc_addr;

/* From and to the number, for a format or a parameter that is IPv4's. */
#define HC_FROM_IPV4(number) ((hc_addr)(number))
#define HC_TO_IPV4(address) ((uint32_t)(address))
#else
/* Only for checking: with this type, code that takes an address for a number does not compile. */
typedef struct hc_addr {
    uint32_t opaque;
} hc_addr;

#define HC_FROM_IPV4(number) ((hc_addr){(uint32_t)(number)})
#define HC_TO_IPV4(address) ((address).opaque)
#endif

/* The bytes of an address in a message, and its bits. */
#define HC_ADDRESS_SIZE 4
#define HC_ADDRESS_BITS 32

/* Memory that is zeroed holds this address. */
#define HC_NO_ADDRESS HC_FROM_IPV4(0)
#define HC_BROADCAST HC_FROM_IPV4(0xffffffff)
/* 224.0.0.109, where RFC 5444 packets go, on UDP port 269 (RFC 5498). */
#define HC_MANET_ROUTERS HC_FROM_IPV4(0xe000006d)

static inline bool hc_addr_equal(hc_addr a, hc_addr b)
{
    return HC_TO_IPV4(a) == HC_TO_IPV4(b);
}

/* Whether `a` is the lower address. HC_NO_ADDRESS is the lowest, and HC_BROADCAST the highest. */
static inline bool hc_addr_less(hc_addr a, hc_addr b)
{
    return HC_TO_IPV4(a) < HC_TO_IPV4(b);
}

static inline bool hc_addr_is_none(hc_addr address)
{
    return hc_addr_equal(address, HC_NO_ADDRESS);
}

static inline bool hc_addr_is_set(hc_addr address)
{
    return !hc_addr_is_none(address);
}

static inline bool hc_is_broadcast(hc_addr address)
{
    return hc_addr_equal(address, HC_BROADCAST);
}

/* Whether a node could have this address. */
static inline bool hc_is_node_address(hc_addr address)
{
    return hc_addr_is_set(address) && !hc_is_broadcast(address);
}

/* Whether the address is a group's: in 224/4. */
static inline bool hc_is_group(hc_addr address)
{
    return HC_TO_IPV4(address) >= 0xe0000000 && HC_TO_IPV4(address) <= 0xefffffff;
}

/* Whether the address is a group's that routers pass on: in 224/4, but not in 224.0.0.0/24. */
static inline bool hc_is_routed_group(hc_addr address)
{
    return HC_TO_IPV4(address) >= 0xe0000100 && HC_TO_IPV4(address) <= 0xefffffff;
}

/*
 * A stand-in is a host's name for a neighbour that speaks from a link-local IPv6 address. It is in
 * 0.1.0.0/16, and never goes on the air. The number 0 stands for a protocol's `ipv6_group`.
 */
#define HC_STAND_IN(number) HC_FROM_IPV4(0x00010000U | (uint16_t)(number))

static inline bool hc_is_stand_in(hc_addr address)
{
    return HC_TO_IPV4(address) >> 16 == 1;
}

static inline uint16_t hc_stand_in_number(hc_addr address)
{
    return (uint16_t)HC_TO_IPV4(address);
}

/* The lowest address of a subnet that has so many bits, up to HC_ADDRESS_BITS, for its hosts. */
static inline hc_addr hc_subnet_first(hc_addr address, uint8_t host_bits)
{
    return HC_FROM_IPV4(HC_TO_IPV4(address) & UINT64_MAX << host_bits);
}

/* The highest address of such a subnet. */
static inline hc_addr hc_subnet_last(hc_addr address, uint8_t host_bits)
{
    return HC_FROM_IPV4(HC_TO_IPV4(address) | ((UINT64_C(1) << host_bits) - 1));
}

static inline bool hc_is_in_subnet(hc_addr address, hc_addr subnet, uint8_t host_bits)
{
    return (uint64_t)(HC_TO_IPV4(address) ^ HC_TO_IPV4(subnet)) >> host_bits == 0;
}

/* The address as a word of a table's key. */
static inline uint32_t hc_addr_to_key(hc_addr address)
{
    return HC_TO_IPV4(address);
}

static inline hc_addr hc_addr_from_key(uint32_t word)
{
    return HC_FROM_IPV4(word);
}

#endif
