/* SPDX-License-Identifier: GPL-2.0-only */
/* Each fragment needs its protocol's header, so the stack cuts a datagram, and not IP. */
#ifndef HC_STACK_FRAGMENTS_H
#define HC_STACK_FRAGMENTS_H

#include "stack/state.h"

typedef void hc_packet_entry(hc_node *node, hc_time now, const hc_packet *packet);

/* Gives the layer's node the datagram, in pieces that leave room for a hop header. */
void hc_layer_give_pieces(const hc_layer *layer, hc_time now, const hc_datagram *datagram,
                          hc_packet_entry *entry);
/*
 * Puts a layer's packet on the air, with its hop header. One that came from a node with a larger
 * MTU is cut anew or, if it is a group's, travels whole inside a message that IP cuts and joins
 * again.
 */
void hc_layer_send_packet(const hc_layer *layer, const hc_packet *packet, hc_hop to);

#endif
