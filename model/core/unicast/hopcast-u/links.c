/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/links.h"

#include "base/quality.h"

#include <math.h>

/* Collisions make a perfect link cost about so much. */
#define PLAIN_COST 1.25
/* A weak signal also yields to distant senders, which the cost under fading leaves out. */
#define FADING_WEIGHT 2
/* Of a link that no probe has crossed, where the survey has found others lossy. */
#define UNHEARD_COST 20
/* After that it may be a new link, and is given a try. */
#define SUSPICION_TIME HC_SECONDS(30)

static double link_cost(const hc_u *u, hc_addr neighbour)
{
    double fading = u->config.weighs_signals ? hc_link_fading_cost(u->node, neighbour) : 0;
    if (fading > 0)
        return 1 + FADING_WEIGHT * (fading - 1);
    if (!u->survey.is_valid)
        return 1;
    double surveyed = hc_link_surveyed_cost(u->node, neighbour, u->survey.serial);
    if (surveyed > 0)
        return surveyed;
    bool is_suspect = u->survey.has_lossy_link && u->node->now < u->survey.ended + SUSPICION_TIME;
    return is_suspect ? UNHEARD_COST : 1;
}

uint8_t hc_u_link_retries(const hc_u *u, hc_addr neighbour)
{
    double retries = link_cost(u, neighbour) - PLAIN_COST;
    return retries > 0 ? hc_u_add_retries((uint32_t)ceil(retries * HC_U_PARTS), 0) : 0;
}

hc_u_length hc_u_extend(const hc_u *u, hc_u_length length, hc_addr neighbour)
{
    return (hc_u_length){length.hops + 1,
                         hc_u_add_retries(length.retries, hc_u_link_retries(u, neighbour))};
}
