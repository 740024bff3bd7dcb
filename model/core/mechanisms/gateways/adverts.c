/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/gateways/adverts.h"

#define NO_MATCH UINT8_MAX

static void age(void *owner, void *entry)
{
    hc_gateway *gateway = entry;
    if (gateway->is_silent) {
        hc_entry_remove(gateway);
    } else {
        gateway->is_silent = true;
        hc_entry_renew(gateway, ((hc_gateways *)owner)->config.memory);
    }
}

void hc_adverts_start(hc_gateways *gateways)
{
    static const hc_table_type type = {sizeof(hc_gateway), age, NULL};
    hc_table_init(&gateways->known, gateways->node, &type, gateways, gateways->config.table_limit);
}

static bool holds(hc_network network, hc_addr address)
{
    return hc_is_in_subnet(address, network.address, network.host_bits);
}

/* The host bits of the advert's smallest network that holds all of this one. */
static uint8_t match(const hc_gateway_advert *advert, hc_network wanted)
{
    uint8_t least = NO_MATCH;
    for (const hc_network *n = advert->networks; n < advert->networks + advert->count; n++)
        if (n->host_bits >= wanted.host_bits && n->host_bits < least && holds(*n, wanted.address))
            least = n->host_bits;
    return least;
}

/* A silent gateway is the last resort. Of two that are as near, a node keeps the one that it has.
 */
static bool is_nearer(const hc_gateways *gateways, const hc_gateway *a, const hc_gateway *b)
{
    if (a->is_silent != b->is_silent)
        return b->is_silent;
    if (a->is_silent)
        return a->entry.timer.deadline > b->entry.timer.deadline;
    if (a->advert.hop_count != b->advert.hop_count)
        return a->advert.hop_count < b->advert.hop_count;
    return hc_addr_equal(a->advert.gateway, gateways->chosen);
}

static const hc_gateway *find_best(const hc_gateways *gateways, hc_network wanted)
{
    const hc_gateway *best = NULL;
    uint8_t least = NO_MATCH;
    for (const hc_gateway *g = hc_table_first(&gateways->known); g; g = hc_entry_next(g)) {
        uint8_t bits = match(&g->advert, wanted);
        if (bits != NO_MATCH && (!best || (bits == least || g->is_silent != best->is_silent
                                               ? is_nearer(gateways, g, best)
                                               : bits < least))) {
            best = g;
            least = bits;
        }
    }
    return best;
}

const hc_gateway *hc_gateway_for(const hc_gateways *gateways, hc_addr destination)
{
    return holds(gateways->home, destination) ? NULL
                                              : find_best(gateways, (hc_network){destination, 0});
}

const hc_gateway *hc_nearest_gateway(const hc_gateways *gateways)
{
    const hc_gateway *best = NULL;
    for (const hc_gateway *g = hc_table_first(&gateways->known); g; g = hc_entry_next(g))
        if (g->advert.count > 0 && (!best || is_nearer(gateways, g, best)))
            best = g;
    return best;
}

/* An advert goes no further than it is of use, so gateways to the same networks share one flood. */
static bool is_of_use(const hc_gateways *gateways, const hc_gateway *gateway)
{
    const hc_gateway_advert *advert = &gateway->advert;
    for (const hc_network *n = advert->networks; n < advert->networks + advert->count; n++)
        if (match(&gateways->own, *n) != n->host_bits && find_best(gateways, *n) == gateway)
            return true;
    return false;
}

static void broadcast(hc_gateways *gateways, const hc_gateway_advert *advert)
{
    uint8_t bytes[HC_GATEWAY_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_gateway_advert_encode(advert, &message);
    hc_outbox_send(&gateways->outbox, hc_node_jitter(gateways->node, gateways->config.jitter),
                   HC_BROADCAST, &message);
}

void hc_adverts_send_own(hc_gateways *gateways)
{
    gateways->own.sequence++;
    broadcast(gateways, &gateways->own);
}

/* After a silence any number is taken, since the gateway may have restarted. */
bool hc_adverts_receive(hc_gateways *gateways, hc_addr from, hc_gateway_advert advert)
{
    const hc_gateway_config *config = &gateways->config;
    hc_gateway *known = hc_table_find(&gateways->known, HC_KEY1(advert.gateway));
    advert.hop_count++;
    bool is_first =
        !known || known->is_silent || hc_sequence_is_newer(advert.sequence, known->advert.sequence);
    if (hc_addr_equal(advert.gateway, gateways->node->address) ||
        (!is_first && (advert.sequence != known->advert.sequence ||
                       advert.hop_count >= known->advert.hop_count)))
        return false;
    bool is_withdrawal = known && advert.count < known->advert.count && is_of_use(gateways, known);
    known = hc_table_put(&gateways->known, HC_KEY1(advert.gateway),
                         (config->allowed_losses + 1) * config->interval + config->interval / 2);
    if (!known)
        return false;
    known->advert = advert;
    known->parent = from;
    known->is_silent = false;
    if (advert.hop_count < config->max_hops && (is_withdrawal || is_of_use(gateways, known)))
        broadcast(gateways, &advert);
    return is_first;
}
