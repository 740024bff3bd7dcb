/* SPDX-License-Identifier: GPL-2.0-only */
/* Transmissions that wait out a delay, so that neighbours do not all rebroadcast at once. */
#ifndef HC_BASE_OUTBOX_H
#define HC_BASE_OUTBOX_H

#include "base/table.h"

typedef struct hc_outbox {
    hc_table waiting;
    uint32_t next_ticket;
} hc_outbox;

void hc_outbox_init(hc_outbox *outbox, hc_node *node, uint32_t limit);
void hc_outbox_clear(hc_outbox *outbox);
/* Sends a copy of the message after the delay. It is lost if there is no room for it. */
void hc_outbox_send(hc_outbox *outbox, hc_time delay, hc_addr to, const hc_writer *message);
/* Takes over the handle, and relays the packet after the delay. */
void hc_outbox_relay(hc_outbox *outbox, hc_time delay, hc_addr next_hop, const hc_packet *packet);
/* Gives the waiting fragments of this packet's datagram a new delay. They keep their order. */
void hc_outbox_reschedule_fragments(hc_outbox *outbox, hc_time delay, const hc_packet *packet);

#endif
