/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_NVSP_M_SOURCE_H
#define HC_NVSP_M_SOURCE_H

/* The source's side: discovery, the acquisition time, and the search for more receivers. */
#include "multicast/nvsp-m/state.h"

extern const hc_param_field hc_nvsp_m_params[4];

void hc_nvsp_m_sessions_start(hc_nvsp_m *self);

/* Fits hc_behaviour. */
void hc_nvsp_m_originate(void *state, const hc_packet *packet);

bool hc_nvsp_m_is_sending(const hc_nvsp_m *self, hc_addr group);

/* An establishment message has come all the way. */
void hc_nvsp_m_note_receiver(hc_nvsp_m *self, hc_addr from, const hc_graft *graft);
void hc_nvsp_m_note_break(hc_nvsp_m *self, hc_addr group);

#endif
