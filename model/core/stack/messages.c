/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/messages.h"

#include "stack/acknowledgments.h"
#include "stack/addresses.h"
#include "stack/datagram.h"
#include "stack/fragments.h"
#include "stack/gateways.h"
#include "stack/one_way.h"
#include "stack/receipts.h"

/* What is left of it on arrival tells how far a routed message has come. */
#define ROUTED_TTL 64
/* The first byte of an RFC 5444 packet without options. The types of messages begin at 1. */
#define PLAIN_MANET_PACKET 0

size_t hc_protocol_ports(const hc_protocol *protocol, uint16_t ports[HC_MOST_PORTS])
{
    hc_layer_kind kind = hc_protocol_layer(protocol);
    ports[0] = protocol->info.port;
    if (kind == HC_LAYER_UNICAST)
        return 1;
    ports[1] = kind == HC_LAYER_MULTICAST ? HC_ROUTED_PORT : HC_BINDING_PORT;
    ports[2] = kind == HC_LAYER_MULTICAST ? HC_TUNNEL_PORT : HC_GATEWAY_TUNNEL_PORT;
    ports[3] = HC_OVERSIZE_PORT;
    return kind == HC_LAYER_MULTICAST ? HC_MOST_PORTS : HC_MOST_PORTS - 1;
}

