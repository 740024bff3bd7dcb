/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/cbt/data.h"

#include "multicast/cbt/cores.h"

/* A packet off the tree that waits for the directory's answer, or for a route to the core. */
typedef struct parked {
    hc_entry entry;
    hc_packet packet;
    hc_addr from;
    hc_time expires;
    hc_drop_reason fate;
} parked;

/* For measurement, which must not ask the unicast protocol: that would keep its routes alive. */
typedef struct way {
    hc_entry entry;
    hc_addr next_hop;
} way;

static void send_towards_core(hc_cbt *cbt, const hc_packet *packet, hc_addr next_hop)
{
    way *last =
        hc_table_put(&cbt->ways, HC_KEY1(packet->destination), cbt->forest.config.idle_timeout);
    if (last)
        last->next_hop = next_hop;
    hc_node_relay_copy(cbt->node, packet, next_hop);
}

hc_addr hc_cbt_last_way(const hc_cbt *cbt, hc_addr group)
{
    const way *last = hc_table_find(&cbt->ways, HC_KEY1(group));
    return last && !hc_cores_is_here(cbt, group) ? last->next_hop : HC_NO_ADDRESS;
}

static hc_addr core_of(const hc_packet *packet)
{
    hc_reader header = HC_HEADER_READER(packet);
    hc_read_u8(&header);
    return hc_read_address(&header);
}

/* Relays need not have heard of the core, so the source names it. */
static void name_core(hc_cbt *cbt, hc_packet *packet)
{
    const hc_cbt_branch *branch = hc_cbt_find(cbt, packet->destination);
    hc_addr core = branch ? branch->core : hc_cores_find(cbt, packet->destination);
    hc_writer header = HC_WRITER(packet->header);
    hc_write_u8(&header, 0);
    hc_write_address(&header, hc_addr_is_set(core)
                                  ? core
                                  : hc_multicast_owner(&cbt->multicast, packet->destination));
    packet->header_length = HC_CBT_HEADER_SIZE;
}

/* False off the tree without a way to the core. The handle stays with the caller. */
static bool spread(hc_cbt *cbt, hc_addr from, const hc_packet *packet)
{
    const hc_cbt_branch *branch = hc_cbt_find(cbt, packet->destination);
    const hc_junction *junction = branch ? &branch->junction : NULL;
    for (const hc_tree_link *l = branch ? hc_table_first(&junction->links) : NULL; l;
         l = hc_entry_next(l))
        if (!hc_addr_equal(hc_entry_address(&l->entry), from))
            hc_node_relay_copy(cbt->node, packet, hc_entry_address(&l->entry));
    if (hc_addr_is_set(hc_cbt_upstream(branch)) ||
        hc_addr_equal(core_of(packet), cbt->node->address))
        return true;
    hc_addr next_hop = hc_cores_way_to(cbt, packet->destination, core_of(packet));
    if (hc_addr_is_set(next_hop) && !hc_addr_equal(next_hop, from) &&
        hc_junction_directions(junction, next_hop) == 0)
        send_towards_core(cbt, packet, next_hop);
    return hc_addr_is_set(next_hop) || (branch && junction->links.count > 0);
}

static void keep_for_replay(hc_cbt *cbt, hc_addr from, const hc_packet *packet)
{
    hc_time time = cbt->config.replay_time;
    parked *held = time > 0 ? hc_table_put(&cbt->recent, HC_KEY1(cbt->tickets++), time) : NULL;
    if (!held) {
        hc_node_drop(cbt->node, packet, HC_DROP_NOT_NEEDED);
        return;
    }
    held->packet = *packet;
    held->from = from;
    held->fate = HC_DROP_NOT_NEEDED;
}

void hc_cbt_replay(hc_cbt *cbt, hc_addr group, hc_addr child)
{
    for (const parked *held = hc_table_first(&cbt->recent); held; held = hc_entry_next(held))
        if (hc_addr_equal(held->packet.destination, group) && !hc_addr_equal(held->from, child))
            hc_node_relay_copy(cbt->node, &held->packet, child);
}

static void spread_or_park(hc_cbt *cbt, hc_addr from, const hc_packet *packet)
{
    if (spread(cbt, from, packet)) {
        keep_for_replay(cbt, from, packet);
        return;
    }
    bool has_hope = hc_addr_is_set(core_of(packet)) || hc_addr_is_set(cbt->config.directory);
    parked *held = has_hope
                       ? hc_table_put(&cbt->parked, HC_KEY1(cbt->tickets++), HC_CBT_RETRY_INTERVAL)
                       : NULL;
    if (!held) {
        hc_node_drop(cbt->node, packet, HC_DROP_NO_ROUTE);
        return;
    }
    held->packet = *packet;
    held->from = from;
    held->expires = cbt->node->now + cbt->config.core_wait;
    held->fate = HC_DROP_INTERFACE_DOWN;
}

static void retry(void *owner, void *entry)
{
    hc_cbt *cbt = owner;
    parked *held = entry;
    if (hc_addr_equal(held->packet.source, cbt->node->address))
        name_core(cbt, &held->packet);
    bool has_left = spread(cbt, held->from, &held->packet);
    if (!has_left && cbt->node->now < held->expires) {
        hc_entry_renew(held, HC_CBT_RETRY_INTERVAL);
        return;
    }
    held->fate = has_left ? HC_DROP_NOT_NEEDED : HC_DROP_BUFFER_TIMEOUT;
    hc_entry_remove(held);
}

static void release(void *owner, void *entry)
{
    const parked *held = entry;
    hc_node_drop(((hc_cbt *)owner)->node, &held->packet, held->fate);
}

void hc_cbt_data_start(hc_cbt *cbt)
{
    static const hc_table_type type = {sizeof(parked), retry, release};
    static const hc_table_type ways = {sizeof(way), NULL, NULL};
    static const hc_table_type recent = {sizeof(parked), NULL, release};
    hc_table_init(&cbt->recent, cbt->node, &recent, cbt, cbt->multicast.config.table_limit);
    hc_table_init(&cbt->ways, cbt->node, &ways, cbt, cbt->multicast.config.table_limit);
    hc_table_init(&cbt->parked, cbt->node, &type, cbt, cbt->multicast.config.table_limit);
}

void hc_cbt_originate(void *state, const hc_packet *packet)
{
    hc_cbt *cbt = state;
    hc_packet own = *packet;
    name_core(cbt, &own);
    hc_multicast_loop_back(&cbt->multicast, packet);
    spread_or_park(cbt, HC_NO_ADDRESS, &own);
}

void hc_cbt_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_cbt *cbt = state;
    hc_sighting *sighting = hc_multicast_accept(&cbt->multicast, packet);
    if (sighting && hc_sighting_take(sighting, packet))
        spread_or_park(cbt, from, packet);
    else
        hc_node_drop(cbt->node, packet, HC_DROP_NOT_NEEDED);
}

/* It may have been collisions, and the neighbour would not learn that it had been cut off. */
void hc_cbt_data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_cbt *cbt = state;
    const hc_cbt_branch *branch = hc_cbt_find(cbt, packet->destination);
    hc_node_drop(cbt->node, packet, HC_DROP_LINK_FAILURE);
    if (branch && hc_junction_directions(&branch->junction, neighbour) != 0)
        hc_send_tree_message(cbt->node, neighbour, HC_FOREST_CHECK, branch->junction.entry.key);
}
