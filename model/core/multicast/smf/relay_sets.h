/* SPDX-License-Identifier: GPL-2.0-only */
/* The ways in which a node decides whether it relays (RFC 6621, section 7 and the appendices). */
#ifndef HC_SMF_RELAY_SETS_H
#define HC_SMF_RELAY_SETS_H

#include "mechanisms/nhdp/neighbourhood.h"

typedef enum hc_verdict {
    HC_RELAY,
    HC_DECLINE, /* this copy, and those that follow */
    HC_IGNORE   /* as if this copy had not come */
} hc_verdict;

typedef struct hc_relay_set {
    hc_smf_type type; /* HC_SMF_TYPE_CF senses no neighbours, and always relays */
    bool needs_links;
    /* The others have one of these two: by the copy's previous hop, or alike for all copies. */
    hc_verdict (*judge)(const hc_neighbourhood *hood, hc_addr from);
    bool (*is_relay)(const hc_neighbourhood *hood);
} hc_relay_set;

extern const hc_relay_set hc_classical_flooding;
extern const hc_relay_set hc_source_based_mpr;
extern const hc_relay_set hc_non_source_mpr;
extern const hc_relay_set hc_essential_cds;
extern const hc_relay_set hc_mpr_cds;

#endif
