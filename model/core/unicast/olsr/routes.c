/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/olsr/routes.h"

#include "unicast/olsr/costs.h"

static void forget(void *owner, void *entry)
{
    hc_olsr *olsr = owner;
    hc_node_release(olsr->node, ((hc_olsr_advertisement *)entry)->links);
    olsr->routes_are_stale = true;
}

/* A node that has restarted may have a lower number, and must not wait out a long validity. */
static bool is_outdated(const hc_olsr *olsr, const hc_olsr_advertisement *known, uint16_t ansn)
{
    return hc_sequence_is_newer(known->ansn, ansn) &&
           !(olsr->weighs_links && olsr->node->now - known->heard > 2 * olsr->config.tc_interval);
}

void hc_olsr_take_tc(hc_olsr *olsr, const hc_olsr_message *message)
{
    hc_reader body = message->body;
    uint16_t ansn = hc_read_u16(&body);
    hc_read_u16(&body);
    size_t count = body.left / hc_olsr_link_size(olsr->weighs_links);
    hc_olsr_advertisement *known = hc_table_find(&olsr->topology, HC_KEY1(message->originator));
    if (known && is_outdated(olsr, known, ansn))
        return;
    known = hc_table_put(&olsr->topology, HC_KEY1(message->originator),
                         hc_olsr_decode_time(message->validity_code));
    if (!known)
        return;
    if (count != known->count) {
        forget(olsr, known);
        known->links = count > 0 ? hc_node_allocate(olsr->node, count * sizeof(hc_peer)) : NULL;
        known->count = known->links ? count : 0;
    }
    known->ansn = ansn;
    known->heard = olsr->node->now;
    for (size_t i = 0; i < known->count; i++) {
        hc_peer link = {.address = hc_read_address(&body)};
        if (olsr->weighs_links)
            link.quality = hc_olsr_read_quality(&body, &(uint8_t){0});
        olsr->routes_are_stale |= !hc_addr_equal(known->links[i].address, link.address) ||
                                  known->links[i].quality != link.quality;
        known->links[i] = link;
    }
}

static void reach(hc_olsr *olsr, hc_addr address, const hc_shortest_route *over)
{
    hc_shortest_reach(&olsr->routes, (hc_placed){.address = address}, over);
}

/* The most willing come first, so that of equal routes theirs are taken (10). */
static void reach_neighbours(hc_olsr *olsr)
{
    for (int priority = UINT8_MAX, lower; priority >= 0; priority = lower) {
        lower = -1;
        for (hc_neighbour *n = hc_neighbourhood_first(&olsr->hood); n; n = hc_neighbour_next(n)) {
            if (n->peer.priority == priority)
                reach(olsr, n->peer.address, NULL);
            else if (n->peer.priority < priority && n->peer.priority > lower)
                lower = n->peer.priority;
        }
    }
}

/* The second hop comes from HELLOs, and the further ones from TC messages. */
static void follow_links(void *owner, const hc_shortest_route *over)
{
    hc_olsr *olsr = owner;
    if (!over) {
        reach_neighbours(olsr);
    } else if (over->hop_count == 1) {
        const hc_neighbour *n = hc_table_find(&olsr->hood.table, over->entry.key);
        for (size_t i = 0; n->peer.priority != HC_PRIORITY_NEVER && i < n->link_count; i++)
            reach(olsr, n->links[i].address, over);
    } else {
        const hc_olsr_advertisement *told = hc_table_find(&olsr->topology, over->entry.key);
        for (size_t i = 0; told && i < told->count; i++)
            reach(olsr, told->links[i].address, over);
    }
}

static void search(hc_olsr *olsr)
{
    if (olsr->weighs_links)
        hc_olsr_search_by_cost(olsr);
    else
        hc_shortest_search(&olsr->routes, follow_links, olsr);
    olsr->routes_are_stale = olsr->routes.lacks_room; /* there may be room at the next search */
}

/* A symmetric link that expires has no timer, and shows only in the node's degree. */
static void refresh(hc_olsr *olsr)
{
    if (!olsr->routes_are_stale && olsr->node->now < olsr->degree_holds_to)
        return;
    size_t degree = 0;
    olsr->degree_holds_to = HC_NEVER;
    for (hc_neighbour *n = hc_neighbourhood_first(&olsr->hood); n; n = hc_neighbour_next(n)) {
        degree++;
        if (n->symmetric_until < olsr->degree_holds_to)
            olsr->degree_holds_to = n->symmetric_until;
    }
    if (olsr->routes_are_stale || degree != olsr->degree)
        search(olsr);
    olsr->degree = degree;
}

hc_addr hc_olsr_next_hop(void *state, hc_addr destination)
{
    hc_olsr *olsr = state;
    refresh(olsr);
    const hc_shortest_route *r = hc_shortest_find(&olsr->routes, destination);
    return r ? r->next_hop : HC_NO_ADDRESS;
}

/* It searches without the link, and so sees whether fewer routes go than the link carries. */
bool hc_olsr_has_way_round(hc_olsr *olsr, hc_neighbour *neighbour)
{
    refresh(olsr);
    size_t other_routes = 0;
    for (const hc_shortest_route *r = olsr->routes.nearest; r; r = r->farther)
        other_routes += !hc_addr_equal(r->next_hop, neighbour->peer.address);
    hc_time symmetric_until = neighbour->symmetric_until;
    neighbour->symmetric_until = olsr->node->now;
    search(olsr);
    neighbour->symmetric_until = symmetric_until;
    olsr->routes_are_stale = true;
    return olsr->routes.table.count > other_routes;
}

/* The routes follow from the other tables alone, so working them out early changes nothing. */
void hc_olsr_visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    hc_olsr *olsr = (hc_olsr *)state;
    refresh(olsr);
    for (const hc_shortest_route *r = hc_table_first(&olsr->routes.table); r;
         r = hc_entry_next(r)) {
        const hc_neighbour *n = hc_table_find(&olsr->hood.table, HC_KEY1(r->next_hop));
        visit(context, &(hc_route){.destination = hc_entry_address(&r->entry),
                                   .next_hop = r->next_hop,
                                   .hop_count = r->hop_count,
                                   .expires = n->symmetric_until});
    }
}

void hc_olsr_routes_start(hc_olsr *olsr)
{
    static const hc_table_type advertisements = {sizeof(hc_olsr_advertisement), NULL, forget};
    uint32_t limit = olsr->proactive.config.table_limit;
    hc_table_init(&olsr->topology, olsr->node, &advertisements, olsr, limit);
    hc_shortest_start(&olsr->routes, olsr->node, limit);
}
