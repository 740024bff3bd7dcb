/* SPDX-License-Identifier: GPL-2.0-only */
/* The DCF's parameters. Airtimes are in microseconds. */
#include "harness/effects.h"
#include "harness/macs.h"

static double airtime_to(net *n, const char *to)
{
    macs_start(n);
    macs_send(n, "S", to, 1);
    time_to_change(n, PACKETS_BY("S"));
    return macs_last_airtime();
}

static double airtime_of_a_unicast(net *n)
{
    return airtime_to(n, "D");
}

static double airtime_of_a_broadcast(net *n)
{
    return airtime_to(n, NULL);
}

static double attempts_without_an_ack(net *n)
{
    macs_start(n);
    macs_lose_payloads();
    macs_send(n, "S", "D", 1);
    return rise_within(n, PACKETS_BY("S"), 1);
}

/* Each takes 4.2 ms, and up to 0.7 ms before it. */
static double broadcasts_sent_of_ten(net *n)
{
    macs_start(n);
    macs_send(n, "S", NULL, 10);
    return rise_within(n, PACKETS_BY("S"), 1);
}

static const effect effects[] = {
    {"BitRate", 11e6, "S D", airtime_of_a_unicast, .gives = {192 + 728, 192 + 728}},
    {"BroadcastRate", 1e6, "S D", airtime_of_a_broadcast, .gives = {192 + 8000, 192 + 8000}},
    /* 802.11p: 168 symbols of 48 bits. */
    {"Standard", 2, "S D", airtime_of_a_unicast, .gives = {40 + 168 * 8, 40 + 168 * 8},
     .with = {{"BitRate", 6e6}}},
    {"RetryLimit", 3, "S-D", attempts_without_an_ack, .gives = {3, 3}},
    {"LongRetryLimit", 2, "S-D", attempts_without_an_ack, .gives = {2, 2}, .with = {{"RtsCts", 1}}},
    {"QueueTimeout", 0.012, "S", broadcasts_sent_of_ten, .gives = {3, 3}},
};

int main(void)
{
    return effects_test("fast", effects, HC_COUNT_OF(effects));
}
