/* SPDX-License-Identifier: GPL-2.0-only */
#include "ipv4.h"

#include "stack/ip.h"
#include "udp.h"

#include <netinet/ip.h>
#include <string.h>

/* A group's Ethernet address ends in its last 23 bits (RFC 1112). */
#define GROUP_LINK_ADDRESS UINT64_C(0x01005e000000)
#define GROUP_BITS 0x7fffff
#define BROADCAST_LINK_ADDRESS UINT64_C(0xffffffffffff)

static hc_link_address link_address_of(hc_hop to)
{
    if (hc_is_group(to.address))
        return GROUP_LINK_ADDRESS | (to.address & GROUP_BITS);
    return hc_is_broadcast(to.address) ? BROADCAST_LINK_ADDRESS : to.link_address;
}

static void send_frame(hcd_ipv4 *ip, const hc_packet *packet, const uint8_t *prefix,
                       size_t prefix_length, hc_hop to)
{
    uint8_t head[HCD_LONGEST_HEAD - ETH_HLEN];
    hc_packet header = *packet;
    header.length = (uint16_t)(prefix_length + packet->length);
    hc_ip_write(head, &header);
    if (prefix_length > 0)
        memcpy(head + HC_IP_HEADER_SIZE, prefix, prefix_length);
    hcd_parts parts = {head, HC_IP_HEADER_SIZE + prefix_length, packet->handle, packet->payload_at,
                       packet->length};
    hc_link_address receiver = link_address_of(to);
    if (receiver != 0)
        hcd_air_send(ip->air, receiver, ETHERTYPE_IP, &parts);
    else if (!hc_is_stand_in(to.address))
        hcd_kernel_send_by_arp(ip->kernel, to.address, &parts);
}

static size_t room_in_frame(const hcd_ipv4 *ip)
{
    return ip->air->interface->mtu - HC_IP_HEADER_SIZE;
}

/* The stack has cut a packet with a prefix to size already. */
void hcd_ipv4_send_packet(hcd_ipv4 *ip, const hc_packet *packet, const uint8_t *prefix,
                          size_t prefix_length, hc_hop to)
{
    size_t room = room_in_frame(ip);
    uint16_t step = (uint16_t)(room - room % HC_FRAGMENT_UNIT);
    hc_packet rest = *packet;
    while (prefix_length == 0 && rest.length > room) {
        rest.forbids_fragments = false;
        hc_packet piece = rest;
        piece.length = step;
        piece.has_more_fragments = true;
        send_frame(ip, &piece, NULL, 0, to);
        rest.payload_at += step;
        rest.fragment_offset = (uint16_t)(rest.fragment_offset + step);
        rest.length = (uint16_t)(rest.length - step);
    }
    send_frame(ip, &rest, prefix, prefix_length, to);
}

/* It takes over the payload, which may be NULL. */
static void send_own(hcd_ipv4 *ip, hc_packet packet, hcd_buffer *payload, hc_hop to)
{
    if (!payload)
        return;
    packet.handle = payload;
    packet.source = ip->air->interface->address;
    packet.length = (uint16_t)payload->length;
    packet.forbids_fragments = payload->length <= room_in_frame(ip);
    packet.identification = packet.forbids_fragments ? HC_OWN_MARK : ++ip->identification;
    hcd_ipv4_send_packet(ip, &packet, NULL, 0, to);
    hcd_buffer_discard(payload);
}

void hcd_ipv4_send_message(hcd_ipv4 *ip, const hc_udp *message, const hc_packet *cargo, hc_hop to)
{
    uint32_t ends[] = {htonl(ip->air->interface->address), htonl(message->peer)};
    hc_packet header = {.destination = message->peer,
                        .ttl = message->ttl > 0 ? message->ttl : IPDEFTTL,
                        .protocol = IPPROTO_UDP};
    send_own(ip, header, hcd_udp_build(message, cargo, (hcd_ends){ends, sizeof ends}), to);
}

void hcd_ipv4_send_icmp(hcd_ipv4 *ip, const uint8_t *bytes, size_t length, hc_hop to)
{
    send_own(ip, (hc_packet){.destination = to.address, .ttl = 1, .protocol = IPPROTO_ICMP},
             hcd_buffer_new(bytes, length), to);
}

bool hcd_ipv4_read(hc_datagram *datagram, hcd_buffer *packet)
{
    return hc_datagram_read(datagram, packet, packet->bytes, packet->length) &&
           hc_ip_checksum(packet->bytes, datagram->packet.payload_at) == 0;
}

bool hcd_ipv4_has_sound_udp(const hc_datagram *datagram)
{
    uint32_t ends[] = {htonl(datagram->packet.source), htonl(datagram->packet.destination)};
    return hcd_udp_is_sound(datagram->payload, datagram->packet.length,
                            (hcd_ends){ends, sizeof ends});
}
