/* SPDX-License-Identifier: GPL-2.0-only */
/* IPv4's header (RFC 791), for tunnels and for hosts that have a packet as bytes. */
#ifndef HC_STACK_IP_H
#define HC_STACK_IP_H

#include "base/wire.h"
#include "hopcast-stack.h"

/* A fragment's offset is a multiple of so many bytes. */
#define HC_FRAGMENT_UNIT 8

/* Sets all but the handle. It passes over options. False if the bytes are no IPv4 packet. */
bool hc_ip_read(hc_packet *packet, const uint8_t *bytes, size_t length);
void hc_ip_write(uint8_t header[HC_IP_HEADER_SIZE], const hc_packet *packet);
/* Of an even number of bytes (RFC 1071). */
uint16_t hc_ip_checksum(const uint8_t *bytes, size_t length);

#endif
