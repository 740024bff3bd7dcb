/* SPDX-License-Identifier: GPL-2.0-only */
/* A stack and its layers. */
#ifndef HC_STACK_STATE_H
#define HC_STACK_STATE_H

#include "stack/duplicates.h"
#include "stack/links.h"

/* One protocol of a stack. It is the context of its node's host functions. */
typedef struct hc_layer {
    hc_stack *stack;
    hc_layer_kind kind;
    const hc_protocol_info *info;
    hc_node *node; /* NULL unless it runs */
    bool is_pinned;
} hc_layer;

struct hc_stack {
    const hc_stack_host *host;
    void *context;
    hc_addr address; /* with which the unicast or the multicast layer has last started */
    uint8_t host_bits;
    hc_device device;
    hc_layer layers[HC_LAYER_COUNT];
    hc_reception at_hand; /* of the packet that a layer is being given; otherwise 0 */
    hc_node *own;      /* runs no protocol, but has the time, timers and memory of these tables */
    hc_table retired;  /* neighbours' addresses, of whose end the layers are about to hear */
    hc_table former;   /* the addresses that this node has given up */
    hc_table watched;  /* neighbours whose acknowledgments it awaits */
    hc_table receipts; /* the last packets from each neighbour, on a real network */
    hc_table suspects; /* neighbours that may not hear */
    hc_time bad_air_until; /* since a link has failed, and then worked after all */
    hc_duplicates duplicates;
    hc_links links;
};

/* What a stack is to the node of each layer. */
extern const hc_host hc_layer_host;

/* NULL unless it runs. */
static inline hc_layer *hc_stack_layer(hc_stack *stack, hc_layer_kind kind)
{
    return stack->layers[kind].node ? &stack->layers[kind] : NULL;
}

/* Whether it has the ad hoc interface. */
static inline bool hc_stack_is_running(const hc_stack *stack)
{
    return stack->layers[HC_LAYER_UNICAST].node || stack->layers[HC_LAYER_MULTICAST].node;
}

/* Makes a handle that the layer's node must end. */
static inline const hc_packet *hc_layer_lend(const hc_layer *layer, const hc_packet *packet)
{
    layer->stack->host->retain(packet->handle);
    return packet;
}

/* The ad hoc subnet's broadcast address, or HC_BROADCAST without a subnet. */
static inline hc_addr hc_stack_subnet_broadcast(const hc_stack *stack)
{
    return stack->host_bits > 0 ? hc_subnet_last(stack->address, stack->host_bits) : HC_BROADCAST;
}

#endif
