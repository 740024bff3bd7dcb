/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/walks/walk.h"

#include "base/crossings.h"

#include <string.h>

#define DEAD_END 0x8000U
#define ARRIVAL_MEMORY HC_SECONDS(2)

const hc_param_field hc_walk_params[] = {
    {offsetof(hc_walks, avoids_visited),
     {"AvoidVisited", HC_PARAM_BOOL, "", 1, 0, 1,
      "A packet lists the nodes that it has visited, and returns to one only from a dead end"}},
    {offsetof(hc_walks, resends),
     {"Resend", HC_PARAM_BOOL, "", 1, 0, 1,
      "A packet that the radio has given up on is forwarded anew"}},
};

void hc_walks_start(hc_walks *walks, hc_node *node, uint32_t limit)
{
    hc_crossings_start(&walks->arrivals, node, limit);
}

void hc_walks_stop(hc_walks *walks)
{
    hc_table_clear(&walks->arrivals);
}

/* A copy was resent since its acknowledgment was lost. A loop is longer than a walk remembers. */
static bool drop_if_repeated(hc_walks *walks, hc_addr from, const hc_packet *packet)
{
    hc_node *node = walks->arrivals.node;
    const hc_crossing *first = hc_crossing_find(&walks->arrivals, packet, from);
    if (!first) {
        hc_crossing_note(&walks->arrivals, packet, from, ARRIVAL_MEMORY);
        return false;
    }
    bool is_copy = first->ttl - packet->ttl < HC_WALK_LENGTH;
    if (is_copy)
        hc_node_report(node, HC_EVENT_DUPLICATE_DISCARDED, packet->source);
    hc_node_drop(node, packet, is_copy ? HC_DROP_NOT_NEEDED : HC_DROP_LOOP);
    return true;
}

bool hc_walks_admit(hc_walks *walks, hc_addr from, hc_packet *packet)
{
    if (walks->avoids_visited && hc_is_node_address(from) && drop_if_repeated(walks, from, packet))
        return false;
    if (packet->ttl <= 1) {
        hc_node_drop(walks->arrivals.node, packet, HC_DROP_TTL_EXPIRED);
        return false;
    }
    packet->ttl--;
    return true;
}

static uint16_t tag_of(hc_addr node)
{
    return (uint16_t)hc_key_hash(HC_KEY1(node), DEAD_END);
}

/* The count, if the node is not among the stops. */
static size_t place_of(const hc_walk *walk, hc_addr node)
{
    uint16_t tag = tag_of(node);
    size_t place = 0;
    while (place < walk->count && (walk->stops[place] & ~DEAD_END) != tag)
        place++;
    return place;
}

bool hc_walk_read(hc_walk *walk, hc_reader *header)
{
    walk->count = 0;
    while (header->left > 0 && !header->failed && walk->count < HC_WALK_LENGTH)
        walk->stops[walk->count++] = hc_read_u16(header);
    return hc_reader_is_done(header);
}

void hc_walk_write(const hc_walk *walk, hc_writer *header)
{
    for (size_t i = 0; i < walk->count; i++)
        hc_write_u16(header, walk->stops[i]);
}

/* The oldest stop is the one that the packet is least likely to meet again. */
static void forget_oldest(hc_walk *walk)
{
    memmove(walk->stops, walk->stops + 1, --walk->count * sizeof *walk->stops);
}

void hc_walk_arrive(hc_walk *walk, hc_addr node)
{
    size_t place = place_of(walk, node);
    if (place < walk->count) {
        while (++place < walk->count)
            walk->stops[place] |= DEAD_END;
        return;
    }
    if (walk->count == HC_WALK_LENGTH)
        forget_oldest(walk);
    walk->stops[walk->count++] = tag_of(node);
}

bool hc_walk_has_visited(const hc_walk *walk, hc_addr node)
{
    return place_of(walk, node) < walk->count;
}

/* Of the stops that are no dead ends, the last is the node itself. */
bool hc_walk_came_from(const hc_walk *walk, hc_addr neighbour)
{
    bool has_passed_own = false;
    for (size_t i = walk->count; i-- > 0;) {
        if (walk->stops[i] & DEAD_END)
            continue;
        if (has_passed_own)
            return walk->stops[i] == tag_of(neighbour);
        has_passed_own = true;
    }
    return false;
}
