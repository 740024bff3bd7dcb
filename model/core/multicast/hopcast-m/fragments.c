/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/fragments.h"

/* Bursts that take more than this share of the time leave a row of relays no room for repairs. */
#define FULL_AIR_DIVISOR 8
/* The time that a burst of up to so many fragments takes is mostly that of other waits. */
#define SHORT_BURST 8

void hc_m_time_burst(hc_m_stream *s, const hc_m_stamp *stamp, const hc_packet *packet)
{
    hc_time now = s->m->node->now, promise = HC_MILLISECONDS(stamp->promise_ms);
    if (packet->fragment_offset == 0) {
        s->burst_began = now;
        s->burst_number = stamp->number;
        s->burst_identification = packet->identification;
    }
    if (packet->has_more_fragments || packet->identification != s->burst_identification ||
        stamp->cause == HC_M_REPAIRED)
        return;
    bool is_long = (uint16_t)(stamp->number - s->burst_number) >= SHORT_BURST;
    s->fills_the_air =
        is_long && promise > 0 && (now - s->burst_began) * FULL_AIR_DIVISOR > promise;
}

void hc_m_keep_quiet(hc_m_stream *s)
{
    hc_time until = s->m->node->now + s->m->multicast.config.fragment_wait;
    if (s->review.deadline < until)
        hc_timer_arm(&s->review, until);
    if (s->gap.deadline < until)
        hc_timer_arm(&s->gap, until);
}
