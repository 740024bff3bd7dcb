/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/failures.h"

#include "stack/datagram.h"
#include "stack/hop_header.h"
#include "stack/messages.h"

static bool is_data_of(const hc_layer *layer, const hc_datagram *datagram)
{
    return !hc_stack_is_message(layer->stack, datagram) &&
           hc_is_routed_group(datagram->packet.destination) == (layer->kind == HC_LAYER_MULTICAST);
}

static void give_back(const hc_layer *layer, hc_time now, hc_addr neighbour, hc_datagram datagram)
{
    if (hc_layer_unwraps(layer))
        hc_datagram_unwrap(&datagram);
    hc_datagram_digest(&datagram);
    datagram.packet.is_own = true;
    hc_node_data_failed(layer->node, now, neighbour, hc_layer_lend(layer, &datagram.packet));
}

/* A multicast protocol that does not rely on failures, as ASSM, has its own way to judge them. */
static void tell_host(const hc_layer *layer, hc_addr neighbour)
{
    hc_stack *stack = layer->stack;
    if (!hc_stack_layer(stack, HC_LAYER_UNICAST) && stack->host->unicast.lose &&
        hc_protocol_needs_link_failures(layer->node->protocol))
        stack->host->unicast.lose(stack->context, neighbour);
}

/* Each layer takes back only what it has sent. Of another's frame it hears as of an empty one. */
static void tell(const hc_layer *layer, hc_time now, hc_addr neighbour, const hc_datagram *datagram)
{
    tell_host(layer, neighbour);
    if (datagram && is_data_of(layer, datagram)) {
        give_back(layer, now, neighbour, *datagram);
        return;
    }
    hc_udp message = {0};
    if (datagram && datagram->port == layer->info->port)
        message = hc_datagram_udp(datagram);
    hc_node_control_failed(layer->node, now, neighbour, message.bytes, message.length);
}

void hc_stack_lose(hc_stack *stack, hc_time now, hc_addr neighbour, const hc_datagram *datagram)
{
    for (const hc_layer *layer = stack->layers; layer->kind != HC_LAYER_GATEWAYS; layer++)
        if (layer->node)
            tell(layer, now, neighbour, datagram);
}

/* A neighbour that the layer below has named may never have been heard. Its message says who. */
static void lose_stranger(hc_stack *stack, hc_time now, const hc_datagram *datagram)
{
    for (const hc_layer *layer = stack->layers; layer->kind != HC_LAYER_GATEWAYS; layer++)
        if (layer->node && datagram->port == layer->info->port &&
            hc_stack_is_message(stack, datagram))
            tell(layer, now, datagram->packet.destination, datagram);
}

void hc_stack_frame_failed(hc_stack *stack, hc_time now, hc_link_address receiver,
                           const hc_datagram *datagram)
{
    hc_addr neighbour = hc_links_owner(&stack->links, receiver);
    if (hc_addr_is_set(neighbour))
        hc_stack_lose(stack, now, neighbour, datagram);
    else if (datagram)
        lose_stranger(stack, now, datagram);
}
