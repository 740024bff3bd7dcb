/* SPDX-License-Identifier: GPL-2.0-only */
/* Chiang and Gerla, "Routing and Multicast in Multihop, Mobile Wireless Networks", section II. */
#ifndef HC_TOKEN_PROTOCOLS_H
#define HC_TOKEN_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_token_mac;

#endif
