/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * SSMF, after Boppana, "A Scalable Simplified Multicast Forwarding for Mobile Ad-Hoc Networks".
 * "SSMF 3.2.3" in this folder is a section of that thesis.
 */
#ifndef HC_SSMF_PROTOCOLS_H
#define HC_SSMF_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_ssmf;
extern const hc_protocol hc_ssmf_simple;
extern const hc_protocol hc_ssmf_measured;

#endif
