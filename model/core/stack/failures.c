/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/failures.h"

#include "stack/datagram.h"
#include "stack/echoes.h"
#include "stack/hop_header.h"
#include "stack/messages.h"
#include "stack/one_way.h"

/* A radio does not say how often it has tried in vain. This is 802.11's limit. */
#define TRIES_OF_A_FAILURE 7

static bool is_data_of(const hc_layer *layer, const hc_datagram *datagram)
{
    hc_addr destination = datagram->packet.destination;
    return !hc_stack_is_message(layer->stack, datagram) &&
           (layer->kind == HC_LAYER_MULTICAST ? hc_is_routed_group(destination)
                                              : !hc_is_group(destination));
}

/* Undoes what the stack has done to a layer's packet or message. NULL if it is no layer's. */
static hc_sent_frame *recognise(hc_sent_frame *frame, const hc_stack *stack,
                                const hc_datagram *datagram)
{
    for (const hc_layer *layer = stack->layers; layer->kind != HC_LAYER_GATEWAYS; layer++) {
        if (!datagram || !layer->node)
            continue;
        if (is_data_of(layer, datagram)) {
            hc_datagram plain = *datagram;
            if (hc_layer_unwraps(layer))
                hc_datagram_unwrap(&plain);
            hc_datagram_digest(&plain);
            *frame = (hc_sent_frame){.owner = layer->kind, true, plain.packet};
            return frame;
        }
        if (datagram->port == layer->info->port) {
            hc_udp message = hc_datagram_udp(datagram);
            *frame = (hc_sent_frame){layer->kind, .bytes = message.bytes, message.length};
            return frame;
        }
    }
    return NULL;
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
static void tell(const hc_layer *layer, hc_time now, hc_addr neighbour, const hc_sent_frame *frame)
{
    tell_host(layer, neighbour);
    if (!frame || frame->owner != layer->kind) {
        hc_node_control_failed(layer->node, now, neighbour, NULL, 0);
    } else if (frame->is_packet) {
        hc_packet packet = frame->packet;
        packet.is_own = true;
        hc_node_data_failed(layer->node, now, neighbour, hc_layer_lend(layer, &packet));
    } else {
        hc_node_control_failed(layer->node, now, neighbour, frame->bytes, frame->length);
    }
}

static void tell_layers(hc_stack *stack, hc_time now, hc_addr neighbour, const hc_sent_frame *frame)
{
    for (const hc_layer *layer = stack->layers; layer->kind != HC_LAYER_GATEWAYS; layer++)
        if (layer->node)
            tell(layer, now, neighbour, frame);
}

void hc_stack_lose(hc_stack *stack, hc_time now, hc_addr neighbour, const hc_sent_frame *frame)
{
    hc_link_quality *quality = hc_links_quality(&stack->links, neighbour);
    if (quality)
        hc_quality_break(quality, now);
    tell_layers(stack, now, neighbour, frame);
}

static void note_tries(hc_stack *stack, hc_time now, hc_addr neighbour, uint32_t tries,
                       bool has_arrived)
{
    hc_link_quality *quality = hc_links_quality(&stack->links, neighbour);
    if (quality && hc_stack_is_running(stack))
        hc_quality_note_frame(quality, now, tries, has_arrived, hc_node_has_backlog(stack->own));
}

bool hc_stack_heeds_failures(const hc_stack *stack)
{
    const hc_node *unicast = stack->layers[HC_LAYER_UNICAST].node;
    return stack->layers[HC_LAYER_MULTICAST].node || (unicast && !unicast->needs.no_link_feedback);
}

/* The frames in the queue are mostly the unicast protocol's, so its verdict counts. */
static bool is_given_up(hc_stack *stack, hc_time now, hc_addr neighbour, const hc_sent_frame *frame)
{
    hc_node *unicast = stack->layers[HC_LAYER_UNICAST].node;
    if (unicast)
        unicast->has_excused = false;
    note_tries(stack, now, neighbour, TRIES_OF_A_FAILURE, false);
    tell_layers(stack, now, neighbour, frame);
    return unicast && !unicast->has_excused && !unicast->needs.no_link_feedback;
}

void hc_stack_miss(hc_stack *stack, hc_time now, hc_addr neighbour, const hc_sent_frame *frame)
{
    is_given_up(stack, now, neighbour, frame);
}

void hc_stack_note_receipt(hc_stack *stack, hc_time now, hc_addr neighbour)
{
    note_tries(stack, now, neighbour, 0, true);
}

bool hc_stack_frame_failed(hc_stack *stack, hc_time now, hc_link_address receiver,
                           const hc_datagram *datagram)
{
    hc_addr neighbour = hc_links_owner(&stack->links, receiver);
    hc_sent_frame storage;
    hc_echo echo;
    bool is_echo = datagram && hc_echo_read(&echo, datagram);
    const hc_sent_frame *frame = is_echo ? NULL : recognise(&storage, stack, datagram);
    if (hc_addr_is_none(neighbour)) {
        /* One that the layer below has named may never have been heard. Its message says who. */
        if (datagram && frame && !frame->is_packet)
            tell(&stack->layers[frame->owner], now, datagram->packet.destination, frame);
        return false;
    }
    if (hc_stack_heeds_failures(stack) && !(is_echo && echo.is_reply))
        hc_one_way_note_failure(stack, now, neighbour);
    return !is_echo && is_given_up(stack, now, neighbour, frame);
}

void hc_stack_frame_recalled(hc_stack *stack, hc_time now, hc_link_address receiver,
                             const hc_datagram *datagram)
{
    hc_addr neighbour = hc_links_owner(&stack->links, receiver);
    hc_sent_frame frame;
    hc_echo echo;
    if (hc_echo_read(&echo, datagram)) {
        if (!echo.is_reply && hc_addr_is_set(neighbour))
            hc_one_way_note_failure(stack, now, neighbour);
    } else if (recognise(&frame, stack, datagram)) {
        frame.packet.is_untried = true;
        tell(&stack->layers[frame.owner], now, neighbour, &frame);
    }
}

void hc_stack_frame_acknowledged(hc_stack *stack, hc_time now, hc_link_address receiver,
                                 uint32_t tries)
{
    hc_addr neighbour = hc_links_owner(&stack->links, receiver);
    hc_one_way_acquit(stack, now, neighbour);
    note_tries(stack, now, neighbour, tries, true);
}
