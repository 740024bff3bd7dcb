/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/requests.h"

#include "unicast/hopcast-u/targets.h"

/* What a flood counts for a link that has failed. It is taken only for want of another. */
#define SHUNNED_RETRIES (8 * HC_U_PARTS)
#define NOT_OFFERED INT16_MAX
#define HEAD_START_DIVISOR 4

typedef enum duty {
    NOTHING,
    RELAY,
    REPEAT,
    ANSWER
} duty;

/* A request that the node has seen. Its deadline is that of the duty, or else its end. */
typedef struct request {
    hc_entry entry;
    hc_u_message message; /* of the cheapest copy, with the retries of its last link */
    hc_addr back;         /* the sender of that copy */
    duty duty;
    uint32_t echoes;
    hc_time came;
    uint32_t repeated; /* how often the node has sent the request, or its offer, again */
    int offered;       /* the least cost that the node has passed back or taken */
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
        r->came = u->node->now;
        r->offered = NOT_OFFERED;
    }
    return r;
}

/* A flood must cross each weak link that is the only way, so it may be sent several times. */
static void pass_on(hc_u *u, request *r, const hc_u_message *onward)
{
    hc_u_send(u, HC_BROADCAST, onward);
    bool is_due = u->survey.has_lossy_link && r->repeated < onward->repeats && hc_u_is_calm(u);
    r->duty = is_due ? REPEAT : NOTHING;
    r->repeated = is_due ? r->repeated + 1 : 0;
    hc_entry_renew(r, is_due
                          ? u->config.retry_delay + hc_node_jitter(u->node, u->config.retry_delay)
                          : u->config.request_hold_time);
}

void hc_u_send_request(hc_u *u, hc_u_message message)
{
    message.type = HC_U_REQUEST;
    message.origin = u->node->address;
    message.serial = ++u->serial;
    hc_node_report(u->node, is_flood(&message) ? HC_EVENT_ROUTE_REQUESTED : HC_EVENT_LOCAL_REPAIR,
                   message.destination);
    request *r = remember(u, &message, HC_NO_ADDRESS);
    if (r)
        pass_on(u, r, &message);
}

/* Near the origin an offer is a broadcast, which silences others. From afar it must arrive. */
static void offer(hc_u *u, request *r, hc_u_way way)
{
    r->offered = hc_u_cost(way.length);
    hc_u_send(u, is_flood(&r->message) ? r->back : HC_BROADCAST,
              &(hc_u_message){HC_U_OFFER, r->message.destination, r->message.origin,
                              r->message.serial, .to = r->back, .distance = way.length.hops,
                              .via = way.next_hop, .retries = way.length.retries});
}

static hc_u_way find_way(hc_u *u, const hc_u_message *message)
{
    const hc_u_target *t = hc_u_find(u, message->destination);
    if (hc_addr_equal(message->destination, u->node->address))
        return (hc_u_way){.next_hop = u->node->address};
    return t ? hc_u_best_way(t, message->bound, message->origin) : HC_U_NO_WAY;
}

static void answer(hc_u *u, request *r)
{
    hc_u_way way = find_way(u, &r->message);
    if (way.length.hops == HC_U_FAR || hc_addr_equal(way.next_hop, r->back))
        return;
    if (way.length.hops > 0)
        hc_u_take_way(hc_u_put(u, r->message.destination), way);
    offer(u, r, way);
}

static void rest(hc_u *u, request *r)
{
    r->duty = NOTHING;
    r->repeated = 0;
    hc_entry_renew(r, u->config.request_hold_time);
}

static void do_duty(void *owner, void *entry)
{
    hc_u *u = owner;
    request *r = entry;
    hc_u_message onward = r->message;
    if (hc_addr_is_set(r->back))
        onward.hops++;
    if (r->duty == NOTHING) {
        hc_entry_remove(r);
        return;
    }
    if (r->duty != ANSWER &&
        (onward.echoes == 0 || !hc_node_is_congested(u->node, u->config.congestion_time))) {
        pass_on(u, r, &onward);
        return;
    }
    if (r->duty == ANSWER)
        answer(u, r);
    rest(u, r);
}

/* A node that is nearer the destination than the origin was answers before one that is not. */
static hc_time answer_delay(hc_u *u, const hc_u_message *message, hc_u_way way)
{
    bool is_unbeatable = message->hops == 0 && message->retries == 0;
    if (is_flood(message))
        return is_unbeatable ? 0 : u->config.reply_wait;
    if (way.length.hops == 0)
        return is_unbeatable ? 0 : u->config.jitter;
    hc_time first = u->config.answer_window / HEAD_START_DIVISOR;
    return way.length.hops < message->bound ? hc_node_jitter(u->node, first)
                                            : first + hc_u_delay(u, u->config.answer_window);
}

static int cost_so_far(const hc_u_message *request)
{
    return hc_u_cost((hc_u_length){request->hops, request->retries});
}

/*
 * So that the cheapest copy tends to come first. Among lossy links a flood is also spread out,
 * since each copy that collides may leave a dearer route for good.
 */
