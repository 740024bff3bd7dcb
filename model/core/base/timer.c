/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/timer.h"

static bool is_earlier(const hc_timer *a, const hc_timer *b)
{
    if (a->filed_deadline != b->filed_deadline)
        return a->filed_deadline < b->filed_deadline;
    return a->filed_order < b->filed_order;
}

/* Joins two heaps, given by their roots. */
static hc_timer *meld(hc_timer *a, hc_timer *b)
{
    if (!a || !b)
        return a ? a : b;
    hc_timer *root = is_earlier(a, b) ? a : b;
    hc_timer *other = root == a ? b : a;
    other->sibling = root->child;
    other->previous = root;
    if (root->child)
        root->child->previous = other;
    root->child = other;
    return root;
}

static hc_timer *take_first(hc_timer **list)
{
    hc_timer *first = *list;
    if (first) {
        *list = first->sibling;
        first->sibling = first->previous = NULL;
    }
    return first;
}

/* Pairs the siblings from the left, then joins the pairs from the right. */
static hc_timer *meld_siblings(hc_timer *siblings)
{
    hc_timer *pairs = NULL;
    while (siblings) {
        hc_timer *left = take_first(&siblings);
        hc_timer *pair = meld(left, take_first(&siblings));
        pair->sibling = pairs;
        pairs = pair;
    }
    hc_timer *root = NULL;
    while (pairs)
        root = meld(root, take_first(&pairs));
    return root;
}

void hc_timer_init(hc_timer *timer, hc_timers *heap, void (*fire)(void *context), void *context)
{
    *timer = (hc_timer){.heap = heap, .fire = fire, .context = context, .deadline = HC_NEVER};
}

static void unfile(hc_timer *timer)
{
    hc_timers *heap = timer->heap;
    if (!timer->previous)
        heap->earliest = NULL;
    else if (timer->previous->child == timer)
        timer->previous->child = timer->sibling;
    else
        timer->previous->sibling = timer->sibling;
    if (timer->sibling)
        timer->sibling->previous = timer->previous;
    heap->earliest = meld(heap->earliest, meld_siblings(timer->child));
    timer->child = timer->sibling = timer->previous = NULL;
}

static void file(hc_timer *timer)
{
    timer->filed_deadline = timer->deadline;
    timer->filed_order = timer->order;
    timer->heap->earliest = meld(timer->heap->earliest, timer);
}

/* No timer is filed later than it is due, so a root that is filed exactly is the next to fire. */
static void settle(hc_timers *heap)
{
    hc_timer *root = heap->earliest;
    for (; root && root->filed_order != root->order; root = heap->earliest) {
        unfile(root);
        file(root);
    }
    heap->deadline = root ? root->deadline : HC_NEVER;
}

void hc_timer_cancel(hc_timer *timer)
{
    if (!hc_timer_is_armed(timer))
        return;
    unfile(timer);
    timer->deadline = HC_NEVER;
    settle(timer->heap);
}

void hc_timer_arm(hc_timer *timer, hc_time deadline)
{
    if (deadline == HC_NEVER) {
        hc_timer_cancel(timer);
        return;
    }
    bool was_armed = hc_timer_is_armed(timer);
    timer->deadline = deadline;
    timer->order = timer->heap->armed_so_far++;
    if (was_armed && deadline >= timer->filed_deadline && timer->previous)
        return;
    if (was_armed)
        unfile(timer);
    file(timer);
    settle(timer->heap);
}

void hc_timers_fire(hc_timers *heap, hc_time now)
{
    while (heap->earliest && heap->deadline <= now) {
        hc_timer *timer = heap->earliest;
        hc_timer_cancel(timer);
        timer->fire(timer->context);
    }
}
