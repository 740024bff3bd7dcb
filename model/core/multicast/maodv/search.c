/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/search.h"

#include "multicast/maodv/leaders.h"
#include "multicast/maodv/routes.h"
#include "multicast/maodv/tree.h"

/* Its deadline is the end of the wait for replies. */
typedef struct search {
    hc_entry entry;
    bool is_join;
    uint32_t ttl; /* of the next RREQ */
    uint32_t full_floods;
    hc_send_buffer buffer;
} search;

static void forget_offer(hc_maodv *maodv, hc_addr origin, hc_addr group)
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

static hc_maodv_message prepare(hc_maodv *maodv, search *s, uint32_t ttl)
{
    const hc_maodv_config *config = &maodv->config;
    hc_addr group = s->entry.key.a;
    hc_time wait = 2 * config->traversal_time * ttl;
    hc_entry_renew(s, hc_node_jittered_period(
                          maodv->node, wait < config->reply_wait ? wait : config->reply_wait));
    forget_offer(maodv, maodv->node->address, group);
    return hc_maodv_new_request(maodv, group, s->is_join ? HC_RREQ_JOIN : 0, ttl);
}

/* An expanding ring (9.2.1). A repair says how far from the leader the node was (9.8). */
static void flood(hc_maodv *maodv, search *s)
{
    const hc_maodv_config *config = &maodv->config;
    const hc_shared_tree *tree = hc_maodv_tree(maodv, s->entry.key.a);
    bool is_full = s->ttl > config->ttl_threshold || s->ttl >= config->diameter;
    hc_maodv_message request = prepare(maodv, s, is_full ? config->diameter : s->ttl);
    request.has_distance = tree && tree->leader != HC_NO_ADDRESS;
    request.distance = tree ? tree->distance : 0;
    s->full_floods += is_full;
    s->ttl += config->ttl_increment;
    hc_node_report(maodv->node, HC_EVENT_ROUTE_REQUESTED, request.group);
    hc_maodv_send(maodv, HC_BROADCAST, &request);
}

static void begin(hc_maodv *maodv, search *s, const hc_shared_tree *tree)
{
    const hc_lead *hello = hc_table_find(&maodv->leaders, s->entry.key);
    bool is_repair = tree && tree->leader != HC_NO_ADDRESS;
    s->is_join = tree != NULL;
    s->ttl = is_repair ? tree->distance + maodv->config.ttl_increment : maodv->config.ttl_start;
    s->full_floods = 0;
    if (is_repair || !hello || !maodv->config.asks_leader_first) {
        flood(maodv, s);
        return;
    }
    hc_maodv_message request = prepare(maodv, s, maodv->config.diameter);
    request.leader = hello->message.leader;
    hc_maodv_send_to_leader(maodv, &request);
}

static search *put(hc_maodv *maodv, hc_addr group)
{
    search *s = hc_table_find(&maodv->searches, HC_KEY1(group));
    if (!s && (s = hc_table_put(&maodv->searches, HC_KEY1(group), HC_NEVER)) != NULL)
        hc_send_buffer_init(&s->buffer, maodv->node, &maodv->buffer_config);
    return s;
}

void hc_maodv_search_tree(hc_shared_tree *tree)
{
    search *s = put(tree->maodv, hc_maodv_group(tree));
    if (!s)
        hc_entry_renew(tree, tree->maodv->config.reply_wait);
    else if (!s->is_join)
        begin(tree->maodv, s, tree);
}

void hc_maodv_search_route(hc_maodv *maodv, const hc_packet *packet)
{
    search *s = put(maodv, packet->destination);
    if (!s) {
        hc_node_drop(maodv->node, packet, HC_DROP_BUFFER_FULL);
        return;
    }
    hc_send_buffer_push(&s->buffer, packet);
    if (s->ttl == 0)
        begin(maodv, s, hc_maodv_tree(maodv, packet->destination));
}

void hc_maodv_end_search(hc_maodv *maodv, hc_addr group)
{
    search *s = hc_table_find(&maodv->searches, HC_KEY1(group));
    if (!s)
        return;
    hc_packet packet;
    /* The first waits too, so that the MACT is ahead of it. */
    for (hc_time delay = HC_RELEASE_INTERVAL; hc_send_buffer_pop(&s->buffer, &packet);
         delay += HC_RELEASE_INTERVAL)
        if (!hc_maodv_send_own(maodv, &packet, delay))
            hc_node_drop(maodv->node, &packet, HC_DROP_NO_ROUTE);
    hc_entry_remove(s);
}

