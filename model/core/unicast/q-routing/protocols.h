/* SPDX-License-Identifier: GPL-2.0-only */
/* Q-routing (Boyan and Littman, 1994): nodes learn how long each way takes. */
#ifndef HC_Q_ROUTING_PROTOCOLS_H
#define HC_Q_ROUTING_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_q_routing;

#endif
