/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_BEMRP_PROTOCOLS_H
#define HC_BEMRP_PROTOCOLS_H

/*
 * The Bandwidth Efficient Multicast Routing Protocol, as section 2.3 of the NVSP paper describes
 * it. The manual gives the layouts of its messages.
 */
#include "base/protocol.h"

extern const hc_protocol hc_bemrp;

#endif
