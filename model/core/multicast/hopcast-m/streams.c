/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/streams.h"

#include "multicast/hopcast-m/asks.h"
#include "multicast/hopcast-m/copies.h"
#include "multicast/hopcast-m/feeders.h"
#include "multicast/hopcast-m/fragments.h"
#include "multicast/hopcast-m/source.h"

#define FLOODS_REMEMBERED 4

static void stop_timers(void *owner, void *entry)
{
    (void)owner;
    hc_m_stream *s = entry;
    hc_timer_cancel(&s->review);
    hc_timer_cancel(&s->pace.pulse);
    hc_m_asks_stop(s);
}

void hc_m_streams_start(hc_m *m)
{
    static const hc_table_type type = {sizeof(hc_m_stream), NULL, stop_timers};
    hc_table_init(&m->streams, m->node, &type, m, m->multicast.config.table_limit);
}

hc_m_stream *hc_m_put_stream(hc_m *m, hc_key key, uint32_t epoch)
{
    hc_m_stream *s = hc_table_put(
        &m->streams, key, FLOODS_REMEMBERED * m->config.flood_interval + 2 * m->config.idle_time);
    if (s && !s->m) {
        s->m = m;
        s->epoch = epoch;
        s->due = HC_NEVER;
        s->newest = hc_node_first_sequence(m->node);
        hc_timer_init(&s->review, &m->node->timers, hc_m_review, s);
        hc_timer_init(&s->pace.pulse, &m->node->timers, hc_m_source_pulse, s);
        hc_m_asks_start(s);
    }
    return s;
}

/* Counted back from the newest. */
static uint16_t place_of(const hc_m_stream *s, uint16_t number)
{
    return (uint16_t)(s->newest - number);
}

static bool is_new(const hc_m_stream *s, uint16_t number)
{
    uint16_t place = place_of(s, number);
    return hc_sequence_is_newer(number, s->newest) ||
           (place < hc_m_window(s) && !hc_m_numbers_have(&s->had, place));
}

/* NULL for a packet from before its source restarted, and without room. */
static hc_m_stream *find_or_begin(hc_m *m, hc_key key, const hc_m_stamp *stamp)
{
    hc_m_stream *s = hc_table_find(&m->streams, key);
    if (s && !hc_m_is_later_epoch(stamp->epoch, s->epoch))
        return s->epoch == stamp->epoch ? s : NULL;
    s = hc_m_put_stream(m, key, stamp->epoch);
    if (s) {
        hc_m_advance(s, (uint16_t)(s->newest + HC_M_PLACES));
        s->epoch = stamp->epoch;
        s->newest = (uint16_t)(stamp->number - HC_M_PLACES);
    }
    return s;
}

static void take_newest(hc_m_stream *s, const hc_m_stamp *stamp)
{
    uint16_t steps = (uint16_t)(stamp->number - s->newest);
    hc_m_put_stream(s->m, s->entry.key, s->epoch);
    hc_m_advance(s, stamp->number);
    hc_m_numbers_add(&s->had, 0);
    s->cause = stamp->cause;
    s->hops = stamp->hops + 1;
    s->due =
        stamp->promise_ms > 0 ? s->m->node->now + HC_MILLISECONDS(stamp->promise_ms) : HC_NEVER;
    hc_m_note_progress(s, steps, stamp->history);
}

static void relay(hc_m_stream *s, hc_m_copy *copy, hc_m_cause cause, hc_time jitter)
{
    hc_time delay = hc_node_jitter(s->m->node, jitter);
    hc_time now = s->m->node->now;
    if (now + delay < s->last_relay)
        delay = s->last_relay - now;
    if (copy->packet.has_more_fragments)
        delay += s->m->multicast.config.fragment_wait;
    else
        s->last_relay = now + delay;
    if (copy->packet.fragment_offset > 0)
        hc_m_gather_fragments(s, copy, delay);
    hc_m_plan(copy, cause, delay, false);
}

