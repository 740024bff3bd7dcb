/* SPDX-License-Identifier: GPL-2.0-only */
#include "watch.h"

#include "state.h"

#include <math.h>
#include <string.h>

#define PATIENCE HC_SECONDS(60)
#define GAPS 40

static hc_time traffic_gap, next_packet = HC_NEVER;

static hc_time from_seconds(double seconds)
{
    return (hc_time)round(seconds * (double)HC_SECONDS(1));
}

static double seconds_since(const net *n, hc_time start)
{
    return (double)(n->now - start) / (double)HC_SECONDS(1);
}

static size_t count(net *n, tally t)
{
    switch (t.kind) {
    case TALLY_MESSAGES:
        return net_messages(n, (uint8_t)t.which);
    case TALLY_MESSAGES_BY:
        return net_messages_by(n, t.name);
    case TALLY_MESSAGE_BYTES:
        return net_message_bytes(n);
    case TALLY_PACKETS_BY:
        return net_transmissions_by(n, t.name);
    case TALLY_DELIVERED_TO:
        return net_delivered_to(n, t.name);
    case TALLY_EVENTS:
        return net_events(n, (hc_event)t.which);
    case TALLY_DROPS:
        return net_dropped(n, (hc_drop_reason)t.which);
    case TALLY_ROUTES:
        return net_routes_to(n, t.name, net_address(n, t.other));
    case TALLY_TRAIL:
        return strlen(net_trail(n, t.name, "S", "G"));
    default:
        return net_allocations(n);
    }
}

double watch_read(net *n, tally t)
{
    net_start(n);
    return (double)count(n, t);
}

const char *watch_destination(const net *n)
{
    return hc_protocol_describe(n->protocol)->unicast ? "G" : "D";
}

void watch_traffic(net *n, double gap)
{
    traffic_gap = from_seconds(gap);
    next_packet = gap > 0 ? n->now : HC_NEVER;
}

/* To the next event or packet, but no further than `end`. */
static void step(net *n, hc_time end)
{
    hc_time next = next_packet < end ? next_packet : end;
    if (n->arrivals && n->arrivals->time < next)
        next = n->arrivals->time;
    for (size_t i = 0; i < n->station_count; i++)
        if (n->driver->deadline(&n->stations[i]) < next)
            next = n->driver->deadline(&n->stations[i]);
    net_run_for(n, next - n->now);
    if (n->now == next_packet && n->now < end) {
        net_send(n, "S", watch_destination(n));
        next_packet += traffic_gap;
    }
}

void watch_run(net *n, double seconds)
{
    net_start(n);
    for (hc_time end = n->now + from_seconds(seconds); n->now < end;)
        step(n, end);
}

static bool changes_by(net *n, tally t, hc_time end)
{
    double before = watch_read(n, t);
    while (n->now < end && watch_read(n, t) == before)
        step(n, end);
    return watch_read(n, t) != before;
}

double time_to_change(net *n, tally t)
{
    hc_time start = n->now;
    return changes_by(n, t, start + PATIENCE) ? seconds_since(n, start) : INFINITY;
}

double time_to_last_change(net *n, tally t, double within)
{
    hc_time start = n->now;
    double last = 0;
    while (changes_by(n, t, start + from_seconds(within)))
        last = seconds_since(n, start);
    return last;
}

double rise_within(net *n, tally t, double seconds)
{
    double before = watch_read(n, t);
    watch_run(n, seconds);
    return watch_read(n, t) - before;
}

double time_between(net *n, tally first, tally second)
{
    return isinf(time_to_change(n, first)) ? INFINITY : time_to_change(n, second);
}

double mean_gap(net *n, tally t)
{
    double sum = time_between(n, t, t);
    for (int i = 1; i < GAPS && !isinf(sum); i++)
        sum += time_to_change(n, t);
    return sum / GAPS;
}

double longest_gap(net *n, tally t)
{
    double longest = time_between(n, t, t);
    for (int i = 1; i < GAPS && !isinf(longest); i++)
        longest = fmax(longest, time_to_change(n, t));
    return longest;
}
