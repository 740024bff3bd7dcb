/* SPDX-License-Identifier: GPL-2.0-only */
/* A datagram's fragments come in one burst, which any other frame nearby may spoil. */
#ifndef HC_HOPCAST_M_FRAGMENTS_H
#define HC_HOPCAST_M_FRAGMENTS_H

#include "multicast/hopcast-m/state.h"

/* For the packet that brings a stream's newest number. It sets the stream's `fills_the_air`. */
void hc_m_time_burst(hc_m_stream *s, const hc_m_stamp *stamp, const hc_packet *packet);
/* Puts off a keep or an ask for a gap, which would collide with the fragments still to come. */
void hc_m_keep_quiet(hc_m_stream *s);

#endif