static void hold_and_relay(hc_m_stream *s, const hc_m_stamp *stamp, const hc_packet *packet)
{
    hc_m *m = s->m;
    hc_m_copy *copy = hc_m_hold(s, stamp, packet);
    bool is_owed = m->node->now < s->owes_until && stamp->number == s->newest;
    if (!hc_m_can_send(s, copy))
        return;
    if (stamp->cause == HC_M_FLOODED)
        relay(s, copy, HC_M_FLOODED, m->config.flood_jitter);
    else if (s->lease > 0)
        relay(s, copy, HC_M_RELAYED, m->multicast.config.jitter);
    else if (is_owed)
        relay(s, copy, HC_M_REPAIRED, m->config.answer_window);
    if (is_owed)
        s->owes_until = 0;
}

/* A member is not given what was sent before it joined. */
static void take(hc_m_stream *s, const hc_m_stamp *stamp, const hc_packet *packet)
{
    hc_m *m = s->m;
    if (packet->handle && m->node->now - HC_MILLISECONDS(stamp->age_ms) >= hc_m_member_since(s))
        hc_multicast_deliver_copy(&m->multicast, packet);
    if (hc_sequence_is_newer(stamp->number, s->newest)) {
        if (packet->fragment_offset == 0)
            hc_m_spend_lease(s);
        hc_m_time_burst(s, stamp, packet);
        take_newest(s, stamp);
    } else {
        hc_m_numbers_add(&s->had, place_of(s, stamp->number));
        s->gap_asks = 0;
    }
    hold_and_relay(s, stamp, packet);
}

static void discard(hc_m *m, const hc_packet *packet)
{
    if (packet->handle)
        hc_node_drop(m->node, packet, HC_DROP_NOT_NEEDED);
}

/* The first copy may have come the long way, and spent its TTL. */
static void take_again(hc_m_stream *s, const hc_m_stamp *stamp, const hc_packet *packet)
{
    hc_m_copy *copy = hc_m_find_copy(s, stamp->number);
    if (copy && !hc_m_can_send(s, copy) && packet->ttl > 1) {
        hold_and_relay(s, stamp, packet);
        return;
    }
    hc_m_note_echo(copy);
    discard(s->m, packet);
}

static void note_sender(hc_m_stream *s, hc_addr from, const hc_m_stamp *stamp)
{
    if (place_of(s, stamp->number) >= HC_M_MASK_PLACES)
        return;
    if (stamp->number == s->newest && stamp->cause == HC_M_FLOODED && stamp->hops + 1 < s->hops)
        s->hops = stamp->hops + 1;
    hc_m_note_feeder(s, from, stamp);
    hc_m_note_keep(s, stamp->keeps);
}

void hc_m_receive(hc_m *m, hc_addr from, const hc_m_stamp *stamp, const hc_packet *packet)
{
    hc_key key = HC_KEY2(packet->source, packet->destination);
    hc_m_sense_congestion(m, stamp->is_congested);
    if (hc_addr_equal(packet->source, m->node->address)) {
        const hc_m_stream *own = hc_table_find(&m->streams, key);
        hc_m_note_echo(own ? hc_m_find_copy(own, stamp->number) : NULL);
        discard(m, packet);
        return;
    }
    hc_m_stream *s = find_or_begin(m, key, stamp);
    if (!s) {
        discard(m, packet);
        return;
    }
    s->has_fragments |= packet->has_more_fragments;
    bool was_searching = s->searches > 0;
    if (is_new(s, stamp->number))
        take(s, stamp, packet);
    else
        take_again(s, stamp, packet);
    note_sender(s, from, stamp);
    if (packet->has_more_fragments)
        hc_m_keep_quiet(s);
    if (was_searching && s->searches == 0)
        hc_m_review(s);
    if (s->due == HC_NEVER)
        s->lease = 0;
}
