/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A hop header carries a protocol's own header, and the sender's address, over one hop. It stands
 * between IP's header and the payload of each packet or fragment that needs one, and is gone before
 * IP reassembles. Its fields are the payload's IP protocol, the length of the protocol's header,
 * the sender, and that header.
 */
#ifndef HC_STACK_HOP_HEADER_H
#define HC_STACK_HOP_HEADER_H

#include "stack/state.h"

/*
 * Whether this layer's packets of HC_HOP_PROTOCOL are taken to have one. If not, they are an
 * application's own. If so, an application's own gets a hop header, to tell the two apart.
 */
bool hc_layer_unwraps(const hc_layer *layer);
/* Whether the packet goes on the air with one. */
bool hc_layer_wraps(const hc_layer *layer, const hc_packet *packet);
/* How much the packet's source must leave free for it. */
size_t hc_hop_header_room(const hc_layer *layer, const hc_packet *packet);
void hc_hop_header_write(hc_writer *writer, const hc_packet *packet, hc_addr sender);

#endif
