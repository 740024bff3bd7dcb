/* SPDX-License-Identifier: GPL-2.0-only */
/* Chiang and Gerla, "Routing and Multicast in Multihop, Mobile Wireless Networks", section V. */
#ifndef HC_CBT_PROTOCOLS_H
#define HC_CBT_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_cbt_protocol;

#endif
