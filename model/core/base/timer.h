/* SPDX-License-Identifier: GPL-2.0-only */
/* Timers in a pairing heap. They live inside their owners, so arming one cannot fail. */
#ifndef HC_BASE_TIMER_H
#define HC_BASE_TIMER_H

#include "hopcast-core.h"

typedef struct hc_timers {
    struct hc_timer *earliest;
    hc_time deadline; /* its own, if there is one */
    uint64_t armed_so_far;
} hc_timers;

typedef struct hc_timer {
    void (*fire)(void *context);
    void *context;
    struct hc_timer *child, *sibling;
    /* As the heap has them. Soft state is put off again and again, at no cost until then. */
    uint64_t filed_order;
    hc_time filed_deadline;
    struct hc_timer *previous; /* the elder sibling, or the parent of a first child */
    hc_timers *heap;
    hc_time deadline; /* HC_NEVER while it is not armed */
    uint64_t order;   /* equal deadlines fire in the order of arming */
} hc_timer;

void hc_timer_init(hc_timer *timer, hc_timers *heap, void (*fire)(void *context), void *context);
/* Replaces any earlier deadline. */
void hc_timer_arm(hc_timer *timer, hc_time deadline);
void hc_timer_cancel(hc_timer *timer);

static inline bool hc_timer_is_armed(const hc_timer *timer)
{
    return timer->deadline != HC_NEVER;
}

static inline hc_time hc_timers_deadline(const hc_timers *heap)
{
    return heap->earliest ? heap->deadline : HC_NEVER;
}

/* Fires all that are due, those armed meanwhile included. A timer may free itself as it fires. */
void hc_timers_fire(hc_timers *heap, hc_time now);

#endif
