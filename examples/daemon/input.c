/* SPDX-License-Identifier: GPL-2.0-only */
#include "input.h"

#include "members.h"

static bool is_whole(const hc_packet *packet)
{
    return packet->fragment_offset == 0 && !packet->has_more_fragments;
}

static void take_ipv6(hcd_router *router, const hcd_frame *frame)
{
    hc_udp message;
    if (frame->audience != HCD_FOR_ANOTHER &&
        hcd_link_local_read(&router->link_local, router->now, frame, &message))
        hc_stack_receive_udp(router->stack, router->now, &frame->from, &message, frame->packet);
}

static bool is_message(const hcd_router *router, const hc_datagram *datagram)
{
    return is_whole(&datagram->packet) && !hc_is_routed_group(datagram->packet.destination) &&
           (hc_is_neighbour_port(datagram->port) ||
            hcd_ports_have_for_neighbours(&router->ports, datagram->port));
}

/* The filter has kept a frame for this node from the kernel, which has all the others. */
static void take_unclaimed(hcd_router *router, const hcd_frame *frame, const hc_datagram *datagram)
{
    hc_addr destination = datagram->packet.destination;
    hc_network subnet = router->networks.each[0];
    if (frame->audience != HCD_FOR_THIS_NODE)
        return;
    if (destination == router->interface.address || hc_is_group(destination) ||
        hc_is_broadcast(destination)) {
        router->counters.delivered++;
        hcd_kernel_give(&router->kernel, &datagram->packet);
    } else if (subnet.host_bits < 2 ||
               destination != hc_subnet_last(subnet.address, subnet.host_bits)) {
        hc_stack_relay(router->stack, router->now, &frame->from, datagram);
    }
}

static void take_addressed(hcd_router *router, const hcd_frame *frame, hc_datagram *datagram)
{
    hc_stack *stack = router->stack;
    bool is_for_stack = is_message(router, datagram);
    if (is_for_stack && !hcd_ipv4_has_sound_udp(datagram)) {
        router->counters.damaged++;
        return;
    }
    if (is_for_stack && datagram->packet.source == router->interface.address)
        return;
    hc_datagram_prepare(datagram);
    if (!hc_stack_receive(stack, router->now, &frame->from, datagram) &&
        !hc_stack_take_message(stack, router->now, &frame->from, datagram))
        take_unclaimed(router, frame, datagram);
    else if (is_for_stack)
        hc_stack_set_foreign(stack, frame->from.sender,
                             datagram->packet.identification != HC_OWN_MARK);
}

/* Without a multicast protocol, groups are the kernel's affair. IGMP always is. */
static bool is_left_to_kernel(const hcd_router *router, const hc_packet *packet)
{
    return packet->protocol == IPPROTO_IGMP ||
           (hc_is_routed_group(packet->destination) && !router->protocols->multicast.protocol);
}

static void take_ipv4(hcd_router *router, const hcd_frame *frame)
{
    hc_datagram datagram;
    if (!hcd_ipv4_read(&datagram, frame->packet))
        router->counters.damaged++;
    else if (!hcd_networks_have_node(&router->networks, datagram.packet.source))
        router->counters.outside++;
    else if (frame->audience == HCD_FOR_ANOTHER)
        hc_stack_overhear(router->stack, router->now, &frame->from, &datagram);
    else if (is_left_to_kernel(router, &datagram.packet))
        take_unclaimed(router, frame, &datagram);
    else
        take_addressed(router, frame, &datagram);
}

void hcd_take_frame(void *context, const hcd_frame *frame)
{
    hcd_router *router = context;
    if (!router->is_running)
        return;
    router->now = hcd_now();
    if (frame->is_ipv6)
        take_ipv6(router, frame);
    else
        take_ipv4(router, frame);
}

static bool may_originate(const hcd_router *router, const hc_packet *packet)
{
    if (hc_is_group(packet->destination))
        return hc_is_routed_group(packet->destination) &&
               packet->source == router->interface.address;
    return hcd_networks_have_node(&router->networks, packet->source) &&
           hcd_networks_have_node(&router->networks, packet->destination);
}

/*
 * Some flows always begin with the identification 0. After a restart, their destination would take
 * the packets for those that it has had, so each run has an offset of its own.
 */
void hcd_take_from_kernel(void *context, hcd_buffer *packet)
{
    hcd_router *router = context;
    hc_datagram datagram;
    if (!packet) {
        hcd_say("%s is gone", router->kernel.name);
        hcd_router_give_up(router);
        return;
    }
    if (!router->is_running || !hcd_ipv4_read(&datagram, packet))
        return;
    router->now = hcd_now();
    if (datagram.packet.protocol == IPPROTO_IGMP) {
        hcd_members_update(router);
        return;
    }
    datagram.packet.identification += router->identification_offset;
    if (may_originate(router, &datagram.packet) &&
        hc_stack_send(router->stack, router->now, &datagram))
        router->counters.originated++;
    else
        router->counters.outside++;
}

/* The kernel does not say who has sent the fragments, so it is the neighbour as it is known. */
void hcd_take_from_port(void *context, const hc_udp *message, hcd_buffer *bytes)
{
    hcd_router *router = context;
    if (!router->is_running || !hcd_networks_have_node(&router->networks, message->peer))
        return;
    router->now = hcd_now();
    hc_reception from = {.sender =
                             hc_stack_link(router->stack, router->now, message->peer).link_address};
    hc_stack_receive_udp(router->stack, router->now, &from, message, bytes);
}
