/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/assm/forwarding.h"

#include "multicast/assm/trigger.h"

static bool is_shared(const hc_tree *tree)
{
    return tree->assm->config.further_sources == HC_SOURCES_SHARE_TREE;
}

/* From the parent alone; on a shared tree, from the children too. */
static bool is_acceptable(const hc_tree *tree, hc_addr from)
{
    if (is_shared(tree) && hc_tree_has_child(tree, from))
        return true;
    const hc_assm_config *config = &tree->assm->config;
    bool takes_any = !config->checks_parent || (config->bridges_silence && tree->triggers > 0);
    return !hc_tree_is_root(tree) && (hc_addr_equal(from, tree->parent) || takes_any);
}

static bool goes_to_parent(const hc_tree *tree, hc_addr from)
{
    return is_shared(tree) && hc_addr_is_set(tree->parent) && !hc_addr_equal(tree->parent, from);
}

static bool has_next_hop(const hc_tree *tree, hc_addr from)
{
    return tree->junction.links.count > (hc_tree_has_child(tree, from) ? 1U : 0U) ||
           goes_to_parent(tree, from);
}

/* Each link gets an acknowledged frame of its own. */
static void send_reliably(const hc_tree *tree, hc_addr from, const hc_packet *packet)
{
    hc_node *node = tree->assm->node;
    for (const hc_entry *child = hc_table_first(&tree->junction.links); child;
         child = hc_entry_next(child))
        if (!hc_addr_equal(hc_entry_address(child), from))
            hc_node_relay_copy(node, packet, hc_entry_address(child));
    if (goes_to_parent(tree, from))
        hc_node_relay_copy(node, packet, tree->parent);
    hc_node_drop(node, packet, HC_DROP_NOT_NEEDED);
}

static void pass_on(hc_tree *tree, hc_addr from, const hc_packet *packet)
{
    if (packet->tos & HC_TOS_RELIABLE)
        send_reliably(tree, from, packet);
    else if (hc_addr_is_none(from) && hc_addr_equal(packet->source, tree->assm->node->address))
        hc_node_forward(tree->assm->node, packet, HC_BROADCAST);
    else
        hc_multicast_relay(&tree->assm->multicast, packet);
}

void hc_assm_inject(hc_assm *assm, hc_addr owner, const hc_packet *packet)
{
    hc_tree *tree = hc_tree_find(assm, owner, packet->destination);
    hc_sighting *sighting = tree ? hc_multicast_sight(&assm->multicast, packet) : NULL;
    if (sighting)
        hc_multicast_offer(&assm->multicast, sighting, packet, hc_tree_listens(tree));
    if (!sighting || sighting->dealt_ttl != 0 || !has_next_hop(tree, HC_NO_ADDRESS)) {
        hc_node_drop(assm->node, packet,
                     sighting && sighting->dealt_ttl ? HC_DROP_NOT_NEEDED : HC_DROP_NO_ROUTE);
        return;
    }
    sighting->dealt_ttl = UINT8_MAX;
    hc_packet marked = *packet;
    hc_assm_write_header(&marked, owner);
    pass_on(tree, HC_NO_ADDRESS, &marked);
}

/* The packet cache that a shared tree needs also keeps data from looping while routes do. */
void hc_assm_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_assm *assm = state;
    hc_mda_hear(&assm->mda, from);
    hc_tree *tree = hc_tree_find(assm, hc_assm_read_owner(packet), packet->destination);
    bool is_accepted = tree && hc_addr_is_set(from) && is_acceptable(tree, from);
    hc_sighting *sighting = is_accepted ? hc_multicast_sight(&assm->multicast, packet) : NULL;
    if (sighting) {
        /* What comes from elsewhere says nothing of the node's own branch. */
        if (hc_addr_equal(from, tree->parent) && packet->fragment_offset == 0) {
            tree->repairs_in_a_row = 0;
            hc_trigger_note_data(tree, packet->source);
        }
        bool is_own = hc_addr_equal(packet->source, assm->node->address);
        hc_multicast_offer(&assm->multicast, sighting, packet, hc_tree_listens(tree) && !is_own);
    }
    if (sighting && has_next_hop(tree, from) && hc_sighting_take(sighting, packet))
        pass_on(tree, from, packet);
    else
        hc_node_drop(assm->node, packet, HC_DROP_NOT_NEEDED);
}
