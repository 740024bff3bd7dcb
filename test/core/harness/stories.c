/* SPDX-License-Identifier: GPL-2.0-only */
#include "effects.h"

#define STARTUP_S 20
#define UPDATES 100

double time_to_forget_a_neighbour(net *n)
{
    watch_run(n, STARTUP_S);
    net_unlink(n, "S-D");
    return time_to_change(n, ROUTES("S", "D"));
}

double life_of_an_unused_route(net *n)
{
    net_send(n, "S", "D");
    return time_between(n, DELIVERED_TO("D"), ROUTES("S", "D"));
}

double time_to_forget_a_packet(net *n)
{
    const double gap = 0.25;
    hc_packet packet = {.ttl = 64, .identification = 30000};
    net_send_packet(n, "S", watch_destination(n), packet);
    assert_true(rise_within(n, DELIVERED_TO("D"), gap) == 1);
    packet.ttl /= 2;
    for (int twins = 1; twins <= 8; twins++) {
        net_send_packet(n, "S", watch_destination(n), packet);
        if (rise_within(n, DELIVERED_TO("D"), gap) > 0)
            return twins * gap;
    }
    return INFINITY;
}

static double size_of_next_update(net *n)
{
    double updates = watch_read(n, MESSAGES_BY("S")), bytes = 0;
    while (watch_read(n, MESSAGES_BY("S")) == updates) {
        bytes = watch_read(n, MESSAGE_BYTES);
        assert_true(time_to_change(n, MESSAGE_BYTES) < INFINITY);
    }
    return watch_read(n, MESSAGE_BYTES) - bytes;
}

double long_updates(net *n)
{
    double longest = 0, count = 0;
    watch_run(n, STARTUP_S);
    for (int i = 0; i < UPDATES; i++) {
        double size = size_of_next_update(n);
        count = size > longest ? 1 : count + (size == longest);
        longest = fmax(longest, size);
    }
    return count;
}

double hold_of_the_second_packet(net *n)
{
    net_join(n, "D", "G", "S");
    watch_run(n, 1);
    net_send(n, "S", "G");
    net_send(n, "S", "G");
    return time_to_change(n, PACKETS_BY("S"));
}
