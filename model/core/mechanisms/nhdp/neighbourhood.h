/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The two-hop neighbourhood: sensed by HELLOs (RFC 6130), or borrowed from a unicast protocol that
 * senses it already.
 */
#ifndef HC_NHDP_NEIGHBOURHOOD_H
#define HC_NHDP_NEIGHBOURHOOD_H

#include "mechanisms/nhdp/neighbours.h"

extern const hc_param_field hc_neighbourhood_params[3];
extern const hc_param_field hc_degree_params[1];

void hc_neighbourhood_start(hc_neighbourhood *hood, hc_node *node, hc_smf_type type);
void hc_neighbourhood_stop(hc_neighbourhood *hood);
bool hc_neighbourhood_receive(hc_neighbourhood *hood, hc_addr from, hc_reader *packet);

/* How long the node's HELLOs are valid, and how long it lists a link as lost. */
static inline hc_time hc_neighbourhood_hold_time(const hc_neighbourhood *hood)
{
    return hood->config.hold_intervals * hood->config.hello_interval;
}

/* For a protocol that carries HELLOs in a format of its own. It calls this in place of the start.
 */
void hc_neighbourhood_init(hc_neighbourhood *hood, hc_node *node, hc_smf_type type);
/* What the next HELLO says. */
void hc_neighbourhood_compose(hc_neighbourhood *hood, hc_hello *hello);
/* Returns the sender's entry, which lasts as long as the HELLO is valid; NULL without room. */
hc_neighbour *hc_neighbourhood_sense(hc_neighbourhood *hood, hc_addr from, const hc_hello *hello);

/*
 * Call this before looking at the neighbourhood, with `with_links` to look beyond one hop. Returns
 * whether it may have changed since the last call.
 */
bool hc_neighbourhood_refresh(hc_neighbourhood *hood, bool with_links);

#endif
