/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/token/queue.h"

#include <limits.h>

/* The payload's protocol number, and a checksum. */
#define TRAILER_SIZE 6

bool hc_queue_may_reach(const hc_token *mac, const hc_station *station, hc_addr head)
{
    const hc_cluster_hello *other = &station->neighbour.hello;
    if (hc_token_is_head(mac))
        return !hc_is_head(other) || (other->is_pinned && mac->clusters.own.is_pinned);
    if (hc_is_head(other))
        return hc_addr_equal(hc_station_address(station), head);
    return station->is_pair ? hc_addr_equal(head, mac->clusters.own.heads[0].address)
                            : hc_cluster_hello_lists(other, head);
}

static void finish(hc_token *mac, const hc_frame *frame, hc_frame_fate fate)
{
    mac->node->host->radio.finish(mac->node->context, frame, fate);
}

/* A station that is owed one broadcast is owed all later ones, so they end in their order. */
static void advance(hc_token *mac, hc_lane *lane, hc_frame_fate fate)
{
    hc_queued *done = lane->first;
    lane->first = done->next;
    lane->attempts = 0;
    if (--done->owed > 0)
        return;
    if (done == mac->last_broadcast)
        mac->last_broadcast = NULL;
    bool is_broadcast = hc_is_broadcast(done->frame.to);
    finish(mac, &done->frame, is_broadcast && fate == HC_FRAME_FAILED ? HC_FRAME_SENT : fate);
    hc_node_release(mac->node, done);
    mac->queued--;
}

static void add_broadcast(hc_token *mac, hc_queued *queued)
{
    HC_EACH_STATION (s, mac) {
        queued->owed += s->is_linked;
        if (s->is_linked && !s->broadcasts.first)
            s->broadcasts.first = queued;
    }
    if (mac->last_broadcast)
        mac->last_broadcast->next = queued;
    mac->last_broadcast = queued;
}

static bool has_receiver(const hc_token *mac, hc_addr to)
{
    HC_EACH_STATION (s, mac)
        if (s->is_linked && (hc_is_broadcast(to) || hc_addr_equal(to, hc_station_address(s))))
            return true;
    return false;
}

void hc_queue_add(hc_token *mac, const hc_frame *frame)
{
    if (!has_receiver(mac, frame->to)) {
        finish(mac, frame, hc_is_broadcast(frame->to) ? HC_FRAME_SENT : HC_FRAME_FAILED);
        return;
    }
    hc_queued *queued =
        mac->queued < mac->config.queue_limit ? hc_node_allocate(mac->node, sizeof *queued) : NULL;
    if (!queued) {
        finish(mac, frame, HC_FRAME_REFUSED);
        return;
    }
    queued->frame = *frame;
    queued->sequence = ++mac->sequence;
    mac->queued++;
    if (hc_is_broadcast(frame->to)) {
        add_broadcast(mac, queued);
        return;
    }
    hc_station *station = hc_token_find(mac, frame->to);
    queued->owed = 1;
    *(station->unicasts.first ? &station->last_unicast->next : &station->unicasts.first) = queued;
    station->last_unicast = queued;
}

void hc_queue_flush(hc_token *mac, hc_station *station, hc_frame_fate fate)
{
    while (station->unicasts.first)
        advance(mac, &station->unicasts, fate);
    while (station->broadcasts.first)
        advance(mac, &station->broadcasts, fate);
}

static hc_lane *lane_of(hc_station *station, hc_token_type type)
{
    return type == HC_TOKEN_BROADCAST ? &station->broadcasts : &station->unicasts;
}

/* The station that has waited longest for a turn of this kind, on this head's code; or NULL. */
static hc_station *next_station(const hc_token *mac, hc_token_type type, hc_addr head)
{
    hc_station *next = NULL;
    HC_EACH_STATION (s, mac) {
        const hc_lane *lane = lane_of(s, type);
        if (lane->first && (!next || lane->last_turn < lane_of(next, type)->last_turn) &&
            hc_queue_may_reach(mac, s, head))
            next = s;
    }
    return next;
}

/* Broadcasts and unicasts take turns, so that routing updates neither wait for data nor hold it up.
 */
