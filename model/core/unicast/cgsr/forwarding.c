/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/cgsr/forwarding.h"

#include "unicast/cgsr/members.h"
#include "unicast/cgsr/routes.h"

#define RESERVATION_LIFETIME HC_SECONDS(3)

typedef struct reservation {
    hc_entry entry;
    hc_addr previous_hop, next_hop;
} reservation;

void hc_cgsr_forwarding_start(hc_cgsr *cgsr)
{
    static const hc_table_type type = {.entry_size = sizeof(reservation)};
    hc_table_init(&cgsr->reservations, cgsr->node, &type, cgsr, cgsr->proactive.config.table_limit);
}

bool hc_cgsr_may_use(const hc_cgsr *cgsr, const hc_cluster_neighbour *neighbour)
{
    return cgsr->variant != HC_THROUGH_HEADS || hc_is_head(&cgsr->clusters.own) ||
           hc_is_head(&neighbour->hello) || hc_clusters_is_pair(&cgsr->clusters, neighbour);
}

static hc_route find_route(const hc_cgsr *cgsr, hc_addr destination)
{
    const hc_cluster_neighbour *near =
        hc_table_find(&cgsr->clusters.neighbours, HC_KEY1(destination));
    if (near && hc_cgsr_may_use(cgsr, near))
        return (hc_route){.destination = destination,
                          .next_hop = destination,
                          .hop_count = 1,
                          .expires = near->entry.timer.deadline};
    hc_addr head = cgsr->variant == HC_FLAT ? destination : hc_cgsr_members_head(cgsr, destination);
    hc_route route = hc_cgsr_routes_find(cgsr, head);
    route.destination = destination;
    route.hop_count += !hc_addr_equal(head, destination);
    return route;
}

static reservation *find_reservation(const hc_cgsr *cgsr, const hc_packet *packet)
{
    return hc_table_find(&cgsr->reservations, HC_KEY2(packet->source, packet->destination));
}

/* The first packet picks the path, and the others follow it until it breaks. */
hc_addr hc_cgsr_find_next_hop(void *state, const hc_packet *packet)
{
    hc_cgsr *cgsr = state;
    reservation *reserved = NULL;
    if (cgsr->config.reserves_paths)
        reserved = hc_table_put(&cgsr->reservations, HC_KEY2(packet->source, packet->destination),
                                RESERVATION_LIFETIME);
    if (reserved && hc_table_find(&cgsr->clusters.neighbours, HC_KEY1(reserved->next_hop)))
        return reserved->next_hop;
    hc_addr next_hop = find_route(cgsr, packet->destination).next_hop;
    if (reserved)
        reserved->next_hop = next_hop;
    return next_hop;
}

/* A packet from another side shows that the path has broken elsewhere, and may now be a loop. */
void hc_cgsr_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    reservation *reserved = find_reservation(state, packet);
    if (reserved && !hc_addr_equal(reserved->previous_hop, from))
        reserved->next_hop = HC_NO_ADDRESS;
    hc_proactive_receive_data(state, from, packet);
    reserved = find_reservation(state, packet);
    if (reserved)
        reserved->previous_hop = from;
}

void hc_cgsr_visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    const hc_cgsr *cgsr = state;
    const hc_table *known = cgsr->variant == HC_FLAT ? &cgsr->routes : &cgsr->members;
    for (const hc_entry *e = hc_table_first(known); e; e = hc_entry_next(e)) {
        hc_route route = find_route(cgsr, hc_entry_address(e));
        if (hc_addr_is_set(route.next_hop) &&
            !hc_addr_equal(hc_entry_address(e), cgsr->node->address))
            visit(context, &route);
    }
}
