/* SPDX-License-Identifier: GPL-2.0-only */
/* Which forwarders a node needs, and how it keeps them. */
#ifndef HC_HOPCAST_M_FEEDERS_H
#define HC_HOPCAST_M_FEEDERS_H

#include "multicast/hopcast-m/state.h"

/* A neighbour has sent this number, which is within the window. */
void hc_m_note_feeder(hc_m_stream *s, hc_addr from, const hc_m_stamp *stamp);
/* A neighbour needs this forwarder, which may be the node itself. */
void hc_m_note_keep(hc_m_stream *s, hc_addr forwarder);
/* A keep has not reached this neighbour. */
void hc_m_note_deaf(hc_m_stream *s, hc_addr neighbour);

/* A higher number has come. */
void hc_m_spend_lease(hc_m_stream *s);
/* The forwarder to name on a packet that the node is about to relay, or HC_NO_ADDRESS. */
hc_addr hc_m_keep_in_passing(hc_m_stream *s);

/* Sends a keep if one is needed. It fits the stream's timer `review`. */
void hc_m_review(void *stream);

#endif
