/* SPDX-License-Identifier: GPL-2.0-only */
/* The checksums of TCP, UDP and ICMP (RFC 1071). */
#ifndef HCD_CHECKSUMS_H
#define HCD_CHECKSUMS_H

#include <stddef.h>
#include <stdint.h>

/* The sum of a pseudo-header. The source and the destination stand together, as in IP's header. */
uint32_t hcd_pseudo_header(const void *addresses, size_t size, uint8_t protocol, size_t length);
/* It is 0 for bytes that contain their right checksum. */
uint16_t hcd_checksum(uint32_t pseudo_header, const uint8_t *bytes, size_t length);
/* Puts the checksum into its field, whose present value counts towards it. */
void hcd_checksum_write(uint32_t pseudo_header, uint8_t *bytes, size_t length, size_t field_at);

#endif
