/* SPDX-License-Identifier: GPL-2.0-only */
#include "host.h"

#include "router.h"

#include <endian.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

static void send_packet(void *context, const hc_packet *packet, const uint8_t *prefix,
                        size_t prefix_length, hc_hop to)
{
    hcd_router *router = context;
    router->counters.forwarded += packet->source != router->interface.address;
    hcd_ipv4_send_packet(&router->ipv4, packet, prefix, prefix_length, to);
}

static void send_message(void *context, const hc_udp *message, const hc_packet *cargo, hc_hop to)
{
    hcd_router *router = context;
    if (!router->is_running)
        return;
    router->counters.messages++;
    router->counters.message_bytes += message->length;
    if (hc_is_stand_in(message->peer))
        hcd_link_local_send(&router->link_local, message, to);
    else
        hcd_ipv4_send_message(&router->ipv4, message, cargo, to);
}

static void send_icmp(void *context, const uint8_t *bytes, size_t length, hc_hop to)
{
    hcd_router *router = context;
    router->counters.messages++;
    router->counters.message_bytes += length;
    hcd_ipv4_send_icmp(&router->ipv4, bytes, length, to);
}

static bool send_udp(void *context, const hc_udp *datagram, const hc_packet *cargo)
{
    const hcd_router *router = context;
    return router->is_running && hcd_networks_have_node(&router->networks, datagram->peer) &&
           hcd_ports_send(&router->ports, datagram, cargo);
}

/* The kernel has looped a group's packet back already, if its sender wants that. */
static void deliver(void *context, const hc_packet *packet)
{
    hcd_router *router = context;
    bool is_for_group = hc_is_routed_group(packet->destination);
    if (is_for_group && !(hcd_networks_have_node(&router->networks, packet->source) &&
                          packet->source != router->interface.address))
        return;
    router->counters.delivered++;
    if (is_for_group)
        hcd_kernel_give_to_members(&router->kernel, packet);
    else
        hcd_kernel_give(&router->kernel, packet);
}

/* The kernel forwards it only if the host is set up as a router. */
static void send_by_wire(void *context, const hc_packet *packet)
{
    hcd_router *router = context;
    router->counters.outside++;
    hcd_kernel_give(&router->kernel, packet);
}

static void drop(void *context, hc_layer_kind layer, const hc_packet *packet, hc_drop_reason reason)
{
    hcd_router *router = context;
    router->counters.drops[reason]++;
    if (reason == HC_DROP_TTL_EXPIRED)
        hcd_kernel_report_expiry(&router->kernel, router->now, packet);
}

static hc_way find_way(void *context, hc_addr destination)
{
    const hcd_router *router = context;
    if (destination == router->interface.address)
        return HC_WAY_HERE;
    return hcd_networks_have_node(&router->networks, destination) ? HC_WAY_AIR : HC_WAY_WIRE;
}

static uint32_t mtu(void *context)
{
    return ((const hcd_router *)context)->interface.mtu;
}

/* The daemon keeps no link addresses beside the stack's. */
static void forget(void *context, hc_addr neighbour)
{
}

static uint32_t random_bits(void *context, hc_layer_kind layer)
{
    return (uint32_t)jrand48(((hcd_router *)context)->random);
}

static void report(void *context, hc_layer_kind layer, hc_event event, hc_addr subject)
{
    ((hcd_router *)context)->counters.events[layer][event]++;
}

static void *allocate(void *context, size_t size)
{
    void *memory = malloc(size);
    ((hcd_router *)context)->counters.table_bytes += malloc_usable_size(memory);
    return memory;
}

static void release(void *context, void *memory)
{
    ((hcd_router *)context)->counters.table_bytes -= malloc_usable_size(memory);
    free(memory);
}

static hc_motion motion(void *context)
{
    return hcd_router_motion(context);
}

static uint32_t queue_length(void *context)
{
    hcd_router *router = context;
    return router->is_running ? hcd_air_queue_length(&router->air) : 0;
}

static double energy_left(void *context)
{
    hcd_router *router = context;
    return hcd_battery_share(&router->battery, router->now);
}

static void fail(void *context, const char *protocol, const char *mistake)
{
    hcd_router *router = context;
    if (!router->has_failed)
        hcd_say("%s %s", protocol, mistake);
    hcd_router_give_up(router);
}

static bool accepts_route(void *context, hc_addr destination, uint8_t host_bits)
{
    return hcd_networks_cover(&((const hcd_router *)context)->networks,
                              (hc_network){destination, host_bits});
}

static uint64_t interface_id(void *context)
{
    uint64_t id;
    memcpy(&id, ((const hcd_router *)context)->interface.link_local.s6_addr + sizeof id, sizeof id);
    return be64toh(id);
}

const hc_stack_host hcd_stack_host = {
    .send_packet = send_packet,
    .send_message = send_message,
    .send_icmp = send_icmp,
    .send_udp = send_udp,
    .deliver = deliver,
    .inject = deliver,
    .send_by_wire = send_by_wire,
    .drop = drop,
    .retain = hcd_buffer_retain,
    .discard = hcd_buffer_discard,
    .find_way = find_way,
    .mtu = mtu,
    .forget = forget,
    .random = random_bits,
    .report = report,
    .allocate = allocate,
    .release = release,
    .motion = motion,
    .queue_length = queue_length,
    .energy_left = energy_left,
    .fail = fail,
    .accepts_route = accepts_route,
    .interface_id = interface_id,
};
