/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/ssmf/optimiser.h"

#include "mechanisms/nhdp/mpr.h"

/* The share of nodes that the thesis takes to relay under MPR flooding. */
#define LATTICE_RELAY_SHARE 0.45

/* About so many of the nodes within one radio's range relay an S-MPR flood of several hops. */
#define RELAYS_IN_RANGE 3
/* With OLSR's relays a flood among moving nodes costs a third more. */
#define BORROWED_RELAYS_IN_RANGE 4

/* Equation 1: a lattice has 4k nodes at k hops. */
static double lattice_cost(uint32_t k)
{
    return LATTICE_RELAY_SHARE * (1 + 2.0 * k * (k + 1));
}

/* The source sends, and so does a share of the nodes that get the packet with TTL to spare. */
static double surveyed_cost(const hc_survey *survey, uint32_t k)
{
    if (k == 0)
        return 0;
    double nodes = 0;
    for (uint32_t hops = 1; hops < k + survey->safety_factor && hops <= survey->nodes.farthest;
         hops++)
        nodes += survey->nodes.count[hops];
    return 1 + survey->relay_share * nodes;
}

double hc_flood_cost(const hc_survey *survey, uint32_t k)
{
    return survey ? surveyed_cost(survey, k) : lattice_cost(k);
}

double hc_total_cost(const hc_rings *receivers, const hc_survey *survey, uint32_t k)
{
    double cost = hc_flood_cost(survey, k);
    for (uint32_t hops = k + 1; hops <= receivers->farthest; hops++)
        cost += (double)hops * receivers->count[hops];
    return cost;
}

uint32_t hc_optimum_ttl(const hc_rings *receivers, const hc_survey *survey)
{
    uint32_t best = 0;
    for (uint32_t k = 1; k <= receivers->farthest; k++)
        if (hc_total_cost(receivers, survey, k) < hc_total_cost(receivers, survey, best))
            best = k;
    return best;
}

/* Over the node and its neighbours, of which each counts itself in. */
static double mean_nodes_in_range(const hc_neighbourhood *hood)
{
    double degree = (double)hc_neighbourhood_degree(hood);
    double sum = degree + 1;
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        sum += (double)n->link_count + 2;
    return sum / (degree + 1);
}

/* Without a routing table, each further ring is taken to hold as many nodes as the second. */
void hc_survey_complete(hc_survey *survey, const hc_neighbourhood *hood, uint8_t farthest_receiver)
{
    double relays = hood->is_borrowed ? BORROWED_RELAYS_IN_RANGE : RELAYS_IN_RANGE;
    double share = relays / mean_nodes_in_range(hood);
    survey->relay_share = share < 1 ? share : 1;
    hc_rings *nodes = &survey->nodes;
    if (nodes->farthest > 0)
        return;
    nodes->farthest = farthest_receiver > 2 ? farthest_receiver : 2;
    nodes->count[1] = (uint32_t)hc_neighbourhood_degree(hood);
    nodes->count[2] = (uint32_t)hc_count_two_hop_nodes(hood);
    for (uint32_t hops = 3; hops <= nodes->farthest; hops++)
        nodes->count[hops] = nodes->count[2];
}
