/* SPDX-License-Identifier: GPL-2.0-only */
/* Chiang and Gerla, "Routing and Multicast in Multihop, Mobile Wireless Networks", section III. */
#ifndef HC_CGSR_PROTOCOLS_H
#define HC_CGSR_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_flat_dsdv;
extern const hc_protocol hc_dscr;
extern const hc_protocol hc_cgsr_protocol;

#endif
