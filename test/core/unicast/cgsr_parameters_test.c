/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of flat DSDV, DSCR and CGSR. */
#include "harness/effects.h"

/* It is given two more tries, 0.1 s apart. */
static double wait_for_a_route(net *n)
{
    watch_run(n, 10);
    net_send(n, "S", "D");
    return time_to_change(n, DROPS(HC_DROP_BUFFER_TIMEOUT));
}

static const effect effects[] = {
    /* Two updates carry each renewal, and there are four a second. */
    {"MemberInterval", 1, "S", long_updates, .gives = {44, 56}},
    {"RouteWait", 2, "S D", wait_for_a_route, .gives = {2, 2.2}},
};

int main(void)
{
    return effects_test("dscr", effects, HC_COUNT_OF(effects));
}
