/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The On-Demand Multicast Routing Protocol, after Yi, Lee, Su and Gerla, draft-ietf-manet-odmrp-04.
 * "ODMRP 3.1" in this folder is a section of that draft.
 */
#ifndef HC_ODMRP_PROTOCOLS_H
#define HC_ODMRP_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_odmrp;

#endif
