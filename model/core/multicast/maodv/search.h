/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_MAODV_SEARCH_H
#define HC_MAODV_SEARCH_H

/* RREQs and RREPs: for joining, for repair, and for a way to send (MAODV 9.2-9.5, 9.8). */
#include "multicast/maodv/state.h"

void hc_maodv_searches_start(hc_maodv *maodv);

/* Looks for an upstream, unless it does so already. */
void hc_maodv_search_tree(hc_shared_tree *tree);
/* Holds the node's own packet, and looks for a way to send it. Ends the handle. */
void hc_maodv_search_route(hc_maodv *maodv, const hc_packet *packet);
/* If there is a search: sends the packets that it holds, or drops them if there is no way. */
void hc_maodv_end_search(hc_maodv *maodv, hc_addr group);

hc_maodv_message hc_maodv_new_request(hc_maodv *maodv, hc_addr group, uint8_t flags, uint32_t ttl);
void hc_maodv_receive_request(hc_maodv *maodv, hc_addr from, hc_maodv_message *request);
void hc_maodv_receive_reply(hc_maodv *maodv, hc_addr from, hc_maodv_message *reply);

#endif
