/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/streams.h"

#include "multicast/hopcast-m/asks.h"
#include "multicast/hopcast-m/copies.h"
#include "multicast/hopcast-m/feeders.h"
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

hc_m_stream *hc_m_put_stream(hc_m *m, hc_key key)
{
    hc_m_stream *s = hc_table_put(
        &m->streams, key, FLOODS_REMEMBERED * m->config.flood_interval + 2 * m->config.idle_time);
    if (s && !s->m) {
        s->m = m;
        s->due = HC_NEVER;
        s->newest = hc_node_first_sequence(m->node);
        hc_timer_init(&s->review, &m->node->timers, hc_m_review, s);
        hc_timer_init(&s->pace.pulse, &m->node->timers, hc_m_source_pulse, s);
        hc_m_asks_start(s);
    }
    return s;
}

static uint16_t age_of(const hc_m_stream *s, uint16_t number)
{
    return (uint16_t)(s->newest - number);
}

static bool is_lacking(const hc_m_stream *s, uint16_t number)
{
    return age_of(s, number) < HC_M_WINDOW && !(s->had >> age_of(s, number) & 1);
}

/* Empties the window, and puts it so that this number is far ahead. */
static void start_over(hc_m_stream *s, uint16_t number)
{
    hc_m_advance(s, (uint16_t)(s->newest + HC_M_WINDOW));
    s->newest = (uint16_t)(number - HC_M_WINDOW);
    s->is_following = hc_m_wants(s);
}

/* A node does not ask for what was sent before it joined, or what nobody holds any more. */
static uint32_t count_worth_having(const hc_m_stream *s, const hc_m_stamp *stamp)
{
    hc_m *m = s->m;
    hc_time since = hc_multicast_member_since(&m->multicast, hc_m_group_of(s), hc_m_source_of(s));
    hc_time span = m->config.keep_time;
    if (s->lease == 0 && since != HC_NEVER && m->node->now - since < span)
        span = m->node->now - since;
    hc_time fitting = span / HC_MILLISECONDS(stamp->promise_ms + 1);
    return fitting < stamp->history ? (uint32_t)fitting : stamp->history;
}

static void take_newest(hc_m_stream *s, const hc_m_stamp *stamp)
{
    uint16_t steps = (uint16_t)(stamp->number - s->newest);
    hc_m_advance(s, stamp->number);
    s->had |= 1;
    s->cause = stamp->cause;
    s->hops = stamp->hops + 1;
    s->due =
        stamp->promise_ms > 0 ? s->m->node->now + HC_MILLISECONDS(stamp->promise_ms) : HC_NEVER;
    hc_m_note_progress(s, steps, count_worth_having(s, stamp));
}

static void relay(hc_m_stream *s, hc_m_copy *copy, hc_m_cause cause, hc_time jitter)
{
    hc_time delay = hc_node_jitter(s->m->node, jitter);
    hc_time now = s->m->node->now;
    if (now + delay < s->last_relay)
        delay = s->last_relay - now;
    if (copy->has_payload && copy->packet.has_more_fragments)
        delay += s->m->multicast.config.fragment_wait;
    else
        s->last_relay = now + delay;
    if (copy->has_payload && copy->packet.fragment_offset > 0)
        hc_m_gather_fragments(s, copy, delay);
    hc_m_plan(copy, cause, delay, false);
}

static void plan_relay(hc_m_stream *s, hc_m_copy *copy, const hc_m_stamp *stamp)
{
    hc_m *m = s->m;
    bool is_owed = m->node->now < s->owes_until && stamp->number == s->newest;
    if (!copy || (copy->has_payload && copy->packet.ttl <= 1))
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

static bool is_new(const hc_m_stream *s, uint16_t number)
{
    return hc_sequence_is_newer(number, s->newest) || is_lacking(s, number);
}

/* A flooded packet that is new under a number that is not shows that its source has restarted. */
static hc_m_stream *find_or_begin(hc_m *m, hc_key key, const hc_m_stamp *stamp, bool is_unseen)
{
    hc_m_stream *s = hc_table_find(&m->streams, key);
    if (s && !(is_unseen && stamp->cause == HC_M_FLOODED && !is_new(s, stamp->number)))
        return s;
    s = hc_m_put_stream(m, key);
    if (s)
        start_over(s, stamp->number);
    return s;
}

/* The answer to a new member's search is a packet from before it joined. */
static bool is_for_applications(const hc_m_stream *s, const hc_m_stamp *stamp)
{
    return is_new(s, stamp->number) && hc_m_is_member(s) &&
           (s->is_following || stamp->cause != HC_M_REPAIRED);
}

static void take(hc_m_stream *s, const hc_m_stamp *stamp, const hc_packet *packet)
{
    if (hc_sequence_is_newer(stamp->number, s->newest)) {
        take_newest(hc_m_put_stream(s->m, s->entry.key), stamp);
    } else {
        s->had |= 1U << age_of(s, stamp->number);
        s->gap_asks = 0;
    }
    plan_relay(s, hc_m_hold(s, stamp, packet), stamp);
}

static void note_echo(hc_m *m, const hc_m_stream *s, const hc_m_stamp *stamp,
                      const hc_packet *packet)
{
    if (s)
        hc_m_note_echo(hc_m_find_copy(s, stamp->number));
    if (packet)
        hc_node_drop(m->node, packet, HC_DROP_NOT_NEEDED);
}

static void note_sender(hc_m_stream *s, hc_addr from, const hc_m_stamp *stamp)
{
    if (age_of(s, stamp->number) >= HC_M_WINDOW)
        return;
    if (stamp->number == s->newest && stamp->cause == HC_M_FLOODED && stamp->hops + 1 < s->hops)
        s->hops = stamp->hops + 1;
    hc_m_note_feeder(s, from, stamp);
    hc_m_note_keep(s, stamp->keeps);
}

void hc_m_receive(hc_m *m, hc_addr from, hc_key key, const hc_m_stamp *stamp,
                  const hc_packet *packet)
{
    hc_m_sense_congestion(m, stamp->is_congested);
    bool is_own = key.a == m->node->address;
    hc_sighting *sighting = packet && !is_own ? hc_multicast_sight(&m->multicast, packet) : NULL;
    hc_m_stream *s = is_own || (packet && !sighting)
                         ? NULL
                         : find_or_begin(m, key, stamp, hc_sighting_take_first(sighting));
    if (!s) {
        note_echo(m, hc_table_find(&m->streams, key), stamp, packet);
        return;
    }
    bool was_searching = s->searches > 0;
    if (packet)
        hc_multicast_offer(&m->multicast, sighting, packet, is_for_applications(s, stamp));
    if (is_new(s, stamp->number))
        take(s, stamp, packet);
    else
        note_echo(m, s, stamp, packet);
    note_sender(s, from, stamp);
    if (was_searching && s->searches == 0)
        hc_m_review(s);
    if (s->due == HC_NEVER)
        s->lease = 0;
}
