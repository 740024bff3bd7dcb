/* SPDX-License-Identifier: GPL-2.0-only */
/* Routes, what is overheard of others' routes, and the shortcuts that follow from it. */
#ifndef HC_HOPCAST_U_TARGETS_H
#define HC_HOPCAST_U_TARGETS_H

#include "unicast/hopcast-u/links.h"

/* A next hop, and how far it is to the destination by it. */
typedef struct hc_u_way {
    hc_addr next_hop;
    hc_u_length length;
    uint8_t retries_beyond; /* the next hop */
} hc_u_way;

#define HC_U_NO_WAY ((hc_u_way){HC_NO_ADDRESS, {HC_U_FAR, HC_U_MOST_RETRIES}, 0})

void hc_u_targets_start(hc_u *u);

static inline hc_u_target *hc_u_find(const hc_u *u, hc_addr destination)
{
    return hc_table_find(&u->targets, HC_KEY1(destination));
}

/* The target, renewed. NULL without room. */
hc_u_target *hc_u_put(hc_u *u, hc_addr destination);

hc_time hc_u_expiry(const hc_u_target *t);
/* The next hop of a route that has not run out, or HC_NO_ADDRESS. */
hc_addr hc_u_next_hop(const hc_u_target *t);
/* Of the route, with what its first link costs now. */
hc_u_way hc_u_route(const hc_u_target *t);
/* Over a neighbour that is so far from the destination. */
hc_u_way hc_u_way_over(const hc_u *u, hc_addr neighbour, hc_u_length beyond);
void hc_u_take_way(hc_u_target *t, hc_u_way way);

/*
 * The cheapest way that is fresh, leads to a node nearer than `bound`, and avoids the asker. It
 * is HC_U_NO_WAY if there is none.
 */
hc_u_way hc_u_best_way(const hc_u_target *t, uint8_t bound, hc_addr asker);

/* A neighbour has sent a packet or an offer with this distance and next hop. */
hc_u_lead *hc_u_note_lead(hc_u_target *t, hc_addr from, hc_u_length length, hc_addr via);
void hc_u_overhear(hc_u_target *t, hc_addr from, const hc_u_header *header);
void hc_u_receive_shortcut(hc_u_target *t, hc_addr from, const hc_u_message *offer);

bool hc_u_is_shunned(const hc_u *u, hc_addr neighbour);
/* Ends all routes and leads over this neighbour. */
void hc_u_lose(hc_u *u, hc_addr neighbour, hc_time shun_time);

/* A wait of up to about `window`, by which slow nodes speak first. */
hc_time hc_u_delay(hc_u *u, hc_time window);
void hc_u_send(hc_u *u, hc_addr to, const hc_u_message *message);

#endif
