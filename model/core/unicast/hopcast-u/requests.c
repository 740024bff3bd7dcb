/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/requests.h"

#include "unicast/hopcast-u/targets.h"

/* How many times longer a congested node waits for an answer from nearby. */
#define CONGESTED_PATIENCE 6
/* How many hops a flood counts for a link that has failed. It is taken only for want of another. */
#define SHUNNED_HOPS 8
#define HEAD_START_DIVISOR 4

typedef enum duty {
    NOTHING,
    RELAY,
    ANSWER
} duty;

/* A request that the node has seen. Its deadline is that of the duty, or else its end. */
typedef struct request {
    hc_entry entry;
    hc_u_message message; /* of the copy with the fewest hops */
    hc_addr back;         /* the sender of that copy */
    duty duty;
    uint32_t echoes;
    uint8_t offered; /* the least distance that the node has passed back or taken */
} request;

static bool is_flood(const hc_u_message *message)
{
    return message->reach == HC_U_FAR;
}

static request *remember(hc_u *u, const hc_u_message *message, hc_addr back)
{
    request *r = hc_table_put(&u->requests, HC_KEY2(message->origin, message->serial),
                              u->config.request_hold_time);
    if (r) {
        r->message = *message;
        r->back = back;
        r->offered = HC_U_FAR;
    }
    return r;
}

static void send_request(hc_u *u, hc_u_message message)
{
    message.type = HC_U_REQUEST;
    message.origin = u->node->address;
    message.serial = ++u->serial;
    hc_node_report(u->node, is_flood(&message) ? HC_EVENT_ROUTE_REQUESTED : HC_EVENT_LOCAL_REPAIR,
                   message.destination);
    if (remember(u, &message, HC_NO_ADDRESS))
        hc_u_send(u, HC_BROADCAST, &message);
}

static void ask_nearby(hc_u *u, hc_search *search, uint8_t former_distance)
{
    uint32_t reach = search->ring.ttl;
    hc_time wait = (reach + 1) * (u->config.answer_window + u->config.jitter);
    hc_search_wait(search, hc_u_is_calm(u) ? wait : CONGESTED_PATIENCE * wait);
    send_request(u, (hc_u_message){.destination = search->destination,
                                   .reach = (uint8_t)reach,
                                   .bound = former_distance,
                                   .echoes = (uint8_t)u->config.flood_echoes});
}

/* Only the destination answers. A thin flood can miss it, so the second is a full one. */
static void ask_everywhere(hc_u *u, hc_search *search)
{
    bool is_first = search->ring.full_floods++ == 0;
    hc_search_wait(search, is_first ? u->waits.first_timeout
                                    : hc_search_next_timeout(&u->waits, search->timeout));
    send_request(u, (hc_u_message){.destination = search->destination,
                                   .reach = HC_U_FAR,
                                   .echoes = is_first ? (uint8_t)u->config.flood_echoes : 0});
}

bool hc_u_ask(void *owner, hc_search *search, bool is_first)
{
    hc_u *u = owner;
    const hc_u_target *t = hc_u_find(u, search->destination);
    if (is_first)
        search->ring = (hc_ring){0};
    if (t && t->distance > 0 && search->ring.full_floods == 0 &&
        ++search->ring.ttl <= u->config.near_reach)
        ask_nearby(u, search, t->distance);
    else
        ask_everywhere(u, search);
    return true;
}

/* Near the origin an offer is a broadcast, which silences others. From afar it must arrive. */
static void offer(hc_u *u, request *r, hc_u_way way)
{
    r->offered = way.distance;
    hc_u_send(u, is_flood(&r->message) ? r->back : HC_BROADCAST,
              &(hc_u_message){HC_U_OFFER, r->message.destination, r->message.origin,
                              r->message.serial, .to = r->back, .distance = way.distance,
                              .via = way.next_hop});
}

static hc_u_way find_way(hc_u *u, const hc_u_message *message)
{
    const hc_u_target *t = hc_u_find(u, message->destination);
    if (hc_addr_equal(message->destination, u->node->address))
        return (hc_u_way){u->node->address, 0};
    return t ? hc_u_best_way(t, message->bound, message->origin)
             : (hc_u_way){HC_NO_ADDRESS, HC_U_FAR};
}