bool hc_is_neighbour_port(uint16_t port)
{
    return port == HC_UNICAST_PORT || port == HC_MULTICAST_PORT || port == HC_GATEWAY_PORT ||
           port == HC_MANET_PORT || port == HC_AODV_PORT || port == HC_OLSR_PORT ||
           port == HC_BABEL_PORT || port == HC_ONE_WAY_PORT;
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

/* No socket takes HC_MANET_PORT, so only a layer's own port can have IP join the fragments. */
static bool needs_fragments(const hc_stack *stack, size_t length)
{
    return HC_IP_HEADER_SIZE + HC_UDP_HEADER_SIZE + length > stack->host->mtu(stack->context);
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
    if (hc_addr_equal(to, HC_MANET_ROUTERS) && needs_fragments(stack, length))
        message.peer = to = HC_BROADCAST;
    else if (hc_addr_equal(to, HC_MANET_ROUTERS))
        message.port = HC_MANET_PORT;
    else if (hc_is_broadcast(to) && layer->info->group != 0 && !needs_fragments(stack, length))
        message.peer = to = HC_FROM_IPV4(layer->info->group);
    else if (hc_is_broadcast(to) && carrier->info->is_standard)
        message.peer = hc_stack_subnet_broadcast(stack);
    stack->host->send_message(stack->context, &message, NULL, hc_links_hop(&stack->links, to));
    hc_acknowledgments_await(stack, layer->node->now, to,
                             &(hc_sent_frame){layer->kind, .bytes = bytes, length});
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
    if (message->length == 0 || hc_one_way_is_shunned(stack, message->peer))
        return true;
    if (message->bytes[0] == PLAIN_MANET_PACKET && layer->node->protocol->behaviour->receive_manet)
        hc_node_receive_manet(layer->node, now, message->peer, message->bytes, message->length);
    else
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

bool hc_stack_take_for_own_group(hc_stack *stack, hc_time now, const hc_reception *from,
                                 const hc_datagram *datagram)
{
    hc_addr destination = datagram->packet.destination;
    const hc_layer *layer = hc_is_group(destination) ? find_listener(stack, datagram->port) : NULL;
    if (!layer || datagram->packet.has_more_fragments ||
        !hc_addr_equal(destination, HC_FROM_IPV4(layer->info->group)))
        return false;
    hc_udp message = hc_datagram_udp(datagram);
    return receive_from_neighbour(stack, now, from, &message);
}

/* The frame does not tell its sender's mask, so any will do that leaves room for two nodes. */
static bool ends_a_subnet_of(hc_addr address, hc_addr member)
{
    uint8_t host_bits = 2;
    while (!hc_is_in_subnet(member, address, host_bits))
        host_bits++;
    return hc_addr_equal(address, hc_subnet_last(member, host_bits));
}

static bool is_for_other_subnet(hc_stack *stack, hc_time now, const hc_packet *packet)
{
    const hc_layer *unicast = hc_stack_layer(stack, HC_LAYER_UNICAST);
    if (hc_stack_is_addressed(stack, packet->destination) ||
        !ends_a_subnet_of(packet->destination, packet->source))
        return false;
    if (unicast)
        return hc_addr_is_none(hc_node_next_hop(unicast->node, now, packet->destination));
    return !hc_is_in_subnet(packet->source, stack->address, stack->host_bits) &&
           stack->host_bits > 0;
}

bool hc_stack_take_from_other_subnet(hc_stack *stack, hc_time now, const hc_reception *from,
                                     const hc_datagram *datagram)
{
    if (!hc_stack_is_message(stack, datagram) || datagram->packet.has_more_fragments ||
        !is_for_other_subnet(stack, now, &datagram->packet))
        return false;
    hc_udp message = hc_datagram_udp(datagram);
    if (hc_stack_layer(stack, HC_LAYER_UNICAST))
        return receive_from_neighbour(stack, now, from, &message);
    if (!stack->host->unicast.take_broadcast)
        return false;
    hc_stack_meet(stack, now, from, message.peer);
    if (stack->host->unicast.meet)
        stack->host->unicast.meet(stack->context, (hc_hop){message.peer, from->sender});
    stack->host->unicast.take_broadcast(stack->context, &message);
    return true;
}

static bool take_echo(hc_stack *stack, hc_time now, const hc_reception *from,
                      const hc_datagram *datagram)
{
    hc_addr source = datagram->packet.source;
    hc_echo echo;
    if (!hc_echo_read(&echo, datagram) ||
        !hc_addr_equal(datagram->packet.destination, stack->address))
        return false;
    if (echo.is_reply) {
        /* A kernel goes on answering when its daemon has died. */
        if (echo.is_from_daemon || !stack->device.is_real)
            hc_acknowledgments_take_reply(stack, now, source, echo);
    } else if (hc_is_node_address(source) && !hc_is_group(source)) {
        hc_stack_meet(stack, now, from, source);
        hc_receipts_keep_missing(stack, from->sender, &echo);
        hc_echo_reply(stack, echo, (hc_hop){source, from->sender});
    }
    return true;
}

bool hc_stack_take_own_message(hc_stack *stack, hc_time now, const hc_reception *from,
                               const hc_datagram *datagram)
{
    if (datagram->port == HC_ONE_WAY_PORT)
        return hc_one_way_take_warning(stack, now, datagram);
    return datagram->packet.protocol == HC_ICMP_PROTOCOL && take_echo(stack, now, from, datagram);
}

const char *hc_datagram_name_own_message(const hc_datagram *datagram)
{
    hc_echo echo;
    if (hc_echo_read(&echo, datagram))
        return echo.is_reply ? "linkCheckReply" : "linkCheck";
    return datagram->port == HC_ONE_WAY_PORT ? "oneWayWarning" : NULL;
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
        if (!hc_one_way_is_shunned(stack, message.peer))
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
    case HC_OVERSIZE_PORT:
        if (multicast && hc_datagram_read(&inner, handle, datagram->bytes, datagram->length) &&
            hc_is_routed_group(inner.packet.destination)) {
            hc_datagram_prepare(&inner);
            hc_stack_receive(stack, now, from, &inner);
        }
        break;
    case HC_GATEWAY_TUNNEL_PORT:
        if (hc_datagram_read(&inner, handle, datagram->bytes, datagram->length))
            hc_gateways_receive(stack, &inner.packet);
        break;
    default:
        receive_from_neighbour(stack, now, from, datagram);
    }
}
