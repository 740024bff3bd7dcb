/* SPDX-License-Identifier: GPL-2.0-only */
/* Prints the processor time of one packet over three hops, as the number of busy groups grows. */
#include "harness/net.h"

#include <stdio.h>
#include <time.h>

#define PACKETS 30000
#define GAP (HC_MILLISECONDS(1) / 10)
#define REPEATS 3

static void send_round(net *n, size_t groups, size_t packets)
{
    char group[32];
    for (size_t i = 0; i < packets; i++) {
        (void)snprintf(group, sizeof group, "G%zu", i % groups);
        net_stream(n, "S", group, 1, GAP);
    }
}

/* The same rate in all, whatever the groups. It includes their control messages. */
static double microseconds_a_packet(const char *protocol, size_t groups)
{
    char group[32];
    net *n = net_new(protocol, "S-A A-B B-P");
    for (size_t i = 0; i < groups; i++) {
        (void)snprintf(group, sizeof group, "G%zu", i);
        net_join(n, "P", group, "S");
    }
    net_run_for(n, HC_SECONDS(10));
    send_round(n, groups, PACKETS);
    net_reset_counts(n);
    clock_t start = clock();
    send_round(n, groups, PACKETS);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    assert_true(net_delivered(n) > PACKETS * 9 / 10);
    net_free(n);
    return 1e6 * seconds / PACKETS;
}

int main(int argc, char *argv[])
{
    const size_t counts[] = {1, 45, 450};
    for (int i = 1; i < argc; i++) {
        for (size_t c = 0; c < sizeof counts / sizeof *counts; c++) {
            double least = microseconds_a_packet(argv[i], counts[c]);
            for (int repeat = 1; repeat < REPEATS; repeat++) {
                double again = microseconds_a_packet(argv[i], counts[c]);
                least = again < least ? again : least;
            }
            printf("%s, %zu groups: %.1f us\n", argv[i], counts[c], least);
        }
    }
    return 0;
}
