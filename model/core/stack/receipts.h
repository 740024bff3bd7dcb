/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * On a real network a link may answer echo requests, and yet lose packets. So a request also lists
 * the tags of the last packets, and the reply keeps those whose packets have not arrived.
 */
#ifndef HC_STACK_RECEIPTS_H
#define HC_STACK_RECEIPTS_H

#include "stack/echoes.h"

void hc_receipts_start(hc_stack *stack, uint32_t limit);
void hc_receipts_stop(hc_stack *stack);

/* It is the same on each hop. 0 for a group's packet, which has none. */
uint16_t hc_receipt_tag(const hc_packet *packet);
/* The packet has come from the air. */
void hc_receipts_note(hc_stack *stack, hc_time now, hc_link_address sender,
                      const hc_packet *packet);
/* Takes the tags of those that have come from this neighbour out of the request. */
void hc_receipts_keep_missing(hc_stack *stack, hc_link_address sender, hc_echo *request);
bool hc_echo_has_tag(const hc_echo *echo, uint16_t tag);

#endif
