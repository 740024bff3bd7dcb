/* SPDX-License-Identifier: GPL-2.0-only */
/* AODV's other way to watch links: a neighbour is lost without HELLOs (RFC 3561, 6.9). */
#ifndef HC_MAODV_HELLOS_H
#define HC_MAODV_HELLOS_H

#include "multicast/maodv/state.h"

#define HC_MAODV_LINK_HELLO 0x12

extern const hc_param_field hc_maodv_hello_params[2];

void hc_maodv_hellos_start(hc_maodv *maodv);
void hc_maodv_hellos_stop(hc_maodv *maodv);
/* Any message or packet counts as a HELLO. */
void hc_maodv_hear(hc_maodv *maodv, hc_addr neighbour);

#endif
