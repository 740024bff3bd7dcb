/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Adaptive Demand-Driven Multicast Routing, after Jetcheva and Johnson, draft-ietf-manet-admr-00.
 * "ADMR 4.3" in this folder is a section of that draft.
 */
#ifndef HC_ADMR_PROTOCOLS_H
#define HC_ADMR_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_admr_protocol;

#endif
