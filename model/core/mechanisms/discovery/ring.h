/* SPDX-License-Identifier: GPL-2.0-only */
/* The expanding ring search (RFC 3561, 6.4). */
#ifndef HC_DISCOVERY_RING_H
#define HC_DISCOVERY_RING_H

#include "hopcast-core.h"

typedef struct hc_ring_config {
    uint32_t retries; /* of a flood of the whole network */
    uint32_t ttl_start;
    uint32_t ttl_increment;
    uint32_t ttl_threshold;
    uint32_t diameter;
} hc_ring_config;

typedef struct hc_ring {
    uint32_t ttl; /* of the next request */
    uint32_t full_floods;
    uint32_t first_ttl; /* holds even beyond the threshold; may be 0 */
} hc_ring;

/* Returns the TTL of the request that is due, and widens the ring for the next. */
static inline uint32_t hc_ring_step(hc_ring *ring, const hc_ring_config *config)
{
    bool is_full = (ring->ttl > config->ttl_threshold && ring->ttl != ring->first_ttl) ||
                   ring->ttl >= config->diameter;
    uint32_t ttl = is_full ? config->diameter : ring->ttl;
    ring->full_floods += is_full;
    ring->ttl += config->ttl_increment;
    return ttl;
}

static inline bool hc_ring_is_spent(const hc_ring *ring, const hc_ring_config *config)
{
    return ring->full_floods > config->retries;
}

#endif
