/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/lanmar/landmarks.h"

#include "unicast/fsr/routes.h"

/* How long, and for how many of its updates back, news of a former landmark counts as old. */
#define FORMER_INTERVALS 100

typedef struct former_landmark {
    hc_entry entry;
    uint16_t sequence;
} former_landmark;

hc_landmark *hc_landmarks_find(const hc_lanmar *lanmar, hc_addr address)
{
    return hc_table_find(&lanmar->landmarks, HC_KEY1(hc_lanmar_subnet(lanmar, address)));
}

static bool is_reachable(const hc_landmark *landmark)
{
    return landmark && landmark->advert.distance != HC_UNREACHABLE;
}

hc_addr hc_landmarks_next_hop(const hc_lanmar *lanmar, hc_addr address)
{
    const hc_landmark *landmark = hc_landmarks_find(lanmar, address);
    return is_reachable(landmark) ? landmark->advert.next_hop : HC_NO_ADDRESS;
}

/* The odd number outranks the routes that led through here, until the landmark's next. */
static void make_unreachable(hc_landmark *landmark)
{
    if (!is_reachable(landmark))
        return;
    landmark->advert.distance = HC_UNREACHABLE;
    landmark->advert.sequence++;
}

/* Without this, old news of a landmark that has given way could win contests for ever. */
static void remember(hc_lanmar *lanmar, const hc_landmark *landmark)
{
    former_landmark *former =
        hc_table_put(&lanmar->former_landmarks, HC_KEY1(landmark->advert.address),
                     FORMER_INTERVALS * lanmar->config.interval + landmark->hold_time);
    if (former)
        former->sequence = landmark->advert.sequence;
}

/* A number from further back than that is of a node that has restarted. */
static bool is_old_news(const hc_lanmar *lanmar, const hc_advert *advert)
{
    const former_landmark *former =
        hc_table_find(&lanmar->former_landmarks, HC_KEY1(advert->address));
    return former && (uint16_t)(former->sequence - advert->sequence) <= 2 * FORMER_INTERVALS;
}

static hc_landmark *install(hc_lanmar *lanmar, hc_advert advert, hc_addr second_hop)
{
    hc_key subnet = HC_KEY1(hc_lanmar_subnet(lanmar, advert.address));
    hc_time hold_time = hc_lanmar_hold_time(lanmar, advert.distance);
    hc_landmark *landmark = hc_table_put(&lanmar->landmarks, subnet, hold_time);
    if (!landmark)
        return NULL;
    if (!hc_addr_equal(landmark->advert.address, advert.address) &&
        hc_addr_is_set(landmark->advert.address))
        remember(lanmar, landmark);
    landmark->advert = advert;
    landmark->second_hop = second_hop;
    landmark->hold_time = hold_time;
    landmark->is_silent = false;
    return landmark;
}

/* The members of the node's own group within its scope, itself included (LANMAR 5.2). */
static uint8_t weigh(hc_lanmar *lanmar)
{
    hc_addr subnet = hc_lanmar_subnet(lanmar, lanmar->fsr.node->address);
    uint8_t weight = 1;
    for (const hc_shortest_route *r = hc_fsr_nearest_route(&lanmar->fsr); r; r = r->farther)
        if (hc_addr_equal(hc_lanmar_subnet(lanmar, r->destination.address), subnet) &&
            weight < UINT8_MAX)
            weight++;
    return weight;
}

/* The hysteresis is here alone. A link that breaks is no sign that the landmark is gone. */
static bool may_claim(const hc_lanmar *lanmar, const hc_landmark *incumbent, uint8_t weight)
{
    return !incumbent || incumbent->is_silent ||
           weight > lanmar->config.hysteresis * incumbent->advert.weight;
}

void hc_landmarks_stand(hc_lanmar *lanmar)
{
    hc_node *node = lanmar->fsr.node;
    hc_landmark *incumbent = hc_landmarks_find(lanmar, node->address);
    bool is_landmark =
        is_reachable(incumbent) && hc_addr_equal(incumbent->advert.address, node->address);
    uint8_t weight = weigh(lanmar);
    if (weight <= lanmar->config.threshold) {
        if (is_landmark)
            make_unreachable(incumbent);
    } else if (is_landmark || may_claim(lanmar, incumbent, weight)) {
        hc_advert own = {.address = node->address, .sequence = lanmar->sequence, .weight = weight};
        if (install(lanmar, own, HC_NO_ADDRESS) && !is_landmark)
            hc_node_report(node, HC_EVENT_LANDMARK_ELECTED, hc_lanmar_subnet(lanmar, own.address));
    }
}

