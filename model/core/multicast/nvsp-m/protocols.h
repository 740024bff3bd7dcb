/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_NVSP_M_PROTOCOLS_H
#define HC_NVSP_M_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_nvsp_m_protocol;

#endif
