/* SPDX-License-Identifier: GPL-2.0-only */
/* What a node of hopcast-m knows. */
#ifndef HC_HOPCAST_M_STATE_H
#define HC_HOPCAST_M_STATE_H

#include "base/multicast.h"
#include "multicast/hopcast-m/messages.h"
#include "multicast/hopcast-m/numbers.h"

#define HC_M_FEEDERS 8
/* A forwarder whose lease is no longer than this is in doubt. */
#define HC_M_DOUBT 3

typedef struct hc_m_config {
    uint32_t lease;
    hc_time lease_step;
    bool thins;
    bool piggybacks;
    hc_time review_wait;
    hc_time flood_jitter;
    hc_time first_flood_interval;
    hc_time flood_interval;
    hc_time setup_time;
    hc_time idle_time;
    hc_time keep_time;
    bool watches;
    bool fills_gaps;
    hc_time ask_wait;
    hc_time answer_window;
    hc_time longest_wait;
    hc_time congestion_time;
    hc_time calm_time;
} hc_m_config;

/* A neighbour from which a stream's packets have come. */
typedef struct hc_m_feeder {
    hc_addr address;
    uint32_t heard; /* a mask, from the newest number back */
    uint8_t hops;
    uint8_t lease;
    bool is_deaf; /* a keep did not reach it */
} hc_m_feeder;

/* What only a stream's source has. */
typedef struct hc_m_pace {
    hc_time last_packet;
    uint8_t history;
    uint8_t ttl; /* of the last packet, which its pulses get too */
    hc_time longest_gap;
    hc_time promise;
    hc_time ready_at; /* when the first forwarders should stand */
    hc_time next_flood;
    hc_time flood_interval;
    /* Of the datagram whose fragments are being sent: */
    bool is_lone, is_flooding;
    hc_timer pulse;
} hc_m_pace;

/* One source's packets to one group. These two are its key. */
typedef struct hc_m_stream {
    hc_entry entry;
    struct hc_m *m;
    uint32_t epoch;
    uint16_t newest;
    uint8_t cause; /* by which the newest came first */
    uint8_t hops;
    hc_m_numbers had;
    hc_m_numbers wanted;
    hc_m_numbers asked; /* in the first of the present asks for a gap */
    hc_m_numbers given_up;
    hc_time due; /* for a higher number; HC_NEVER once the source has ended the stream */

    uint8_t lease;
    hc_time next_lease_step;
    hc_time last_relay; /* when the latest datagram goes on, which the next must not overtake */
    hc_m_feeder feeders[HC_M_FEEDERS];
    hc_timer review;

    hc_time needed_since; /* for a forwarder: older packets are of no use to those behind it */
    uint32_t searches, gap_asks; /* so far in vain */
    hc_timer search, gap;
    hc_time owes_until; /* an answer to the ask that it has passed on */
    hc_addr answered;   /* the neighbour whose search it has last answered */
    hc_time answered_at;

    bool has_fragments;
    bool fills_the_air;  /* so that a repair would spoil more fragments than it brings */
    hc_time burst_began; /* when the first fragment of the latest datagram came */
    uint16_t burst_number, burst_identification; /* of that fragment */

    hc_m_pace pace;
} hc_m_stream;

typedef struct hc_m {
    hc_multicast multicast;
    hc_m_config config;
    hc_node *node;
    hc_table streams;
    hc_table copies; /* by stream and number */
    uint16_t serial;
    hc_time calm_at; /* until then there is congestion nearby */
} hc_m;

static inline hc_addr hc_m_source_of(const hc_m_stream *s)
{
    return hc_entry_address(&s->entry);
}

static inline hc_addr hc_m_group_of(const hc_m_stream *s)
{
    return hc_key_second(s->entry.key);
}

static inline bool hc_m_is_own(const hc_m_stream *s)
{
    return hc_addr_equal(hc_m_source_of(s), s->m->node->address);
}

/* How many of the latest numbers count. One datagram's fragments must not push each other out. */
static inline uint16_t hc_m_window(const hc_m_stream *s)
{
    return s->has_fragments ? HC_M_PLACES : HC_M_MASK_PLACES;
}

static inline bool hc_m_is_calm(const hc_m *m)
{
    return m->node->now >= m->calm_at;
}

/* Looks at the radio's queue, and takes note of congestion there or on a packet's way. */
bool hc_m_sense_congestion(hc_m *m, bool was_met);

static inline bool hc_m_is_later_epoch(uint32_t a, uint32_t b)
{
    return a != b && a - b <= INT32_MAX;
}

/* Up to the most that a field of 16 bits holds. */
uint16_t hc_m_to_ms(hc_time span);

/* HC_NEVER if the node is no member. */
hc_time hc_m_member_since(const hc_m_stream *s);
/* Whether the node is a member or a forwarder, and not the source. */
bool hc_m_wants(const hc_m_stream *s);
/* Moves the window up to a higher number. */
void hc_m_advance(hc_m_stream *s, uint16_t number);
/* Fills in the stream's names, and sends the message after the delay. */
void hc_m_send(const hc_m_stream *s, hc_time delay, hc_addr to, hc_m_message message);

#endif
