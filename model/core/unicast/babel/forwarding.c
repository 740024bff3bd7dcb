/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/forwarding.h"

#include "unicast/babel/triggers.h"

/* A prefix that is held hides the shorter ones that cover it (3.5.4). */
static hc_babel_destination *find_longest_match(const hc_babel *babel, hc_addr address)
{
    for (uint8_t host_bits = 0; host_bits <= HC_ADDRESS_BITS; host_bits++) {
        hc_babel_prefix prefix = {hc_subnet_first(address, host_bits),
                                  (uint8_t)(HC_ADDRESS_BITS - host_bits)};
        hc_babel_destination *match =
            babel->prefix_counts[prefix.length] > 0 ? hc_babel_find(babel, prefix) : NULL;
        if (match && (match->has_selected || match->held_until > babel->node->now))
            return match;
    }
    return NULL;
}

static const hc_babel_destination *use(const hc_babel *babel, hc_addr address)
{
    hc_babel_destination *match = find_longest_match(babel, address);
    if (match)
        match->used_until = babel->node->now + hc_babel_update_interval(babel);
    return match;
}

hc_addr hc_babel_next_hop(void *state, hc_addr address)
{
    const hc_babel_route *route = hc_babel_selected(use(state, address));
    return route ? route->next_hop : HC_NO_ADDRESS;
}

hc_addr hc_babel_route_packet(void *state, const hc_packet *packet)
{
    const hc_babel_destination *match = use(state, packet->destination);
    const hc_babel_route *route = hc_babel_selected(match);
    if (match && !route)
        hc_babel_note_black_hole(state, match);
    return route ? route->next_hop : HC_NO_ADDRESS;
}

/* Babel counts no hops. The nearest that it has is the expected number of transmissions. */
void hc_babel_visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    const hc_babel *babel = state;
    for (const hc_babel_destination *d = hc_table_first(&babel->destinations); d;
         d = hc_entry_next(d)) {
        const hc_babel_route *route = hc_babel_selected(d);
        if (!route)
            continue;
        hc_route shown = {
            .destination = d->prefix.address,
            .next_hop = route->next_hop,
            .hop_count = hc_saturate_u32((double)route->metric / HC_BABEL_PERFECT_COST),
            .expires = route->expires,
            .host_bits = (uint8_t)(HC_ADDRESS_BITS - d->prefix.length),
        };
        visit(context, &shown);
    }
}
