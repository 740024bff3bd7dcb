/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/nhdp/neighbours.h"

bool hc_neighbour_is_symmetric(const hc_neighbour *neighbour)
{
    return neighbour->symmetric_until > neighbour->entry.table->node->now;
}

static hc_neighbour *skip_to_symmetric(hc_neighbour *neighbour)
{
    while (neighbour && !hc_neighbour_is_symmetric(neighbour))
        neighbour = hc_entry_next(neighbour);
    return neighbour;
}

hc_neighbour *hc_neighbourhood_first(const hc_neighbourhood *hood)
{
    return skip_to_symmetric(hc_table_first(&hood->table));
}

hc_neighbour *hc_neighbour_next(const hc_neighbour *neighbour)
{
    return skip_to_symmetric(hc_entry_next(neighbour));
}

hc_neighbour *hc_neighbourhood_find(const hc_neighbourhood *hood, hc_addr address)
{
    hc_neighbour *neighbour = hc_table_find(&hood->table, HC_KEY1(address));
    return neighbour && hc_neighbour_is_symmetric(neighbour) ? neighbour : NULL;
}

size_t hc_neighbourhood_degree(const hc_neighbourhood *hood)
{
    size_t degree = 0;
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        degree++;
    return degree;
}
