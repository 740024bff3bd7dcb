/* SPDX-License-Identifier: GPL-2.0-only */
/* Landmark routing, after draft-ietf-manet-lanmar-05, and the parts that DFR builds on. */
#ifndef HC_LANMAR_PROTOCOLS_H
#define HC_LANMAR_PROTOCOLS_H

#include "unicast/fsr/exchange.h"
#include "unicast/lanmar/state.h"

extern const hc_protocol hc_lanmar_protocol;

extern const hc_param_field hc_lanmar_params[4];

#define HC_LANMAR_DEFAULTS                                                                         \
    {                                                                                              \
        "UpdateInterval", 2                                                                        \
    }

/* For a state that starts with an hc_lanmar. */
#define HC_LANMAR_PARAM_GROUPS                                                                     \
    HC_PARAM_GROUP(hc_fsr_params, offsetof(hc_lanmar, fsr.config)),                                \
        HC_PARAM_GROUP(hc_fsr_scoped_params, offsetof(hc_lanmar, fsr.config)),                     \
        HC_PARAM_GROUP(hc_lanmar_params, offsetof(hc_lanmar, config)),                             \
        HC_PARAM_GROUP(hc_proactive_params, offsetof(hc_lanmar, proactive.config))

/* With a compass, the updates carry coordinates and directions. */
void hc_lanmar_start(hc_lanmar *lanmar, hc_node *node, hc_next_hop_finder *find_next_hop,
                     const hc_compass *compass);

/* These fit hc_behaviour. */
void hc_lanmar_stop(void *state);
void hc_lanmar_receive_data(void *state, hc_addr from, const hc_packet *packet);
bool hc_lanmar_receive_control(void *state, hc_addr from, hc_reader *message);
void hc_lanmar_lose(void *state, hc_addr neighbour);
void hc_lanmar_visit_routes(const void *state, hc_route_visitor *visit, void *context);

#endif
