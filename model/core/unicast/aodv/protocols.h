/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * AODV with link-layer feedback, after Perkins, Belding-Royer and Das, "Ad hoc On-Demand Distance
 * Vector (AODV) Routing", RFC 3561. A number in brackets in this folder is a section of it.
 */
#ifndef HC_AODV_PROTOCOLS_H
#define HC_AODV_PROTOCOLS_H

#include "unicast/aodv/state.h"

extern const hc_protocol hc_aodv_ll, hc_aodv_etx, hc_aodv_energy;

/* For AOMDV, whose state and routes begin with AODV's. */
void hc_aodv_start(hc_aodv *aodv, hc_node *node, const hc_table_type *routes);
void hc_aodv_stop(void *state);
void hc_aodv_originate(void *state, const hc_packet *packet);
void hc_aodv_receive_data(void *state, hc_addr from, const hc_packet *packet);
void hc_aodv_note_arrival(void *state, hc_addr from, const hc_packet *packet);
void hc_aodv_control_failed(void *state, hc_addr neighbour, hc_reader *message);
void hc_aodv_hear(hc_aodv *aodv, hc_addr neighbour);

#endif
