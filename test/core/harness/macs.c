/* SPDX-License-Identifier: GPL-2.0-only */
#include "macs.h"

#include "base/protocol.h"
#include "state.h"

#define PAYLOAD 964
#define MICROSECOND 1000.0

static struct air {
    hc_host host;
    net_driver driver;
    uint8_t codes[NET_MAX_NODES];
    size_t addressed[NET_MAX_NODES];
    hc_time last_airtime;
    bool loses_payloads;
} air;

static void tune(void *context, uint8_t code)
{
    air.codes[net_index(context)] = code;
}

static void transmit(void *context, const hc_emission *emission)
{
    station *sender = context;
    net *n = sender->net;
    n->counts.messages[emission->header[0]]++;
    n->counts.messages_by[net_index(sender)]++;
    n->counts.transmissions_by[net_index(sender)] += emission->payload != NULL;
    air.last_airtime = emission->duration;
    for (size_t i = 0; i < n->station_count; i++) {
        station *s = &n->stations[i];
        air.addressed[i] += emission->to == s->address;
        if (!n->delay[net_index(sender)][i] || air.codes[i] != air.codes[net_index(sender)] ||
            (emission->payload && air.loses_payloads))
            continue;
        if (n->protocol->behaviour->sense)
            hc_node_sense(s->node, n->now, n->now + emission->duration, true);
        arrival end = {n->now + emission->duration, .at = s, .length = emission->header_length};
        net_schedule(n, &end, emission->header);
    }
}

static hc_time busy_until(void *context)
{
    const station *s = context;
    hc_time until = 0;
    for (const arrival *a = s->net->arrivals; a; a = a->next)
        until = a->at == s ? a->time : until;
    return until;
}

static void finish(void *context, const hc_frame *frame, hc_frame_fate fate)
{
    (void)context;
    (void)frame;
    (void)fate;
}

static void lose(void *context, hc_addr address)
{
    (void)context;
    (void)address;
}

static void boot(station *s)
{
    s->address = (hc_addr)net_index(s) + 1;
    hc_node_config config = {s->net->protocol, s->net->params, s->address, &air.host, s};
    s->node = hc_node_new(&config, s->net->now);
    assert_non_null(s->node);
}

static void arrive(net *n, const arrival *due)
{
    hc_node_receive_frame(due->at->node, n->now, due->bytes, due->length);
}

void macs_start(net *n)
{
    air = (struct air){.host = net_host, .driver = *n->driver};
    air.host.radio.tune = tune;
    air.host.radio.transmit = transmit;
    air.host.radio.busy_until = busy_until;
    air.host.radio.finish = finish;
    air.host.radio.lose = lose;
    air.driver.boot = boot;
    air.driver.arrive = arrive;
    n->driver = &air.driver;
    net_start(n);
}

void macs_send(net *n, const char *from, const char *to, size_t count)
{
    hc_frame frame = {NULL, to ? net_address(n, to) : HC_BROADCAST, PAYLOAD};
    for (size_t i = 0; i < count; i++)
        hc_node_send_frame(net_station(n, from)->node, n->now, &frame);
}

void macs_lose_payloads(void)
{
    air.loses_payloads = true;
}

double macs_last_airtime(void)
{
    return (double)air.last_airtime / MICROSECOND;
}

size_t macs_addressed_to(const net *n, const char *name)
{
    return air.addressed[net_index(net_station(n, name))];
}
