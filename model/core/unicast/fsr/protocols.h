/* SPDX-License-Identifier: GPL-2.0-only */
/* Fisheye state routing, after draft-ietf-manet-fsr-03. */
#ifndef HC_FSR_PROTOCOLS_H
#define HC_FSR_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_fsr_protocol;

#endif