/* Between two that claim the role, the heavier, and then the lower address (LANMAR 6.3.3). */
static bool wins_contest(const hc_advert *rival, const hc_advert *incumbent)
{
    if (rival->weight != incumbent->weight)
        return rival->weight > incumbent->weight;
    return hc_addr_less(rival->address, incumbent->address);
}

/* The cases of LANMAR 6.3.2 for an offer of finite distance. */
static bool is_better(const hc_lanmar *lanmar, const hc_advert *offer, const hc_landmark *known)
{
    if (!known || !hc_addr_equal(known->advert.address, offer->address))
        return !is_old_news(lanmar, offer) &&
               (!is_reachable(known) || wins_contest(offer, &known->advert));
    if (offer->sequence == known->advert.sequence)
        return offer->distance < known->advert.distance;
    return hc_sequence_is_newer(offer->sequence, known->advert.sequence);
}

/* Only the next hop is believed that there is no way (LANMAR 6.3.2, case 2b). */
static void take_loss(hc_landmark *known, hc_addr from, const hc_advert *advert)
{
    if (known && hc_addr_equal(known->advert.address, advert->address) &&
        hc_addr_equal(known->advert.next_hop, from) &&
        hc_sequence_is_newer(advert->sequence, known->advert.sequence)) {
        known->advert.distance = HC_UNREACHABLE;
        known->advert.sequence = advert->sequence;
    }
}

void hc_landmarks_take(hc_lanmar *lanmar, hc_vector here, hc_placed from, const hc_advert *advert)
{
    hc_landmark *known = hc_landmarks_find(lanmar, advert->address);
    if (hc_addr_equal(advert->address, lanmar->fsr.node->address)) {
        /* After a restart, the node goes on from the number that others have. */
        if (hc_sequence_is_newer(advert->sequence, lanmar->sequence))
            lanmar->sequence = advert->sequence & (UINT16_MAX - 1);
        return;
    }
    if (advert->distance >= HC_UNREACHABLE - 1) {
        take_loss(known, from.address, advert);
        return;
    }
    hc_advert offer = *advert;
    offer.next_hop = from.address;
    offer.distance++;
    if (is_better(lanmar, &offer, known))
        known = install(lanmar, offer, advert->next_hop);
    if (lanmar->compass && known && hc_addr_equal(known->advert.address, advert->address))
        lanmar->compass->note(lanmar, hc_entry_address(&known->entry), here, from, advert);
}

void hc_landmarks_lose(hc_lanmar *lanmar, hc_addr neighbour)
{
    for (hc_landmark *l = hc_table_first(&lanmar->landmarks); l; l = hc_entry_next(l))
        if (hc_addr_equal(l->advert.next_hop, neighbour))
            make_unreachable(l);
}

/* A stale entry is announced as unreachable for one more hold time (LANMAR 6.3.4). */
static void age(void *owner, void *entry)
{
    hc_landmark *landmark = entry;
    if (landmark->is_silent) {
        remember(owner, landmark);
        hc_entry_remove(landmark);
        return;
    }
    make_unreachable(landmark);
    landmark->is_silent = true;
    hc_entry_renew(landmark, landmark->hold_time);
}

void hc_landmarks_start(hc_lanmar *lanmar)
{
    static const hc_table_type landmarks = {sizeof(hc_landmark), age, NULL};
    static const hc_table_type formers = {.entry_size = sizeof(former_landmark)};
    uint32_t limit = lanmar->proactive.config.table_limit;
    hc_table_init(&lanmar->landmarks, lanmar->fsr.node, &landmarks, lanmar, limit);
    hc_table_init(&lanmar->former_landmarks, lanmar->fsr.node, &formers, lanmar, limit);
}

void hc_landmarks_stop(hc_lanmar *lanmar)
{
    hc_table_clear(&lanmar->landmarks);
    hc_table_clear(&lanmar->former_landmarks);
}
