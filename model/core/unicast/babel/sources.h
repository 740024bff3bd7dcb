/* SPDX-License-Identifier: GPL-2.0-only */
/* The source table, which holds the feasibility distances (3.2.5). */
#ifndef HC_BABEL_SOURCES_H
#define HC_BABEL_SOURCES_H

#include "unicast/babel/state.h"

typedef struct hc_babel_source {
    hc_entry entry;
    uint16_t seqno, metric;
} hc_babel_source;

void hc_babel_sources_start(hc_babel *babel);
/* NULL if the node has not advertised it lately. */
const hc_babel_source *hc_babel_find_source(const hc_babel *babel, hc_babel_prefix prefix,
                                            uint64_t router_id);
bool hc_babel_is_feasible(const hc_babel *babel, hc_babel_prefix prefix,
                          const hc_babel_route *route);
/* False if there is no room for the distance. The update must then not be sent. */
bool hc_babel_maintain_distance(hc_babel *babel, const hc_babel_tlv *update);

#endif
