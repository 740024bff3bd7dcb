/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/state.h"

bool hc_m_sense_congestion(hc_m *m, bool was_met)
{
    if (!hc_node_is_congested(m->node, m->config.congestion_time) && !was_met)
        return false;
    m->calm_at = m->node->now + m->config.calm_time;
    return true;
}

uint16_t hc_m_to_ms(hc_time span)
{
    hc_time ms = span / HC_MILLISECONDS(1);
    return (uint16_t)(ms < 0 ? 0 : ms > UINT16_MAX ? UINT16_MAX : ms);
}

hc_time hc_m_member_since(const hc_m_stream *s)
{
    return hc_multicast_member_since(&s->m->multicast, hc_m_group_of(s), hc_m_source_of(s));
}

bool hc_m_wants(const hc_m_stream *s)
{
    return !hc_m_is_own(s) && (s->lease > 0 || hc_m_member_since(s) != HC_NEVER);
}

void hc_m_advance(hc_m_stream *s, uint16_t number)
{
    uint16_t steps = (uint16_t)(number - s->newest);
    s->newest = number;
    hc_m_numbers_age(&s->had, steps);
    hc_m_numbers_age(&s->wanted, steps);
    hc_m_numbers_age(&s->asked, steps);
    hc_m_numbers_age(&s->given_up, steps);
    for (hc_m_feeder *f = s->feeders; f < s->feeders + HC_M_FEEDERS; f++)
        f->heard = steps < HC_M_MASK_PLACES ? f->heard << steps : 0;
}

void hc_m_send(const hc_m_stream *s, hc_time delay, hc_addr to, hc_m_message message)
{
    uint8_t bytes[HC_M_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    message.source = hc_m_source_of(s);
    message.group = hc_m_group_of(s);
    hc_m_encode(&message, &writer);
    if (delay > 0)
        hc_outbox_send(&s->m->multicast.outbox, delay, to, &writer);
    else
        hc_node_send(s->m->node, to, &writer);
}
