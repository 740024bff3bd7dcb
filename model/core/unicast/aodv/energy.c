/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aodv/energy.h"

#include <math.h>

/* A relay holds a request for longer as its cost rises, so the cost needs a limit. */
#define LEAST_SHARE 0.1

/* Each node that a request or a reply reaches adds this, so a path sums its relays' costs. */
static double by_energy(hc_node *node, const hc_link *link)
{
    (void)link;
    return 1 / fmax(hc_energy_left(node), LEAST_SHARE);
}

/* Another node's route has the costs of an earlier time. Requests that are held take longer. */
const hc_param_default hc_aodv_energy_defaults[] = {
    {"DestinationOnly", 1}, {"NodeTraversalTime", 0.06}, {0}};

const hc_variant hc_aodv_energy_variant = {.name = "aodv-energy",
                                           .base = "aodv-ll",
                                           .defaults = hc_aodv_energy_defaults,
                                           .link_cost = by_energy};
