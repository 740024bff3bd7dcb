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

void hc_u_take_way(hc_u_target *t, hc_u_way way)
{
    t->next_hop = way.next_hop;
    t->distance = way.distance;
    t->used = t->u->node->now;
}

hc_u_way hc_u_best_way(const hc_u_target *t, uint8_t bound, hc_addr asker)
{
    const hc_u *u = t->u;
    hc_u_way best = {HC_NO_ADDRESS, HC_U_FAR};
    if (hc_addr_equal(destination_of(t), u->node->address))
        return (hc_u_way){u->node->address, 0};
    if (hc_addr_is_set(t->next_hop) && !hc_addr_equal(t->next_hop, asker) && is_fresh(u, t->used) &&
        t->distance <= bound)
        best = (hc_u_way){t->next_hop, t->distance};
    for (const hc_u_lead *l = t->leads; l < t->leads + HC_U_LEADS; l++)
        if (hc_addr_is_set(l->neighbour) && !hc_addr_equal(l->neighbour, asker) &&
            !hc_addr_equal(l->via, asker) && !hc_addr_equal(l->via, u->node->address) &&
            is_fresh(u, l->heard) && l->distance < bound && l->distance + 1 < best.distance &&
            !hc_u_is_shunned(u, l->neighbour) && !hc_u_avoids(u, l->via, destination_of(t)))
            best = (hc_u_way){l->neighbour, l->distance + 1};
    return best;
}

hc_u_lead *hc_u_note_lead(hc_u_target *t, hc_addr from, uint8_t distance, hc_addr via)
{
    hc_u *u = t->u;
    hc_u_lead *lead = t->leads;
    for (hc_u_lead *l = t->leads;
         l < t->leads + HC_U_LEADS && !hc_addr_equal(lead->neighbour, from); l++)
        if (hc_addr_equal(l->neighbour, from) || hc_addr_is_none(l->neighbour) ||
            (hc_addr_is_set(lead->neighbour) && l->heard < lead->heard))
            lead = l;
    bool goes_on = hc_addr_equal(lead->neighbour, from) && lead->distance == distance &&
                   is_fresh(u, lead->heard);
    *lead = (hc_u_lead){from, via, distance, goes_on ? lead->streak : 0, u->node->now};
    if (hc_addr_equal(from, t->next_hop) &&
        (hc_addr_equal(via, u->node->address) || distance >= HC_U_FAR - 1))
        t->next_hop = HC_NO_ADDRESS;
    else if (hc_addr_equal(from, t->next_hop))
        t->distance = distance + 1;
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

/* A way that saves the neighbour at least one hop. */
static hc_u_way find_shortcut(const hc_u_target *t, const hc_u_lead *sender)
{
    return hc_u_best_way(t, sender->distance > 2 ? sender->distance - 2 : 0, sender->neighbour);
}

static bool saves_a_hop(hc_u_way way, const hc_u_lead *sender)
{
    return way.distance + 1 < sender->distance;
}

static void offer_shortcut(void *target)
{
    hc_u_target *t = target;
    const hc_u_lead *sender = find_lead(t, t->offer_to);
    hc_u_way way = sender ? find_shortcut(t, sender) : (hc_u_way){0};
    if (!sender || !saves_a_hop(way, sender))
        return;
    if (way.distance > 0)
        hc_u_take_way(t, way);
    hc_u_send(t->u, HC_BROADCAST,
              &(hc_u_message){HC_U_OFFER, destination_of(t), .to = t->offer_to,
                              .distance = way.distance, .via = way.next_hop});
}

/* An offer that is not taken comes again after twice as many packets. */
static bool is_time_to_offer(const hc_u *u, const hc_u_lead *sender)
{
    uint32_t rounds = sender->streak / u->config.steady;
    return sender->streak % u->config.steady == 0 && (rounds & (rounds - 1)) == 0;
}

static void take_shortcut(hc_u_target *t, hc_addr next_hop, uint8_t its_distance)
{
    hc_node_report(t->u->node, HC_EVENT_PATH_SWITCHED, destination_of(t));
    t->next_hop = next_hop;
    t->distance = its_distance + 1;
}

static bool is_shortcut(const hc_u_target *t, uint8_t its_distance)
{
    return hc_addr_is_set(hc_u_next_hop(t)) && its_distance + 1 < t->distance;
}

void hc_u_overhear(hc_u_target *t, hc_addr from, const hc_u_header *header)
{
    hc_u *u = t->u;
    hc_u_lead *sender = hc_u_note_lead(t, from, header->distance, header->via);
    if (!u->config.shortens || hc_u_is_shunned(u, from) ||
        hc_u_avoids(u, header->via, destination_of(t)))
        return;
    bool helps_here =
        is_shortcut(t, sender->distance) && !hc_addr_equal(sender->via, u->node->address);
    bool is_helped = saves_a_hop(find_shortcut(t, sender), sender);
    sender->streak = helps_here || is_helped ? sender->streak + 1 : 0;
    if (helps_here && sender->streak >= u->config.steady) {
        take_shortcut(t, from, sender->distance);
    } else if (is_helped && is_time_to_offer(u, sender) && !hc_timer_is_armed(&t->offer)) {
        t->offer_to = from;
        hc_timer_arm(&t->offer, u->node->now + u->config.answer_window +
                                    hc_u_delay(u, u->config.answer_window));
    }
}

void hc_u_receive_shortcut(hc_u_target *t, hc_addr from, const hc_u_message *offer)
{
    if (hc_addr_equal(offer->to, t->offer_to))
        hc_timer_cancel(&t->offer);
    if (hc_addr_equal(offer->to, t->u->node->address) && is_shortcut(t, offer->distance) &&
        !hc_u_is_shunned(t->u, from))
        take_shortcut(t, from, offer->distance);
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
