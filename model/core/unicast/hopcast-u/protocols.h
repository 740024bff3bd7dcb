/* SPDX-License-Identifier: GPL-2.0-only */
/* hopcast-u: routes that shorten and mend by what the nodes beside them overhear. */
#ifndef HC_HOPCAST_U_PROTOCOLS_H
#define HC_HOPCAST_U_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_hopcast_u;

#endif
