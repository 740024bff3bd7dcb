/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/search.h"

void hc_maodv_forget_offer(hc_maodv *maodv, hc_addr origin, hc_addr group)
{
    hc_lead *offer = hc_table_find(&maodv->offers, HC_KEY2(origin, group));
    if (offer)
        hc_entry_remove(offer);
}

hc_maodv_message hc_maodv_new_request(hc_maodv *maodv, hc_addr group, uint8_t flags, uint32_t ttl)
{
    return (hc_maodv_message){HC_MAODV_RREQ,
                              flags,
                              (uint8_t)ttl,
                              .group = group,
                              .sequence = hc_maodv_known_sequence(maodv, group),
                              .origin = maodv->node->address,
                              .id = ++maodv->request_id};
}

void hc_maodv_send_to_leader(hc_maodv *maodv, const hc_maodv_message *request)
{
    const hc_shared_tree *tree = hc_maodv_tree(maodv, request->group);
    const hc_lead *way =
        hc_table_find(&maodv->ways, hc_way_key(request->leader, request->group, HC_MAODV_GRPH));
    if (hc_addr_is_set(hc_maodv_upstream(tree)) && hc_addr_equal(tree->leader, request->leader))
        hc_maodv_send(maodv, hc_maodv_upstream(tree), request);
    else if (way)
        hc_maodv_send(maodv, way->next_hop, request);
}

static hc_maodv_message prepare(hc_maodv *maodv, hc_search *s, uint32_t ttl)
{
    const hc_maodv_config *config = &maodv->config;
    hc_addr group = s->destination;
    hc_time wait = 2 * config->traversal_time * ttl;
    hc_search_wait(s, wait < config->reply_wait ? wait : config->reply_wait);
    hc_maodv_forget_offer(maodv, maodv->node->address, group);
    return hc_maodv_new_request(maodv, group, s->is_join ? HC_RREQ_JOIN : 0, ttl);
}

/* An expanding ring (9.2.1). A repair says how far from the leader the node was (9.8). */
static void flood(hc_maodv *maodv, hc_search *s)
{
    const hc_shared_tree *tree = hc_maodv_tree(maodv, s->destination);
    hc_maodv_message request = prepare(maodv, s, hc_ring_step(&s->ring, &maodv->config.ring));
    request.has_distance = tree && hc_addr_is_set(tree->leader);
    request.distance = tree ? tree->distance : 0;
    hc_node_report(maodv->node, HC_EVENT_ROUTE_REQUESTED, request.group);
    hc_maodv_send(maodv, HC_BROADCAST, &request);
}

static void begin(hc_maodv *maodv, hc_search *s)
{
    const hc_shared_tree *tree = hc_maodv_tree(maodv, s->destination);
    const hc_lead *hello = hc_table_find(&maodv->leaders, s->entry.key);
    bool is_repair = tree && hc_addr_is_set(tree->leader);
    s->is_join = tree != NULL;
    s->ring.ttl = is_repair ? tree->distance + maodv->config.ring.ttl_increment
                            : maodv->config.ring.ttl_start;
    s->ring.full_floods = 0;
    if (is_repair || !hello || !maodv->config.asks_leader_first) {
        flood(maodv, s);
        return;
    }
    hc_maodv_message request = prepare(maodv, s, maodv->config.ring.diameter);
    request.leader = hello->message.leader;
    hc_maodv_send_to_leader(maodv, &request);
}

void hc_maodv_search_tree(hc_shared_tree *tree)
{
    hc_waiting *searches = &tree->maodv->searches;
    const hc_search *s = hc_waiting_find(searches, hc_maodv_group(tree));
    if (!(s && s->is_join) && !hc_waiting_begin(searches, hc_maodv_group(tree)))
        hc_entry_renew(tree, tree->maodv->config.reply_wait);
}

void hc_maodv_end_search(hc_maodv *maodv, hc_addr group)
{
    hc_search *s = hc_waiting_find(&maodv->searches, group);
    if (!s)
        return;
    hc_packet packet;
    /* The first waits too, so that the MACT is ahead of it. */
    for (hc_time delay = HC_RELEASE_INTERVAL; hc_send_buffer_pop(&s->buffer, &packet);
         delay += HC_RELEASE_INTERVAL)
        if (!maodv->listener->send(maodv, &packet, delay))
            hc_node_drop(maodv->node, &packet, HC_DROP_NO_ROUTE);
    hc_entry_remove(s);
}

static void end_wait(hc_maodv *maodv, hc_search *s)
{
    hc_addr self = maodv->node->address, group = s->destination;
    const hc_lead *offer = hc_table_find(&maodv->offers, HC_KEY2(self, group));
    if (offer && offer->message.has_distance != s->is_join)
        offer = NULL;
    if (!offer && !hc_ring_is_spent(&s->ring, &maodv->config.ring)) {
        flood(maodv, s);
        return;
    }
    maodv->listener->ended(maodv, group, s->is_join, offer);
}

/* It never gives up here: the listener ends the search. */
static bool ask(void *owner, hc_search *s, bool is_first)
{
    if (is_first)
        begin(owner, s);
    else
        end_wait(owner, s);
    return true;
}

void hc_maodv_searches_start(hc_maodv *maodv, const hc_search_listener *listener)
{
    static const hc_search_method method = {.ask = ask};
    maodv->listener = listener;
    hc_waiting_start(&maodv->searches, maodv->node, maodv->multicast.config.table_limit, &method,
                     maodv);
}