static void answer(hc_u *u, request *r)
{
    hc_u_way way = find_way(u, &r->message);
    if (way.distance == HC_U_FAR || hc_addr_equal(way.next_hop, r->back))
        return;
    if (way.distance > 0)
        hc_u_take_way(hc_u_put(u, r->message.destination), way);
    offer(u, r, way);
}

static void rest(hc_u *u, request *r)
{
    r->duty = NOTHING;
    hc_entry_renew(r, u->config.request_hold_time);
}

static void do_duty(void *owner, void *entry)
{
    hc_u *u = owner;
    request *r = entry;
    hc_u_message onward = r->message;
    onward.hops++;
    if (r->duty == NOTHING) {
        hc_entry_remove(r);
        return;
    }
    if (r->duty == ANSWER)
        answer(u, r);
    else if (onward.echoes == 0 || !hc_node_is_congested(u->node, u->config.congestion_time))
        hc_u_send(u, HC_BROADCAST, &onward);
    rest(u, r);
}

/* A node that is nearer the destination than the origin was answers before one that is not. */
static hc_time answer_delay(hc_u *u, const hc_u_message *message, hc_u_way way)
{
    if (is_flood(message))
        return message->hops == 0 ? 0 : u->config.reply_wait;
    if (way.distance == 0)
        return message->hops == 0 ? 0 : u->config.jitter;
    hc_time first = u->config.answer_window / HEAD_START_DIVISOR;
    return way.distance < message->bound ? hc_node_jitter(u->node, first)
                                         : first + hc_u_delay(u, u->config.answer_window);
}

static void hear_again(hc_u *u, request *r, hc_addr from, const hc_u_message *message)
{
    if (message->hops < r->message.hops && r->offered == HC_U_FAR) {
        r->message.hops = message->hops;
        r->back = from;
    }
    if (r->duty == RELAY && message->hops > r->message.hops && ++r->echoes == r->message.echoes)
        rest(u, r);
}

void hc_u_receive_request(hc_u *u, hc_addr from, const hc_u_message *heard)
{
    hc_u_message copy = *heard;
    const hc_u_message *message = &copy;
    if (is_flood(heard) && hc_u_is_shunned(u, from) && heard->hops + SHUNNED_HOPS < HC_U_FAR)
        copy.hops += SHUNNED_HOPS;
    request *r = hc_table_find(&u->requests, HC_KEY2(message->origin, message->serial));
    if (hc_addr_equal(message->origin, u->node->address))
        return;
    if (r) {
        hear_again(u, r, from, message);
        return;
    }
    hc_u_way way = find_way(u, message);
    bool can_answer = way.distance < HC_U_FAR && !hc_addr_equal(way.next_hop, from);
    if ((!can_answer && message->hops + 1 == message->reach) || !(r = remember(u, message, from)))
        return;
    r->duty = can_answer ? ANSWER : RELAY;
    hc_entry_renew(r, can_answer ? answer_delay(u, message, way) : hc_u_delay(u, u->config.jitter));
}

void hc_u_receive_offer(hc_u *u, hc_addr from, const hc_u_message *message)
{
    request *r = hc_table_find(&u->requests, HC_KEY2(message->origin, message->serial));
    hc_u_target *t = hc_u_put(u, message->destination);
    hc_u_way way = {from, message->distance + 1};
    if (!t || hc_addr_equal(message->destination, u->node->address) || way.distance >= HC_U_FAR)
        return;
    hc_u_note_lead(t, from, message->distance, message->via);
    if (hc_addr_is_none(message->origin))
        hc_u_receive_shortcut(t, from, message);
    if (!r || !hc_addr_equal(r->message.destination, message->destination))
        return;
    if (r->duty != NOTHING)
        rest(u, r);
    if (!hc_addr_equal(message->to, u->node->address) || way.distance >= r->offered)
        return;
    hc_u_take_way(t, way);
    if (hc_addr_is_set(r->back)) {
        offer(u, r, way);
    } else {
        r->offered = way.distance;
        hc_node_report(u->node, HC_EVENT_ROUTE_FOUND, message->destination);
    }
    hc_search *search = hc_waiting_find(&u->waiting, message->destination);
    if (search)
        search->ring = (hc_ring){0};
    hc_waiting_release(&u->waiting, message->destination);
}

void hc_u_requests_start(hc_u *u)
{
    static const hc_table_type type = {sizeof(request), do_duty, NULL};
    u->serial = hc_node_first_sequence(u->node);
    hc_table_init(&u->requests, u->node, &type, u, u->config.table_limit);
}
