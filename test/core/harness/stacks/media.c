/* SPDX-License-Identifier: GPL-2.0-only */
/* What carries packets: the air with its link addresses, the wire, and a host's loopback. */
#include "state.h"

#include "base/wire.h"

/* Both halves tell stations apart, so a stack must keep all 48 bits. */
#define LINK_ADDRESS_BASE UINT64_C(0x020000000000)
#define RESOLUTION_TIME HC_MILLISECONDS(50)

hc_link_address medium_link_address(const station *s)
{
    return LINK_ADDRESS_BASE + ((uint64_t)(net_index(s) % 2) << 32) + net_index(s) / 2;
}

hc_addr medium_wired_address(const station *s)
{
    return STACKS_WIRE.address + 1 + (hc_addr)net_index(s);
}

bool medium_is_wired(const station *s)
{
    return s->machine->is_gateway || s->machine->router;
}

/* Without a link address it asks, as ARP would, and only a neighbour with that address answers. */
static const station *find_receiver(const station *s, hc_hop to)
{
    const net *n = s->net;
    for (size_t i = 0; i < n->station_count; i++) {
        const station *other = &n->stations[i];
        bool answers =
            other->address == to.address && n->delay[net_index(s)][i] && n->delay[i][net_index(s)];
        if (to.link_address ? to.link_address == medium_link_address(other) : answers)
            return other;
    }
    return NULL;
}

void medium_send_on_air(station *s, const buffer *frame, hc_hop to)
{
    net *n = s->net;
    arrival event = {
        .medium = NET_BY_AIR, .link_sender = medium_link_address(s), .length = frame->length};
    bool is_for_all = to.address == HC_BROADCAST || hc_is_group(to.address);
    const station *receiver = is_for_all ? NULL : find_receiver(s, to);
    if (is_for_all && to.link_address != 0)
        net_violate(n, "a frame for all had one node's link address");
    if (frame->length > s->machine->mtu)
        net_violate(n, "a frame was larger than the MTU");
    if (is_for_all || receiver) {
        event.link_receiver = receiver ? medium_link_address(receiver) : 0;
        recording_add(s, frame, false, to);
        net_transmit(s, receiver ? receiver->address : HC_BROADCAST, event, frame->bytes);
        return;
    }
    event.at = s;
    event.is_failure = true;
    event.time = n->now + RESOLUTION_TIME;
    net_schedule(n, &event, frame->bytes);
}

static void queue(station *at, const buffer *packet, medium how, hc_time delay)
{
    arrival event = {
        .time = at->net->now + delay, .at = at, .medium = how, .length = packet->length};
    net_schedule(at->net, &event, packet->bytes);
}

/* The wire has no faults. What is for no address on it goes to the sender's router, if any. */
void medium_send_on_wire(station *s, const buffer *frame, hc_addr destination)
{
    net *n = s->net;
    station *receiver = s->machine->router;
    for (station *other = n->stations; other < n->stations + n->station_count; other++)
        if (medium_is_wired(other) && medium_wired_address(other) == destination)
            receiver = other;
    recording_add(s, frame, true, (hc_hop){.address = destination});
    if (receiver)
        queue(receiver, frame, NET_BY_WIRE, NET_LINK_DELAY);
}

void medium_loop_back(station *s, const buffer *packet, medium how)
{
    queue(s, packet, how, 0);
}

void stacks_set_power(net *n, const char *name, double power)
{
    net_station(n, name)->machine->power = power;
}

hc_link_address stacks_link_address(const net *n, const char *name)
{
    return medium_link_address(net_station(n, name));
}

hc_addr stacks_wired_address(const net *n, const char *name)
{
    return medium_wired_address(net_station(n, name));
}
