/* SPDX-License-Identifier: GPL-2.0-only */
/* The layers' own messages, to neighbours and over many hops, and the ports that tell them apart.
 */
#ifndef HC_STACK_MESSAGES_H
#define HC_STACK_MESSAGES_H

#include "stack/state.h"

/* `to` is a neighbour, HC_BROADCAST or HC_MANET_ROUTERS. */
void hc_layer_send_message(const hc_layer *layer, hc_addr to, uint8_t ttl, const uint8_t *bytes,
                           size_t length);
void hc_layer_send_routed(const hc_layer *layer, hc_addr to, const uint8_t *bytes, size_t length);

/* Whether the datagram is a routing protocol's, for neighbours. */
bool hc_stack_is_message(const hc_stack *stack, const hc_datagram *datagram);
/* Whether it is such a message for this node, and its source is surely the frame's sender. */
bool hc_stack_is_from_neighbour(const hc_stack *stack, const hc_datagram *datagram);
/* Whether the address is this node's own, or one for all its neighbours. */
bool hc_stack_is_addressed(const hc_stack *stack, hc_addr destination);
/*
 * True if it is a message for a layer that was sent to the broadcast address of another subnet, as
 * those of AODV and OLSR are. IP would take it for a packet to be relayed.
 */
bool hc_stack_take_from_other_subnet(hc_stack *stack, hc_time now, const hc_reception *from,
                                     const hc_datagram *datagram);
/* True if it is an echo or a warning of one-way links. */
bool hc_stack_take_own_message(hc_stack *stack, hc_time now, const hc_reception *from,
                               const hc_datagram *datagram);
/* True if it is an RFC 5444 packet, and a layer has taken it. No socket does: DSDV has the port. */
bool hc_stack_take_manet(hc_stack *stack, hc_time now, const hc_reception *from,
                         const hc_datagram *datagram);
/* Takes a message that was sent to the `group` of a layer's protocol, which IP has not joined. */
bool hc_stack_take_for_own_group(hc_stack *stack, hc_time now, const hc_reception *from,
                                 const hc_datagram *datagram);

#endif
