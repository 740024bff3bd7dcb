/* SPDX-License-Identifier: GPL-2.0-only */
/* The records of links for nodes that run alone. A stack keeps its own. */
#include "state.h"

#include <math.h>
#include <stdlib.h>

hc_link_quality *net_quality(void *context, hc_addr neighbour)
{
    station *s = context;
    for (size_t i = 0; i < s->net->station_count; i++) {
        if (s->net->stations[i].address != neighbour)
            continue;
        if (!s->qualities)
            s->qualities = calloc(NET_MAX_NODES, sizeof *s->qualities);
        s->qualities[i].margin_db = NAN;
        return &s->qualities[i];
    }
    return NULL;
}

void net_note_quality(const arrival *due)
{
    hc_time now = due->at->net->now;
    bool has_use = due->at->qualities || hc_node_needs(due->at->node).measures_links;
    hc_link_quality *link = has_use && !due->routed_hops ? net_quality(due->at, due->peer) : NULL;
    if (link && due->is_failure)
        hc_quality_note_frame(link, now, NET_TRIES, false, hc_node_has_backlog(due->at->node));
    else if (link)
        link->heard = now;
}
