/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Ad hoc source-specific multicast, after Pandey and Zappala, "Scalable Multicast Routing for Ad
 * Hoc Networks". "ASSM III.A" in this folder is a section of that paper.
 */
#ifndef HC_ASSM_PROTOCOLS_H
#define HC_ASSM_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_assm_periodic;
extern const hc_protocol hc_assm_triggered;

#endif
