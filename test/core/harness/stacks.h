/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A network whose nodes are whole stacks, each under a small IPv4 and UDP, with real bytes on the
 * air. A test fails if a payload is kept or discarded once too often, if memory leaks, or if an
 * application gets anything but what was sent, byte for byte.
 *
 * Links, faults, places, time, reboots, joins and the counts of deliveries, drops and events are
 * those of net.h. Where net.h looks at a node, it sees the top layer.
 */
#ifndef HC_HARNESS_STACKS_H
#define HC_HARNESS_STACKS_H

#include "hopcast-stack.h"
#include "net.h"

#define STACKS_MTU 1500
#define STACKS_UDP 17
#define STACKS_PORT 9 /* of the applications */
/* The least payload of IP that has room for UDP's header and the datagram's number. */
#define STACKS_SMALL 16
#define STACKS_LARGE 4000

/*
 * Each protocol may be NULL. Without a unicast protocol the host routes by itself, and ideally. The
 * nodes are in 10.0.0.0/24.
 */
net *stacks_new(const hc_protocol *multicast, const hc_protocol *unicast, const char *links);
/* The same for a network of net.h that has not started, with its protocol over stacks_underlay. */
net *stacks_from(net *n);
/* The unicast protocol that suits a multicast one, or minhop where that is not the core's. */
const hc_protocol *stacks_underlay(const hc_protocol *multicast);
/* In place of net_free and net_close. */
void stacks_free(net *n);
const char *stacks_close(net *n);

/* These come before the start. net_set_param is for the top layer. */
void stacks_set_host_bits(net *n, uint8_t host_bits);
void stacks_set_subnet(net *n, const char *name, hc_addr address, uint8_t host_bits);
void stacks_set_device(net *n, hc_device device, bool can_overhear);
void stacks_set_link_limit(net *n, uint32_t limit);
/* Puts a node on the wire, 192.168.0.0/24, and announces that. All nodes then look for gateways. */
void stacks_add_gateway(net *n, const char *name);
/* Puts a node on the wire only. It runs no protocol, and sends all else to this router. */
void stacks_add_wired_host(net *n, const char *name, const char *router);
/* A gateway's host then has a route by wire to every address, and it announces all. */
void stacks_add_default_route(net *n, const char *name);

void stacks_set_mtu(net *n, uint32_t mtu);
void stacks_set_own_mtu(net *n, const char *name, uint32_t mtu);
/* In mW, of this node's frames wherever they arrive. It is 0 at first: the radio does not tell. */
void stacks_set_power(net *n, const char *name, double power);
/* The node's host silently drops this share of the packets that its stack relays. */
void stacks_set_dropping(net *n, const char *name, unsigned percent);
/* The node keeps its stack and its link address, and its layers start anew. */
void stacks_change_address(net *n, const char *name, hc_addr address);

hc_stack *stacks_stack(net *n, const char *name);
hc_link_address stacks_link_address(const net *n, const char *name);
hc_addr stacks_wired_address(const net *n, const char *name);

/* A UDP datagram with so many bytes behind IP's header, to a node, a wired host or a group. */
void stacks_send(net *n, const char *from, const char *to, uint16_t length);
/*
 * One with the header's destination, protocol, length, TTL and type of service. Unless it is UDP,
 * its payload could be taken for a hop header.
 */
void stacks_send_packet(net *n, const char *from, hc_packet header);
/*
 * After 30 s, sends four datagrams a second to a node or, under a multicast protocol, to a group
 * that the node has joined. Returns how many have arrived 5 s after the last.
 */
size_t stacks_flow(net *n, const char *from, const char *to, size_t count, uint16_t length);
/* The header with which the last datagram has reached an application. */
hc_packet stacks_last_delivered(const net *n);

/* A frame that was sent. */
typedef struct stacks_frame {
    const char *sender;
    bool is_wired;
    hc_hop to;
    size_t size;
    hc_datagram datagram; /* as IP reads it; it has no handle, and its payload is in `head` */
    uint8_t head[HC_DATAGRAM_HEAD];
} stacks_frame;

/* Forgets the frames so far, and records those from now on. */
void stacks_record(net *n);
/* NULL beyond the last. */
const stacks_frame *stacks_frame_at(const net *n, size_t index);
/* Of the recorded frames from this node to this UDP port, by air or wire. */
size_t stacks_count_frames(const net *n, const char *sender, uint16_t port);

/* What a stack has told its host. */
typedef struct stacks_told {
    hc_addr forgotten, lost;
    hc_hop met;
    hc_layer_kind dropper, reporter; /* of the last drop and the last event */
} stacks_told;

stacks_told stacks_told_to(const net *n, const char *name);
/* How many handles the stacks have retained and not yet discarded. */
size_t stacks_retained(const net *n);

#endif
