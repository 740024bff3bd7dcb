/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/outbox.h"

#include <string.h>

typedef struct transmission {
    hc_entry entry;
    hc_addr to;
    hc_writer message;
    bool holds_packet; /* instead of a message */
    hc_packet packet;
} transmission;

static void transmit(void *owner, void *entry)
{
    transmission *due = entry;
    if (due->holds_packet)
        hc_node_relay(owner, &due->packet, due->to);
    else
        hc_node_send(owner, due->to, &due->message);
    due->holds_packet = false;
    hc_entry_remove(due);
}

static void discard(void *owner, void *entry)
{
    transmission *unsent = entry;
    if (unsent->holds_packet)
        hc_node_drop(owner, &unsent->packet, HC_DROP_INTERFACE_DOWN);
    hc_node_release(owner, unsent->message.bytes);
}

void hc_outbox_init(hc_outbox *outbox, hc_node *node, uint32_t limit)
{
    static const hc_table_type type = {sizeof(transmission), transmit, discard};
    hc_table_init(&outbox->waiting, node, &type, node, limit);
    outbox->next_ticket = 0;
}

void hc_outbox_clear(hc_outbox *outbox)
{
    hc_table_clear(&outbox->waiting);
}

void hc_outbox_send(hc_outbox *outbox, hc_time delay, hc_addr to, const hc_writer *message)
{
    transmission *later = hc_table_put(&outbox->waiting, HC_KEY1(outbox->next_ticket++), delay);
    if (!later)
        return;
    later->to = to;
    later->message = *message;
    later->message.bytes = hc_node_allocate(outbox->waiting.node, message->length);
    if (later->message.bytes)
        memcpy(later->message.bytes, message->bytes, message->length);
    else
        hc_entry_remove(later);
}

void hc_outbox_relay(hc_outbox *outbox, hc_time delay, hc_addr next_hop, const hc_packet *packet)
{
    transmission *later = hc_table_put(&outbox->waiting, HC_KEY1(outbox->next_ticket++), delay);
    if (!later) {
        hc_node_drop(outbox->waiting.node, packet, HC_DROP_BUFFER_FULL);
        return;
    }
    later->to = next_hop;
    later->holds_packet = true;
    later->packet = *packet;
}

static bool is_same_datagram(const hc_packet *a, const hc_packet *b)
{
    return hc_addr_equal(a->source, b->source) && hc_addr_equal(a->destination, b->destination) &&
           a->protocol == b->protocol && a->identification == b->identification;
}

void hc_outbox_reschedule_fragments(hc_outbox *outbox, hc_time delay, const hc_packet *packet)
{
    for (transmission *t = hc_table_first(&outbox->waiting); t; t = hc_entry_next(t))
        if (t->holds_packet && is_same_datagram(&t->packet, packet))
            hc_entry_renew(t, delay);
}
