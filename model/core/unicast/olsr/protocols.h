/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * OLSR with link-layer notification, after Clausen and Jacquet, "Optimized Link State Routing
 * Protocol (OLSR)", RFC 3626. A number in brackets in this folder is a section of it.
 */
#ifndef HC_OLSR_PROTOCOLS_H
#define HC_OLSR_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_olsr_ll, hc_olsr_etx;

#endif