static hc_station *choose(const hc_token *mac, hc_addr head, hc_token_type *type)
{
    hc_station *unicast = next_station(mac, HC_TOKEN_DATA, head);
    hc_station *broadcast = next_station(mac, HC_TOKEN_BROADCAST, head);
    bool is_broadcast = broadcast && !(unicast && mac->sent.type == HC_TOKEN_BROADCAST);
    *type = is_broadcast ? HC_TOKEN_BROADCAST : HC_TOKEN_DATA;
    return is_broadcast ? broadcast : unicast;
}

/* The station is first, and then come all others that wait for the same broadcast on this code. */
static void address(hc_token *mac, hc_station *station, hc_addr head, hc_token_header *header)
{
    const hc_queued *queued = lane_of(station, header->type)->first;
    header->sequence = queued->sequence;
    header->receivers[header->receiver_count++] = hc_station_address(station);
    HC_EACH_STATION (s, mac)
        if (s != station && s->broadcasts.first == queued &&
            header->receiver_count < HC_MAX_RECEIVERS && hc_queue_may_reach(mac, s, head))
            header->receivers[header->receiver_count++] = hc_station_address(s);
}

bool hc_queue_send(hc_token *mac, hc_addr head, void (*then)(hc_token *mac))
{
    hc_token_header header = {.from = mac->node->address};
    hc_station *station = mac->queued > 0 ? choose(mac, head, &header.type) : NULL;
    if (!station)
        return false;
    hc_queued *queued = lane_of(station, header.type)->first;
    uint8_t bytes[HC_TOKEN_HEADER_MAX];
    hc_writer writer = HC_WRITER(bytes);
    address(mac, station, head, &header);
    hc_token_header_encode(&header, &writer);

    double size = (double)(writer.length + TRAILER_SIZE) + queued->frame.length;
    hc_time duration = hc_token_airtime(mac, size * CHAR_BIT);
    duration = duration > mac->token_time ? duration : mac->token_time;
    hc_time exchange = duration + (hc_time)header.receiver_count * mac->ack_time;
    if (!hc_token_has_time(mac, exchange))
        return false;
    hc_emission emission = {bytes,          writer.length,    queued->frame.to,
                            &queued->frame, queued->was_sent, .duration = duration};
    mac->node->host->radio.transmit(mac->node->context, &emission);
    queued->was_sent = true;
    mac->turns++;
    for (size_t i = 0; i < header.receiver_count; i++)
        lane_of(hc_token_find(mac, header.receivers[i]), header.type)->last_turn = mac->turns;
    mac->sent = header;
    hc_token_after(mac, exchange + HC_TOKEN_MARGIN, then);
    return true;
}

/* The lane in which the last payload still waits for this station, or NULL. */
static hc_lane *awaited(const hc_token *mac, hc_station *station)
{
    hc_lane *lane = station ? lane_of(station, mac->sent.type) : NULL;
    return lane && lane->first && lane->first->sequence == mac->sent.sequence ? lane : NULL;
}

void hc_queue_take_ack(hc_token *mac, hc_station *from)
{
    hc_lane *lane = mac->sent.receiver_count > 0 ? awaited(mac, from) : NULL;
    if (lane)
        advance(mac, lane, HC_FRAME_SENT);
}

/* To hunt down every fellow member for each broadcast would take all of a gateway's tokens. */
static uint32_t attempts_for(const hc_token *mac, const hc_station *station)
{
    bool is_backbone =
        hc_token_is_head(mac) || hc_is_head(&station->neighbour.hello) || station->is_pair;
    return is_backbone || mac->sent.type == HC_TOKEN_DATA ? mac->config.retry_limit : 1;
}

void hc_queue_settle(hc_token *mac)
{
    for (size_t i = 0; i < mac->sent.receiver_count; i++) {
        hc_station *station = hc_token_find(mac, mac->sent.receivers[i]);
        hc_lane *lane = awaited(mac, station);
        if (lane && ++lane->attempts >= attempts_for(mac, station))
            advance(mac, lane, HC_FRAME_FAILED);
    }
    mac->sent.receiver_count = 0;
}

bool hc_queue_receive(hc_token *mac, hc_station *from, const hc_token_header *header, size_t place)
{
    hc_lane *lane = lane_of(from, header->type);
    bool is_new = !lane->has_received || lane->last_received != header->sequence;
    lane->has_received = true;
    lane->last_received = header->sequence;
    mac->ack_to = header->from;
    if (place == 0)
        hc_token_signal(mac, HC_TOKEN_ACK, header->from);
    else
        hc_timer_arm(&mac->ack_timer, mac->node->now + (hc_time)place * mac->ack_time);
    return is_new;
}
