/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of FORP's prediction. The rest are in mechanisms/. */
#include "harness/effects.h"

#include "mechanisms/discovery/messages.h"

/* D leaves S at 10 m/s. */
static double time_of_the_handoff(net *n)
{
    net_set_motion(n, "D", (hc_motion){.velocity = {10, 0, 0}});
    watch_run(n, 2);
    watch_traffic(n, 1);
    return 2 + time_to_change(n, MESSAGES(HC_MESSAGE_HANDOFF));
}

/* Each holds nothing but the other's motion. The beacon after the lost ones is half an interval
 * overdue. */
static double time_to_forget_the_other(net *n)
{
    watch_run(n, 2);
    time_to_change(n, MESSAGES(HC_MESSAGE_BEACON));
    net_unlink(n, "S-D");
    return time_to_last_change(n, ALLOCATIONS, 10);
}

static const effect effects[] = {
    {"Range", 100, "S-D", time_of_the_handoff, .gives = {9.49, 9.51}, .with = {{"Handoff", 1}}},
    {"HandoffLead", 5, "S-D", time_of_the_handoff, .gives = {19.99, 20.01},
     .with = {{"Handoff", 1}}},
    {"AllowedBeaconLosses", 5, "S-D", time_to_forget_the_other, .gives = {6.501, 6.501}},
};

int main(void)
{
    return effects_test("forp", effects, HC_COUNT_OF(effects));
}
