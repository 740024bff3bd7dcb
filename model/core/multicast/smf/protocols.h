/* SPDX-License-Identifier: GPL-2.0-only */
/* Simplified Multicast Forwarding (Macker, RFC 6621), with each of five relay sets. */
#ifndef HC_SMF_PROTOCOLS_H
#define HC_SMF_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_smf_cf;
extern const hc_protocol hc_smf_smpr;
extern const hc_protocol hc_smf_nsmpr;
extern const hc_protocol hc_smf_ecds;
extern const hc_protocol hc_smf_mprcds;

#endif
