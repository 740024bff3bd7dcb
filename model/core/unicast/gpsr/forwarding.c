/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/gpsr/forwarding.h"

#include "base/rules.h"

typedef hc_gpsr_neighbour neighbour;

/* Faces lie in the plane, so heights are left out. */
static hc_vector flat_way(hc_vector from, hc_vector to)
{
    return (hc_vector){to.x - from.x, to.y - from.y, 0};
}

/* Above 0 if `b` points to the left of `a`. */
static double cross(hc_vector a, hc_vector b)
{
    return a.x * b.y - a.y * b.x;
}

static const neighbour *nearest_to(const hc_gpsr_neighbours *near, hc_vector target)
{
    const neighbour *best = NULL;
    double least = hc_distance(near->here, target);
    for (const neighbour *n = hc_table_first(&near->table); n; n = hc_entry_next(n)) {
        double distance = hc_distance(n->position, target);
        if (distance < least) {
            best = n;
            least = distance;
        }
    }
    return best;
}

static hc_next_hop describe(const hc_gpsr_neighbours *near, const neighbour *n, hc_vector target)
{
    const double unit = HC_POSITION_UNIT_M;
    return (hc_next_hop){.link = hc_node_link(near->node, hc_entry_address(&n->entry)),
                         .position = hc_gpsr_to_metres(n->position),
                         .age = (double)(near->node->now - n->heard) / (double)HC_SECONDS(1),
                         .distance = unit * hc_distance(near->here, n->position),
                         .remaining = unit * hc_distance(n->position, target)};
}

/* A variant chooses among those that are nearer than this node, so that no loop can form. */
static const neighbour *preferred_towards(const hc_gpsr_neighbours *near, hc_vector target)
{
    hc_node *node = near->node;
    const neighbour *best = NULL;
    hc_next_hop held;
    for (const neighbour *n = hc_table_first(&near->table); n; n = hc_entry_next(n)) {
        if (hc_distance(n->position, target) >= hc_distance(near->here, target))
            continue;
        hc_next_hop offered = describe(near, n, target);
        if (!best || node->protocol->changes->prefers_next_hop(node, &offered, &held)) {
            best = n;
            held = offered;
        }
    }
    return best;
}

/*
 * Whether a witness at `w` removes the link from the origin to `v` (2.3). One on the rim of
 * Gabriel's circle does, or both diagonals of a square would stay.
 */
static bool is_witness(hc_gpsr_graph graph, hc_vector v, hc_vector w)
{
    hc_vector rest = flat_way(w, v);
    if (hc_is_zero(w) || hc_is_zero(rest))
        return false;
    if (graph == HC_GPSR_GABRIEL)
        return hc_dot(w, rest) >= 0;
    return hc_dot(w, w) < hc_dot(v, v) && hc_dot(rest, rest) < hc_dot(v, v);
}

static bool is_planar_link(const hc_gpsr_neighbours *near, hc_vector link)
{
    for (const neighbour *w = hc_table_first(&near->table); w; w = hc_entry_next(w))
        if (is_witness((hc_gpsr_graph)near->config.graph, link, flat_way(near->here, w->position)))
            return false;
    return !hc_is_zero(link);
}

/* In which half turn from `start` a way lies: 0 or 1, or 2 for the whole turn to `start` itself. */
static int half_turns(hc_vector start, hc_vector way)
{
    double side = cross(start, way);
    if (side == 0)
        return hc_dot(start, way) > 0 ? 2 : 1;
    return side > 0 ? 0 : 1;
}

/* Of two nodes in one place, all take the one with the lower address. */
static bool comes_first(const hc_gpsr_neighbours *near, hc_vector start, const neighbour *a,
                        const neighbour *b)
{
    hc_vector to_a = flat_way(near->here, a->position), to_b = flat_way(near->here, b->position);
    if (half_turns(start, to_a) != half_turns(start, to_b))
        return half_turns(start, to_a) < half_turns(start, to_b);
    return cross(to_a, to_b) != 0
               ? cross(to_a, to_b) > 0
               : hc_addr_less(hc_entry_address(&a->entry), hc_entry_address(&b->entry));
}

