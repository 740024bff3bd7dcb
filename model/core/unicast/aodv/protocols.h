/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AODV with link-layer feedback, after Perkins, Belding-Royer and Das, "Ad hoc On-Demand Distance
 * Vector (AODV) Routing", RFC 3561. A number in brackets in this folder is a section of it.
 */
#ifndef HC_AODV_PROTOCOLS_H
#define HC_AODV_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_aodv_ll;

#endif
