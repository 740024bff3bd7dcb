/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of nvsp-m's source. */
#include "harness/effects.h"

#include "multicast/nvsp-m/state.h"

static double wait_as_a_multiple_of_the_first_answer(net *n)
{
    net_join(n, "D", "G", "S");
    net_send(n, "S", "G");
    double sent = time_to_change(n, MESSAGES(HC_NVSP_M_ESTABLISH));
    double link_delay = (double)NET_LINK_DELAY / (double)HC_SECONDS(1);
    return (sent + time_to_change(n, PACKETS_BY("S"))) / (sent + link_delay);
}

static double gap_between_searches(net *n)
{
    net_join(n, "D", "G", "S");
    watch_traffic(n, 0.25);
    return longest_gap(n, EVENTS(HC_EVENT_ROUTE_REQUESTED));
}

/* D's part of it may last a second longer than the source's. */
static double life_of_an_unused_tree(net *n)
{
    net_join(n, "D", "G", "S");
    net_send(n, "S", "G");
    return time_between(n, DELIVERED_TO("D"), TRAIL("D"));
}

static const effect effects[] = {
    {"AcquisitionFactor", 6, "S-D", wait_as_a_multiple_of_the_first_answer,
     .gives = {5.999, 6.001}},
    {"SearchInterval", 2, "S-D", gap_between_searches, .gives = {2, 2}},
    {"TreeTimeout", 2, "S-D", life_of_an_unused_tree, .gives = {2, 3}},
};

int main(void)
{
    return effects_test("nvsp-m", effects, HC_COUNT_OF(effects));
}
