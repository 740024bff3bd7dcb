/* SPDX-License-Identifier: GPL-2.0-only */
/* A node's calls to its host. */
#include "base/node.h"

#include "base/geometry.h"

#include <math.h>
#include <string.h>

#define PERIOD_JITTER_DIVISOR 10
#define EARLY_JITTER_DIVISOR 4
#define LONG_QUEUE 2

void *hc_node_allocate(hc_node *node, size_t size)
{
    void *memory = node->host->allocate(node->context, size);
    if (!memory) {
        hc_node_report(node, HC_EVENT_NO_MEMORY, HC_NO_ADDRESS);
        return NULL;
    }
    return memset(memory, 0, size);
}

void hc_node_release(hc_node *node, void *memory)
{
    if (memory)
        node->host->release(node->context, memory);
}

void hc_node_report(hc_node *node, hc_event event, hc_addr subject)
{
    node->host->report(node->context, event, subject);
}

void hc_node_report_own(hc_node *node, unsigned index, hc_addr subject)
{
    unsigned last = HC_EVENT_LAST_OWN - HC_EVENT_FIRST_OWN;
    hc_node_report(node, (hc_event)(HC_EVENT_FIRST_OWN + (index < last ? index : last)), subject);
}

void hc_node_fail(hc_node *node, const char *mistake)
{
    if (node->host->fail)
        node->host->fail(node->context, mistake);
}

hc_motion hc_node_motion(hc_node *node)
{
    return node->host->motion(node->context);
}

hc_link hc_node_link(hc_node *node, hc_addr neighbour)
{
    return node->host->link ? node->host->link(node->context, neighbour)
                            : (hc_link){.address = neighbour, .signal = NAN, .cost = 1};
}

void hc_node_excuse(hc_node *node, hc_addr neighbour)
{
    node->has_excused = true;
    hc_node_report(node, HC_EVENT_CONGESTION, neighbour);
}

void hc_node_doubt(hc_node *node, hc_addr address)
{
    if (node->host->doubt)
        node->host->doubt(node->context, address);
}

bool hc_node_hides_unicasts(const hc_node *node)
{
    return node->host->hides_unicasts && node->host->hides_unicasts(node->context);
}

uint32_t hc_node_queue_length(hc_node *node)
{
    return node->host->queue_length ? node->host->queue_length(node->context) : 0;
}

bool hc_node_has_backlog(hc_node *node)
{
    return hc_node_queue_length(node) >= LONG_QUEUE;
}

bool hc_node_is_congested(hc_node *node, hc_time for_at_least)
{
    if (!hc_node_has_backlog(node))
        node->queue_stands_since = HC_NEVER;
    else if (node->queue_stands_since == HC_NEVER)
        node->queue_stands_since = node->now;
    return for_at_least > 0 && node->now - node->queue_stands_since >= for_at_least;
}

hc_standing hc_node_standing_below(const hc_node *node, hc_addr address)
{
    return node->host->standing ? node->host->standing(node->context, address) : (hc_standing){0};
}

/* In [0, 1). */
static double uniform(hc_node *node)
{
    return node->host->random(node->context) / ((double)UINT32_MAX + 1);
}

uint32_t hc_node_draw(hc_node *node, uint32_t count)
{
    return (uint32_t)(uniform(node) * count);
}

hc_time hc_node_jitter(hc_node *node, hc_time limit)
{
    return (hc_time)(uniform(node) * (double)limit);
}

/* By Box and Muller's method. */
static double gaussian(hc_node *node)
{
    double radius = sqrt(-2 * log(1 - uniform(node)));
    return radius * cos(HC_TURN * uniform(node));
}

hc_vector hc_node_position_error(hc_node *node, double deviation_m, hc_vector position)
{
    hc_vector error = {0};
    if (deviation_m > 0) {
        error.x = deviation_m * gaussian(node);
        error.y = deviation_m * gaussian(node);
        error.z = position.z != 0 ? deviation_m * gaussian(node) : 0;
    }
    return error;
}

hc_time hc_node_jittered_period(hc_node *node, hc_time interval)
{
    hc_time margin = interval / PERIOD_JITTER_DIVISOR;
    return interval - margin + hc_node_jitter(node, 2 * margin);
}

hc_time hc_node_early_period(hc_node *node, hc_time interval)
{
    return interval - hc_node_jitter(node, interval / EARLY_JITTER_DIVISOR);
}

uint16_t hc_node_first_sequence(hc_node *node)
{
    return (uint16_t)node->host->random(node->context);
}

static bool is_whole(hc_node *node, const hc_writer *message)
{
    if (message->failed)
        hc_node_report(node, HC_EVENT_TABLE_OVERFLOW, HC_NO_ADDRESS);
    return !message->failed;
}

void hc_node_send(hc_node *node, hc_addr to, const hc_writer *message)
{
    node->sent_ttl = message->ttl > 1 ? message->ttl : 1;
    if (is_whole(node, message))
        node->host->send_control(node->context, to, message->bytes, message->length);
}

void hc_node_send_routed(hc_node *node, hc_addr to, const hc_writer *message)
{
    if (is_whole(node, message))
        node->host->underlay.send_routed(node->context, to, message->bytes, message->length);
}

bool hc_node_copy(hc_node *node, const hc_packet *packet, hc_packet *copy)
{
    *copy = *packet;
    copy->handle = node->host->copy(node->context, packet);
    if (!copy->handle)
        hc_node_report(node, HC_EVENT_NO_MEMORY, HC_NO_ADDRESS);
    return copy->handle != NULL;
}

void hc_node_forward(hc_node *node, const hc_packet *packet, hc_addr next_hop)
{
    if (node->follower)
        node->follower->sent(node->follower, packet, next_hop);
    node->host->forward(node->context, packet, next_hop);
}

void hc_node_relay_copy(hc_node *node, const hc_packet *packet, hc_addr next_hop)
{
    hc_packet copy;
    if (hc_node_copy(node, packet, &copy))
        hc_node_relay(node, &copy, next_hop);
}

void hc_node_relay(hc_node *node, const hc_packet *packet, hc_addr next_hop)
{
    if (hc_addr_equal(packet->source, node->address)) {
        hc_node_forward(node, packet, next_hop);
        return;
    }
    if (packet->ttl <= 1) {
        hc_node_drop(node, packet, HC_DROP_TTL_EXPIRED);
        return;
    }
    hc_packet relayed = *packet;
    relayed.ttl--;
    hc_node_forward(node, &relayed, next_hop);
}

void hc_node_tunnel(hc_node *node, const hc_packet *packet, hc_addr to)
{
    node->host->underlay.tunnel(node->context, packet, to);
}

void hc_node_deliver(hc_node *node, const hc_packet *packet)
{
    node->host->deliver(node->context, packet);
}

void hc_node_drop(hc_node *node, const hc_packet *packet, hc_drop_reason reason)
{
    node->host->drop(node->context, packet, reason);
}
