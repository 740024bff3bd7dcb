/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/discovery/selection.h"

#include "base/rules.h"

static bool is_shorter(hc_path_rating a, hc_path_rating b)
{
    return a.hop_count < b.hop_count;
}

/* A relay reports its current speed (NVSP 3.1), or what a variant puts in its place. */
static uint32_t own_speed_mm_per_s(hc_node *node, const hc_beacons *beacons, hc_addr from)
{
    (void)beacons;
    if (!HC_RULE(node, relay_cost))
        return hc_saturate_u32(HC_MEASURE_STEPS * hc_speed(node));
    hc_link link = hc_node_link(node, from);
    return hc_saturate_u32(HC_MEASURE_STEPS * node->protocol->changes->relay_cost(node, &link));
}

/* The speed of the fastest relay. The two ends do not count, so a direct link has 0 (NVSP 3.2). */
static uint32_t bottleneck_speed(const hc_request *request, uint32_t last_measure)
{
    (void)last_measure;
    uint32_t fastest = 0;
    for (size_t i = 0; i < request->relay_count; i++)
        if (request->relays[i].measure > fastest)
            fastest = request->relays[i].measure;
    return fastest;
}

/* The path whose fastest relay is slowest (NVSP 3.2); of equals, the shorter. */
static bool has_slower_relays(hc_path_rating a, hc_path_rating b)
{
    return a.bottleneck != b.bottleneck ? a.bottleneck < b.bottleneck : is_shorter(a, b);
}

/* A node reports the expiry time of the link that the request has just crossed (NVSP 2.2). */
static uint32_t link_expiry_ms(hc_node *node, const hc_beacons *beacons, hc_addr from)
{
    (void)node;
    return hc_beacons_link_expiry_ms(beacons, from);
}

/* A route expires with the first of its links (NVSP 2.2). */
static uint32_t route_expiry_ms(const hc_request *request, uint32_t last_measure)
{
    uint32_t soonest = last_measure;
    for (size_t i = 0; i < request->relay_count; i++)
        if (request->relays[i].measure < soonest)
            soonest = request->relays[i].measure;
    return soonest;
}

static bool expires_later(hc_path_rating a, hc_path_rating b)
{
    return a.bottleneck != b.bottleneck ? a.bottleneck > b.bottleneck : is_shorter(a, b);
}

const hc_selection hc_select_slowest_relays = {
    .measure = own_speed_mm_per_s,
    .bottleneck = bottleneck_speed,
    .is_better = has_slower_relays,
};

const hc_selection hc_select_latest_expiry = {
    .needs_beacons = true,
    .measure = link_expiry_ms,
    .bottleneck = route_expiry_ms,
    .is_better = expires_later,
};

const hc_selection hc_select_fewest_hops = {.is_better = is_shorter};
