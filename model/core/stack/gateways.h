/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Carries packets between a node and a gateway, and between two gateways. They go in a tunnel, so
 * that the unicast protocol sees ad hoc addresses only.
 */
#ifndef HC_STACK_GATEWAYS_H
#define HC_STACK_GATEWAYS_H

#include "stack/state.h"

/* Is offered each unicast packet that did not come over the air. True if it takes it. */
bool hc_gateways_take(hc_stack *stack, hc_time now, const hc_datagram *datagram);
/* A packet that has come through the tunnel. */
void hc_gateways_receive(hc_stack *stack, const hc_packet *packet);

#endif
