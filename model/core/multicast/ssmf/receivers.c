/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/ssmf/receivers.h"

/* Longer than a flood lasts. Later than this, a lower number is from a receiver that restarted. */
#define REORDERING_TIME HC_SECONDS(2)

void hc_rings_add(hc_rings *rings, uint8_t hops)
{
    rings->count[hops]++;
    if (hops > rings->farthest)
        rings->farthest = hops;
}

void hc_receivers_init(hc_table *receivers, hc_node *node, uint32_t limit)
{
    static const hc_table_type type = {.entry_size = sizeof(hc_receiver)};
    hc_table_init(receivers, node, &type, NULL, limit);
}

/* Only new messages count; of one JOIN's copies, that with the fewest hops (SSMF 3.2.3, 3.3.1). */
void hc_receivers_register(hc_table *receivers, const hc_registration *registration)
{
    hc_time now = receivers->node->now;
    hc_key key = HC_KEY2(registration->group, registration->receiver);
    hc_receiver *receiver = hc_table_find(receivers, key);
    if (receiver && now < receiver->contested_until &&
        !hc_sequence_is_newer(registration->sequence, receiver->sequence)) {
        if (registration->sequence == receiver->sequence &&
            registration->hop_count < receiver->join_hops)
            receiver->join_hops = registration->hop_count;
        return;
    }
    bool has_left = registration->type == HC_REGISTRATION_LEAVE;
    hc_time lifetime = has_left ? REORDERING_TIME : HC_MILLISECONDS(registration->timeout_ms);
    receiver = hc_table_put(receivers, key, lifetime);
    if (!receiver)
        return;
    receiver->has_left = has_left;
    receiver->sequence = registration->sequence;
    receiver->contested_until = now + REORDERING_TIME;
    receiver->join_hops = registration->hop_count;
}

hc_receiver *hc_receivers_next(const hc_table *receivers, hc_addr group, const hc_receiver *after)
{
    hc_receiver *receiver = after ? hc_entry_next(after) : hc_table_first(receivers);
    while (receiver &&
           (!hc_addr_equal(hc_entry_address(&receiver->entry), group) || receiver->has_left))
        receiver = hc_entry_next(receiver);
    return receiver;
}

typedef struct reading {
    hc_table *receivers;
    hc_addr group;
    hc_rings *nodes;
} reading;

static void read_route(void *context, const hc_route *route)
{
    reading *r = context;
    uint8_t hops = route->hop_count < UINT8_MAX ? (uint8_t)route->hop_count : UINT8_MAX;
    hc_receiver *receiver = hc_table_find(r->receivers, HC_KEY2(r->group, route->destination));
    if (receiver)
        receiver->route_hops = hops;
    /* Routes that were found on demand lead to a few nodes only, and say nothing of the rest. */
    if (hc_addr_is_none(route->source))
        hc_rings_add(r->nodes, hops);
}

void hc_receivers_read_routes(hc_table *receivers, hc_addr group, hc_rings *nodes)
{
    for (hc_receiver *r = NULL; (r = hc_receivers_next(receivers, group, r)) != NULL;)
        r->route_hops = 0;
    const hc_node *node = receivers->node;
    node->host->underlay.visit_routes(node->context, read_route,
                                      &(reading){receivers, group, nodes});
}
