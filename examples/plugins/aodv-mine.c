/* SPDX-License-Identifier: GPL-2.0-only */
/* AODV in which only slow nodes relay route requests, with a parameter and an event. */
#include "hopcast-plugin.h"

typedef struct mine {
    double speed_limit;
} mine;

static const hc_param_field params[] = {
    HC_PARAM(mine, speed_limit, "SpeedLimit", "m/s", 10, 0, 1000,
             "A faster node relays no request"),
};

enum {
    TOO_FAST
};

static bool is_slow(hc_node *node, const hc_link *from)
{
    const mine *self = hc_variant_state(node);
    if (hc_speed(node) < self->speed_limit)
        return true;
    hc_node_report_own(node, TOO_FAST, from->address);
    return false;
}

HC_VARIANT(.name = "aodv-mine", .base = "aodv-ll", .relays_request = is_slow,
           .state_size = sizeof(mine), .params = HC_PARAMS(params), .events = HC_NAMES("tooFast"));
