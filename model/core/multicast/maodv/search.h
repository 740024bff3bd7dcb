/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_MAODV_SEARCH_H
#define HC_MAODV_SEARCH_H

/* A node's own RREQs: for joining, for repair, and for a way to send (MAODV 9.2, 9.8). */
#include "multicast/maodv/state.h"

typedef struct hc_search_listener {
    /* A search has had its offer, or with NULL its last try. This must end it. */
    void (*ended)(hc_maodv *maodv, hc_addr group, bool is_join, const hc_lead *offer);
    /* Takes a packet that has waited. False, and it keeps no handle, if there is no way. */
    bool (*send)(hc_maodv *maodv, const hc_packet *packet, hc_time delay);
} hc_search_listener;

void hc_maodv_searches_start(hc_maodv *maodv, const hc_search_listener *listener);

/* Looks for an upstream, unless it does so already. */
void hc_maodv_search_tree(hc_shared_tree *tree);
/* If there is a search: sends the packets that it holds, or drops them if there is no way. */
void hc_maodv_end_search(hc_maodv *maodv, hc_addr group);

hc_maodv_message hc_maodv_new_request(hc_maodv *maodv, hc_addr group, uint8_t flags, uint32_t ttl);
/* An RREQ that names a leader goes up its tree or, off that, the way that its Hello came. */
void hc_maodv_send_to_leader(hc_maodv *maodv, const hc_maodv_message *request);
void hc_maodv_forget_offer(hc_maodv *maodv, hc_addr origin, hc_addr group);

#endif
