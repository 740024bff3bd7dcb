/* SPDX-License-Identifier: GPL-2.0-only */
/* The packets that a node holds: to relay them after a delay, and for neighbours that miss them. */
#ifndef HC_HOPCAST_M_COPIES_H
#define HC_HOPCAST_M_COPIES_H

#include "multicast/hopcast-m/state.h"

/* Its deadline is the time to send it or else to forget it. */
typedef struct hc_m_copy {
    hc_entry entry;
    hc_time born; /* when its source sent it, but for the time in queues and on the air */
    hc_time expires;
    uint8_t history;
    bool has_met_congestion;
    bool is_due;
    uint8_t cause;
    bool yields;      /* to a neighbour that sends it first */
    bool has_payload; /* unlike a pulse */
    hc_packet packet; /* of which a pulse has only the TTL */
} hc_m_copy;

void hc_m_copies_start(hc_m *m);

hc_m_copy *hc_m_find_copy(const hc_m_stream *s, uint16_t number);
/* Takes over the handle, which a pulse lacks. NULL without memory. */
hc_m_copy *hc_m_hold(hc_m_stream *s, const hc_m_stamp *stamp, const hc_packet *packet);
/* Whether its TTL allows another hop. False for NULL. */
bool hc_m_can_send(const hc_m_stream *s, const hc_m_copy *copy);
/* Sends it after the delay. One that is due already stays as it is. */
void hc_m_plan(hc_m_copy *copy, hc_m_cause cause, hc_time delay, bool yields);
/* A fragment waits for the rest of its datagram. Those before this one now get its delay. */
void hc_m_gather_fragments(const hc_m_stream *s, const hc_m_copy *copy, hc_time delay);
/* A neighbour has sent the same. */
void hc_m_note_echo(hc_m_copy *copy);

#endif
