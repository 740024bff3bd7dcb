/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A hop header carries a protocol's own header, and the sender's address, over one hop. It stands
 * between IP's header and the payload of each packet or fragment that needs one, and is gone before
 * IP reassembles. Its fields are the payload's IP protocol, the length of the protocol's header,
 * the sender, and that header.
 */
#ifndef HC_STACK_HOP_HEADER_H
#define HC_STACK_HOP_HEADER_H

#include "base/wire.h"
#include "hopcast-stack.h"

/* How much a source must leave free for this protocol's. */
size_t hc_hop_header_room(const hc_protocol_info *protocol);
void hc_hop_header_write(hc_writer *writer, const hc_packet *packet, hc_addr sender);

#endif
