/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * On-demand unicast routing by flooded discovery, after Meghanathan, Thomas and Addison, "The
 * Beaconless Node Velocity-based Stable Path Routing Protocol for Unicasting and Multicasting in
 * Mobile Ad hoc Networks". "NVSP 3.2" in this folder is a section of that paper.
 */
#ifndef HC_DISCOVERY_PROTOCOLS_H
#define HC_DISCOVERY_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_nvsp;
extern const hc_protocol hc_nvsp_slow_first;
extern const hc_protocol hc_forp;
extern const hc_protocol hc_minhop;

#endif
