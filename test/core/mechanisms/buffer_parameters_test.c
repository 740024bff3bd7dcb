/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters for packets that wait for a route, in each family that has them. */
#include "harness/effects.h"

#define SEARCHING "nvsp aodv-ll aomdv gpsr greedy qgeo q-routing hopcast-u"
#define TABLE_DRIVEN "fsr lanmar dfr flat-dsdv olsr-ll babel"
#define MULTICAST "admr nvsp-m maodv"

static void send_at_once(net *n, int count)
{
    for (int i = 0; i < count; i++)
        net_send(n, "S", watch_destination(n));
}

static double packets_kept_of_ten(net *n)
{
    send_at_once(n, 10);
    return 10 - watch_read(n, DROPS(HC_DROP_BUFFER_FULL)) - watch_read(n, PACKETS_BY("S"));
}

static double destinations_kept_of_five(net *n)
{
    for (size_t i = 1; i <= 5; i++)
        net_send(n, "S", net_name(n, i));
    return 5 - watch_read(n, DROPS(HC_DROP_BUFFER_FULL));
}

static double time_to_give_up(net *n)
{
    send_at_once(n, 2);
    return time_to_change(n, DROPS(HC_DROP_BUFFER_TIMEOUT));
}

static double gap_between_released_packets(net *n)
{
    if (*watch_destination(n) == 'G')
        net_join(n, "D", "G", "S");
    send_at_once(n, 3);
    return time_between(n, PACKETS_BY("S"), PACKETS_BY("S"));
}

static const effect effects[] = {
    {"BufferSize", 3, "S D", packets_kept_of_ten, .gives = {3, 3}},
    {"BufferSize", 3, "S D", packets_kept_of_ten, .gives = {3, 3}, .protocols = MULTICAST},
    {"TableSize", 3, "S A B C D E", destinations_kept_of_five, .gives = {3, 3}},
    {"BufferTimeout", 0.3, "S D", time_to_give_up, .gives = {0.3, 0.3},
     .protocols = SEARCHING " " MULTICAST},
    {"ReleaseInterval", 0.2, "S-D", gap_between_released_packets, .gives = {0.2, 0.2},
     .protocols = SEARCHING " nvsp-m"},
};

int main(void)
{
    return effects_test(SEARCHING " " TABLE_DRIVEN, effects, HC_COUNT_OF(effects));
}
