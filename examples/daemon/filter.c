/* SPDX-License-Identifier: GPL-2.0-only */
#include "filter.h"

#include <errno.h>
#include <netinet/ip.h>
#include <netinet/ip6.h>
#include <netinet/udp.h>
#include <netpacket/packet.h>
#include <stdio.h>
#include <string.h>

#include <linux/netfilter.h>

#define INPUT "input"
#define OUTPUT "output"
#define ALL_BITS UINT32_MAX
#define FIRST_ROUTED_GROUP 0xe0000100
#define LAST_GROUP 0xefffffff
/* fe80::/10, in the first word of an address. */
#define LINK_LOCAL 0xfe800000
#define LINK_LOCAL_BITS 0xffc00000

static const hcd_nft_field mark = {true, NFT_META_MARK, .size = 4, .is_in_host_order = true};
static const hcd_nft_field audience = {true, NFT_META_PKTTYPE, .size = 1};
static const hcd_nft_field ether_type = {true, NFT_META_PROTOCOL, .size = 2};
static const hcd_nft_field transport = {true, NFT_META_L4PROTO, .size = 1};
static const hcd_nft_field source = {
    .key = NFT_PAYLOAD_NETWORK_HEADER, offsetof(struct ip, ip_src), 4};
static const hcd_nft_field destination = {
    .key = NFT_PAYLOAD_NETWORK_HEADER, offsetof(struct ip, ip_dst), 4};
static const hcd_nft_field fragment = {
    .key = NFT_PAYLOAD_NETWORK_HEADER, offsetof(struct ip, ip_off), 2};
static const hcd_nft_field ipv6_source = {
    .key = NFT_PAYLOAD_NETWORK_HEADER, offsetof(struct ip6_hdr, ip6_src), 4};
static const hcd_nft_field port = {
    .key = NFT_PAYLOAD_TRANSPORT_HEADER, offsetof(struct udphdr, uh_dport), 2};

static void require(hcd_nft *nft, hcd_nft_field field, uint32_t value)
{
    hcd_nft_test(nft, field, ALL_BITS, NFT_CMP_EQ, value);
}

static void begin_for_ipv4(hcd_nft *nft, const char *chain)
{
    hcd_nft_begin_rule(nft, chain);
    require(nft, ether_type, ETHERTYPE_IP);
}

static void begin_for_nodes(hcd_nft *nft, hc_network network)
{
    begin_for_ipv4(nft, INPUT);
    hcd_nft_test(nft, source, hc_subnet_first(HC_BROADCAST, network.host_bits), NFT_CMP_EQ,
                 network.address);
}

static void require_routed_group(hcd_nft *nft)
{
    hcd_nft_test(nft, destination, ALL_BITS, NFT_CMP_GTE, FIRST_ROUTED_GROUP);
    hcd_nft_test(nft, destination, ALL_BITS, NFT_CMP_LTE, LAST_GROUP);
}

static void drop_on_port(hcd_nft *nft, uint16_t number)
{
    require(nft, transport, IPPROTO_UDP);
    require(nft, port, number);
    hcd_nft_end_rule(nft, NF_DROP);
}

static void judge_by_mark(hcd_nft *nft, const char *chain, uint32_t value, int verdict)
{
    hcd_nft_begin_rule(nft, chain);
    require(nft, mark, value);
    hcd_nft_end_rule(nft, verdict);
}

/* The kernel still joins the fragments of a message, for the daemon's sockets. */
static void take_messages(hcd_nft *nft, hc_network network, const hc_protocol_info *protocol)
{
    begin_for_nodes(nft, network);
    hcd_nft_test(nft, fragment, IP_MF | IP_OFFMASK, NFT_CMP_EQ, 0);
    drop_on_port(nft, protocol->port);
}

/* What is for all neighbours, as DHCP and mDNS are, stays the kernel's. */
static void take_from_nodes(hcd_filter *filter, hc_network network)
{
    hcd_nft *nft = &filter->nft;
    begin_for_nodes(nft, network);
    require(nft, audience, PACKET_HOST);
    hcd_nft_end_rule(nft, NF_DROP);
    if (filter->multicast) {
        begin_for_nodes(nft, network);
        require_routed_group(nft);
        hcd_nft_test(nft, transport, ALL_BITS, NFT_CMP_NEQ, IPPROTO_IGMP);
        hcd_nft_end_rule(nft, NF_DROP);
        take_messages(nft, network, filter->multicast);
    }
    take_messages(nft, network, filter->unicast);
}

/* The first two rules pass what the kernel loops back to its members. */
static void write_input(hcd_filter *filter)
{
    hcd_nft *nft = &filter->nft;
    if (filter->multicast) {
        judge_by_mark(nft, INPUT, HCD_MARK_FOR_MEMBERS, NF_ACCEPT);
        begin_for_nodes(nft, (hc_network){filter->interface->address, 0});
        hcd_nft_end_rule(nft, NF_ACCEPT);
    }
    for (size_t i = 0; i < filter->networks->count; i++)
        take_from_nodes(filter, filter->networks->each[i]);
    if (filter->unicast->ipv6_group != 0) {
        hcd_nft_begin_rule(nft, INPUT);
        require(nft, ether_type, ETHERTYPE_IPV6);
        hcd_nft_test(nft, ipv6_source, LINK_LOCAL_BITS, NFT_CMP_EQ, LINK_LOCAL);
        drop_on_port(nft, filter->unicast->port);
    }
}

/* A copy of an IGMP report tells the daemon that a program has joined or left. */
static void write_output(hcd_filter *filter)
{
    hcd_nft *nft = &filter->nft;
    judge_by_mark(nft, OUTPUT, HCD_MARK_FOR_AIR, NF_ACCEPT);
    judge_by_mark(nft, OUTPUT, HCD_MARK_FOR_MEMBERS, NF_DROP);
    begin_for_ipv4(nft, OUTPUT);
    require(nft, transport, IPPROTO_IGMP);
    hcd_nft_copy_to(nft, filter->device);
    hcd_nft_end_rule(nft, NF_ACCEPT);
    begin_for_ipv4(nft, OUTPUT);
    require_routed_group(nft);
    hcd_nft_divert_to(nft, filter->device);
}

void hcd_filter_open(hcd_filter *filter)
{
    hcd_text name;
    (void)snprintf(name.text, sizeof name.text, "hopcast-%s", filter->interface->name);
    hcd_nft_open(&filter->nft, name.text);
    hcd_nft_add_chain(&filter->nft, INPUT, NF_NETDEV_INGRESS, filter->interface->name);
    if (filter->multicast)
        hcd_nft_add_chain(&filter->nft, OUTPUT, NF_NETDEV_EGRESS, filter->interface->name);
    hcd_check(hcd_nft_commit(&filter->nft) ? 0 : -1, "make its table of nftables");
}

void hcd_filter_close(hcd_filter *filter)
{
    hcd_nft_close(&filter->nft);
}

bool hcd_filter_update(hcd_filter *filter)
{
    hcd_nft_remove_rules(&filter->nft);
    write_input(filter);
    if (filter->multicast)
        write_output(filter);
    if (hcd_nft_commit(&filter->nft))
        return true;
    hcd_say("cannot set its rules of nftables: %s", strerror(errno));
    return false;
}
