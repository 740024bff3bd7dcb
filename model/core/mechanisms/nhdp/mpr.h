/* SPDX-License-Identifier: GPL-2.0-only */
/* The choice of multipoint relays (RFC 6621, B.4). */
#ifndef HC_NHDP_MPR_H
#define HC_NHDP_MPR_H

#include "mechanisms/nhdp/neighbours.h"

/* Sets `is_mpr` on neighbours that together reach every node two hops away. */
void hc_select_mprs(hc_neighbourhood *hood);

/* How many nodes are exactly two hops away. */
size_t hc_count_two_hop_nodes(const hc_neighbourhood *hood);

#endif
