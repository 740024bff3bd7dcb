/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/state.h"

#define FIELD(name) offsetof(hc_maodv_config, name)

const hc_param_field hc_maodv_params[] = {
    {FIELD(hello_interval),
     {"GroupHelloInterval", HC_PARAM_TIME, "s", 5, 0.1, 3600,
      "Time between a leader's Group Hellos"}},
    {FIELD(reply_wait),
     {"ReplyWait", HC_PARAM_TIME, "s", 0.5, 0.01, 60,
      "Longest wait for RREPs before a node chooses"}},
    {FIELD(traversal_time),
     {"NodeTraversalTime", HC_PARAM_TIME, "s", 0.04, 0.001, 60,
      "The wait is twice this for each hop of the RREQ's TTL"}},
    {FIELD(ring.retries),
     {"RequestRetries", HC_PARAM_COUNT, "floods", 2, 0, 100,
      "How often a network-wide RREQ is repeated"}},
    {FIELD(ring.ttl_start),
     {"TtlStart", HC_PARAM_COUNT, "hops", 5, 1, 100, "The first ring of a search"}},
    {FIELD(ring.ttl_increment),
     {"TtlIncrement", HC_PARAM_COUNT, "hops", 2, 1, 100, "How much each ring grows"}},
    {FIELD(ring.ttl_threshold),
     {"TtlThreshold", HC_PARAM_COUNT, "hops", 7, 1, 100, "The last ring before the whole network"}},
    {FIELD(ring.diameter),
     {"NetDiameter", HC_PARAM_COUNT, "hops", 35, 2, 200,
      "The TTL for the whole network, and the greatest distance from a leader"}},
    {FIELD(prune_timeout),
     {"PruneTimeout", HC_PARAM_TIME, "s", 3, 0, 3600,
      "How long a router that a break has made a leaf waits for a repair"}},
    {FIELD(route_timeout),
     {"ActiveRouteTimeout", HC_PARAM_TIME, "s", 3, 0.1, 3600,
      "How long an unused route to the tree, or back to a searcher, lasts"}},
    {FIELD(asks_leader_first),
     {"AskLeaderFirst", HC_PARAM_BOOL, "", 0, 0, 1,
      "A node that knows the leader sends its first RREQ there by unicast"}},
};

hc_lead *hc_lead_put(hc_table *table, hc_key key, hc_time lifetime, hc_addr from,
                     const hc_maodv_message *message)
{
    hc_lead *lead = hc_table_put(table, key, lifetime);
    if (lead) {
        lead->next_hop = from;
        lead->message = *message;
    }
    return lead;
}

hc_addr hc_maodv_upstream(const hc_shared_tree *tree)
{
    return tree ? hc_junction_first(&tree->junction, HC_UPSTREAM) : HC_NO_ADDRESS;
}

bool hc_maodv_is_on_tree(const hc_shared_tree *tree)
{
    return tree && (tree->is_leader || tree->junction.links.count > 0);
}

bool hc_maodv_is_attached(const hc_shared_tree *tree)
{
    return tree && (tree->is_leader || hc_addr_is_set(hc_maodv_upstream(tree)));
}

uint32_t hc_maodv_known_sequence(const hc_maodv *maodv, hc_addr group)
{
    const hc_shared_tree *tree = hc_maodv_tree(maodv, group);
    const hc_lead *hello = hc_table_find(&maodv->leaders, HC_KEY1(group));
    if (tree && hc_addr_is_set(tree->leader))
        return tree->sequence;
    return hello ? hello->message.sequence : 0;
}

bool hc_maodv_is_new(hc_maodv *maodv, hc_key flood)
{
    return hc_table_put_new(&maodv->seen, flood, maodv->config.route_timeout);
}

void hc_maodv_send(hc_maodv *maodv, hc_addr to, const hc_maodv_message *message)
{
    uint8_t bytes[HC_MAODV_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_maodv_encode(message, maodv->node->address, &writer);
    hc_multicast_send(&maodv->multicast, to, &writer);
}
