/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/messages.h"

#include "stack/addresses.h"
#include "stack/datagram.h"
#include "stack/fragments.h"
#include "stack/gateways.h"

/* What is left of it on arrival tells how far a routed message has come. */
#define ROUTED_TTL 64

size_t hc_protocol_ports(const hc_protocol *protocol, uint16_t ports[HC_MOST_PORTS])
{
    hc_layer_kind kind = hc_protocol_layer(protocol);
    ports[0] = protocol->info.port;
    if (kind == HC_LAYER_UNICAST)
        return 1;
    ports[1] = kind == HC_LAYER_MULTICAST ? HC_ROUTED_PORT : HC_BINDING_PORT;
    ports[2] = kind == HC_LAYER_MULTICAST ? HC_TUNNEL_PORT : HC_GATEWAY_TUNNEL_PORT;
    return HC_MOST_PORTS;
}

bool hc_is_neighbour_port(uint16_t port)
{
    return port == HC_UNICAST_PORT || port == HC_MULTICAST_PORT || port == HC_GATEWAY_PORT ||
           port == HC_MANET_PORT || port == HC_AODV_PORT || port == HC_OLSR_PORT;
}

/* The layer that hears its neighbours on this port, or NULL. Gateways need the unicast layer. */
static const hc_layer *find_listener(const hc_stack *stack, uint16_t port)
{
    size_t count = stack->layers[HC_LAYER_UNICAST].node ? HC_LAYER_COUNT : HC_LAYER_GATEWAYS;
    for (const hc_layer *layer = stack->layers; layer < stack->layers + count; layer++)
        if (layer->node && layer->info->port == port)
            return layer;
    return NULL;
}

bool hc_stack_is_message(const hc_stack *stack, const hc_datagram *datagram)
{
    return datagram->port != 0 && !hc_is_routed_group(datagram->packet.destination) &&
           (hc_is_neighbour_port(datagram->port) || find_listener(stack, datagram->port));
}

bool hc_stack_is_addressed(const hc_stack *stack, hc_addr destination)
{
    return hc_is_broadcast(destination) || hc_addr_equal(destination, stack->address) ||
           hc_addr_equal(destination, hc_stack_subnet_broadcast(stack));
}

/* Another's message for one node may have been routed, as the replies of ns-3's AODV can be. */
bool hc_stack_is_from_neighbour(const hc_stack *stack, const hc_datagram *datagram)
{
    hc_addr destination = datagram->packet.destination;
    if (hc_addr_equal(destination, stack->address))
        return find_listener(stack, datagram->port) != NULL;
    return (hc_stack_is_addressed(stack, destination) || hc_is_group(destination)) &&
           hc_stack_is_message(stack, datagram);
}

/* ns-3's own protocols do not hear HC_BROADCAST, unless they have no subnet. */
void hc_layer_send_message(const hc_layer *layer, hc_addr to, uint8_t ttl, const uint8_t *bytes,
                           size_t length)
{
    hc_stack *stack = layer->stack;
    const hc_layer *carrier =
        layer->kind == HC_LAYER_GATEWAYS ? hc_stack_layer(stack, HC_LAYER_UNICAST) : layer;
    if (!carrier)
        return;
    hc_udp message = {to, layer->info->port, ttl, bytes, length};
    if (hc_addr_equal(to, HC_MANET_ROUTERS))
        message.port = HC_MANET_PORT;
    else if (hc_is_broadcast(to) && carrier->info->is_standard)
        message.peer = hc_stack_subnet_broadcast(stack);
    stack->host->send_message(stack->context, &message, hc_links_hop(&stack->links, to));
}

void hc_layer_send_routed(const hc_layer *layer, hc_addr to, const uint8_t *bytes, size_t length)
{
    hc_udp message = layer->kind == HC_LAYER_GATEWAYS
                         ? (hc_udp){to, HC_BINDING_PORT, 0, bytes, length}
                         : (hc_udp){to, HC_ROUTED_PORT, ROUTED_TTL, bytes, length};
    layer->stack->host->send_udp(layer->stack->context, &message, NULL);
}

/* An empty message only shows its sender's address. */
static bool receive_from_neighbour(hc_stack *stack, hc_time now, const hc_reception *from,
                                   const hc_udp *message)
{
    const hc_layer *layer = find_listener(stack, message->port);
    if (!layer)
        return false;
    hc_stack_meet(stack, now, from, message->peer);
    layer->node->message_ttl = message->ttl;
    if (message->length > 0)
        hc_node_receive_control(layer->node, now, message->peer, message->bytes, message->length);
    return true;
}

bool hc_stack_take_message(hc_stack *stack, hc_time now, const hc_reception *from,
                           const hc_datagram *datagram)
{
    if (datagram->port == 0 || datagram->packet.has_more_fragments ||
        !hc_stack_is_addressed(stack, datagram->packet.destination))
        return false;
    hc_udp message = hc_datagram_udp(datagram);
    return receive_from_neighbour(stack, now, from, &message);
}

bool hc_stack_take_manet(hc_stack *stack, hc_time now, const hc_reception *from,
                         const hc_datagram *datagram)
{
    if (!hc_addr_equal(datagram->packet.destination, HC_MANET_ROUTERS) ||
        datagram->port != HC_MANET_PORT)
        return false;
    hc_udp message = hc_datagram_udp(datagram);
    bool is_taken = false;
    for (const hc_layer *layer = stack->layers; layer < stack->layers + HC_LAYER_COUNT; layer++) {
        if (!layer->node || !layer->node->protocol->behaviour->receive_manet)
            continue;
        hc_stack_meet(stack, now, from, message.peer);
        hc_node_receive_manet(layer->node, now, message.peer, message.bytes, message.length);
        is_taken = true;
    }
    return is_taken;
}

static void receive_routed(const hc_layer *layer, hc_time now, const hc_udp *message)
{
    bool has_hops =
        message->port == HC_ROUTED_PORT && message->ttl > 0 && message->ttl <= ROUTED_TTL;
    if (layer)
        hc_node_receive_routed(layer->node, now, message->peer,
                               has_hops ? ROUTED_TTL + 1U - message->ttl : 0, message->bytes,
                               message->length);
}

void hc_stack_receive_udp(hc_stack *stack, hc_time now, const hc_reception *from,
                          const hc_udp *datagram, void *handle)
{
    const hc_layer *multicast = hc_stack_layer(stack, HC_LAYER_MULTICAST);
    hc_datagram inner;
    switch (datagram->port) {
    case HC_ROUTED_PORT:
        receive_routed(multicast, now, datagram);
        break;
    case HC_BINDING_PORT:
        receive_routed(hc_stack_layer(stack, HC_LAYER_GATEWAYS), now, datagram);
        break;
    case HC_TUNNEL_PORT:
        if (multicast && hc_datagram_read(&inner, handle, datagram->bytes, datagram->length))
            hc_layer_give_pieces(multicast, now, &inner, hc_node_receive_tunnelled);
        break;
    case HC_GATEWAY_TUNNEL_PORT:
        if (hc_datagram_read(&inner, handle, datagram->bytes, datagram->length))
            hc_gateways_receive(stack, &inner.packet);
        break;
    default:
        receive_from_neighbour(stack, now, from, datagram);
    }
}
