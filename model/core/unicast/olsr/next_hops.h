/* SPDX-License-Identifier: GPL-2.0-only */
/* A variant's choice among the neighbours that begin a shortest route. */
#ifndef HC_OLSR_NEXT_HOPS_H
#define HC_OLSR_NEXT_HOPS_H

#include "unicast/olsr/state.h"

/* For a variant that has prefers_path. It is asked anew each time, since links change. */
hc_addr hc_olsr_preferred_hop(hc_olsr *olsr, hc_addr destination);

#endif
