/* SPDX-License-Identifier: GPL-2.0-only */
/* How a node asks its neighbours for what it has missed, and answers them. */
#ifndef HC_HOPCAST_M_ASKS_H
#define HC_HOPCAST_M_ASKS_H

#include "multicast/hopcast-m/state.h"

void hc_m_asks_start(hc_m_stream *s);
void hc_m_asks_stop(hc_m_stream *s);

/* A higher number has come. Those that it skipped are wanted, as far back as `history`. */
void hc_m_note_progress(hc_m_stream *s, uint16_t steps, uint32_t history);
/* The node has begun to want the stream. */
void hc_m_follow(hc_m_stream *s);
void hc_m_receive_ask(hc_m_stream *s, hc_addr from, const hc_m_ask *ask);

#endif
