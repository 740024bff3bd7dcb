/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The nodes that a packet has visited, which it carries in its header. With them, any rule for the
 * next hop becomes a depth-first search: the packet goes to new nodes, and back from a dead end.
 */
#ifndef HC_WALKS_WALK_H
#define HC_WALKS_WALK_H

#include "base/table.h"

#define HC_WALK_LENGTH 21
#define HC_WALK_MAX_SIZE (HC_WALK_LENGTH * sizeof(uint16_t))

/* A stop is 15 bits of a hash of the node's address, and one that marks a dead end. */
typedef struct hc_walk {
    size_t count;
    uint16_t stops[HC_WALK_LENGTH];
} hc_walk;

/* One node's part in all walks. */
typedef struct hc_walks {
    bool avoids_visited, resends;
    hc_table arrivals; /* by packet and sender */
} hc_walks;

extern const hc_param_field hc_walk_params[2];

void hc_walks_start(hc_walks *walks, hc_node *node, uint32_t limit);
void hc_walks_stop(hc_walks *walks);
/*
 * For receive_data: takes one off the TTL, or drops the packet and returns false. No walk takes a
 * link twice, so it also drops what has come from this neighbour before.
 */
bool hc_walks_admit(hc_walks *walks, hc_addr from, hc_packet *packet);

/* It takes the rest of the header. False if that is no walk. */
bool hc_walk_read(hc_walk *walk, hc_reader *header);
void hc_walk_write(const hc_walk *walk, hc_writer *header);

/* The packet is at this node. If it has been here before, all stops since were dead ends. */
void hc_walk_arrive(hc_walk *walk, hc_addr node);
bool hc_walk_has_visited(const hc_walk *walk, hc_addr node);
/* Whether the packet first came from this neighbour to the node at which it now is. */
bool hc_walk_came_from(const hc_walk *walk, hc_addr neighbour);

/*
 * For data_failed: whether the packet is forwarded anew. That costs one of its TTL if the radio has
 * tried it, since a neighbour at the end of a one-way link comes back at once.
 */
static inline bool hc_walks_may_resend(const hc_walks *walks, hc_packet *packet)
{
    return packet->is_untried || (walks->resends && packet->ttl-- > 1);
}

/* Forwards the packet or, without a next hop, drops it for this reason. */
static inline void hc_walk_send(hc_node *node, const hc_packet *packet, hc_addr next_hop,
                                hc_drop_reason otherwise)
{
    if (hc_addr_is_set(next_hop))
        hc_node_forward(node, packet, next_hop);
    else
        hc_node_drop(node, packet, otherwise);
}

#endif
