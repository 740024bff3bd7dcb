/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/rules.h"

#include "base/geometry.h"

#include <math.h>

#define LONGEST_DELAY_S 3600

bool hc_accepts_request(hc_node *node, hc_addr from, hc_flooded_request request)
{
    if (!HC_RULE(node, accepts_request) || hc_addr_equal(request.source, node->address))
        return true;
    hc_link link = hc_node_link(node, from);
    node->request = request;
    return node->protocol->changes->accepts_request(node, &link);
}

bool hc_relays_request(hc_node *node, hc_addr from, hc_flooded_request request, hc_time *delay)
{
    const hc_variant *variant = node->protocol->changes;
    double seconds = 0;
    if (variant) {
        hc_link link = hc_node_link(node, from);
        node->request = request;
        if (variant->relays_request && !variant->relays_request(node, &link))
            return false;
        if (variant->request_delay)
            seconds = fmax(variant->request_delay(node, &link), 0);
    }
    if (seconds > LONGEST_DELAY_S)
        hc_node_fail(node, "holds a request for over an hour. Its request_delay is in seconds.");
    *delay = (hc_time)(fmin(seconds, LONGEST_DELAY_S) * (double)HC_SECONDS(1));
    return true;
}

bool hc_relays_packet(hc_node *node, hc_addr from, const hc_packet *packet, bool otherwise)
{
    if (!HC_RULE(node, relays_packet))
        return otherwise;
    hc_link link = hc_node_link(node, from);
    return node->protocol->changes->relays_packet(node, &link, packet, otherwise);
}

uint32_t hc_willingness(hc_node *node, uint32_t most, uint32_t otherwise)
{
    if (!HC_RULE(node, willingness))
        return otherwise;
    uint32_t willingness = hc_saturate_u32(node->protocol->changes->willingness(node));
    return willingness < most ? willingness : most;
}

hc_path hc_plain_path(hc_node *node, hc_addr end, hc_addr next_hop, uint32_t hop_count)
{
    return (hc_path){end, hc_node_link(node, next_hop), hop_count, NAN};
}

double hc_speed(hc_node *node)
{
    return hc_vector_length(hc_node_motion(node).velocity);
}

double hc_energy_left(hc_node *node)
{
    return node->host->energy_left ? node->host->energy_left(node->context) : 1;
}

bool hc_chance(hc_node *node, double probability)
{
    return hc_node_draw(node, UINT32_MAX) < probability * UINT32_MAX;
}

void *hc_variant_state(hc_node *node)
{
    const hc_protocol *protocol = node->protocol;
    if (!protocol->changes || protocol->changes->state_size == 0)
        return NULL;
    return (char *)node->state + protocol->behaviour->state_size - protocol->changes->state_size;
}
