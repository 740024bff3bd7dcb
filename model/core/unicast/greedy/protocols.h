/* SPDX-License-Identifier: GPL-2.0-only */
/* Greedy forwarding, whose choice of the next hop a policy can replace. */
#ifndef HC_GREEDY_PROTOCOLS_H
#define HC_GREEDY_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_greedy;

#endif