static hc_time duty_delay(hc_u *u, const request *r, uint8_t link_retries)
{
    hc_time delay = u->config.retry_delay * link_retries / HC_U_PARTS;
    if (u->survey.has_lossy_link && is_flood(&r->message))
        delay += hc_node_jitter(u->node, 2 * u->config.retry_delay);
    return delay + (r->duty == ANSWER ? answer_delay(u, &r->message, find_way(u, &r->message))
                                      : hc_u_delay(u, u->config.jitter));
}

static void hear_again(hc_u *u, request *r, hc_addr from, const hc_u_message *copy,
                       uint8_t link_retries)
{
    bool may_go_on = copy->hops + 1 < copy->reach || r->duty == ANSWER;
    if (cost_so_far(copy) < cost_so_far(&r->message) && r->offered == NOT_OFFERED && may_go_on) {
        bool saves_retries = copy->retries < r->message.retries;
        r->message.hops = copy->hops;
        r->message.retries = copy->retries;
        r->back = from;
        hc_time due = (r->duty == RELAY || r->duty == ANSWER) && saves_retries
                          ? u->node->now + duty_delay(u, r, link_retries)
                          : HC_NEVER;
        if (due < r->entry.timer.deadline)
            hc_timer_arm(&r->entry.timer, due);
    } else if (r->duty == RELAY && copy->hops > r->message.hops && link_retries == 0 &&
               !u->survey.has_lossy_link && ++r->echoes == r->message.echoes) {
        rest(u, r);
    }
}

void hc_u_receive_request(hc_u *u, hc_addr from, const hc_u_message *heard)
{
    if (hc_addr_equal(heard->origin, u->node->address))
        return;
    uint8_t link_retries = hc_u_link_retries(u, from);
    hc_u_message copy = *heard;
    copy.retries =
        hc_u_add_retries(heard->retries + link_retries,
                         is_flood(heard) && hc_u_is_shunned(u, from) ? SHUNNED_RETRIES : 0);
    request *r = hc_table_find(&u->requests, HC_KEY2(copy.origin, copy.serial));
    if (r) {
        hear_again(u, r, from, &copy, link_retries);
        return;
    }
    hc_u_way way = find_way(u, &copy);
    bool can_answer = way.length.hops < HC_U_FAR && !hc_addr_equal(way.next_hop, from);
    if ((!can_answer && copy.hops + 1 == copy.reach) || !(r = remember(u, &copy, from)))
        return;
    r->duty = can_answer ? ANSWER : RELAY;
    hc_entry_renew(r, duty_delay(u, r, link_retries));
}

/* A source that has flooded for a better route may be offered a worse one. */
static bool has_cheaper_route(const hc_u_target *t, const request *r, hc_u_way way)
{
    return t->u->survey.is_valid && hc_addr_is_none(r->back) && hc_addr_is_set(hc_u_next_hop(t)) &&
           hc_u_cost(hc_u_route(t).length) < hc_u_cost(way.length);
}

void hc_u_receive_offer(hc_u *u, hc_addr from, const hc_u_message *message)
{
    request *r = hc_table_find(&u->requests, HC_KEY2(message->origin, message->serial));
    hc_u_target *t = hc_u_put(u, message->destination);
    hc_u_length beyond = {message->distance, message->retries};
    hc_u_way way = hc_u_way_over(u, from, beyond);
    if (!t || hc_addr_equal(message->destination, u->node->address) || way.length.hops >= HC_U_FAR)
        return;
    hc_u_note_lead(t, from, beyond, message->via);
    if (hc_addr_is_none(message->origin))
        hc_u_receive_shortcut(t, from, message);
    if (!r || !hc_addr_equal(r->message.destination, message->destination))
        return;
    if (r->duty != NOTHING)
        rest(u, r);
    if (!hc_addr_equal(message->to, u->node->address) || hc_u_cost(way.length) >= r->offered)
        return;
    if (!has_cheaper_route(t, r, way))
        hc_u_take_way(t, way);
    if (hc_addr_is_set(r->back)) {
        offer(u, r, way);
    } else {
        r->offered = hc_u_cost(way.length);
        hc_node_report(u->node, HC_EVENT_ROUTE_FOUND, message->destination);
    }
    if (hc_addr_is_none(r->back) && is_flood(&r->message)) {
        t->found = r->came;
        t->unanswered = 0;
        t->found_cost = r->offered;
    }
    hc_search *search = hc_waiting_find(&u->waiting, message->destination);
    if (search)
        search->ring = (hc_ring){0};
    hc_waiting_release(&u->waiting, message->destination);
}

bool hc_u_offer_again(hc_u *u, const hc_u_message *failed)
{
    request *r = hc_table_find(&u->requests, HC_KEY2(failed->origin, failed->serial));
    if (!r || r->repeated++ >= u->config.resends)
        return false;
    hc_u_send(u, failed->to, failed);
    return true;
}

void hc_u_requests_start(hc_u *u)
{
    static const hc_table_type type = {sizeof(request), do_duty, NULL};
    u->serial = hc_node_first_sequence(u->node);
    hc_table_init(&u->requests, u->node, &type, u, u->config.table_limit);
}
