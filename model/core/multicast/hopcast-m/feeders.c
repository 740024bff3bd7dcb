/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/feeders.h"

/* A feeder is judged by the eight numbers before the newest, which is still going round. */
#define JUDGED 0x1feU
#define NEWEST 1U
#define LAST_TWO 3U

static hc_m_feeder *find(hc_m_stream *s, hc_addr address)
{
    for (size_t i = 0; i < HC_M_FEEDERS && hc_addr_is_set(address); i++)
        if (hc_addr_equal(s->feeders[i].address, address))
            return &s->feeders[i];
    return NULL;
}

static uint32_t count(uint32_t numbers)
{
    uint32_t found = 0;
    for (; numbers; numbers &= numbers - 1)
        found++;
    return found;
}

static bool is_present(const hc_m_feeder *f)
{
    return (f->heard & LAST_TWO) != 0 && !f->is_deaf;
}

/* A forwarder before another, then the one that has brought more, then the nearer to the source. */
static bool is_better(const hc_m_feeder *a, const hc_m_feeder *b)
{
    if (is_present(a) != is_present(b))
        return is_present(a);
    if ((a->lease > 0) != (b->lease > 0))
        return a->lease > 0;
    if (count(a->heard & JUDGED) != count(b->heard & JUDGED))
        return count(a->heard & JUDGED) > count(b->heard & JUDGED);
    return a->hops < b->hops;
}

static hc_m_feeder *make_room(hc_m_stream *s, const hc_m_feeder *newcomer)
{
    hc_m_feeder *worst = s->feeders;
    for (size_t i = 1; i < HC_M_FEEDERS; i++)
        if (s->feeders[i].heard == 0 || (worst->heard != 0 && is_better(worst, &s->feeders[i])))
            worst = &s->feeders[i];
    return worst->heard == 0 || is_better(newcomer, worst) ? worst : NULL;
}

static void review_soon(hc_m_stream *s)
{
    hc_node *node = s->m->node;
    hc_time wait = s->m->config.review_wait;
    if (!hc_timer_is_armed(&s->review) && hc_m_wants(s))
        hc_timer_arm(&s->review, node->now + wait + hc_node_jitter(node, wait));
}

void hc_m_note_feeder(hc_m_stream *s, hc_addr from, const hc_m_stamp *stamp)
{
    uint32_t bit = 1U << (uint16_t)(s->newest - stamp->number);
    hc_m_feeder heard = {from, bit, stamp->hops, stamp->lease, false};
    hc_m_feeder *f = find(s, from);
    if (f && f->heard != 0) {
        heard.heard |= f->heard;
        heard.is_deaf = f->is_deaf && stamp->cause != HC_M_REPAIRED;
    } else if (!f && hc_addr_is_set(from)) {
        f = make_room(s, &heard);
    }
    if (f)
        *f = heard;
    if (stamp->lease < HC_M_DOUBT)
        review_soon(s);
}

/* Only a neighbour nearer the source counts, so no node relies on one that it feeds itself. */
static bool may_serve(const hc_m_stream *s, const hc_m_feeder *f)
{
    uint32_t fresh = s->cause == HC_M_REPAIRED ? NEWEST : LAST_TWO;
    return (f->heard & fresh) != 0 && f->hops < s->hops;
}

/* The best of the neighbours that are in doubt or forward nothing yet, unless a safe one serves. */
static hc_m_feeder *find_needed(hc_m_stream *s)
{
    hc_m_feeder *best = NULL;
    bool is_safe = false;
    for (hc_m_feeder *f = s->feeders; f < s->feeders + HC_M_FEEDERS; f++) {
        if (!may_serve(s, f))
            continue;
        if (f->lease > HC_M_DOUBT)
            is_safe = true;
        else if (!s->m->config.thins && f->lease > 0 && f->lease < HC_M_DOUBT)
            return f;
        else if (!f->is_deaf && (!best || is_better(f, best)))
            best = f;
    }
    return !is_safe || (best && best->lease > 0 && !s->m->config.thins) ? best : NULL;
}

/* Until its next packet says otherwise, the forwarder is taken to have heard. */
static void trust(hc_m_feeder *f)
{
    f->lease = UINT8_MAX;
}

/* The first try is a broadcast, which spares the other neighbours theirs. The last must arrive. */
void hc_m_review(void *stream)
{
    hc_m_stream *s = stream;
    hc_m_feeder *f = hc_m_wants(s) && s->due != HC_NEVER ? find_needed(s) : NULL;
    if (!f || f->lease == HC_M_DOUBT)
        return;
    hc_m_send(s, 0, f->lease > 1 ? HC_BROADCAST : f->address,
              (hc_m_message){.type = HC_M_KEEP, .forwarder = f->address});
    trust(f);
}

/* Leases differ at random, or two forwarders that began together would always doubt together. */
static void renew_lease(hc_m_stream *s)
{
    uint32_t lease = s->m->config.lease;
    bool is_new = s->lease == 0;
    if (s->lease <= HC_M_DOUBT)
        s->lease = (uint8_t)(HC_M_DOUBT + 2 + lease / 2 + hc_node_draw(s->m->node, lease));
    if (is_new) {
        s->needed_since = s->m->node->now;
        hc_m_review(s);
    }
}

void hc_m_note_keep(hc_m_stream *s, hc_addr forwarder)
{
    hc_m_feeder *f = find(s, forwarder);
    if (hc_addr_equal(forwarder, s->m->node->address) && s->due != HC_NEVER)
        renew_lease(s);
    else if (f && f->lease > 1)
        trust(f);
}

void hc_m_note_deaf(hc_m_stream *s, hc_addr neighbour)
{
    hc_m_feeder *f = find(s, neighbour);
    if (!f)
        return;
    f->is_deaf = true;
    f->lease = 0;
    hc_m_review(s);
}

void hc_m_spend_lease(hc_m_stream *s)
{
    hc_time now = s->m->node->now;
    if (s->lease > 0 && now >= s->next_lease_step) {
        s->next_lease_step = now + s->m->config.lease_step;
        s->lease--;
    }
}

hc_addr hc_m_keep_in_passing(hc_m_stream *s)
{
    hc_m_feeder *f = s->lease > 0 && s->m->config.piggybacks ? find_needed(s) : NULL;
    if (!f || f->lease == 0)
        return HC_NO_ADDRESS;
    hc_m_note_keep(s, f->address);
    return f->address;
}
