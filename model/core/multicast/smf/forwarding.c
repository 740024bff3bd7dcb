/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/smf/forwarding.h"

#include "base/rules.h"

const hc_param_field hc_smf_params[] = {
    {offsetof(hc_smf, relays_larger_ttl),
     {"RelayLargerTtl", HC_PARAM_BOOL, "", 0, 0, 1,
      "Consider a packet again when a copy with a larger TTL arrives"}},
};

static bool senses_neighbours(const hc_smf *smf)
{
    return smf->relay_set->type != HC_SMF_TYPE_CF;
}

void hc_smf_start(hc_smf *smf, hc_node *node, const hc_relay_set *relay_set)
{
    smf->relay_set = relay_set;
    smf->is_relay = !senses_neighbours(smf);
    hc_multicast_start(&smf->multicast, node);
    if (senses_neighbours(smf))
        hc_neighbourhood_start(&smf->neighbourhood, node, relay_set->type);
}

void hc_smf_stop(void *state)
{
    hc_smf *smf = state;
    if (senses_neighbours(smf))
        hc_neighbourhood_stop(&smf->neighbourhood);
    hc_multicast_stop(&smf->multicast);
}

static hc_verdict judge(hc_smf *smf, hc_addr from)
{
    const hc_relay_set *set = smf->relay_set;
    bool looks_around = set->judge ? smf->neighbourhood.is_borrowed : senses_neighbours(smf);
    bool has_changed =
        looks_around && hc_neighbourhood_refresh(&smf->neighbourhood, set->needs_links);
    if (set->judge)
        return set->judge(&smf->neighbourhood, from);
    if (has_changed)
        smf->is_relay = set->is_relay(&smf->neighbourhood);
    return smf->is_relay ? HC_RELAY : HC_DECLINE;
}

/* A copy whose TTL is spent settles nothing: one that came a shorter way may follow. */
static hc_verdict settle(hc_smf *smf, hc_sighting *sighting, hc_addr from, uint8_t ttl)
{
    bool is_open =
        sighting->dealt_ttl == 0 || (smf->relays_larger_ttl && ttl > sighting->dealt_ttl);
    if (ttl <= 1 || !is_open)
        return HC_IGNORE;
    hc_verdict verdict = judge(smf, from);
    if (verdict != HC_IGNORE)
        sighting->dealt_ttl = ttl;
    return verdict;
}

bool hc_smf_should_relay(hc_smf *smf, hc_sighting *sighting, hc_addr from, uint8_t ttl)
{
    return settle(smf, sighting, from, ttl) == HC_RELAY;
}

void hc_smf_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_smf *smf = state;
    hc_sighting *sighting = hc_multicast_accept(&smf->multicast, packet);
    hc_verdict verdict = sighting ? settle(smf, sighting, from, packet->ttl) : HC_IGNORE;
    if (verdict != HC_IGNORE &&
        hc_relays_packet(smf->multicast.node, from, packet, verdict == HC_RELAY))
        hc_multicast_relay(&smf->multicast, packet);
    else
        hc_node_drop(smf->multicast.node, packet, HC_DROP_NOT_NEEDED);
}

bool hc_smf_receive_manet(void *state, hc_addr from, hc_reader *packet)
{
    hc_smf *smf = state;
    return !senses_neighbours(smf) || hc_neighbourhood_receive(&smf->neighbourhood, from, packet);
}
