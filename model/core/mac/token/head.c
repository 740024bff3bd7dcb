/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/token/head.h"

#include "mac/token/queue.h"

/* The length of a round of polling, which every priority up to 16 divides. */
#define ROUND 720720
/* A head that must visit another is at home for up to so many times as long. */
#define HOME_SHARE 4

static void poll(hc_token *mac);

static void send_or_poll(hc_token *mac)
{
    mac->polled = HC_NO_ADDRESS;
    hc_token_tune(mac, mac->clusters.code);
    if (!hc_queue_send(mac, mac->node->address, poll))
        poll(mac);
}

/* The member did not hear it, as when it is tuned to another code. The head makes a new one. */
static void await_token(hc_token *mac)
{
    hc_time busy_until = mac->node->host->radio.busy_until(mac->node->context);
    if (busy_until > mac->node->now) {
        hc_token_after(mac, busy_until - mac->node->now + HC_TOKEN_MARGIN, await_token);
        return;
    }
    hc_node_report(mac->node, HC_EVENT_TOKEN_LOST, mac->polled);
    send_or_poll(mac);
}

/* A member is polled as many times in a round as its priority says. */
static hc_station *next_member(hc_token *mac)
{
    hc_station *next = NULL;
    HC_EACH_STATION (s, mac) {
        s->due = s->due > mac->round ? s->due : mac->round;
        if (!hc_is_head(&s->neighbour.hello) && (!next || s->due < next->due))
            next = s;
    }
    return next;
}

/* Two multicast cores both stay heads, and can only hear each other on visits. */
static const hc_station *find_other_core(hc_token *mac)
{
    const hc_station *found = NULL;
    uint32_t count = 0;
    HC_EACH_STATION (s, mac)
        if (s->is_linked && hc_is_head(&s->neighbour.hello) &&
            hc_node_draw(mac->node, ++count) == 0)
            found = s;
    return found;
}

static void poll(hc_token *mac)
{
    hc_node *node = mac->node;
    hc_queue_settle(mac);
    const hc_station *core = mac->clusters.own.is_pinned ? find_other_core(mac) : NULL;
    hc_station *member = next_member(mac);
    if (core && node->now >= mac->next_visit) {
        hc_time visit = mac->config.visit_time;
        mac->next_visit = node->now + visit + hc_node_jitter(node, HOME_SHARE * visit);
        hc_token_tune(mac, core->neighbour.hello.heads[0].code);
        hc_token_after(mac, visit, send_or_poll);
    } else if (member && hc_token_has_time(mac, 2 * mac->token_time)) {
        mac->round = member->due;
        member->due += ROUND / member->priority;
        mac->polled = hc_station_address(member);
        hc_token_signal(mac, HC_TOKEN_POLL, mac->polled);
        hc_token_after(mac, 2 * mac->token_time + HC_TOKEN_MARGIN, await_token);
    } else if (core) {
        hc_token_after(mac, mac->token_time, send_or_poll);
    } else {
        hc_token_rest(mac);
    }
}

void hc_head_resume(hc_token *mac)
{
    if (!mac->step)
        send_or_poll(mac);
}

/* Priority token scheduling: up for a data packet, down for an empty queue (CGSR II.B). */
static void reprioritise(const hc_token *mac, hc_station *member, hc_token_type reply)
{
    if (!mac->config.has_priorities)
        return;
    if (reply == HC_TOKEN_DATA && member->priority < mac->config.top_priority)
        member->priority++;
    else if (reply == HC_TOKEN_RETURN && member->priority > 1)
        member->priority--;
}

void hc_head_hear(hc_token *mac, hc_station *from, const hc_token_header *header)
{
    bool is_reply = hc_addr_equal(header->from, mac->polled);
    if (is_reply && header->type == HC_TOKEN_RETURN) {
        reprioritise(mac, from, header->type);
        send_or_poll(mac);
    } else if (hc_token_has_payload(header->type) &&
               (is_reply || mac->code != mac->clusters.code)) {
        if (is_reply)
            reprioritise(mac, from, header->type);
        mac->polled = HC_NO_ADDRESS;
        hc_token_after(mac, (hc_time)header->receiver_count * mac->ack_time + HC_TOKEN_MARGIN,
                       send_or_poll);
    }
}
