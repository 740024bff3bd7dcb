/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * On a device that reports no failed frames, the stack finds broken links itself. It keeps what it
 * has sent to a neighbour until it overhears the neighbour pass one of the packets on, or until the
 * neighbour answers an echo request. Either vouches for all that was sent before. If neither comes,
 * the frames have failed. A neighbour that runs other software on a real network is not watched.
 */
#ifndef HC_STACK_ACKNOWLEDGMENTS_H
#define HC_STACK_ACKNOWLEDGMENTS_H

#include "stack/echoes.h"
#include "stack/failures.h"

void hc_acknowledgments_start(hc_stack *stack, uint32_t limit);
/* Forgets all frames. */
void hc_acknowledgments_clear(hc_stack *stack);

/* The frame has been sent. This does nothing on a device that reports failures. */
void hc_acknowledgments_await(hc_stack *stack, hc_time now, hc_addr neighbour,
                              const hc_sent_frame *frame);
/* Asks the neighbour now, on any device. Its silence is a failure that no layer hears of. */
void hc_acknowledgments_ask(hc_stack *stack, hc_time now, hc_addr neighbour);
void hc_acknowledgments_take_reply(hc_stack *stack, hc_time now, hc_addr neighbour, hc_echo reply);
/* The neighbour has been heard to send this packet. */
void hc_acknowledgments_overhear(hc_stack *stack, hc_time now, hc_addr neighbour,
                                 const hc_packet *packet);

#endif
