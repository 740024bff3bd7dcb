/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/tunnels.h"

#include "stack/ip.h"

bool hc_tunnel_send(const hc_stack *stack, const hc_packet *packet, hc_addr end, uint16_t port)
{
    uint8_t header[HC_IP_HEADER_SIZE];
    hc_ip_write(header, packet);
    hc_udp outer = {.peer = end, .port = port, .bytes = header, .length = sizeof header};
    return stack->host->send_udp(stack->context, &outer, packet);
}

/*
 * A datagram goes whole, in place of its first piece. The buffers of ns-3's AODV, DSDV and DSR
 * would take its other pieces, which have the same UID, for duplicates.
 */
bool hc_tunnel_send_to_member(const hc_stack *stack, const hc_packet *packet, hc_addr end)
{
    hc_packet cargo = *packet;
    if (packet->whole_length > 0) {
        if (packet->fragment_offset > 0)
            return true;
        cargo.length = packet->whole_length;
        cargo.has_more_fragments = false;
    }
    return hc_tunnel_send(stack, &cargo, end, HC_TUNNEL_PORT);
}
