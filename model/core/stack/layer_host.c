/* SPDX-License-Identifier: GPL-2.0-only */
/* The stack as the host of each layer's node. A layer asks the one below it, or else the host. */
#include "stack/acknowledgments.h"
#include "stack/fragments.h"
#include "stack/messages.h"
#include "stack/one_way.h"
#include "stack/tunnels.h"

static hc_stack *stack_of(void *context)
{
    return ((hc_layer *)context)->stack;
}

static hc_time now_of(const hc_layer *layer)
{
    return layer->node->now;
}

static void send_control(void *context, hc_addr to, const uint8_t *bytes, size_t length)
{
    const hc_layer *layer = context;
    hc_layer_send_message(layer, to, layer->node->sent_ttl, bytes, length);
}

static void fail(void *context, const char *mistake)
{
    const hc_layer *layer = context;
    if (layer->stack->host->fail)
        layer->stack->host->fail(layer->stack->context, layer->info->name, mistake);
}

static void drop(void *context, const hc_packet *packet, hc_drop_reason reason)
{
    const hc_layer *layer = context;
    const hc_stack *stack = layer->stack;
    if (reason != HC_DROP_NOT_NEEDED)
        stack->host->drop(stack->context, layer->kind, packet, reason);
    stack->host->discard(packet->handle);
}

static void forward(void *context, const hc_packet *packet, hc_addr next_hop)
{
    const hc_layer *layer = context;
    hc_stack *stack = layer->stack;
    /* What is only relayed may have the header of another protocol. */
    if (packet->header_length > (packet->is_own ? layer->info->header_room : HC_MAX_HEADER)) {
        fail(context, "gives a packet a header that is longer than its .info.header_room.");
        drop(context, packet, HC_DROP_NO_ROUTE);
        return;
    }
    hc_hop to = layer->kind == HC_LAYER_MULTICAST && hc_is_broadcast(next_hop)
                    ? (hc_hop){.address = packet->destination}
                    : hc_links_hop(&stack->links, next_hop);
    hc_layer_send_packet(layer, packet, to);
    if (stack->device.is_silent)
        hc_acknowledgments_await(stack, now_of(layer), next_hop,
                                 &(hc_sent_frame){.owner = layer->kind, true, *packet});
    stack->host->discard(packet->handle);
}

static void deliver(void *context, const hc_packet *packet)
{
    const hc_stack *stack = stack_of(context);
    stack->host->deliver(stack->context, packet);
    stack->host->discard(packet->handle);
}

static void *copy(void *context, const hc_packet *packet)
{
    return hc_layer_lend(context, packet)->handle;
}

static void send_routed(void *context, hc_addr to, const uint8_t *bytes, size_t length)
{
    hc_layer_send_routed(context, to, bytes, length);
}

static void tunnel(void *context, const hc_packet *packet, hc_addr to)
{
    bool is_sent = hc_tunnel_send_to_member(stack_of(context), packet, to);
    drop(context, packet, is_sent ? HC_DROP_NOT_NEEDED : HC_DROP_NO_ROUTE);
}

/* The node of the layer below this one, or NULL. */
static hc_node *below(const hc_layer *layer)
{
    return layer->kind == HC_LAYER_UNICAST ? NULL : layer->stack->layers[HC_LAYER_UNICAST].node;
}

static hc_addr next_hop_below(void *context, hc_addr destination)
{
    const hc_stack *stack = stack_of(context);
    if (below(context))
        return hc_node_next_hop(below(context), now_of(context), destination);
    return stack->host->unicast.next_hop
               ? stack->host->unicast.next_hop(stack->context, destination)
               : HC_NO_ADDRESS;
}

typedef struct route_filter {
    hc_addr source;
    hc_route_visitor *visit;
    void *visitor;
} route_filter;

static void visit_own_route(void *context, const hc_route *route)
{
    const route_filter *filter = context;
    if (hc_addr_is_none(route->source) || hc_addr_equal(route->source, filter->source))
        filter->visit(filter->visitor, route);
}

static void visit_routes_below(void *context, hc_route_visitor *visit, void *visitor)
{
    const hc_stack *stack = stack_of(context);
    route_filter filter = {stack->address, visit, visitor};
    if (below(context))
        hc_node_visit_routes(below(context), visit_own_route, &filter);
    else if (stack->host->unicast.visit_routes)
        stack->host->unicast.visit_routes(stack->context, visit_own_route, &filter);
}

