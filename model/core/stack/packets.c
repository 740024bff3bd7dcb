/* SPDX-License-Identifier: GPL-2.0-only */
/* Sorts the packets that a host brings among the layers. */
#include "stack/acknowledgments.h"
#include "stack/addresses.h"
#include "stack/fragments.h"
#include "stack/gateways.h"
#include "stack/hop_header.h"
#include "stack/messages.h"
#include "stack/one_way.h"
#include "stack/receipts.h"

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

/* A protocol with headers may take the way back from a packet, and so must not see this one. */
static void receive_for_group(const hc_layer *layer, hc_time now, const hc_reception *from,
                              const hc_datagram *datagram)
{
    hc_addr sender = find_sender(layer->stack, now, from, datagram->sender);
    if (layer->info->header_room == 0 || !hc_one_way_is_shunned(layer->stack, sender))
        give(layer, now, from, sender, &datagram->packet);
}

/* The host's own unicast protocol is kept from a shunned neighbour's messages too. */
static bool receive_over_multicast(const hc_layer *layer, hc_time now, const hc_reception *from,
                                   const hc_datagram *datagram)
{
    hc_stack *stack = layer->stack;
    if (hc_is_routed_group(datagram->packet.destination)) {
        receive_for_group(layer, now, from, datagram);
        return true;
    }
    hc_addr sender = listen_in(stack, now, from, datagram);
    if (hc_one_way_is_shunned(stack, sender))
        return hc_stack_is_from_neighbour(stack, datagram);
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

/*
 * On a real network, IP's identifications may repeat at once. The source's stack mends that for
 * whole packets, but a standard protocol also carries those of nodes that have no such stack.
 */
static bool has_seen(hc_stack *stack, hc_time now, const hc_packet *packet, bool is_passing)
{
    const hc_layer *unicast = hc_stack_layer(stack, HC_LAYER_UNICAST);
    if (stack->device.is_real && (packet->has_more_fragments || packet->fragment_offset > 0 ||
                                  (unicast && unicast->info->is_standard)))
        return false;
    return hc_duplicates_has_seen(&stack->duplicates, now, packet, is_passing);
}

/* Messages are not numbered with the packets, and a host's own protocol is its own affair. */
static bool is_second_copy(hc_stack *stack, hc_time now, const hc_reception *from,
                           const hc_datagram *datagram)
{
    return from->sender != 0 && hc_stack_layer(stack, HC_LAYER_UNICAST) &&
           !hc_stack_is_message(stack, datagram) && has_seen(stack, now, &datagram->packet, false);
}

/* The destination's IP could not take a hop header off, and would not know a duplicate. */
static bool take_for_here(hc_stack *stack, hc_time now, const hc_reception *from,
                          const hc_datagram *datagram)
{
    hc_addr destination = datagram->packet.destination;
    if (datagram->packet.protocol == HC_HOP_PROTOCOL) {
        if (stack->host->find_way(stack->context, destination) != HC_WAY_HERE)
            return false;
        hc_datagram plain = *datagram;
        unwrap(stack, now, from, &plain);
        if (plain.packet.length < datagram->packet.length) {
            if (!has_seen(stack, now, &plain.packet, false))
                stack->host->deliver(stack->context, &plain.packet);
            return true;
        }
    }
    return hc_addr_equal(destination, stack->address) && is_second_copy(stack, now, from, datagram);
}

static void note_arrival(const hc_layer *unicast, hc_time now, const hc_reception *from,
                         const hc_datagram *datagram)
{
    if (!unicast || !unicast->node->protocol->behaviour->note_arrival)
        return;
    hc_stack *stack = unicast->stack;
    if (!hc_addr_equal(datagram->packet.destination, stack->address) ||
        hc_stack_is_message(stack, datagram))
        return;
    hc_datagram plain = *datagram;
    if (hc_layer_unwraps(unicast))
        hc_datagram_unwrap(&plain);
    hc_node_note_arrival(unicast->node, now, hc_links_owner(&stack->links, from->sender),
                         &plain.packet);
}

bool hc_stack_receive(hc_stack *stack, hc_time now, const hc_reception *from,
                      const hc_datagram *datagram)
{
    const hc_layer *multicast = hc_stack_layer(stack, HC_LAYER_MULTICAST);
    const hc_layer *unicast = hc_stack_layer(stack, HC_LAYER_UNICAST);
    if (!multicast || stack->suspects.count > 0)
        hc_one_way_hear(stack, now, hc_links_hear(&stack->links, now, from));
    if (hc_stack_take_own_message(stack, now, from, datagram))
        return true;
    if (stack->device.is_real && !hc_stack_is_message(stack, datagram))
        hc_receipts_note(stack, now, from->sender, &datagram->packet);
    note_arrival(unicast, now, from, datagram);
    bool is_taken = multicast ? receive_over_multicast(multicast, now, from, datagram)
                              : hc_stack_take_manet(stack, now, from, datagram);
    return is_taken || take_for_here(stack, now, from, datagram) ||
           hc_stack_take_for_own_group(stack, now, from, datagram) ||
           hc_layer_answer_for_former(unicast, now, from, datagram) ||
           hc_stack_take_from_other_subnet(stack, now, from, datagram);
}

/* The host's route to the ad hoc subnet says that all of it is one hop away, and is not used. */
static bool leads_to_wire(hc_stack *stack, hc_addr destination)
{
    return !(hc_stack_layer(stack, HC_LAYER_UNICAST) &&
             hc_is_in_subnet(destination, stack->address, stack->host_bits)) &&
           stack->host->find_way(stack->context, destination) == HC_WAY_WIRE;
}

bool hc_stack_relay(hc_stack *stack, hc_time now, const hc_reception *from,
                    const hc_datagram *datagram)
{
    const hc_layer *layer = hc_stack_layer(stack, HC_LAYER_UNICAST);
    hc_datagram plain = *datagram;
    hc_addr sender = unwrap(stack, now, from, &plain);
    if (leads_to_wire(stack, plain.packet.destination)) {
        if (!is_second_copy(stack, now, from, &plain))
            stack->host->send_by_wire(stack->context, &plain.packet);
        return true;
    }
    /* Over a link whose acknowledgments are weak, a protocol that knows it sends packets again. */
    if (layer && layer->node->needs.measures_links && has_seen(stack, now, &plain.packet, true))
        return true;
    if (layer)
        give(layer, now, from, hc_one_way_is_shunned(stack, sender) ? HC_NO_ADDRESS : sender,
             &plain.packet);
    return layer != NULL;
}

void hc_stack_overhear(hc_stack *stack, hc_time now, const hc_reception *from,
                       const hc_datagram *datagram)
{
    const hc_layer *layer = hc_stack_layer(stack, HC_LAYER_UNICAST);
    if (!layer || hc_is_group(datagram->packet.destination) ||
        hc_stack_is_message(stack, datagram) || hc_datagram_name_own_message(datagram))
        return;
    hc_datagram plain = *datagram;
    hc_addr sender = unwrap(stack, now, from, &plain);
    hc_acknowledgments_overhear(stack, now, sender, &plain.packet);
    hc_one_way_hear(stack, now, sender);
    if (layer->node->needs.overhearing && hc_addr_is_set(sender) &&
        !hc_one_way_is_shunned(stack, sender))
        hc_node_overhear(layer->node, now, sender, &plain.packet);
}

bool hc_stack_send(hc_stack *stack, hc_time now, const hc_datagram *datagram)
{
    bool is_for_group = hc_is_routed_group(datagram->packet.destination);
    if (!is_for_group && hc_gateways_take(stack, now, datagram))
        return true;
    if (!is_for_group && leads_to_wire(stack, datagram->packet.destination)) {
        stack->host->send_by_wire(stack->context, &datagram->packet);
        return true;
    }
    const hc_layer *layer =
        hc_stack_layer(stack, is_for_group ? HC_LAYER_MULTICAST : HC_LAYER_UNICAST);
    if (!layer)
        return false;
    hc_datagram own = *datagram;
    own.packet.is_own = true;
    hc_duplicates_number(&stack->duplicates, now, &own.packet);
    if (is_for_group || layer->info->header_room > 0)
        hc_layer_give_pieces(layer, now, &own, hc_node_originate);
    else
        hc_node_originate(layer->node, now, hc_layer_lend(layer, &own.packet));
    return true;
}
