/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/cgsr/routes.h"

/* A way to a destination, as a neighbour has offered it. */
typedef struct way {
    hc_addr next_hop; /* HC_NO_ADDRESS for none */
    uint8_t distance;
    uint16_t sequence;
    hc_time heard;
} way;

/*
 * No loop can form, because a node takes only a way that is newer than the one that it has
 * announced, or as new and no longer.
 */
typedef struct route {
    hc_entry entry;
    way used;
    way spare;      /* the best that was turned down for the sake of the one in use */
    bool is_broken; /* here, or further on; it is announced as unreachable */
    bool is_silent; /* there has been no news of it for the hold time */
} route;

static hc_time hold_time(const hc_cgsr *cgsr, const way *w)
{
    return hc_vector_hold_time(cgsr->config.interval, cgsr->config.hold_intervals, w->distance);
}

static void write_entry(hc_bulletin *update, hc_addr address, uint8_t distance, uint16_t sequence)
{
    hc_bulletin_add(update, 0, HC_ROUTE_ENTRY_SIZE);
    hc_write_address(&update->writer, address);
    hc_write_u8(&update->writer, distance);
    hc_write_u16(&update->writer, sequence);
}

/* A node that is a head no longer just falls silent: its members are still best found near it. */
void hc_cgsr_routes_announce(hc_cgsr *cgsr, hc_bulletin *update)
{
    cgsr->sequence += 2;
    if (cgsr->variant == HC_FLAT || hc_is_head(&cgsr->clusters.own))
        write_entry(update, cgsr->node->address, 0, cgsr->sequence);
    for (const route *r = hc_table_first(&cgsr->routes); r; r = hc_entry_next(r))
        write_entry(update, hc_entry_address(&r->entry),
                    r->is_broken ? HC_UNREACHABLE : r->used.distance,
                    r->used.sequence + r->is_broken);
}

static bool is_safe(const way *offer, const route *r)
{
    if (offer->sequence == r->used.sequence)
        return !r->is_broken && offer->distance <= r->used.distance;
    return hc_sequence_is_newer(offer->sequence, r->used.sequence);
}

/*
 * A new sequence number often comes first over a longer path. So, as with DSDV's settling time, a
 * route gives way to one that is no shorter only when its own next hop is late with the news.
 */
static bool is_better(const hc_cgsr *cgsr, const way *offer, const route *r)
{
    bool is_late = cgsr->node->now - r->used.heard > hold_time(cgsr, &r->used) * 2 / 3;
    return r->is_broken || offer->distance < r->used.distance ||
           (offer->sequence != r->used.sequence &&
            (hc_addr_equal(offer->next_hop, r->used.next_hop) || is_late));
}

static void use(hc_cgsr *cgsr, route *r, way chosen)
{
    r->used = chosen;
    r->is_broken = r->is_silent = false;
    if (hc_addr_equal(r->spare.next_hop, chosen.next_hop))
        r->spare.next_hop = HC_NO_ADDRESS;
    hc_entry_renew(r, hold_time(cgsr, &chosen));
}

static bool has_spare(const route *r)
{
    return hc_addr_is_set(r->spare.next_hop) && is_safe(&r->spare, r);
}

static void consider(hc_cgsr *cgsr, route *r, const way *offer)
{
    if (!is_safe(offer, r))
        return;
    if (is_better(cgsr, offer, r))
        use(cgsr, r, *offer);
    else if (!hc_addr_equal(offer->next_hop, r->used.next_hop) &&
             (!has_spare(r) || hc_addr_equal(offer->next_hop, r->spare.next_hop) ||
              offer->distance < r->spare.distance))
        r->spare = *offer;
}

/* The neighbour can no longer lead there. */
static void withdraw(hc_cgsr *cgsr, route *r, hc_addr neighbour)
{
    if (hc_addr_equal(r->spare.next_hop, neighbour))
        r->spare.next_hop = HC_NO_ADDRESS;
    if (!hc_addr_equal(r->used.next_hop, neighbour))
        return;
    if (has_spare(r) && !r->is_silent)
        use(cgsr, r, r->spare);
    else
        r->is_broken = true;
}

void hc_cgsr_routes_take(hc_cgsr *cgsr, hc_addr from, bool is_usable, hc_reader *update)
{
    hc_addr destination = hc_read_address(update);
    way offer = {.next_hop = from, .distance = hc_read_u8(update), .heard = cgsr->node->now};
    offer.sequence = hc_read_u16(update);
    route *r = hc_table_find(&cgsr->routes, HC_KEY1(destination));
    if (hc_addr_equal(destination, cgsr->node->address)) {
        /* After a restart, the node goes on from the number that others have. */
        if (hc_sequence_is_newer(offer.sequence, cgsr->sequence))
            cgsr->sequence = offer.sequence & (UINT16_MAX - 1);
    } else if (offer.distance >= HC_UNREACHABLE - 1) {
        if (r && (!hc_addr_equal(from, r->used.next_hop) ||
                  hc_sequence_is_newer(offer.sequence, r->used.sequence)))
            withdraw(cgsr, r, from);
    } else if (is_usable && hc_is_node_address(destination)) {
        offer.distance++;
        if (r)
            consider(cgsr, r, &offer);
        else if ((r = hc_table_put(&cgsr->routes, HC_KEY1(destination), HC_NEVER)))
            use(cgsr, r, offer);
    }
}

void hc_cgsr_routes_lose(hc_cgsr *cgsr, hc_addr neighbour)
{
    for (route *r = hc_table_first(&cgsr->routes); r; r = hc_entry_next(r)) {
        withdraw(cgsr, r, neighbour);
        if (hc_addr_equal(r->used.next_hop, neighbour))
            r->used.next_hop = HC_NO_ADDRESS;
    }
}

/* A packet goes on towards a break further on, which is the first place to hear of a new way. */
hc_route hc_cgsr_routes_find(const hc_cgsr *cgsr, hc_addr destination)
{
    const route *r = hc_table_find(&cgsr->routes, HC_KEY1(destination));
    if (!r || r->is_silent)
        return (hc_route){.destination = destination};
    return (hc_route){.destination = destination,
                      .next_hop = r->used.next_hop,
                      .hop_count = r->used.distance,
                      .expires = r->entry.timer.deadline};
}

/* A stale route stays as unreachable for as long again, or it would be learnt back. */
static void age(void *owner, void *entry)
{
    route *r = entry;
    if (r->is_silent) {
        hc_entry_remove(r);
        return;
    }
    r->is_broken = r->is_silent = true;
    hc_entry_renew(r, hold_time(owner, &r->used));
}

void hc_cgsr_routes_start(hc_cgsr *cgsr)
{
    static const hc_table_type type = {sizeof(route), age, NULL};
    hc_table_init(&cgsr->routes, cgsr->node, &type, cgsr, cgsr->proactive.config.table_limit);
    cgsr->sequence = hc_node_first_sequence(cgsr->node) & (UINT16_MAX - 1);
}
