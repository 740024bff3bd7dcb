/* SPDX-License-Identifier: GPL-2.0-only */
/* The periodic exchange of link states between neighbours (FSR 7.3 and 7.4). */
#ifndef HC_FSR_EXCHANGE_H
#define HC_FSR_EXCHANGE_H

#include "unicast/fsr/state.h"

extern const hc_param_field hc_fsr_params[3];
extern const hc_param_field hc_fsr_graded_params[2];
extern const hc_param_field hc_fsr_scoped_params[1];
extern const hc_param_field hc_fsr_position_params[1];

void hc_fsr_start(hc_fsr *fsr, hc_proactive *proactive);
void hc_fsr_stop(hc_fsr *fsr);

/* Takes link states, after their type. False for other types and malformed messages. */
bool hc_fsr_receive(hc_fsr *fsr, hc_addr from, uint8_t type, hc_reader *message);

/* A neighbour has been heard; without a position, it keeps the one that it had. */
void hc_fsr_hear(hc_fsr *fsr, hc_addr neighbour, const hc_vector *position);
/* The link layer has given up on a neighbour. */
void hc_fsr_lose(hc_fsr *fsr, hc_addr neighbour);

/* Where the node believes that it is. */
hc_vector hc_fsr_position(hc_fsr *fsr);
/* The form of its messages. Heights cost bytes, and are left out while all are 0. */
hc_dimensions hc_fsr_dimensions(const hc_fsr *fsr);

#endif
