/* SPDX-License-Identifier: GPL-2.0-only */
/* Puts the stack's packets and messages into IPv4, and into frames. */
#ifndef HCD_IPV4_H
#define HCD_IPV4_H

#include "kernel.h"

typedef struct hcd_ipv4 {
    hcd_air *air;
    const hcd_kernel *kernel;
    uint16_t identification; /* of the last message that it has cut */
} hcd_ipv4;

/* As in hc_stack_host. */
void hcd_ipv4_send_packet(hcd_ipv4 *ip, const hc_packet *packet, const uint8_t *prefix,
                          size_t prefix_length, hc_hop to);
void hcd_ipv4_send_message(hcd_ipv4 *ip, const hc_udp *message, const hc_packet *cargo, hc_hop to);
void hcd_ipv4_send_icmp(hcd_ipv4 *ip, const uint8_t *bytes, size_t length, hc_hop to);

/* False if the packet is no IPv4, or its header is damaged. */
bool hcd_ipv4_read(hc_datagram *datagram, hcd_buffer *packet);
/* For a whole datagram of UDP, before the stack has taken anything off. */
bool hcd_ipv4_has_sound_udp(const hc_datagram *datagram);

#endif
