/* SPDX-License-Identifier: GPL-2.0-only */
/* The paths from a landmark to the members that are beyond its scope (LANMAR 6.4). */
#ifndef HC_LANMAR_DRIFTERS_H
#define HC_LANMAR_DRIFTERS_H

#include "unicast/lanmar/state.h"

void hc_drifters_start(hc_lanmar *lanmar);

/* Adds the node itself if it is a drifter, and those whose paths lead through it. */
void hc_drifters_announce(hc_lanmar *lanmar, hc_bulletin *update);
void hc_drifters_take(hc_lanmar *lanmar, hc_addr from, const hc_advert *advert);
/* A packet for this destination has come from this neighbour. */
void hc_drifters_note_data(hc_lanmar *lanmar, hc_addr from, hc_addr destination);
void hc_drifters_lose(hc_lanmar *lanmar, hc_addr neighbour);

hc_addr hc_drifters_next_hop(const hc_lanmar *lanmar, hc_addr destination);

#endif
