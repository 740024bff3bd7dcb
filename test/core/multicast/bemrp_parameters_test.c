/* SPDX-License-Identifier: GPL-2.0-only */
/* BEMRP's own parameters. */
#include "harness/effects.h"

#include "multicast/bemrp/tree.h"

static double time_from_reply_to_reserve(net *n)
{
    net_join(n, "D", "G", "S");
    return time_between(n, MESSAGES(HC_BEMRP_REPLY), MESSAGES(HC_BEMRP_RESERVE));
}

static const effect effects[] = {
    {"ReserveWait", 0.4, "S-D", time_from_reply_to_reserve, .gives = {0.401, 0.401}},
};

int main(void)
{
    return effects_test("bemrp", effects, HC_COUNT_OF(effects));
}
