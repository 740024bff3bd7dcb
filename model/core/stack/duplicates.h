/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A packet whose acknowledgments alone were lost may be sent again by another way, and arrive
 * twice. So the stack at its source numbers each flow in order, in IP's identification, and the one
 * where it leaves the air lets each number pass once.
 */
#ifndef HC_STACK_DUPLICATES_H
#define HC_STACK_DUPLICATES_H

#include "base/table.h"

typedef struct hc_duplicates {
    hc_table sent, arrived; /* by flow */
    hc_time next_sweep;
} hc_duplicates;

void hc_duplicates_init(hc_duplicates *duplicates, hc_node *owner);
void hc_duplicates_clear(hc_duplicates *duplicates);

/* Changes the identification only if its sender does not count it up, as a raw socket may not. */
void hc_duplicates_number(hc_duplicates *duplicates, hc_time now, hc_packet *packet);
/*
 * Notes the packet or fragment. True, which it reports, if it has come before. One that is passing
 * through must have had the same TTL then, since it may well come back on its way.
 */
bool hc_duplicates_has_seen(hc_duplicates *duplicates, hc_time now, const hc_packet *packet,
                            bool is_passing);

#endif
