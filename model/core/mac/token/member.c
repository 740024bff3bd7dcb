/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/token/member.h"

#include "mac/token/queue.h"
#include "mac/token/stations.h"

/* A member waits so many times as long for its token as it stays on a visit. */
#define PATIENCE 4
/* Under GCS one choice in so many is still left to chance, or a third cluster would starve. */
#define CHANCE_DIVISOR 8

static hc_time patience(const hc_token *mac)
{
    return PATIENCE * mac->config.visit_time;
}

/* A head of the node, or its partner in a pair: it takes turns at listening on their codes. */
static bool is_host(const hc_station *station)
{
    return station && (hc_is_head(&station->neighbour.hello) || station->is_pair);
}

static const hc_station *choose_at_random(hc_token *mac)
{
    const hc_station *chosen = NULL;
    hc_bits codes = 0;
    uint32_t count = 0;
    HC_EACH_STATION (s, mac) {
        hc_bits code = (hc_bits)1 << s->neighbour.hello.heads[0].code;
        if (!is_host(s) || (s->is_pair && codes & code))
            continue;
        codes |= code;
        if (++count == 1 || hc_node_draw(mac->node, count) == 0)
            chosen = s;
    }
    return chosen;
}

/* The head whose token would let the node pass on the oldest of its data, or NULL. */
static const hc_station *find_downstream(const hc_token *mac)
{
    const hc_station *next = NULL;
    if (mac->queued == 0)
        return NULL;
    HC_EACH_STATION (s, mac)
        if (s->unicasts.first && (!next || hc_sequence_is_newer(next->unicasts.first->sequence,
                                                                s->unicasts.first->sequence)))
            next = s;
    HC_EACH_STATION (s, mac)
        if (next && hc_is_head(&s->neighbour.hello) &&
            hc_queue_may_reach(mac, next, hc_station_address(s)))
            return s;
    return NULL;
}

/* Gateway code scheduling: downstream with a packet, and back upstream without one. */
static const hc_station *schedule(hc_token *mac)
{
    const hc_station *host = find_downstream(mac);
    if (!host && mac->node->now - mac->upstream_heard < patience(mac))
        host = hc_token_find(mac, mac->upstream);
    return is_host(host) && hc_node_draw(mac->node, CHANCE_DIVISOR) != 0 ? host : NULL;
}

/* A head with members is never silent, so one that has not been heard on its code has gone. */
static void give_up_waiting(hc_token *mac)
{
    hc_station *host = hc_token_find(mac, mac->host);
    if (host && hc_is_head(&host->neighbour.hello) && mac->node->now - host->heard >= patience(mac))
        hc_stations_forget(mac, host);
    hc_member_switch(mac);
}

void hc_member_switch(hc_token *mac)
{
    hc_queue_settle(mac);
    const hc_station *host = mac->config.schedules_codes ? schedule(mac) : NULL;
    host = host ? host : choose_at_random(mac);
    if (!host) {
        hc_token_rest(mac);
        return;
    }
    mac->host = hc_station_address(host);
    hc_token_tune(mac, host->neighbour.hello.heads[0].code);
    hc_time visit = mac->config.visit_time;
    hc_token_after(mac,
                   host->is_pair ? visit / 2 + hc_node_jitter(mac->node, visit) : patience(mac),
                   give_up_waiting);
}

/* A gateway changes its code when it has returned the token, or received a message. */
void hc_member_hear(hc_token *mac, const hc_token_header *header, bool is_for_it)
{
    bool is_end_of_visit =
        hc_addr_equal(header->from, mac->host) && header->type == HC_TOKEN_RETURN;
    if (mac->step == hc_member_switch)
        return; /* it is in the middle of an exchange */
    if (is_for_it && header->type == HC_TOKEN_POLL) {
        if (hc_queue_send(mac, header->from, hc_member_switch))
            return;
        hc_token_signal(mac, HC_TOKEN_RETURN, header->from);
        hc_member_switch(mac);
    } else if (is_for_it && hc_token_has_payload(header->type)) {
        if (header->type == HC_TOKEN_DATA) {
            mac->upstream = is_host(hc_token_find(mac, header->from)) ? header->from : mac->host;
            mac->upstream_heard = mac->node->now;
        }
        hc_token_after(mac, (hc_time)header->receiver_count * mac->ack_time, hc_member_switch);
    } else if (is_end_of_visit) {
        hc_member_switch(mac);
    }
}