/* The right-hand rule: the next link counterclockwise from the way to this place (2.2). */
static const neighbour *next_link(const hc_gpsr_neighbours *near, hc_vector place)
{
    hc_vector start = flat_way(near->here, place);
    start = hc_is_zero(start) ? (hc_vector){1, 0, 0} : start;
    const neighbour *best = NULL;
    for (const neighbour *n = hc_table_first(&near->table); n; n = hc_entry_next(n))
        if ((!best || comes_first(near, start, n, best)) &&
            is_planar_link(near, flat_way(near->here, n->position)))
            best = n;
    return best;
}

/* Nodes in one place are one corner of a face, which the lowest of their addresses names. */
static hc_addr own_corner(const hc_gpsr_neighbours *near)
{
    hc_addr lowest = near->node->address;
    for (const neighbour *n = hc_table_first(&near->table); n; n = hc_entry_next(n))
        if (hc_addr_less(hc_entry_address(&n->entry), lowest) &&
            hc_is_zero(flat_way(near->here, n->position)))
            lowest = hc_entry_address(&n->entry);
    return lowest;
}

/* Where a link crosses the line from Lp to D, in the unit of Lf; 0 if it does not. */
static uint32_t crossing_of(const hc_gpsr_header *header, hc_vector from, const neighbour *to)
{
    hc_vector line = flat_way(header->entered, header->target);
    hc_vector a = flat_way(header->entered, from), b = flat_way(header->entered, to->position);
    if (hc_addr_equal(hc_entry_address(&to->entry), header->entered_at) ||
        cross(line, a) * cross(line, b) >= 0)
        return 0;
    double share = cross(a, b) / (cross(line, b) - cross(line, a));
    return share < 1 ? hc_saturate_u32(share * UINT32_MAX) : 0;
}

/* A link that crosses the line nearer to D leads on to the next face (2.4). */
static const neighbour *follow_face(const hc_gpsr_neighbours *near, hc_gpsr_header *header,
                                    hc_vector start, bool is_new_face)
{
    hc_addr corner = own_corner(near);
    const neighbour *next = next_link(near, start);
    while (next && !hc_addr_equal(corner, header->entered_at) &&
           crossing_of(header, near->here, next) > header->crossing) {
        header->crossing = crossing_of(header, near->here, next);
        next = next_link(near, next->position);
        is_new_face = true;
    }
    if (!next || (!is_new_face && hc_addr_equal(header->first_from, corner) &&
                  hc_addr_equal(header->first_to, hc_entry_address(&next->entry))))
        return NULL;
    if (is_new_face) {
        header->first_from = corner;
        header->first_to = hc_entry_address(&next->entry);
    }
    return next;
}

/* The node at Lp stands for Lp wherever it is now, or its own movement would restart the tour. */
static bool has_passed_the_void(const hc_gpsr_neighbours *near, const hc_gpsr_header *header)
{
    return hc_distance(near->here, header->target) < hc_distance(header->entered, header->target) &&
           !hc_addr_equal(own_corner(near), header->entered_at);
}

static const neighbour *choose_relay(const hc_gpsr_neighbours *near, hc_gpsr_header *header)
{
    if (header->is_on_perimeter && !has_passed_the_void(near, header))
        return follow_face(near, header, header->sender, false);
    const neighbour *nearest = HC_RULE(near->node, prefers_next_hop)
                                   ? preferred_towards(near, header->target)
                                   : nearest_to(near, header->target);
    header->is_on_perimeter = !nearest;
    if (nearest || !near->config.uses_perimeters)
        return nearest;
    header->entered = near->here;
    header->entered_at = own_corner(near);
    header->crossing = 0;
    return follow_face(near, header, header->target, true);
}

hc_addr hc_gpsr_choose(const hc_gpsr_neighbours *near, hc_addr destination, hc_gpsr_header *header)
{
    const neighbour *next = hc_gpsr_find(near, destination);
    next = next ? next : choose_relay(near, header);
    header->sender = near->here;
    return next ? hc_entry_address(&next->entry) : HC_NO_ADDRESS;
}
