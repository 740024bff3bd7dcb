/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/dfr/bearing.h"

static bool resets(const hc_bearing *bearing, const hc_advert *advert)
{
    if (!hc_addr_equal(advert->address, bearing->landmark))
        return true;
    if (advert->sequence == bearing->sequence)
        return advert->distance < bearing->distance;
    return hc_sequence_is_newer(advert->sequence, bearing->sequence);
}

/* A predecessor that repeats itself counts once. NULL if there is no room. */
static hc_predecessor *place_of(hc_bearing *bearing, hc_addr address)
{
    for (size_t i = 0; i < bearing->count; i++)
        if (hc_addr_equal(bearing->predecessors[i].reference.address, address))
            return &bearing->predecessors[i];
    return bearing->count < HC_MAX_PREDECESSORS ? &bearing->predecessors[bearing->count++] : NULL;
}

/* The mean of angles would be wrong across 180 degrees. Where vectors cancel, nothing changes. */
static void combine(hc_bearing *bearing)
{
    const hc_vector origin = {0};
    hc_vector sum = origin;
    for (size_t i = 0; i < bearing->count; i++)
        sum = hc_vector_sum(sum, bearing->predecessors[i].towards);
    hc_vector direction = hc_direction(origin, sum);
    if (!hc_is_zero(direction))
        bearing->direction = direction;
}

bool hc_bearing_note(hc_bearing *bearing, hc_vector here, hc_placed from, const hc_advert *advert)
{
    bool is_reset = resets(bearing, advert);
    if (is_reset) {
        bearing->landmark = advert->address;
        bearing->sequence = advert->sequence;
        bearing->distance = advert->distance;
        bearing->count = 0;
    }
    bool is_as_good =
        advert->sequence == bearing->sequence && advert->distance == bearing->distance;
    hc_predecessor *predecessor = is_as_good ? place_of(bearing, from.address) : NULL;
    if (predecessor) {
        *predecessor = (hc_predecessor){from, hc_direction(here, from.position), advert->heading};
        combine(bearing);
    }
    return is_reset;
}
