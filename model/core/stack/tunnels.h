/* SPDX-License-Identifier: GPL-2.0-only */
/* IP packets inside UDP datagrams: a group's between two nodes, and others to and from gateways. */
#ifndef HC_STACK_TUNNELS_H
#define HC_STACK_TUNNELS_H

#include "stack/state.h"

/* False if IP has no route to the tunnel's end. */
bool hc_tunnel_send(const hc_stack *stack, const hc_packet *packet, hc_addr end, uint16_t port);

/* The same for a multicast protocol, which may have been given the datagram in pieces. */
bool hc_tunnel_send_to_member(const hc_stack *stack, const hc_packet *packet, hc_addr end);

#endif
