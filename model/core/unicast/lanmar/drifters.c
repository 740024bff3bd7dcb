/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/lanmar/drifters.h"

#include "unicast/fsr/routes.h"
#include "unicast/lanmar/landmarks.h"

/* Repeated until it expired, an old entry would seed each new path, and outlive its drifter. */
#define MOST_REPEATS 2

void hc_drifters_start(hc_lanmar *lanmar)
{
    static const hc_table_type type = {.entry_size = sizeof(hc_drifter)};
    hc_table_init(&lanmar->drifters, lanmar->fsr.node, &type, lanmar,
                  lanmar->proactive.config.table_limit);
}

/* An entry names the neighbour that is to take it on towards the landmark. */
static bool pass_on(hc_lanmar *lanmar, hc_bulletin *update, hc_advert advert)
{
    advert.next_hop = hc_landmarks_next_hop(lanmar, advert.address);
    if (hc_addr_is_set(advert.next_hop))
        hc_update_add_drifter(update, &advert);
    return hc_addr_is_set(advert.next_hop);
}

/* The scope is asked, for the distance vector's path is often not the shortest. */
static bool is_drifter(hc_lanmar *lanmar)
{
    const hc_landmark *own = hc_landmarks_find(lanmar, lanmar->fsr.node->address);
    return own && !hc_fsr_find_route(&lanmar->fsr, own->advert.address);
}

void hc_drifters_announce(hc_lanmar *lanmar, hc_bulletin *update)
{
    if (is_drifter(lanmar))
        pass_on(lanmar, update,
                (hc_advert){.address = lanmar->fsr.node->address, .sequence = lanmar->sequence});
    for (hc_drifter *d = hc_table_first(&lanmar->drifters); d; d = hc_entry_next(d))
        if (d->repeats < MOST_REPEATS)
            d->repeats += pass_on(lanmar, update, d->advert);
}

void hc_drifters_take(hc_lanmar *lanmar, hc_addr from, const hc_advert *advert)
{
    hc_addr self = lanmar->fsr.node->address;
    if (!hc_addr_equal(advert->next_hop, self) || hc_addr_equal(advert->address, self) ||
        advert->distance >= HC_UNREACHABLE - 1)
        return;
    hc_drifter *drifter = hc_table_find(&lanmar->drifters, HC_KEY1(advert->address));
    if (drifter && !hc_sequence_is_newer(advert->sequence, drifter->advert.sequence))
        return;
    drifter = hc_table_put(&lanmar->drifters, HC_KEY1(advert->address),
                           hc_lanmar_hold_time(lanmar, advert->distance));
    if (!drifter)
        return;
    drifter->advert = *advert;
    drifter->advert.next_hop = from;
    drifter->advert.distance++;
    drifter->repeats = 0;
}

/* The next hop would not have sent it here, had its own entry not expired first. */
void hc_drifters_note_data(hc_lanmar *lanmar, hc_addr from, hc_addr destination)
{
    hc_drifter *drifter = hc_table_find(&lanmar->drifters, HC_KEY1(destination));
    if (drifter && hc_addr_equal(drifter->advert.next_hop, from))
        hc_entry_remove(drifter);
}

void hc_drifters_lose(hc_lanmar *lanmar, hc_addr neighbour)
{
    for (hc_drifter *drifter = hc_table_first(&lanmar->drifters), *next; drifter; drifter = next) {
        next = hc_entry_next(drifter);
        if (hc_addr_equal(drifter->advert.next_hop, neighbour))
            hc_entry_remove(drifter);
    }
}

hc_addr hc_drifters_next_hop(const hc_lanmar *lanmar, hc_addr destination)
{
    const hc_drifter *drifter = hc_table_find(&lanmar->drifters, HC_KEY1(destination));
    return drifter ? drifter->advert.next_hop : HC_NO_ADDRESS;
}
