/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_MAODV_LEADERS_H
#define HC_MAODV_LEADERS_H

/* Group leaders, their Group Hellos, and the merging of two trees (MAODV 9.10, 9.12). */
#include "multicast/maodv/state.h"

void hc_maodv_receive_hello(hc_maodv *maodv, hc_addr from, hc_maodv_message *hello);
void hc_maodv_receive_merge_request(hc_maodv *maodv, hc_addr from, const hc_maodv_message *request);
void hc_maodv_receive_merge_reply(hc_maodv *maodv, hc_addr from, const hc_maodv_message *reply);

#endif
