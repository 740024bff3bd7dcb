/* SPDX-License-Identifier: GPL-2.0-only */
/* The choice of the flood's TTL (SSMF 3.3.2). Costs are transmissions of one packet. */
#ifndef HC_SSMF_OPTIMISER_H
#define HC_SSMF_OPTIMISER_H

#include "mechanisms/nhdp/neighbourhood.h"
#include "multicast/ssmf/receivers.h"

/* What a source can see of the network. */
typedef struct hc_survey {
    hc_rings nodes;
    double relay_share;
    uint32_t safety_factor;
} hc_survey;

/* The cost of a flood for the receivers within k hops. Without a survey, by equation 1. */
double hc_flood_cost(const hc_survey *survey, uint32_t k);

/* With a unicast copy for each receiver beyond: a row of Table 3.2. */
double hc_total_cost(const hc_rings *receivers, const hc_survey *survey, uint32_t k);

/* The k of the lowest total cost; of equals, the smaller. */
uint32_t hc_optimum_ttl(const hc_rings *receivers, const hc_survey *survey);

/* Completes a survey whose `nodes` are those that the unicast protocol knows, which may be none. */
void hc_survey_complete(hc_survey *survey, const hc_neighbourhood *hood, uint8_t farthest_receiver);

#endif
