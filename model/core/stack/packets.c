/* SPDX-License-Identifier: GPL-2.0-only */
/* Sorts the packets that a host brings among the layers. */
#include "stack/addresses.h"
#include "stack/fragments.h"
#include "stack/gateways.h"
#include "stack/hop_header.h"
#include "stack/messages.h"

/* The neighbour that a frame has come from, as its packet names it or else as it is known. */
static hc_addr find_sender(hc_stack *stack, hc_time now, const hc_reception *from, hc_addr named)
{
    if (hc_addr_is_none(named))
        return hc_links_hear(&stack->links, now, from);
    hc_stack_meet(stack, now, from, named);
    return named;
}

/* A sender that has never named itself still has a link address and a signal. */
static void give(const hc_layer *layer, hc_time now, const hc_reception *from, hc_addr sender,
                 const hc_packet *packet)
{
    layer->stack->at_hand = *from;
    hc_node_receive_data(layer->node, now, sender, hc_layer_lend(layer, packet));
    layer->stack->at_hand = (hc_reception){0};
}

/* A multicast protocol learns its neighbours from the messages of any protocol on the air. */
static hc_addr listen_in(hc_stack *stack, hc_time now, const hc_reception *from,
                         const hc_datagram *datagram)
{
    hc_addr named =
        hc_stack_is_from_neighbour(stack, datagram) ? datagram->packet.source : datagram->sender;
    if (hc_addr_is_none(named))
        return find_sender(stack, now, from, HC_NO_ADDRESS);
    hc_stack_meet(stack, now, from, named);
    if (!hc_stack_layer(stack, HC_LAYER_UNICAST) && stack->host->unicast.meet)
        stack->host->unicast.meet(stack->context, (hc_hop){named, from->sender});
    return named;
}

static bool receive_over_multicast(const hc_layer *layer, hc_time now, const hc_reception *from,
                                   const hc_datagram *datagram)
{
    hc_stack *stack = layer->stack;
    const hc_packet *packet = &datagram->packet;
    if (hc_is_routed_group(packet->destination)) {
        hc_addr sender = find_sender(stack, now, from, datagram->sender);
        give(layer, now, from, sender, packet);
        return true;
    }
    hc_addr sender = listen_in(stack, now, from, datagram);
    if (hc_stack_take_manet(stack, now, from, datagram) ||
        hc_layer_answer_for_former(layer, now, from, datagram))
        return true;
    hc_node_hear(layer->node, now, sender);
    return false;
}

/* Under a protocol without headers, what looks like a hop header is an application's own. */
static hc_addr unwrap(hc_stack *stack, hc_time now, const hc_reception *from, hc_datagram *datagram)
{
    const hc_layer *layer = &stack->layers[HC_LAYER_UNICAST];
    bool is_wrapped = layer->info && hc_layer_unwraps(layer) && hc_datagram_unwrap(datagram) > 0;
    return find_sender(stack, now, from, is_wrapped ? datagram->sender : HC_NO_ADDRESS);
}

/* The destination's IP could not take a hop header off. */
static bool deliver_unwrapped(hc_stack *stack, hc_time now, const hc_reception *from,
                              const hc_datagram *datagram)
{
    if (datagram->packet.protocol != HC_HOP_PROTOCOL ||
        stack->host->find_way(stack->context, datagram->packet.destination) != HC_WAY_HERE)
        return false;
    hc_datagram plain = *datagram;
    unwrap(stack, now, from, &plain);
    if (plain.packet.length == datagram->packet.length)
        return false;
    stack->host->deliver(stack->context, &plain.packet);
    return true;
}

bool hc_stack_receive(hc_stack *stack, hc_time now, const hc_reception *from,
                      const hc_datagram *datagram)
{
    const hc_layer *multicast = hc_stack_layer(stack, HC_LAYER_MULTICAST);
    if (!multicast)
        hc_links_hear(&stack->links, now, from);
    bool is_taken = multicast ? receive_over_multicast(multicast, now, from, datagram)
                              : hc_stack_take_manet(stack, now, from, datagram);
    return is_taken || deliver_unwrapped(stack, now, from, datagram) ||
           hc_layer_answer_for_former(hc_stack_layer(stack, HC_LAYER_UNICAST), now, from, datagram);
}

/* The host's route to the ad hoc subnet says that all of it is one hop away, and is not used. */
static bool send_by_wire(hc_stack *stack, const hc_packet *packet)
{
    if ((hc_stack_layer(stack, HC_LAYER_UNICAST) &&
         hc_is_in_subnet(packet->destination, stack->address, stack->host_bits)) ||
        stack->host->find_way(stack->context, packet->destination) != HC_WAY_WIRE)
        return false;
    stack->host->send_by_wire(stack->context, packet);
    return true;
}

bool hc_stack_relay(hc_stack *stack, hc_time now, const hc_reception *from,
                    const hc_datagram *datagram)
{
    const hc_layer *layer = hc_stack_layer(stack, HC_LAYER_UNICAST);
    hc_datagram plain = *datagram;
    hc_addr sender = unwrap(stack, now, from, &plain);
    if (send_by_wire(stack, &plain.packet))
        return true;
    if (layer)
        give(layer, now, from, sender, &plain.packet);
    return layer != NULL;
}

void hc_stack_overhear(hc_stack *stack, hc_time now, const hc_reception *from,
                       const hc_datagram *datagram)
{
    const hc_layer *layer = hc_stack_layer(stack, HC_LAYER_UNICAST);
    if (!layer || hc_is_group(datagram->packet.destination) || hc_stack_is_message(stack, datagram))
        return;
    hc_datagram plain = *datagram;
    hc_addr sender = unwrap(stack, now, from, &plain);
    if (hc_addr_is_set(sender))
        hc_node_overhear(layer->node, now, sender, &plain.packet);
}

bool hc_stack_send(hc_stack *stack, hc_time now, const hc_datagram *datagram)
{
    bool is_for_group = hc_is_routed_group(datagram->packet.destination);
    if (!is_for_group &&
        (hc_gateways_take(stack, now, datagram) || send_by_wire(stack, &datagram->packet)))
        return true;
    const hc_layer *layer =
        hc_stack_layer(stack, is_for_group ? HC_LAYER_MULTICAST : HC_LAYER_UNICAST);
    if (!layer)
        return false;
    hc_datagram own = *datagram;
    own.packet.is_own = true;
    if (is_for_group || layer->info->header_room > 0)
        hc_layer_give_pieces(layer, now, &own, hc_node_originate);
    else
        hc_node_originate(layer->node, now, hc_layer_lend(layer, &own.packet));
    return true;
}