static bool visit_neighbours_below(void *context, bool with_links, hc_neighbour_visitor *visit,
                                   void *visitor)
{
    const hc_stack *stack = stack_of(context);
    hc_node *unicast = below(context);
    if (!unicast)
        return stack->host->unicast.visit_neighbours &&
               stack->host->unicast.visit_neighbours(stack->context, with_links, visit, visitor);
    hc_node_visit_neighbours(unicast, now_of(context), with_links, visit, visitor);
    return hc_protocol_senses_neighbours(unicast->protocol);
}

/* A radio knows its neighbours by other addresses, so only the node's own role can be passed up. */
static hc_standing standing_below(void *context, hc_addr node)
{
    const hc_layer *layer = context;
    const hc_stack *stack = layer->stack;
    if (below(layer))
        return hc_node_standing(below(layer), node);
    if (layer->kind == HC_LAYER_UNICAST && hc_addr_equal(node, stack->address) && stack->host->role)
        return (hc_standing){.role = stack->host->role(stack->context)};
    return (hc_standing){0};
}

static void pin_below(void *context, bool is_pinned)
{
    const hc_layer *layer = context;
    hc_stack *stack = layer->stack;
    if (stack->host->pin)
        stack->host->pin(stack->context, is_pinned);
    if (layer->kind == HC_LAYER_MULTICAST)
        hc_stack_pin(stack, HC_LAYER_UNICAST, is_pinned);
}

static hc_link link_to(void *context, hc_addr neighbour)
{
    const hc_stack *stack = stack_of(context);
    return hc_addr_is_none(neighbour) ? hc_link_of(neighbour, stack->at_hand)
                                      : hc_stack_link(stack, now_of(context), neighbour);
}

static hc_link_quality *quality(void *context, hc_addr neighbour)
{
    return hc_links_quality(&stack_of(context)->links, neighbour);
}

static void doubt(void *context, hc_addr address)
{
    hc_one_way_doubt(stack_of(context), now_of(context), address);
}

static bool hides_unicasts(void *context)
{
    return stack_of(context)->device.hides_unicasts;
}

static uint32_t random_bits(void *context)
{
    const hc_layer *layer = context;
    return layer->stack->host->random(layer->stack->context, layer->kind);
}

static void report(void *context, hc_event event, hc_addr subject)
{
    const hc_layer *layer = context;
    layer->stack->host->report(layer->stack->context, layer->kind, event, subject);
}

static void *allocate(void *context, size_t size)
{
    const hc_stack *stack = stack_of(context);
    return stack->host->allocate(stack->context, size);
}

static void release(void *context, void *memory)
{
    const hc_stack *stack = stack_of(context);
    stack->host->release(stack->context, memory);
}

static hc_motion motion(void *context)
{
    const hc_stack *stack = stack_of(context);
    return stack->host->motion(stack->context);
}

static bool locate(void *context, hc_addr node, hc_vector *position)
{
    const hc_stack *stack = stack_of(context);
    return stack->host->locate && stack->host->locate(stack->context, node, position);
}

static uint32_t queue_length(void *context)
{
    const hc_stack *stack = stack_of(context);
    return stack->host->queue_length ? stack->host->queue_length(stack->context) : 0;
}

static double energy_left(void *context)
{
    const hc_stack *stack = stack_of(context);
    return stack->host->energy_left ? stack->host->energy_left(stack->context) : 1;
}

static bool accepts_route(void *context, hc_addr destination, uint8_t host_bits)
{
    const hc_stack *stack = stack_of(context);
    return !stack->host->accepts_route ||
           stack->host->accepts_route(stack->context, destination, host_bits);
}

static uint64_t interface_id(void *context)
{
    const hc_stack *stack = stack_of(context);
    return stack->host->interface_id ? stack->host->interface_id(stack->context) : 0;
}

const hc_host hc_layer_host = {
    .send_control = send_control,
    .forward = forward,
    .deliver = deliver,
    .drop = drop,
    .motion = motion,
    .random = random_bits,
    .allocate = allocate,
    .release = release,
    .report = report,
    .copy = copy,
    .underlay = {send_routed, tunnel, next_hop_below, visit_routes_below, visit_neighbours_below},
    .standing = standing_below,
    .pin = pin_below,
    .locate = locate,
    .queue_length = queue_length,
    .energy_left = energy_left,
    .link = link_to,
    .fail = fail,
    .quality = quality,
    .doubt = doubt,
    .hides_unicasts = hides_unicasts,
    .accepts_route = accepts_route,
    .interface_id = interface_id,
};
