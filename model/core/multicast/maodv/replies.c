/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/replies.h"

#include "multicast/maodv/leaders.h"
#include "multicast/maodv/search.h"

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
    } else if (route && !(request->flags & HC_RREQ_JOIN) && !hc_addr_equal(route->next_hop, from) &&
               !hc_addr_equal(route->next_hop, request->origin)) {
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
    if (hc_addr_equal(request->origin, maodv->node->address) ||
        !hc_maodv_is_new(maodv,
                         HC_KEY4(request->origin, request->group, request->id, HC_MAODV_RREQ)))
        return;
    hc_key back = hc_way_key(request->origin, request->group, HC_MAODV_RREQ);
    hc_lead_put(&maodv->ways, back, maodv->config.route_timeout, from, request);
    hc_maodv_forget_offer(maodv, request->origin, request->group);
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
    if (hc_addr_is_none(request->leader))
        hc_maodv_send(maodv, HC_BROADCAST, request);
    else
        hc_maodv_send_to_leader(maodv, request);
}

/* The freshest, and then the shortest, is kept and passed on (9.5). */
void hc_maodv_receive_reply(hc_maodv *maodv, hc_addr from, hc_maodv_message *reply)
{
    reply->hop_count++;
    reply->distance++;
    if (reply->hop_count > maodv->config.ring.diameter)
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
