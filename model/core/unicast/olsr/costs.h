/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * OLSR by the costs of links, as the daemon olsrd has it. Every node advertises all its links, and
 * the relays are the neighbours on the cheapest ways to the nodes within two hops.
 */
#ifndef HC_OLSR_COSTS_H
#define HC_OLSR_COSTS_H

#include "unicast/olsr/state.h"

/*
 * Notes the links that have come into use or dropped out. Other changes wait for `is_for_tc`, so
 * that the node goes by the same costs as the others. True if any cost has changed.
 */
bool hc_olsr_review_costs(hc_olsr *olsr, bool is_for_tc);
/* Fills in the qualities and the relays of a HELLO that has been composed. */
void hc_olsr_weigh_hello(hc_olsr *olsr, hc_hello *hello);
/* Gives the host what a neighbour's HELLO says of the link. */
void hc_olsr_take_report(hc_olsr *olsr, hc_addr from, const hc_hello *hello);
void hc_olsr_search_by_cost(hc_olsr *olsr);

#endif
