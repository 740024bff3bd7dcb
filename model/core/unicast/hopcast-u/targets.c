/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/targets.h"

#include "base/geometry.h"

/* At this speed a node waits for half of a window. */
#define BRISK_M_PER_S 10.0
#define RANDOM_SHARE_DIVISOR 4

static hc_addr destination_of(const hc_u_target *t)
{
    return hc_entry_address(&t->entry);
}

static bool is_fresh(const hc_u *u, hc_time when)
{
    return u->node->now - when <= u->config.fresh_time;
}

bool hc_u_is_shunned(const hc_u *u, hc_addr neighbour)
{
    return hc_table_find(&u->shunned, HC_KEY1(neighbour)) != NULL;
}

void hc_u_send(hc_u *u, hc_addr to, const hc_u_message *message)
{
    uint8_t bytes[HC_U_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_u_message whole = *message;
    if (whole.type == HC_U_REQUEST)
        hc_verdicts_tell(&u->watchdog.verdicts, &whole.accused);
    hc_u_encode(&whole, &writer);
    hc_node_send(u->node, to, &writer);
}

hc_time hc_u_expiry(const hc_u_target *t)
{
    return (t->used > t->consulted ? t->used : t->consulted) + t->u->config.route_timeout;
}

hc_addr hc_u_next_hop(const hc_u_target *t)
{
    return t && t->u->node->now <= hc_u_expiry(t) ? t->next_hop : HC_NO_ADDRESS;
}

hc_u_way hc_u_way_over(const hc_u *u, hc_addr neighbour, hc_u_length beyond)
{
    return (hc_u_way){neighbour, hc_u_extend(u, beyond, neighbour), beyond.retries};
}

hc_u_way hc_u_route(const hc_u_target *t)
{
    return hc_u_way_over(t->u, t->next_hop, (hc_u_length){t->distance - 1, t->retries_beyond});
}

static void turn(hc_u_target *t, hc_u_way way)
{
    t->next_hop = way.next_hop;
    t->distance = way.length.hops;
    t->retries_beyond = way.retries_beyond;
}

void hc_u_take_way(hc_u_target *t, hc_u_way way)
{
    turn(t, way);
    t->used = t->u->node->now;
}

static bool may_follow(const hc_u_target *t, const hc_u_lead *l, hc_addr asker)
{
    const hc_u *u = t->u;
    return hc_addr_is_set(l->neighbour) && !hc_addr_equal(l->neighbour, asker) &&
           !hc_addr_equal(l->via, asker) && !hc_addr_equal(l->via, u->node->address) &&
           is_fresh(u, l->heard) && !hc_u_is_shunned(u, l->neighbour) &&
           !hc_u_avoids(u, l->via, destination_of(t));
}

hc_u_way hc_u_best_way(const hc_u_target *t, uint8_t bound, hc_addr asker)
{
    const hc_u *u = t->u;
    hc_u_way best = HC_U_NO_WAY;
    if (hc_addr_equal(destination_of(t), u->node->address))
        return (hc_u_way){.next_hop = u->node->address};
    if (hc_addr_is_set(t->next_hop) && !hc_addr_equal(t->next_hop, asker) && is_fresh(u, t->used) &&
        t->distance <= bound)
        best = hc_u_route(t);
    for (const hc_u_lead *l = t->leads; l < t->leads + HC_U_LEADS; l++) {
        if (l->length.hops >= bound || l->length.hops + 1 >= HC_U_FAR || !may_follow(t, l, asker))
            continue;
        hc_u_way way = hc_u_way_over(u, l->neighbour, l->length);
        if (hc_u_cost(way.length) < hc_u_cost(best.length))
            best = way;
    }
    return best;
}

hc_u_lead *hc_u_note_lead(hc_u_target *t, hc_addr from, hc_u_length length, hc_addr via)
{
    hc_u *u = t->u;
    hc_u_lead *lead = t->leads;
    for (hc_u_lead *l = t->leads;
         l < t->leads + HC_U_LEADS && !hc_addr_equal(lead->neighbour, from); l++)
        if (hc_addr_equal(l->neighbour, from) || hc_addr_is_none(l->neighbour) ||
            (hc_addr_is_set(lead->neighbour) && l->heard < lead->heard))
            lead = l;
    bool goes_on = hc_addr_equal(lead->neighbour, from) && lead->length.hops == length.hops &&
                   is_fresh(u, lead->heard);
    *lead = (hc_u_lead){from, via, length, goes_on ? lead->streak : 0, u->node->now};
    if (hc_addr_equal(from, t->next_hop) &&
        (hc_addr_equal(via, u->node->address) || length.hops >= HC_U_FAR - 1))
        t->next_hop = HC_NO_ADDRESS;
    else if (hc_addr_equal(from, t->next_hop))
        turn(t, hc_u_way_over(u, from, length));
    return lead;
}

hc_time hc_u_delay(hc_u *u, hc_time window)
{
    if (!u->config.slow_first)
        return hc_node_jitter(u->node, window);
    double speed = hc_vector_length(hc_node_motion(u->node).velocity);
    return (hc_time)(speed / (speed + BRISK_M_PER_S) * (double)window) +
           hc_node_jitter(u->node, window / RANDOM_SHARE_DIVISOR);
}

static const hc_u_lead *find_lead(const hc_u_target *t, hc_addr neighbour)
{
    for (const hc_u_lead *l = t->leads; l < t->leads + HC_U_LEADS; l++)
        if (hc_addr_equal(l->neighbour, neighbour))
            return l;
    return NULL;
}

/* By a whole transmission. */
static bool is_cheaper(hc_u_length one, hc_u_length other)
{
    return hc_u_cost(one) + HC_U_PARTS <= hc_u_cost(other);
}

/* A way that is cheaper for the neighbour than its own, or HC_U_NO_WAY. */
static hc_u_way find_shortcut(const hc_u_target *t, const hc_u_lead *sender)
{
    hc_u_way way = hc_u_best_way(t, sender->length.hops, sender->neighbour);
    return way.length.hops < HC_U_FAR &&
                   is_cheaper(hc_u_extend(t->u, way.length, sender->neighbour), sender->length)
               ? way
               : HC_U_NO_WAY;
}

static void offer_shortcut(void *target)
{
    hc_u_target *t = target;
    const hc_u_lead *sender = find_lead(t, t->offer_to);
    hc_u_way way = sender ? find_shortcut(t, sender) : HC_U_NO_WAY;
    if (way.length.hops == HC_U_FAR)
        return;
    if (way.length.hops > 0)
        hc_u_take_way(t, way);
    hc_u_send(t->u, HC_BROADCAST,
              &(hc_u_message){HC_U_OFFER, destination_of(t), .to = t->offer_to,
                              .distance = way.length.hops, .via = way.next_hop,
                              .retries = way.length.retries});
}

/* The costs of lossy links are estimates, and one packet may show a gain by chance. */
static uint32_t steady_packets(const hc_u *u, const hc_u_lead *sender)
{
    return u->config.steady + (sender->length.retries > 0 ? 1 : 0);
}

/* An offer that is not taken comes again after twice as many packets. */
static bool is_time_to_offer(const hc_u *u, const hc_u_lead *sender)
{
    uint32_t rounds = sender->streak / steady_packets(u, sender);
    return sender->streak % steady_packets(u, sender) == 0 && (rounds & (rounds - 1)) == 0;
}

static void take_shortcut(hc_u_target *t, hc_u_way way)
{
    hc_node_report(t->u->node, HC_EVENT_PATH_SWITCHED, destination_of(t));
    turn(t, way);
}

static bool is_shortcut(const hc_u_target *t, hc_u_way way)
{
    return hc_addr_is_set(hc_u_next_hop(t)) && way.length.hops < HC_U_FAR &&
           is_cheaper(way.length, hc_u_route(t).length);
}

void hc_u_overhear(hc_u_target *t, hc_addr from, const hc_u_header *header)
{
    hc_u *u = t->u;
    hc_u_lead *sender =
        hc_u_note_lead(t, from, (hc_u_length){header->distance, header->retries}, header->via);
    if (!u->config.shortens || hc_u_is_shunned(u, from) ||
        hc_u_avoids(u, header->via, destination_of(t)))
        return;
    hc_u_way over = hc_u_way_over(u, from, sender->length);
    bool helps_here = sender->length.hops < t->distance && is_shortcut(t, over) &&
                      !hc_addr_equal(sender->via, u->node->address);
    bool is_helped = find_shortcut(t, sender).length.hops < HC_U_FAR;
    sender->streak = helps_here || is_helped ? sender->streak + 1 : 0;
    if (helps_here && sender->streak >= steady_packets(u, sender)) {
        take_shortcut(t, over);
    } else if (is_helped && is_time_to_offer(u, sender) && !hc_timer_is_armed(&t->offer)) {
        t->offer_to = from;
        hc_timer_arm(&t->offer, u->node->now + u->config.answer_window +
                                    hc_u_delay(u, u->config.answer_window));
    }
}

void hc_u_receive_shortcut(hc_u_target *t, hc_addr from, const hc_u_message *offer)
{
    hc_u_way way = hc_u_way_over(t->u, from, (hc_u_length){offer->distance, offer->retries});
    if (hc_addr_equal(offer->to, t->offer_to))
        hc_timer_cancel(&t->offer);
    if (hc_addr_equal(offer->to, t->u->node->address) && is_shortcut(t, way) &&
        !hc_u_is_shunned(t->u, from))
        take_shortcut(t, way);
}

void hc_u_lose(hc_u *u, hc_addr neighbour, hc_time shun_time)
{
    if (shun_time > 0)
        hc_table_put(&u->shunned, HC_KEY1(neighbour), shun_time);
    for (hc_u_target *t = hc_table_first(&u->targets); t; t = hc_entry_next(t)) {
        if (hc_addr_equal(t->next_hop, neighbour) && is_fresh(u, t->used))
            hc_node_report(u->node, HC_EVENT_ROUTE_BROKEN, destination_of(t));
        if (hc_addr_equal(t->next_hop, neighbour))
            t->next_hop = HC_NO_ADDRESS;
        for (hc_u_lead *l = t->leads; l < t->leads + HC_U_LEADS; l++)
            if (hc_addr_equal(l->neighbour, neighbour))
                *l = (hc_u_lead){0};
    }
}

hc_u_target *hc_u_put(hc_u *u, hc_addr destination)
{
    hc_u_target *t = hc_table_put(&u->targets, HC_KEY1(destination), u->config.route_timeout);
    if (t && !t->u) {
        t->u = u;
        hc_timer_init(&t->offer, &u->node->timers, offer_shortcut, t);
    }
    return t;
}

static void stop_timer(void *owner, void *entry)
{
    (void)owner;
    hc_timer_cancel(&((hc_u_target *)entry)->offer);
}

void hc_u_targets_start(hc_u *u)
{
    static const hc_table_type targets = {sizeof(hc_u_target), NULL, stop_timer};
    static const hc_table_type neighbours = {.entry_size = sizeof(hc_entry)};
    hc_table_init(&u->targets, u->node, &targets, u, u->config.table_limit);
    hc_table_init(&u->shunned, u->node, &neighbours, u, u->config.table_limit);
}
