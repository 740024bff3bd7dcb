/* SPDX-License-Identifier: GPL-2.0-only */
/* The host of the harness's nodes: the air between them, and the checks on packet handles. */
#include "state.h"

#include "base/geometry.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RETRY_TIME HC_MILLISECONDS(20)

static bool happens(net *n, double probability)
{
    return probability > 0 && net_uniform(n) < probability;
}

handle *net_new_handle(station *at, size_t datagram, const handle *parent)
{
    handle *h = malloc(sizeof *h);
    *h = (handle){.datagram = datagram, .at = at, .parent = parent, .next = at->net->handles};
    return at->net->handles = h;
}

static handle *end_handle(station *s, const hc_packet *packet)
{
    handle *h = packet->handle;
    if (h->has_ended)
        net_violate(s->net, "a handle ended twice");
    h->has_ended = true;
    return h;
}

static bool has_crossed(const handle *h, const station *from, const station *to)
{
    for (; h->parent; h = h->parent)
        if (h->at == to && h->parent->at == from)
            return true;
    return false;
}

void net_arrive(net *n, const arrival *due)
{
    hc_node *node = due->at->node;
    if (!due->is_data) {
        (due->is_failure ? hc_node_control_failed : hc_node_receive_control)(
            node, n->now, due->peer, due->bytes, due->length);
        return;
    }
    const handle *sent = due->packet.handle;
    if (!due->is_failure && has_crossed(sent, sent->at, due->at)) {
        net_violate(n, "a packet looped");
        return;
    }
    hc_packet packet = due->packet;
    packet.handle = net_new_handle(due->at, sent->datagram, due->is_failure ? sent->parent : sent);
    if (due->is_failure)
        hc_node_data_failed(node, n->now, due->peer, &packet);
    else
        hc_node_receive_data(node, n->now, n->hides_previous_hops ? HC_NO_ADDRESS : due->peer,
                             &packet);
}

static void schedule(net *n, const arrival *event, const uint8_t *bytes)
{
    arrival *copy = malloc(sizeof *copy + event->length);
    *copy = *event;
    if (bytes)
        memcpy(copy->bytes, bytes, event->length);
    arrival **link = &n->arrivals;
    while (*link && (*link)->time <= copy->time)
        link = &(*link)->next;
    copy->next = *link;
    *link = copy;
}

static void transmit(station *sender, hc_addr to, arrival frame, const uint8_t *bytes)
{
    net *n = sender->net;
    bool was_received = false;
    frame.peer = sender->address;
    for (size_t i = 0; i < n->station_count; i++) {
        hc_time delay = n->delay[net_index(sender)][i];
        frame.at = &n->stations[i];
        if (!delay || (to != HC_BROADCAST && to != frame.at->address))
            continue;
        if (happens(n, n->faults.loss))
            continue;
        was_received = true;
        for (int copies = 1 + happens(n, n->faults.duplication); copies > 0; copies--) {
            frame.time = n->now + delay + (hc_time)(net_uniform(n) * (double)n->faults.reordering);
            schedule(n, &frame, bytes);
        }
    }
    if (to == HC_BROADCAST || was_received)
        return;
    frame.is_failure = true;
    frame.at = sender;
    frame.peer = to;
    frame.time = n->now + RETRY_TIME;
    schedule(n, &frame, bytes);
}

static void send_control(void *context, hc_addr to, const uint8_t *bytes, size_t length)
{
    station *s = context;
    s->net->counts.messages[bytes[0]]++;
    transmit(s, to, (arrival){.length = length}, bytes);
}

static void forward(void *context, const hc_packet *packet, hc_addr next_hop)
{
    end_handle(context, packet);
    transmit(context, next_hop, (arrival){.is_data = true, .packet = *packet}, NULL);
}

static void write_path(net *n, const handle *last)
{
    char rest[sizeof n->last_path];
    snprintf(n->last_path, sizeof n->last_path, "%s", last->at->name);
    for (const handle *h = last->parent; h; h = h->parent) {
        memcpy(rest, n->last_path, sizeof rest);
        snprintf(n->last_path, sizeof n->last_path, "%s %.*s", h->at->name,
                 (int)(sizeof rest - NET_NAME_SIZE - 1), rest);
    }
}

static void deliver(void *context, const hc_packet *packet)
{
    station *s = context;
    net *n = s->net;
    const handle *h = end_handle(s, packet);
    bool *was_delivered = &n->was_delivered[h->datagram][net_index(s)];
    ++*(*was_delivered ? &n->counts.duplicates : &n->counts.delivered);
    *was_delivered = true;
    if (h->datagram < n->newest_delivered)
        n->counts.overtaken++;
    else
        n->newest_delivered = h->datagram;
    write_path(n, h);
}

static void drop(void *context, const hc_packet *packet, hc_drop_reason reason)
{
    station *s = context;
    end_handle(s, packet);
    s->net->counts.dropped[reason]++;
}

static hc_motion motion(void *context)
{
    const station *s = context;
    return hc_motion_after(s->motion, s->net->now - s->motion_time);
}

static uint32_t random_bits(void *context)
{
    return (uint32_t)net_random(((station *)context)->net, UINT32_MAX);
}

/* A node itself can always be made: only what it asks for afterwards may fail. */
static void *allocate(void *context, size_t size)
{
    station *s = context;
    if (s->node && happens(s->net, s->net->faults.allocation_failure))
        return NULL;
    s->net->allocations++;
    return malloc(size);
}

static void release(void *context, void *memory)
{
    ((station *)context)->net->allocations--;
    free(memory);
}

static void report(void *context, hc_event event, hc_addr subject)
{
    (void)subject;
    ((station *)context)->net->counts.events[event]++;
}

const hc_host net_host = {
    .send_control = send_control,
    .forward = forward,
    .deliver = deliver,
    .drop = drop,
    .motion = motion,
    .random = random_bits,
    .allocate = allocate,
    .release = release,
    .report = report,
};
