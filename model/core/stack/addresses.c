/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/addresses.h"

#include "stack/failures.h"
#include "stack/messages.h"

#define FORMER_ADDRESSES 64

static void tell_layers(void *owner, void *entry)
{
    hc_stack *stack = owner;
    hc_addr neighbour = hc_entry_address(entry);
    hc_entry_remove(entry);
    hc_stack_lose(stack, stack->own->now, neighbour, NULL);
}

void hc_addresses_start(hc_stack *stack, uint32_t limit)
{
    static const hc_table_type plain = {.entry_size = sizeof(hc_entry)};
    static const hc_table_type retired = {sizeof(hc_entry), tell_layers, NULL};
    hc_table_init(&stack->former, stack->own, &plain, stack, FORMER_ADDRESSES);
    hc_table_init(&stack->retired, stack->own, &retired, stack, limit);
}

void hc_addresses_stop(hc_stack *stack)
{
    hc_table_clear(&stack->former);
    hc_table_clear(&stack->retired);
}

void hc_stack_take_address(hc_stack *stack, hc_addr address, uint8_t host_bits)
{
    hc_entry *regained = hc_table_find(&stack->former, HC_KEY1(address));
    if (regained)
        hc_entry_remove(regained);
    if (!hc_addr_equal(stack->address, address) && hc_addr_is_set(stack->address)) {
        if (stack->former.count == FORMER_ADDRESSES)
            hc_entry_remove(hc_table_first(&stack->former));
        hc_table_put(&stack->former, HC_KEY1(stack->address), HC_NEVER);
    }
    stack->address = address;
    stack->host_bits = host_bits;
}

/* The layers hear of it when they have dealt with the frame that has shown it. */
void hc_stack_retire(hc_stack *stack, hc_time now, hc_addr neighbour)
{
    stack->own->now = now;
    hc_links_forget(&stack->links, neighbour);
    stack->host->forget(stack->context, neighbour);
    hc_table_put(&stack->retired, HC_KEY1(neighbour), 0);
}

void hc_stack_meet(hc_stack *stack, hc_time now, const hc_reception *from, hc_addr address)
{
    hc_addr former = hc_links_name(&stack->links, now, from, address);
    if (hc_addr_is_set(former))
        hc_stack_retire(stack, now, former);
}

bool hc_layer_answer_for_former(const hc_layer *layer, hc_time now, const hc_reception *from,
                                const hc_datagram *datagram)
{
    if (!layer || datagram->port != layer->info->port)
        return false;
    hc_stack *stack = layer->stack;
    const hc_packet *packet = &datagram->packet;
    if (!hc_table_find(&stack->former, HC_KEY1(packet->destination)) ||
        stack->host->find_way(stack->context, packet->destination) == HC_WAY_HERE)
        return false;
    hc_stack_meet(stack, now, from, packet->source);
    layer->node->now = now;
    if (packet->length > HC_UDP_HEADER_SIZE && hc_is_node_address(packet->source))
        hc_layer_send_message(layer, packet->source, 1, datagram->payload, 0);
    return true;
}
