/* SPDX-License-Identifier: GPL-2.0-only */
/* UDP's header, over IPv4 and IPv6. */
#ifndef HCD_UDP_H
#define HCD_UDP_H

#include "buffer.h"
#include "hopcast-stack.h"

/* The source's address and then the destination's, as they stand in IP's header. */
typedef struct hcd_ends {
    const void *bytes;
    size_t size;
} hcd_ends;

/* The header, the message and any cargo. NULL without memory, or if IP cannot carry so much. */
hcd_buffer *hcd_udp_build(const hc_udp *message, const hc_packet *cargo, hcd_ends ends);
/* Whether the length and the checksum are right. */
bool hcd_udp_is_sound(const uint8_t *bytes, size_t length, hcd_ends ends);

#endif