/* Unanswered, a joiner leads and a sender gives up (9.2). */
static void end_wait(void *owner, void *entry)
{
    hc_maodv *maodv = owner;
    search *s = entry;
    hc_addr self = maodv->node->address, group = s->entry.key.a;
    hc_shared_tree *tree = hc_maodv_tree(maodv, group);
    const hc_lead *offer = hc_table_find(&maodv->offers, HC_KEY2(self, group));
    if (offer && offer->message.has_distance != s->is_join)
        offer = NULL;
    if (!offer && s->full_floods <= maodv->config.retries) {
        flood(maodv, s);
        return;
    }
    if (tree && s->is_join && !offer) {
        hc_maodv_find_leader(tree, HC_NO_ADDRESS);
        return;
    }
    if (tree && s->is_join)
        hc_maodv_activate(tree, offer);
    else if (offer)
        hc_maodv_activate_route(maodv, HC_NO_ADDRESS, self, group);
    hc_maodv_end_search(maodv, group);
    if (tree)
        hc_maodv_review(tree);
}

/* A repair is answered from no further down than the node that asks (9.3, 9.4, 9.8). */
static bool answer(hc_maodv *maodv, hc_addr from, const hc_maodv_message *request)
{
    const hc_shared_tree *tree = hc_maodv_tree(maodv, request->group);
    const hc_lead *route = hc_table_find(&maodv->routes, HC_KEY1(request->group));
    hc_maodv_message reply = {HC_MAODV_RREP, .group = request->group, .origin = request->origin,
                              .lifetime_ms =
                                  (uint32_t)(maodv->config.route_timeout / HC_MILLISECONDS(1))};
    if (hc_maodv_is_attached(tree)) {
        if (request->has_distance && tree->distance > request->distance)
            return false;
        reply.sequence = tree->sequence;
        reply.has_distance = request->flags & HC_RREQ_JOIN;
        reply.distance = tree->distance;
        reply.leader = tree->leader;
    } else if (route && !(request->flags & HC_RREQ_JOIN) && route->next_hop != from &&
               route->next_hop != request->origin) {
        reply.sequence = route->message.sequence;
        reply.hop_count = route->message.hop_count;
    } else {
        return false;
    }
    if (reply.sequence < request->sequence)
        return false;
    hc_maodv_send(maodv, from, &reply);
    return true;
}

void hc_maodv_receive_request(hc_maodv *maodv, hc_addr from, hc_maodv_message *request)
{
    if (request->origin == maodv->node->address ||
        !hc_maodv_is_new(maodv,
                         (hc_key){request->origin, request->group, request->id, HC_MAODV_RREQ}))
        return;
    hc_key back = hc_way_key(request->origin, request->group, HC_MAODV_RREQ);
    hc_lead_put(&maodv->ways, back, maodv->config.route_timeout, from, request);
    forget_offer(maodv, request->origin, request->group);
    request->hop_count++;
    if (request->flags & HC_RREQ_MERGE) {
        hc_maodv_receive_merge_request(maodv, from, request);
        return;
    }
    if (answer(maodv, from, request) || request->ttl-- <= 1)
        return;
    const hc_shared_tree *tree = hc_maodv_tree(maodv, request->group);
    if (tree && tree->sequence > request->sequence)
        request->sequence = tree->sequence;
    if (request->leader == HC_NO_ADDRESS)
        hc_maodv_send(maodv, HC_BROADCAST, request);
    else
        hc_maodv_send_to_leader(maodv, request);
}

/* The freshest, and then the shortest, is kept and passed on (9.5). */
void hc_maodv_receive_reply(hc_maodv *maodv, hc_addr from, hc_maodv_message *reply)
{
    reply->hop_count++;
    reply->distance++;
    if (reply->hop_count > maodv->config.diameter)
        return;
    if (reply->flags & HC_RREP_MERGE) {
        hc_maodv_receive_merge_reply(maodv, from, reply);
        return;
    }
    hc_key key = HC_KEY2(reply->origin, reply->group);
    hc_lead *offer = hc_table_find(&maodv->offers, key);
    if (offer &&
        (reply->sequence != offer->message.sequence ? reply->sequence < offer->message.sequence
                                                    : reply->hop_count >= offer->message.hop_count))
        return;
    offer = hc_lead_put(&maodv->offers, key, maodv->config.route_timeout + maodv->config.reply_wait,
                        from, reply);
    const hc_lead *back =
        hc_table_find(&maodv->ways, hc_way_key(reply->origin, reply->group, HC_MAODV_RREQ));
    if (!offer || !back)
        return;
    offer->was_on_tree = hc_maodv_is_on_tree(hc_maodv_tree(maodv, reply->group));
    hc_maodv_send(maodv, back->next_hop, reply);
}

static void free_search(void *owner, void *entry)
{
    (void)owner;
    hc_send_buffer_drop_all(&((search *)entry)->buffer, HC_DROP_INTERFACE_DOWN);
}

void hc_maodv_searches_start(hc_maodv *maodv)
{
    static const hc_table_type type = {sizeof(search), end_wait, free_search};
    hc_table_init(&maodv->searches, maodv->node, &type, maodv, maodv->multicast.config.table_limit);
}
