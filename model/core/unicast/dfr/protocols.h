/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Lee, Chen, Zhou, Gerla and Caruso, "'Direction' forwarding for highly mobile, large scale ad hoc
 * networks".
 */
#ifndef HC_DFR_PROTOCOLS_H
#define HC_DFR_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_dfr;

#endif
