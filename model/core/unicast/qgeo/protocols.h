/* SPDX-License-Identifier: GPL-2.0-only */
/* QGeo (Jung, Yim and Ko, 2017): forwarding by position, with values that nodes learn. */
#ifndef HC_QGEO_PROTOCOLS_H
#define HC_QGEO_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_qgeo;

#endif
