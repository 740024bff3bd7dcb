/* SPDX-License-Identifier: GPL-2.0-only */
/* The running mean of the time between a source's datagrams. */
#ifndef HC_BASE_CADENCE_H
#define HC_BASE_CADENCE_H

#include "hopcast-core.h"

typedef struct hc_cadence {
    bool has_started;
    hc_time last;
    hc_time mean_gap; /* 0 until there have been two */
} hc_cadence;

/* A long silence counts for little more than twice the mean, so that one does not spoil it. */
static inline void hc_cadence_note(hc_cadence *cadence, hc_time now)
{
    const hc_time weight = 8;
    hc_time longest = 2 * cadence->mean_gap + HC_MILLISECONDS(100);
    hc_time gap = now - cadence->last;
    if (cadence->has_started && cadence->mean_gap == 0)
        cadence->mean_gap = gap;
    else if (cadence->has_started)
        cadence->mean_gap += ((gap < longest ? gap : longest) - cadence->mean_gap) / weight;
    cadence->has_started = true;
    cadence->last = now;
}

#endif
