/* SPDX-License-Identifier: GPL-2.0-only */
/* Landmark routing: a node's distance vectors, above a scoped FSR (LANMAR 6.1). */
#ifndef HC_LANMAR_STATE_H
#define HC_LANMAR_STATE_H

#include "unicast/fsr/state.h"
#include "unicast/lanmar/messages.h"

typedef struct hc_lanmar_config {
    hc_time interval;
    uint32_t prefix_length;
    uint32_t threshold;
    double hysteresis;
} hc_lanmar_config;

/* Its key is the subnet. Its advert holds this node's own next hop and distance. */
typedef struct hc_landmark {
    hc_entry entry;
    hc_advert advert;
    hc_addr second_hop; /* the next hop's own */
    hc_time hold_time;
    bool is_silent; /* there has been no news of it for the hold time */
} hc_landmark;

/* Its key is the drifter. Its advert holds the next hop and distance to it. */
typedef struct hc_drifter {
    hc_entry entry;
    hc_advert advert;
    unsigned repeats; /* how often this sequence number has been passed on */
} hc_drifter;

/* What direction forwarding adds to the updates. Both are given the protocol's state. */
typedef struct hc_compass {
    /* A neighbour at this position has offered a way to the subnet's present landmark. */
    void (*note)(void *state, hc_addr subnet, hc_vector here, hc_placed from,
                 const hc_advert *advert);
    hc_vector (*direction)(void *state, hc_addr subnet);
} hc_compass;

typedef struct hc_lanmar {
    hc_proactive proactive;
    hc_fsr fsr;
    hc_lanmar_config config;
    const hc_compass *compass; /* NULL for plain LANMAR */
    hc_table landmarks, drifters;
    hc_table former_landmarks; /* by address, with the last sequence number that was taken */
    hc_timer next_update;
    uint16_t sequence; /* even; as a landmark and as a drifter */
} hc_lanmar;

static inline hc_addr hc_lanmar_subnet(const hc_lanmar *lanmar, hc_addr address)
{
    return hc_subnet_first(address, (uint8_t)(HC_ADDRESS_BITS - lanmar->config.prefix_length));
}

static inline hc_time hc_lanmar_hold_time(const hc_lanmar *lanmar, uint8_t distance)
{
    return hc_vector_hold_time(lanmar->config.interval, lanmar->fsr.config.hold_intervals,
                               distance);
}

#endif
