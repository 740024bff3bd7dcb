/* SPDX-License-Identifier: GPL-2.0-only */
/* Other nodes' RREQs, and the RREPs to them (MAODV 9.3-9.5). */
#ifndef HC_MAODV_REPLIES_H
#define HC_MAODV_REPLIES_H

#include "multicast/maodv/state.h"

void hc_maodv_receive_request(hc_maodv *maodv, hc_addr from, hc_maodv_message *request);
void hc_maodv_receive_reply(hc_maodv *maodv, hc_addr from, hc_maodv_message *reply);

#endif
