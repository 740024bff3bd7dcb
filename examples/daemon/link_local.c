/* SPDX-License-Identifier: GPL-2.0-only */
#include "link_local.h"

#include "udp.h"

#include <netinet/ip6.h>
#include <netinet/udp.h>
#include <string.h>

#define LINK_SCOPE_GROUPS 0xff020000
/* A group's Ethernet address ends in its last 32 bits (RFC 2464). */
#define GROUP_LINK_ADDRESS UINT64_C(0x333300000000)
#define VERSION_BITS 0xf0000000
#define VERSION_6 0x60000000
#define FLOW_LABEL_BITS 0x000fffff
#define LAST_WORD 3

static hcd_ends ends_of(const struct ip6_hdr *header)
{
    return (hcd_ends){(const uint8_t *)header + offsetof(struct ip6_hdr, ip6_src),
                      2 * sizeof(struct in6_addr)};
}

/* Switches learn of the group from the socket that has joined it. A host without IPv6 has none. */
void hcd_link_local_open(hcd_link_local *ip, hcd_air *air, const hc_protocol_info *protocol)
{
    ip->air = air;
    if (protocol->ipv6_group == 0)
        return;
    struct in6_addr *group = &ip->known[0].address;
    group->s6_addr32[0] = htonl(LINK_SCOPE_GROUPS);
    group->s6_addr32[LAST_WORD] = htonl(protocol->ipv6_group);
    struct ipv6_mreq request = {*group, (unsigned)air->interface->index};
    int member = socket(AF_INET6, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (setsockopt(member, IPPROTO_IPV6, IPV6_JOIN_GROUP, &request, sizeof request) == 0)
        ip->port = protocol->port;
}

/* A new neighbour takes the number of the one that has been silent longest. */
static hc_addr find_stand_in(hcd_link_local *ip, hc_time now, const struct in6_addr *address)
{
    size_t chosen = 1;
    for (size_t i = 1; i < HCD_COUNT_OF(ip->known); i++) {
        bool is_same = IN6_ARE_ADDR_EQUAL(&ip->known[i].address, address);
        if (is_same || ip->known[i].heard < ip->known[chosen].heard)
            chosen = i;
        if (is_same)
            break;
    }
    ip->known[chosen] = (hcd_stand_in){*address, now};
    return HC_STAND_IN(chosen);
}

/* Our own daemons hear each other over IPv4. */
static bool is_from_foreign_neighbour(const hcd_link_local *ip, const struct ip6_hdr *header)
{
    uint32_t flow = ntohl(header->ip6_flow);
    return (flow & VERSION_BITS) == VERSION_6 && (flow & FLOW_LABEL_BITS) != HC_OWN_MARK &&
           IN6_IS_ADDR_LINKLOCAL(&header->ip6_src) &&
           (IN6_ARE_ADDR_EQUAL(&header->ip6_dst, &ip->known[0].address) ||
            IN6_ARE_ADDR_EQUAL(&header->ip6_dst, &ip->air->interface->link_local));
}

bool hcd_link_local_read(hcd_link_local *ip, hc_time now, const hcd_frame *frame, hc_udp *message)
{
    const hcd_buffer *packet = frame->packet;
    struct ip6_hdr header;
    struct udphdr udp;
    if (ip->port == 0 || packet->length < sizeof header + sizeof udp)
        return false;
    const uint8_t *payload = packet->bytes + sizeof header;
    memcpy(&header, packet->bytes, sizeof header);
    memcpy(&udp, payload, sizeof udp);
    size_t length = ntohs(header.ip6_plen);
    if (header.ip6_nxt != IPPROTO_UDP || ntohs(udp.uh_dport) != ip->port ||
        length > packet->length - sizeof header || !is_from_foreign_neighbour(ip, &header) ||
        !hcd_udp_is_sound(payload, length, ends_of(&header)))
        return false;
    *message = (hc_udp){find_stand_in(ip, now, &header.ip6_src), ip->port, header.ip6_hlim,
                        payload + sizeof udp, length - sizeof udp};
    return true;
}

void hcd_link_local_send(const hcd_link_local *ip, const hc_udp *message, hc_hop to)
{
    struct ip6_hdr header = {.ip6_src = ip->air->interface->link_local,
                             .ip6_dst = *hcd_link_local_address(ip, message->peer)};
    hc_link_address receiver = IN6_IS_ADDR_MULTICAST(&header.ip6_dst)
                                   ? GROUP_LINK_ADDRESS | ntohl(header.ip6_dst.s6_addr32[LAST_WORD])
                                   : to.link_address;
    if (receiver == 0 || IN6_IS_ADDR_UNSPECIFIED(&header.ip6_src))
        return;
    hcd_buffer *payload = hcd_udp_build(message, NULL, ends_of(&header));
    if (!payload)
        return;
    header.ip6_flow = htonl(VERSION_6 | HC_OWN_MARK);
    header.ip6_plen = htons((uint16_t)payload->length);
    header.ip6_nxt = IPPROTO_UDP;
    header.ip6_hlim = 1;
    hcd_air_send(
        ip->air, receiver, ETHERTYPE_IPV6,
        &(hcd_parts){(const uint8_t *)&header, sizeof header, payload, 0, payload->length});
    hcd_buffer_discard(payload);
}

const struct in6_addr *hcd_link_local_address(const hcd_link_local *ip, hc_addr address)
{
    size_t number = hc_stand_in_number(address);
    return number < HCD_COUNT_OF(ip->known) ? &ip->known[number].address : &in6addr_any;
}
