/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/leaders.h"

#include "multicast/maodv/search.h"
#include "multicast/maodv/tree.h"

/* For how many intervals a Group Hello is remembered. */
#define HELLO_LIFETIME 2

/* Of two leaders, the one with the lower address asks, and the other stays (9.10). */
static void ask_to_merge(hc_shared_tree *tree, hc_addr other_leader)
{
    hc_maodv *maodv = tree->maodv;
    hc_maodv_message request = hc_maodv_new_request(
        maodv, hc_maodv_group(tree), HC_RREQ_JOIN | HC_RREQ_MERGE, maodv->config.ring.diameter);
    request.leader = other_leader;
    hc_maodv_send_to_leader(maodv, &request);
}

/* The copy that comes down the tree names the node's leader, and goes on even if it is not first.
 */
void hc_maodv_receive_hello(hc_maodv *maodv, hc_addr from, hc_maodv_message *hello)
{
    if (hc_addr_equal(hello->leader, maodv->node->address))
        return;
    hc_shared_tree *tree = hc_maodv_tree(maodv, hello->group);
    hc_key flood = HC_KEY4(hello->leader, hello->group, hello->sequence, HC_MAODV_GRPH);
    bool is_first = hc_maodv_is_new(maodv, flood);
    flood.d = 0;
    bool is_down_tree = !(hello->flags & HC_GRPH_OFF_TREE) &&
                        hc_addr_equal(from, hc_maodv_upstream(tree)) &&
                        hc_maodv_is_new(maodv, flood);
    hello->hop_count++;
    if (is_down_tree) {
        tree->leader = hello->leader;
        tree->sequence = hello->sequence;
        tree->distance = hello->hop_count;
        hc_maodv_renew(tree);
    } else {
        hello->flags |= HC_GRPH_OFF_TREE;
    }
    bool has_children = is_down_tree && tree->junction.links.count > 1;
    if ((is_first || has_children) && hello->hop_count < maodv->config.ring.diameter)
        hc_maodv_send(maodv, HC_BROADCAST, hello);
    if (!is_first)
        return;
    hc_time lifetime = HELLO_LIFETIME * maodv->config.hello_interval;
    hc_lead_put(&maodv->leaders, HC_KEY1(hello->group), lifetime, from, hello);
    hc_lead_put(&maodv->ways, hc_way_key(hello->leader, hello->group, HC_MAODV_GRPH), lifetime,
                from, hello);
    if (tree && hc_addr_equal(tree->leader, hello->leader) && hello->sequence > tree->sequence)
        tree->sequence = hello->sequence;
    if (tree && tree->is_leader && hc_addr_less(maodv->node->address, hello->leader))
        ask_to_merge(tree, hello->leader);
}

/* The reply makes a link wherever it goes. */
static void pass_down(hc_shared_tree *tree, hc_addr to, const hc_maodv_message *reply)
{
    if (hc_junction_link(&tree->junction, to, HC_DOWNSTREAM))
        hc_maodv_send(tree->maodv, to, reply);
}

void hc_maodv_receive_merge_request(hc_maodv *maodv, hc_addr from, const hc_maodv_message *request)
{
    hc_shared_tree *tree = hc_maodv_tree(maodv, request->group);
    if (!hc_addr_equal(request->leader, maodv->node->address)) {
        hc_maodv_send_to_leader(maodv, request);
        return;
    }
    if (!tree || !tree->is_leader)
        return;
    tree->sequence = 1 + (tree->sequence > request->sequence ? tree->sequence : request->sequence);
    tree->has_new_leader = true;
    hc_maodv_message reply = {HC_MAODV_RREP,
                              HC_RREP_MERGE,
                              .group = request->group,
                              .sequence = tree->sequence,
                              .origin = request->origin,
                              .leader = tree->leader,
                              .has_distance = true};
    pass_down(tree, from, &reply);
}

/* Once it meets the other tree it goes up that, and turns each link round. */
void hc_maodv_receive_merge_reply(hc_maodv *maodv, hc_addr from, const hc_maodv_message *reply)
{
    hc_shared_tree *tree = hc_maodv_put_tree(maodv, reply->group);
    if (!tree)
        return;
    const hc_lead *back =
        hc_table_find(&maodv->ways, hc_way_key(reply->origin, reply->group, HC_MAODV_RREQ));
    hc_addr former = hc_maodv_upstream(tree);
    bool is_other_tree = hc_maodv_is_on_tree(tree) && !hc_addr_equal(former, from);
    if (is_other_tree && hc_maodv_is_attached(tree) && !hc_addr_less(tree->leader, reply->leader)) {
        /* A tree only ever turns towards a higher leader, or merges at one time could loop. */
        hc_junction_unlink(&tree->junction, from);
        hc_send_tree_message(maodv->node, from, HC_FOREST_GONE, tree->junction.entry.key);
        return;
    }
    hc_addr next = is_other_tree ? former : back ? back->next_hop : HC_NO_ADDRESS;
    if (is_other_tree && tree->is_leader)
        hc_node_report(maodv->node, HC_EVENT_TREES_MERGED, reply->group);
    if (is_other_tree)
        hc_junction_unlink(&tree->junction, former);
    if (hc_maodv_attach(tree, from, reply)) {
        hc_maodv_end_search(maodv, reply->group);
        if (hc_addr_is_set(next) && !hc_addr_equal(next, from))
            pass_down(tree, next, reply);
    }
    hc_maodv_review(tree);
}
