/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/greedy/candidates.h"

#include "base/rules.h"

/* Only neighbours that make the list are described in full. */
typedef struct rank {
    const hc_known_neighbour *neighbour;
    enum {
        DESTINATION,
        NEW,
        WAY_BACK,
        VISITED
    } standing;
    double remaining;
} rank;

/* The destination's own word on its position is newer than the packet's. */
static double remaining_from(hc_vector position, hc_addr address, const hc_goal *goal)
{
    return hc_addr_equal(address, goal->destination) ? 0 : hc_distance(position, goal->target);
}

hc_candidate hc_candidate_of(hc_node *node, hc_motion own, const hc_known_neighbour *neighbour,
                             const hc_goal *goal)
{
    hc_addr address = hc_entry_address(&neighbour->place.entry);
    hc_motion other = hc_neighbour_motion(neighbour, node->now);
    return (hc_candidate){.link = hc_node_link(node, address),
                          .relative = {hc_vector_between(own.position, other.position),
                                       hc_vector_between(own.velocity, other.velocity)},
                          .age =
                              (double)(node->now - neighbour->place.heard) / (double)HC_SECONDS(1),
                          .progress = hc_distance(own.position, goal->target) -
                                      remaining_from(other.position, address, goal),
                          .energy_left = 1 - neighbour->energy_used,
                          .queue = neighbour->queue,
                          .is_destination = hc_addr_equal(address, goal->destination)};
}

static rank rank_of(const hc_known_neighbour *neighbour, hc_time now, const hc_goal *goal,
                    const hc_walk *walk)
{
    hc_addr address = hc_entry_address(&neighbour->place.entry);
    rank r = {neighbour, NEW,
              remaining_from(hc_neighbour_motion(neighbour, now).position, address, goal)};
    if (hc_addr_equal(address, goal->destination))
        r.standing = DESTINATION;
    else if (hc_walk_has_visited(walk, address))
        r.standing = hc_walk_came_from(walk, address) ? WAY_BACK : VISITED;
    return r;
}

static bool comes_before(const rank *a, const rank *b)
{
    return a->standing != b->standing ? a->standing < b->standing : a->remaining < b->remaining;
}

/* Keeps the best `limit` in order, and returns their number. */
static size_t insert(rank *ranks, size_t count, size_t limit, rank offered)
{
    size_t place = count;
    for (; place > 0 && comes_before(&offered, &ranks[place - 1]); place--)
        if (place < limit)
            ranks[place] = ranks[place - 1];
    if (place < limit)
        ranks[place] = offered;
    return count < limit ? count + 1 : count;
}

hc_choice hc_candidates_list(const hc_gpsr_neighbours *near, const hc_goal *goal,
                             const hc_walk *walk, hc_candidate *candidates, size_t limit)
{
    hc_node *node = near->node;
    hc_motion own = hc_own_motion(near);
    hc_choice choice = {.node = node->address,
                        .target = hc_vector_between(own.position, goal->target),
                        .energy_left = hc_energy_left(node),
                        .queue = hc_node_queue_length(node),
                        .candidates = candidates};
    rank ranks[HC_MOST_CANDIDATES];
    for (const hc_known_neighbour *n = hc_table_first(&near->table); n; n = hc_entry_next(n))
        choice.count = insert(ranks, choice.count, limit, rank_of(n, node->now, goal, walk));
    for (size_t i = 0; i < choice.count; i++) {
        candidates[i] = hc_candidate_of(node, own, ranks[i].neighbour, goal);
        candidates[i].is_visited = ranks[i].standing >= WAY_BACK;
        choice.allowed_count +=
            !candidates[i].is_visited || (i == 0 && ranks[i].standing == WAY_BACK);
    }
    return choice;
}
