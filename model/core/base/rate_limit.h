/* SPDX-License-Identifier: GPL-2.0-only */
/* Allows `per_second` actions a second on average, and as many in one burst. */
#ifndef HC_BASE_RATE_LIMIT_H
#define HC_BASE_RATE_LIMIT_H

#include "hopcast-core.h"

typedef struct hc_rate_limit {
    hc_time paid_until; /* when the actions so far will have been earned */
} hc_rate_limit;

static inline bool hc_rate_limit_take(hc_rate_limit *limit, hc_time now, uint32_t per_second)
{
    hc_time start = limit->paid_until > now ? limit->paid_until : now;
    hc_time paid_until = start + HC_SECONDS(1) / per_second;
    if (paid_until > now + HC_SECONDS(1))
        return false;
    limit->paid_until = paid_until;
    return true;
}

#endif
