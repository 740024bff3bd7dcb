/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A neighbour that is heard but does not hear draws every route to itself, and none of them works.
 * The stack finds such a neighbour and shuns it: the layers no longer see its messages.
 *
 * This sends nothing until two frames in a row have failed, and the neighbour has been heard since
 * the first. Then echo requests decide. A strong sender has many such links, and a search would
 * try them one at a time. So the node warns the others, which check their own link to it.
 */
#ifndef HC_STACK_ONE_WAY_H
#define HC_STACK_ONE_WAY_H

#include "stack/state.h"

void hc_one_way_start(hc_stack *stack, uint32_t limit);
void hc_one_way_clear(hc_stack *stack);

/* A frame for this neighbour has failed. */
void hc_one_way_note_failure(hc_stack *stack, hc_time now, hc_addr neighbour);
/* The neighbour has shown that it hears this node. */
void hc_one_way_acquit(hc_stack *stack, hc_time now, hc_addr neighbour);
/* Checks the link to a neighbour; for the node's own address, has all neighbours check theirs. */
void hc_one_way_doubt(hc_stack *stack, hc_time now, hc_addr address);
/* Takes another node's warning. False for any other datagram. */
bool hc_one_way_take_warning(hc_stack *stack, hc_time now, const hc_datagram *datagram);

/* A frame has come from this neighbour, which may be HC_NO_ADDRESS. */
void hc_one_way_hear(hc_stack *stack, hc_time now, hc_addr neighbour);
bool hc_one_way_is_shunned(const hc_stack *stack, hc_addr neighbour);

#endif
