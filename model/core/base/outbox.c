/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/outbox.h"

#include <string.h>

typedef struct transmission {
    hc_entry entry;
    hc_addr to;
    hc_writer message;
} transmission;

static void transmit(void *owner, void *entry)
{
    transmission *due = entry;
    hc_node_send(owner, due->to, &due->message);
    hc_entry_remove(due);
}

static void discard(void *owner, void *entry)
{
    hc_node_release(owner, ((transmission *)entry)->message.bytes);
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
