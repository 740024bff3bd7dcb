/* SPDX-License-Identifier: GPL-2.0-only */
/* Who hears of a failed link, and who owns the frame that has failed. */
#ifndef HC_STACK_FAILURES_H
#define HC_STACK_FAILURES_H

#include "stack/state.h"

/* Tells all layers. The datagram, as it went on the air, may be NULL. */
void hc_stack_lose(hc_stack *stack, hc_time now, hc_addr neighbour, const hc_datagram *datagram);

#endif
