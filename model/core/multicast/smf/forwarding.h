/* SPDX-License-Identifier: GPL-2.0-only */
/* Simplified Multicast Forwarding: each packet is relayed at most once, by a relay set. */
#ifndef HC_SMF_FORWARDING_H
#define HC_SMF_FORWARDING_H

#include "base/multicast.h"
#include "multicast/smf/relay_sets.h"

typedef struct hc_smf {
    hc_multicast multicast;
    hc_neighbourhood neighbourhood;
    bool relays_larger_ttl;
    const hc_relay_set *relay_set;
    bool is_relay; /* as the neighbourhood was when it last changed */
} hc_smf;

extern const hc_param_field hc_smf_params[1];

/* The parameter groups of an hc_smf at the start of a protocol's state. */
#define HC_SMF_GROUPS                                                                              \
    HC_PARAM_GROUP(hc_multicast_params, offsetof(hc_smf, multicast.config)),                       \
        HC_PARAM_GROUP(hc_smf_params, 0)
#define HC_SENSING_GROUP                                                                           \
    HC_PARAM_GROUP(hc_neighbourhood_params, offsetof(hc_smf, neighbourhood.config))

void hc_smf_start(hc_smf *smf, hc_node *node, const hc_relay_set *relay_set);

/* Whether to relay this copy of a packet or message, which it notes in the sighting. */
bool hc_smf_should_relay(hc_smf *smf, hc_sighting *sighting, hc_addr from, uint8_t ttl);

/* These fit hc_behaviour, for a state that starts with an hc_smf. */
void hc_smf_stop(void *state);
void hc_smf_receive_data(void *state, hc_addr from, const hc_packet *packet);
bool hc_smf_receive_manet(void *state, hc_addr from, hc_reader *packet);

#endif
