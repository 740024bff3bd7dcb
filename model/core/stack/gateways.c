/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/gateways.h"

#include "mechanisms/gateways/state.h"
#include "stack/tunnels.h"

static const hc_gateways *state_of(const hc_layer *layer)
{
    const void *state = layer->node->state;
    return state;
}

static bool is_at_home(const hc_layer *layer, hc_addr address)
{
    hc_network home = state_of(layer)->home;
    return hc_is_in_subnet(address, home.address, home.host_bits);
}

static hc_way find_way(const hc_layer *layer, hc_addr destination)
{
    hc_way way = layer->stack->host->find_way(layer->stack->context, destination);
    return way == HC_WAY_WIRE && is_at_home(layer, destination) ? HC_WAY_AIR : way;
}

static bool is_for_many(const hc_stack *stack, hc_addr destination)
{
    return hc_is_group(destination) || hc_is_broadcast(destination) ||
           hc_addr_equal(destination, hc_stack_subnet_broadcast(stack));
}

static bool take_own(const hc_layer *layer, const hc_datagram *datagram, hc_addr end)
{
    if (hc_addr_is_none(end) || is_at_home(layer, datagram->packet.destination) ||
        datagram->port == HC_GATEWAY_TUNNEL_PORT)
        return false;
    hc_tunnel_send(layer->stack, &datagram->packet, end, HC_GATEWAY_TUNNEL_PORT);
    return true;
}

/* It is wrapped even for a node that this gateway serves: some protocols route by the source. */
static bool take_from_wire(const hc_layer *layer, hc_packet packet, hc_addr end)
{
    if (packet.ttl <= 1 ||
        (hc_addr_is_none(end) && !hc_stack_layer(layer->stack, HC_LAYER_UNICAST)))
        return false;
    packet.ttl--;
    hc_tunnel_send(layer->stack, &packet, hc_addr_is_none(end) ? packet.destination : end,
                   HC_GATEWAY_TUNNEL_PORT);
    return true;
}

bool hc_gateways_take(hc_stack *stack, hc_time now, const hc_datagram *datagram)
{
    const hc_layer *layer = hc_stack_layer(stack, HC_LAYER_GATEWAYS);
    const hc_packet *packet = &datagram->packet;
    if (!layer || is_for_many(stack, packet->destination) ||
        find_way(layer, packet->destination) == HC_WAY_WIRE)
        return false;
    hc_addr end = hc_node_next_hop(layer->node, now, packet->destination);
    return hc_addr_equal(packet->source, layer->node->address)
               ? take_own(layer, datagram, end)
               : take_from_wire(layer, *packet, end);
}

/* If it came as from the air, an application's own HC_HOP_PROTOCOL would be unwrapped. */
static void give_to_ip(const hc_stack *stack, const hc_packet *packet, hc_way way)
{
    if (packet->protocol != HC_HOP_PROTOCOL)
        stack->host->inject(stack->context, packet);
    else if (way == HC_WAY_HERE)
        stack->host->deliver(stack->context, packet);
    else
        stack->host->send_by_wire(stack->context, packet);
}

/* What a peer has passed on goes on the air here, so that two gateways cannot bounce it. */
void hc_gateways_receive(hc_stack *stack, const hc_packet *packet)
{
    const hc_layer *layer = hc_stack_layer(stack, HC_LAYER_GATEWAYS);
    if (!layer || !hc_stack_layer(stack, HC_LAYER_UNICAST) ||
        is_for_many(stack, packet->destination))
        return;
    const hc_gateways *gateways = state_of(layer);
    hc_way way = find_way(layer, packet->destination);
    if (way != HC_WAY_AIR)
        give_to_ip(stack, packet, way);
    else if (gateways->own.count > 0 &&
             (gateways->home.host_bits == 0 || is_at_home(layer, packet->destination)))
        hc_tunnel_send(stack, packet, packet->destination, HC_GATEWAY_TUNNEL_PORT);
}
