/* SPDX-License-Identifier: GPL-2.0-only */
/* The table of streams, and what a node does with a number that reaches it. */
#ifndef HC_HOPCAST_M_STREAMS_H
#define HC_HOPCAST_M_STREAMS_H

#include "multicast/hopcast-m/state.h"

void hc_m_streams_start(hc_m *m);

/* The stream, renewed. A new one has this epoch, and counts as ended. NULL without room. */
hc_m_stream *hc_m_put_stream(hc_m *m, hc_key key, uint32_t epoch);

/* Takes over the handle. A pulse comes as a packet without one. */
void hc_m_receive(hc_m *m, hc_addr from, const hc_m_stamp *stamp, const hc_packet *packet);

#endif
