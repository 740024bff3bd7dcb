/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/olsr/failures.h"

#include "base/quality.h"
#include "unicast/olsr/links.h"
#include "unicast/olsr/routes.h"
#include "unicast/olsr/sending.h"

#include <math.h>

/* From so many packets a second on, a flow's own frames can spoil every try of one of them. */
#define BUSY_LOAD 10
#define IP_PROTOCOL_TCP 6

void hc_olsr_hear(hc_olsr *olsr, hc_addr neighbour)
{
    hc_neighbour *known = hc_table_find(&olsr->hood.table, HC_KEY1(neighbour));
    if (known)
        known->last_heard = olsr->node->now;
    if (known && olsr->weighs_links && known->peer.quality == 0 &&
        hc_neighbour_is_symmetric(known) && isfinite(hc_link_cost(olsr->node, neighbour)))
        hc_olsr_note_costs(olsr);
}

static double present_load(const hc_olsr *olsr)
{
    return olsr->load * exp((double)(olsr->load_time - olsr->node->now) / (double)HC_SECONDS(1));
}

void hc_olsr_note_load(hc_olsr *olsr)
{
    olsr->load = present_load(olsr) + 1;
    olsr->load_time = olsr->node->now;
}

/* TCP fills its path, however few of its packets one node sends. The packet may be NULL. */
static bool is_busy(const hc_olsr *olsr, const hc_packet *failed)
{
    return present_load(olsr) >= BUSY_LOAD || (failed && failed->protocol == IP_PROTOCOL_TCP);
}

/* Where there is a way round, a link that is ended in error costs little, so none is spared. */
static bool blames_collisions(hc_olsr *olsr, hc_addr address, const hc_packet *failed)
{
    hc_neighbour *neighbour = hc_neighbourhood_find(&olsr->hood, address);
    hc_time patience = hc_olsr_overdue_after(olsr->hood.config.hello_interval);
    return neighbour && !olsr->weighs_links && is_busy(olsr, failed) &&
           olsr->node->now - neighbour->last_heard <= patience &&
           !hc_olsr_has_way_round(olsr, neighbour);
}

void hc_olsr_lose(void *state, hc_addr neighbour)
{
    hc_olsr *olsr = state;
    if (!olsr->config.heeds_failures ||
        (olsr->weighs_links && hc_link_outlasts_failure(olsr->node, neighbour)))
        return;
    if (olsr->node->needs.measures_links)
        hc_olsr_note_costs(olsr); /* the link comes back as soon as it is heard */
    else if (blames_collisions(olsr, neighbour, NULL))
        hc_node_excuse(olsr->node, neighbour);
    else
        hc_olsr_take_break(olsr, neighbour);
}

/* Over a link that stays, the packet could be sent again for ever. */
void hc_olsr_data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_olsr *olsr = state;
    if (olsr->config.heeds_failures && blames_collisions(olsr, neighbour, packet)) {
        hc_node_excuse(olsr->node, neighbour);
        hc_node_drop(olsr->node, packet, HC_DROP_LINK_FAILURE);
    } else {
        hc_proactive_data_failed(state, neighbour, packet);
    }
}
