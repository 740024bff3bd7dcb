/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/copies.h"

#include "multicast/hopcast-m/feeders.h"

static hc_key key_of(const hc_m_stream *s, uint16_t number)
{
    return HC_KEY4(hc_m_source_of(s), hc_m_group_of(s), number, s->epoch);
}

hc_m_copy *hc_m_find_copy(const hc_m_stream *s, uint16_t number)
{
    return hc_table_find(&s->m->copies, key_of(s, number));
}

static void forget(const hc_m_stream *s, uint16_t number)
{
    hc_m_copy *old = hc_m_find_copy(s, number);
    if (old)
        hc_entry_remove(old);
}

static void end_handle(hc_m *m, hc_m_copy *copy, hc_drop_reason if_unsent)
{
    bool is_lost = copy->is_due && copy->cause != HC_M_REPAIRED;
    if (copy->has_payload)
        hc_node_drop(m->node, &copy->packet, is_lost ? if_unsent : HC_DROP_NOT_NEEDED);
    copy->has_payload = false;
}

static void evict(hc_m *m, hc_m_copy *copy)
{
    hc_node_report(m->node, HC_EVENT_TABLE_OVERFLOW, HC_NO_ADDRESS);
    end_handle(m, copy, HC_DROP_BUFFER_FULL);
    hc_entry_remove(copy);
}

/* The end of a stream is held for as long as anybody may ask for more. */
hc_m_copy *hc_m_hold(hc_m_stream *s, const hc_m_stamp *stamp, const hc_packet *packet)
{
    hc_m *m = s->m;
    hc_m_copy *too_old = hc_m_find_copy(s, (uint16_t)(stamp->number - hc_m_window(s)));
    if (too_old && !too_old->is_due)
        hc_entry_remove(too_old);
    forget(s, stamp->number);
    if (m->copies.count == m->copies.limit)
        evict(m, hc_table_first(&m->copies));
    bool is_end = !packet->handle && stamp->promise_ms == 0;
    hc_time lifetime = is_end ? s->entry.timer.deadline - m->node->now : m->config.keep_time;
    hc_m_copy *copy = hc_table_put(&m->copies, key_of(s, stamp->number), lifetime);
    if (!copy) {
        if (packet->handle)
            hc_node_drop(m->node, packet, HC_DROP_NO_MEMORY);
        return NULL;
    }
    copy->born = m->node->now - HC_MILLISECONDS(stamp->age_ms);
    copy->expires = m->node->now + lifetime;
    copy->history = stamp->history;
    copy->has_met_congestion = stamp->is_congested;
    copy->has_payload = packet->handle != NULL;
    copy->packet = *packet;
    return copy;
}

bool hc_m_can_send(const hc_m_stream *s, const hc_m_copy *copy)
{
    return copy && (copy->packet.ttl > 1 || hc_m_is_own(s));
}

void hc_m_plan(hc_m_copy *copy, hc_m_cause cause, hc_time delay, bool yields)
{
    if (!copy || copy->is_due)
        return;
    copy->is_due = true;
    copy->cause = (uint8_t)cause;
    copy->yields = yields;
    hc_entry_renew(copy, delay);
}

static bool waits_for_more(const hc_m_copy *copy)
{
    return copy && copy->is_due && copy->has_payload && copy->packet.has_more_fragments;
}

/* How far back the datagram's first fragment lies or, if that is missing, an earlier first one. */
static uint32_t count_back_to_first(const hc_m_stream *s, const hc_m_copy *copy)
{
    uint32_t back = 1;
    for (; back < hc_m_window(s); back++) {
        const hc_m_copy *earlier = hc_m_find_copy(s, (uint16_t)(copy->entry.key.c - back));
        if (earlier && earlier->packet.fragment_offset == 0)
            break;
    }
    return back;
}

void hc_m_gather_fragments(const hc_m_stream *s, const hc_m_copy *copy, hc_time delay)
{
    for (uint32_t back = count_back_to_first(s, copy); back > 0; back--) {
        hc_m_copy *earlier = hc_m_find_copy(s, (uint16_t)(copy->entry.key.c - back));
        if (waits_for_more(earlier) &&
            earlier->packet.identification == copy->packet.identification)
            hc_entry_renew(earlier, delay);
    }
}

static void rest(hc_m_copy *copy)
{
    hc_time left = copy->expires - copy->entry.table->node->now;
    copy->is_due = false;
    hc_entry_renew(copy, left > 0 ? left : 0);
}

void hc_m_note_echo(hc_m_copy *copy)
{
    if (copy && copy->is_due && copy->yields)
        rest(copy);
}

static uint16_t promise_left_ms(const hc_m_stream *s)
{
    if (s->due == HC_NEVER)
        return 0;
    uint16_t left = hc_m_to_ms(s->due - s->m->node->now);
    return left > 0 ? left : 1;
}

/* A node that has only an older number of an ended stream is made to ask for the rest at once. */
static hc_m_stamp stamp_of(const hc_m_stream *s, const hc_m_copy *copy)
{
    bool has_met_congestion = copy->has_met_congestion && copy->cause != HC_M_REPAIRED;
    hc_m_stamp stamp = {.cause = copy->cause,
                        .is_congested = hc_m_sense_congestion(s->m, has_met_congestion),
                        .epoch = s->epoch,
                        .number = (uint16_t)copy->entry.key.c,
                        .age_ms = hc_m_to_ms(s->m->node->now - copy->born),
                        .history = copy->history,
                        .hops = s->hops,
                        .lease = hc_m_is_own(s) ? UINT8_MAX : s->lease,
                        .promise_ms = promise_left_ms(s)};
    if (stamp.promise_ms == 0 && stamp.number != s->newest && copy->cause != HC_M_FLOODED)
        stamp.promise_ms = 1;
    return stamp;
}

static void transmit(hc_m_stream *s, hc_m_copy *copy)
{
    hc_m_stamp stamp = stamp_of(s, copy);
    if (copy->cause != HC_M_REPAIRED)
        stamp.keeps = hc_m_keep_in_passing(s);
    if (!copy->has_payload) {
        uint8_t ttl = (uint8_t)(copy->packet.ttl - !hc_m_is_own(s));
        hc_m_send(s, 0, HC_BROADCAST,
                  (hc_m_message){.type = HC_M_PULSE, .pulse = stamp, .ttl = ttl});
        return;
    }
    hc_writer writer = HC_WRITER(copy->packet.header);
    hc_m_stamp_encode(&stamp, &writer);
    copy->packet.header_length = (uint8_t)writer.length;
    hc_node_relay_copy(s->m->node, &copy->packet, HC_BROADCAST);
}

static void send_or_forget(void *owner, void *entry)
{
    hc_m *m = owner;
    hc_m_copy *copy = entry;
    hc_m_stream *s = hc_table_find(
        &m->streams, HC_KEY2(hc_entry_address(&copy->entry), hc_key_second(copy->entry.key)));
    if (!s || s->epoch != copy->entry.key.d || !copy->is_due) {
        copy->is_due = false;
        hc_entry_remove(copy);
        return;
    }
    transmit(s, copy);
    rest(copy);
}

static void release(void *owner, void *entry)
{
    end_handle(owner, entry, HC_DROP_INTERFACE_DOWN);
}

void hc_m_copies_start(hc_m *m)
{
    static const hc_table_type type = {sizeof(hc_m_copy), send_or_forget, release};
    hc_table_init(&m->copies, m->node, &type, m, m->multicast.config.table_limit);
}
