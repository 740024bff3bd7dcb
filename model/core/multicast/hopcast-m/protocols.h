/* SPDX-License-Identifier: GPL-2.0-only */
/* hopcast-m: a thin tree that its own packets keep up, and that mends from what neighbours hold. */
#ifndef HC_HOPCAST_M_PROTOCOLS_H
#define HC_HOPCAST_M_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_hopcast_m;

#endif
