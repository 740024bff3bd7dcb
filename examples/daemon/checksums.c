/* SPDX-License-Identifier: GPL-2.0-only */
#include "checksums.h"

#include "stack/ip.h"

#include <limits.h>

/* The ones' complement sum, which does not yet fit 16 bits. */
static uint32_t add(const uint8_t *bytes, size_t length)
{
    uint32_t sum = (uint16_t)~hc_ip_checksum(bytes, length - length % 2);
    return length % 2 ? sum + ((uint32_t)bytes[length - 1] << CHAR_BIT) : sum;
}

uint32_t hcd_pseudo_header(const void *addresses, size_t size, uint8_t protocol, size_t length)
{
    return add(addresses, size) + protocol + (uint32_t)length;
}

uint16_t hcd_checksum(uint32_t pseudo_header, const uint8_t *bytes, size_t length)
{
    return (uint16_t)((UINT16_MAX - (pseudo_header + add(bytes, length)) % UINT16_MAX) %
                      UINT16_MAX);
}

/* To UDP, a 0 says that there is no checksum. All ones is the same number. */
void hcd_checksum_write(uint32_t pseudo_header, uint8_t *bytes, size_t length, size_t field_at)
{
    uint16_t sum = hcd_checksum(pseudo_header, bytes, length);
    hc_rewrite_u16(&(hc_writer){.bytes = bytes, .capacity = length, .length = length}, field_at,
                   sum ? sum : UINT16_MAX);
}
