/* SPDX-License-Identifier: GPL-2.0-only */
/* How a protocol asks the rules of its variant, and what those rules can ask in turn. */
#ifndef HC_BASE_RULES_H
#define HC_BASE_RULES_H

#include "base/node.h"

/* The function that the node's variant has for this rule, or NULL. */
#define HC_RULE(node, rule) ((node)->protocol->changes ? (node)->protocol->changes->rule : NULL)

/* Without a variant's rule, each of these gives the plain answer: yes, no delay, and `otherwise`.
 */
bool hc_accepts_request(hc_node *node, hc_addr from, hc_flooded_request request);
/* It sets `delay` only if the answer is yes. */
bool hc_relays_request(hc_node *node, hc_addr from, hc_flooded_request request, hc_time *delay);
bool hc_relays_packet(hc_node *node, hc_addr from, const hc_packet *packet, bool otherwise);
uint32_t hc_willingness(hc_node *node, uint32_t most, uint32_t otherwise);

/* A path for prefers_path, in a protocol whose messages carry no measure. */
hc_path hc_plain_path(hc_node *node, hc_addr end, hc_addr next_hop, uint32_t hop_count);

/* The node's own speed, in m/s. */
double hc_speed(hc_node *node);
/* The share of the node's own battery that is left, from 0 to 1. Without a battery it is 1. */
double hc_energy_left(hc_node *node);
/* True with this probability, by the node's own random numbers. */
bool hc_chance(hc_node *node, double probability);
/* NULL if the variant has no state_size. */
void *hc_variant_state(hc_node *node);

/* The request that accepts_request, relays_request, request_delay or relay_cost is asked about. */
static inline const hc_flooded_request *hc_current_request(const hc_node *node)
{
    return &node->request;
}

#endif
