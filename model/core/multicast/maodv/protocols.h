/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_MAODV_PROTOCOLS_H
#define HC_MAODV_PROTOCOLS_H

/*
 * Multicast AODV, after Royer and Perkins, draft-ietf-manet-maodv-00. "9.6" in this folder is a
 * section of that draft.
 */
#include "base/protocol.h"

extern const hc_protocol hc_maodv_protocol;

#endif
