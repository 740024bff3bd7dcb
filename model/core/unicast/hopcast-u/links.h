/* SPDX-License-Identifier: GPL-2.0-only */
/* What a link costs: by its mean signal where signals fade, and otherwise by a survey. */
#ifndef HC_HOPCAST_U_LINKS_H
#define HC_HOPCAST_U_LINKS_H

#include "unicast/hopcast-u/state.h"

/* The retries that are expected for a frame, in HC_U_PARTS. */
uint8_t hc_u_link_retries(const hc_u *u, hc_addr neighbour);
/* A length with the link to this neighbour added. */
hc_u_length hc_u_extend(const hc_u *u, hc_u_length length, hc_addr neighbour);

/* Whether a retry or more is expected of each frame. */
static inline bool hc_u_is_lossy(const hc_u *u, hc_addr neighbour)
{
    return hc_u_link_retries(u, neighbour) >= HC_U_PARTS;
}

static inline uint8_t hc_u_add_retries(uint32_t some, uint32_t more)
{
    return some + more < HC_U_MOST_RETRIES ? (uint8_t)(some + more) : HC_U_MOST_RETRIES;
}

/* The expected transmissions, in HC_U_PARTS. */
static inline int hc_u_cost(hc_u_length length)
{
    return HC_U_PARTS * length.hops + length.retries;
}

#endif
