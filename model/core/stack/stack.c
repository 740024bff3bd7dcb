/* SPDX-License-Identifier: GPL-2.0-only */
/* A stack's life: its layers start and stop, and their deadlines come. */
#include "stack/acknowledgments.h"
#include "stack/addresses.h"
#include "stack/one_way.h"
#include "stack/receipts.h"

#include <string.h>

hc_layer_kind hc_protocol_layer(const hc_protocol *protocol)
{
    if (protocol == hc_gateway_protocol())
        return HC_LAYER_GATEWAYS;
    return protocol->info.unicast ? HC_LAYER_MULTICAST : HC_LAYER_UNICAST;
}

hc_stack *hc_stack_new(const hc_stack_config *config, hc_time now)
{
    const hc_stack_host *host = config->host;
    hc_stack *stack = host->allocate(config->context, sizeof *stack);
    hc_node *own = stack ? host->allocate(config->context, sizeof *own) : NULL;
    if (!own) {
        if (stack)
            host->release(config->context, stack);
        return NULL;
    }
    *stack = (hc_stack){.host = host, .context = config->context, .own = own};
    for (size_t kind = 0; kind < HC_LAYER_COUNT; kind++)
        stack->layers[kind] = (hc_layer){.stack = stack, .kind = (hc_layer_kind)kind};
    memset(own, 0, sizeof *own);
    own->host = &hc_layer_host;
    own->context = &stack->layers[HC_LAYER_UNICAST];
    own->now = now;
    hc_links_init(&stack->links, own, config->link_limit);
    hc_addresses_start(stack, config->link_limit);
    hc_acknowledgments_start(stack, config->link_limit);
    hc_receipts_start(stack, config->link_limit);
    hc_one_way_start(stack, config->link_limit);
    hc_duplicates_init(&stack->duplicates, own);
    return stack;
}

void hc_stack_free(hc_stack *stack)
{
    if (!stack)
        return;
    for (size_t kind = 0; kind < HC_LAYER_COUNT; kind++)
        hc_stack_stop(stack, (hc_layer_kind)kind);
    hc_addresses_stop(stack);
    hc_receipts_stop(stack);
    hc_duplicates_clear(&stack->duplicates);
    hc_links_clear(&stack->links);
    stack->host->release(stack->context, stack->own);
    stack->host->release(stack->context, stack);
}

bool hc_stack_start(hc_stack *stack, hc_time now, const hc_layer_config *config)
{
    hc_layer *layer = &stack->layers[hc_protocol_layer(config->protocol)];
    hc_stack_stop(stack, layer->kind);
    if (layer->kind != HC_LAYER_GATEWAYS) {
        stack->own->context = layer; /* which reports what befalls the stack's own tables */
        stack->device = config->device;
        hc_stack_take_address(stack, config->address, config->host_bits);
    }
    layer->info = &config->protocol->info;
    hc_node_config node = {config->protocol, config->params, config->address, &hc_layer_host,
                           layer};
    layer->node = hc_node_make(&node, now);
    if (!layer->node)
        return false;
    hc_node_start(layer->node);
    if (layer->node->follower && config->device.checks_links)
        hc_node_fail(layer->node, "has its Watchdog on, but this radio overhears too little.");
    hc_node_pin(layer->node, layer->is_pinned);
    if (layer->kind == HC_LAYER_GATEWAYS)
        hc_gateway_set_home(
            layer->node, now,
            (hc_network){hc_subnet_first(config->address, config->host_bits), config->host_bits});
    return true;
}

void hc_stack_stop(hc_stack *stack, hc_layer_kind layer)
{
    hc_node_free(stack->layers[layer].node);
    stack->layers[layer].node = NULL;
    if (layer != HC_LAYER_GATEWAYS) {
        hc_acknowledgments_clear(stack);
        hc_one_way_clear(stack);
    }
}

hc_node *hc_stack_node(const hc_stack *stack, hc_layer_kind layer)
{
    return stack->layers[layer].node;
}

void hc_stack_pin(hc_stack *stack, hc_layer_kind layer, bool is_pinned)
{
    stack->layers[layer].is_pinned = is_pinned;
    if (stack->layers[layer].node)
        hc_node_pin(stack->layers[layer].node, is_pinned);
}

hc_link hc_stack_link(const hc_stack *stack, hc_time now, hc_addr neighbour)
{
    const hc_node *unicast = stack->layers[HC_LAYER_UNICAST].node;
    hc_link link = hc_links_describe(&stack->links, neighbour);
    link.cost = hc_quality_cost(hc_links_quality(&stack->links, neighbour), now,
                                unicast && unicast->needs.measures_links);
    return link;
}

void hc_stack_set_foreign(hc_stack *stack, hc_link_address neighbour, bool is_foreign)
{
    hc_links_set_foreign(&stack->links, neighbour, is_foreign);
}

void hc_stack_visit_links(const hc_stack *stack, hc_time now, hc_link_visitor *visit, void *context)
{
    const hc_links *links = &stack->links;
    for (const hc_entry *each = hc_table_first(&links->by_address); each;
         each = hc_entry_next(each)) {
        hc_link link = hc_stack_link(stack, now, hc_entry_address(each));
        visit(context, &link, hc_links_last_heard(links, link.address),
              hc_links_is_foreign(links, link.address));
    }
}

static hc_time deadline_of(const hc_node *node)
{
    return node ? hc_timers_deadline(&node->timers) : HC_NEVER;
}

hc_time hc_stack_deadline(const hc_stack *stack)
{
    hc_time earliest = deadline_of(stack->own);
    for (const hc_layer *layer = stack->layers; layer < stack->layers + HC_LAYER_COUNT; layer++)
        if (deadline_of(layer->node) < earliest)
            earliest = deadline_of(layer->node);
    return earliest;
}

void hc_stack_advance(hc_stack *stack, hc_time now)
{
    hc_node_advance(stack->own, now);
    for (const hc_layer *layer = stack->layers; layer < stack->layers + HC_LAYER_COUNT; layer++)
        if (deadline_of(layer->node) <= now)
            hc_node_advance(layer->node, now);
}
