/* SPDX-License-Identifier: GPL-2.0-only */
/* A source numbers its packets, floods a few of them, and says when the next is due. */
#ifndef HC_HOPCAST_M_SOURCE_H
#define HC_HOPCAST_M_SOURCE_H

#include "multicast/hopcast-m/state.h"

/* Takes over the handle. */
void hc_m_source_send(hc_m_stream *s, const hc_packet *packet);
/* The promise has run out without a packet. It fits the timer `pulse`. */
void hc_m_source_pulse(void *stream);

#endif
