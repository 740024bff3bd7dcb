/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Addresses that change. A node that takes a new one still acknowledges frames for the old, so no
 * frame would ever fail, and the stack must notice it by itself.
 */
#ifndef HC_STACK_ADDRESSES_H
#define HC_STACK_ADDRESSES_H

#include "stack/state.h"

void hc_addresses_start(hc_stack *stack, uint32_t limit);
void hc_addresses_stop(hc_stack *stack);

/* This node has the address from now on. */
void hc_stack_take_address(hc_stack *stack, hc_addr address, uint8_t host_bits);
/* A frame's sender has this address. If it had another, the link to that one has failed. */
void hc_stack_meet(hc_stack *stack, hc_time now, const hc_reception *from, hc_addr address);
/*
 * Takes a layer's message for an address that this node has given up, and answers with an empty one
 * from its present address. False for any other datagram, and for a layer of NULL.
 */
bool hc_layer_answer_for_former(const hc_layer *layer, hc_time now, const hc_reception *from,
                                const hc_datagram *datagram);

#endif
