/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_BEMRP_PROTOCOLS_H
#define HC_BEMRP_PROTOCOLS_H

/*
 * The Bandwidth Efficient Multicast Routing Protocol, as section 2.3 of the NVSP paper describes
 * it. The manual gives the layouts of its messages.
 */
#include "base/protocol.h"

/* A Join is the discovery engine's request. */
#define HC_BEMRP_REPLY 6
#define HC_BEMRP_RESERVE 7
#define HC_BEMRP_DISTANCE 8

extern const hc_protocol hc_bemrp;

#endif
