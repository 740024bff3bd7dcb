/* SPDX-License-Identifier: GPL-2.0-only */
/* The distributed coordination function of IEEE 802.11, clause 10.3. */
#ifndef HC_DCF_PROTOCOLS_H
#define HC_DCF_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_dcf_mac;

#endif
