/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A node listens for its next hop to pass each packet on (Marti, Giuli, Lai and Baker, 2000).
 *
 * The watchdog follows the node's packets by itself. Its protocol starts it, and asks its verdicts
 * before it takes a neighbour for a relay.
 */
#ifndef HC_WATCHDOG_WATCHDOG_H
#define HC_WATCHDOG_WATCHDOG_H

#include "mechanisms/watchdog/verdicts.h"

/* What a protocol does about the watchdog's findings. */
typedef struct hc_watchdog_method {
    /* Ends the routes over this relay. */
    void (*avoid)(void *owner, hc_addr relay);
    /* Optional: takes back a packet that was not heard again, and ends its handle. */
    void (*resend)(void *owner, hc_addr neighbour, const hc_packet *packet);
} hc_watchdog_method;

typedef struct hc_watchdog {
    hc_follower follower;
    bool is_on;
    hc_time wait;
    hc_verdicts verdicts;
    const hc_watchdog_method *method;
    void *owner;
    hc_table handovers; /* by packet and neighbour */
    hc_table relays;    /* neighbours that have been given packets lately */
    hc_table searches;  /* of such neighbours, by neighbour and destination */
    hc_time calm_at;    /* until then, the node's own queue has been long too lately */
} hc_watchdog;

extern const hc_param_field hc_watchdog_params[4];
/* For a protocol whose requests name the accused. */
extern const hc_param_field hc_hearsay_params[1];

/* It does nothing unless its parameter says so. */
void hc_watchdog_start(hc_watchdog *watchdog, hc_node *node, uint32_t limit,
                       const hc_watchdog_method *method, void *owner);
void hc_watchdog_stop(hc_watchdog *watchdog);

/* The neighbour is searching for a route, so it may be holding the packets for that node. */
void hc_watchdog_note_search(hc_watchdog *watchdog, hc_addr neighbour, hc_addr destination);

#endif
