/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of flat DSDV, DSCR and CGSR. */
#include "harness/effects.h"

static const effect effects[] = {
    {"HoldIntervals", 8, "S-D", time_to_forget_a_neighbour, .gives = {1.72, 2.001},
     .protocols = "flat-dsdv"},
    /* Two updates carry each renewal, and there are four a second. */
    {"MemberInterval", 1, "S", long_updates, .gives = {44, 56}},
};

int main(void)
{
    return effects_test("dscr", effects, HC_COUNT_OF(effects));
}
