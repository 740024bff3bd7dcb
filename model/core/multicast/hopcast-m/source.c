/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/source.h"

#include "multicast/hopcast-m/copies.h"

/* The longest recent gap between datagrams fades by this share with each. */
#define FADING_DIVISOR 16
#define MARGIN_DIVISOR 8
#define PULSE_GROWTH 4

static void send_next(hc_m_stream *s, const hc_packet *packet, hc_m_cause cause, hc_time promise)
{
    hc_node *node = s->m->node;
    hc_m_stamp stamp = {
        .number = (uint16_t)(s->newest + 1), .history = s->pace.history, .promise_ms = promise > 0};
    if (s->pace.history < UINT8_MAX)
        s->pace.history++;
    hc_time setup = s->pace.ready_at > node->now ? s->pace.ready_at - node->now : 0;
    s->newest = stamp.number;
    s->pace.promise = promise;
    s->pace.ttl = packet->ttl;
    s->due = promise > 0 ? node->now + setup + promise : HC_NEVER;
    hc_timer_arm(&s->pace.pulse, s->due);
    hc_m_plan(hc_m_hold(s, &stamp, packet), cause, cause == HC_M_FLOODED ? 0 : setup, false);
}

static void begin_stream(hc_m_stream *s)
{
    hc_time now = s->m->node->now;
    s->pace.longest_gap = 0;
    s->pace.ready_at = now + s->m->config.setup_time;
    s->pace.next_flood = now;
    s->pace.flood_interval = s->m->config.first_flood_interval;
}

/* The first floods come soon after each other, for a member that misses them knows of nothing. */
static bool takes_flood(hc_m_stream *s)
{
    hc_node *node = s->m->node;
    hc_m_pace *pace = &s->pace;
    if (node->now < pace->next_flood)
        return false;
    if (pace->flood_interval > s->m->config.flood_interval)
        pace->flood_interval = s->m->config.flood_interval;
    pace->next_flood = node->now + hc_node_early_period(node, pace->flood_interval);
    if (pace->next_flood <= pace->ready_at)
        pace->next_flood = pace->ready_at + s->m->config.flood_jitter;
    pace->flood_interval *= 2;
    return true;
}

/* A datagram after a silence may stay alone, so only the next one is worth a tree. */
static void begin_datagram(hc_m_stream *s)
{
    hc_m_pace *pace = &s->pace;
    hc_time gap = s->m->node->now - pace->last_packet;
    pace->is_lone = pace->history == 0 || gap >= s->m->config.idle_time;
    pace->last_packet = s->m->node->now;
    if (pace->is_lone) {
        pace->history = 0;
        pace->is_flooding = true;
        return;
    }
    if (s->due == HC_NEVER)
        begin_stream(s);
    hc_time faded = pace->longest_gap - pace->longest_gap / FADING_DIVISOR;
    pace->longest_gap = gap > faded ? gap : faded;
    pace->is_flooding = takes_flood(s);
}

static hc_time promise_of(const hc_m_stream *s)
{
    hc_time promise = s->pace.longest_gap + s->pace.longest_gap / MARGIN_DIVISOR;
    hc_time least = s->m->config.answer_window;
    return s->pace.is_lone ? 0 : promise > least ? promise : least;
}

void hc_m_source_send(hc_m_stream *s, const hc_packet *packet)
{
    s->has_fragments |= packet->has_more_fragments;
    if (packet->fragment_offset == 0 || (s->due == HC_NEVER && !s->pace.is_lone))
        begin_datagram(s);
    send_next(s, packet, s->pace.is_flooding ? HC_M_FLOODED : HC_M_RELAYED, promise_of(s));
}

void hc_m_source_pulse(void *stream)
{
    hc_m_stream *s = stream;
    hc_time left = s->pace.last_packet + s->m->config.idle_time - s->m->node->now;
    hc_time promise = PULSE_GROWTH * s->pace.promise;
    send_next(s, &(hc_packet){.ttl = s->pace.ttl}, HC_M_RELAYED,
              left <= 0        ? 0
              : promise < left ? promise
                               : left);
}
