/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aodv/errors.h"

/* An error in the making, and who must hear it. */
typedef struct report {
    hc_addr to;
    hc_aodv_error error;
} report;

static void flush(hc_aodv *aodv, report *r)
{
    if (r->error.count > 0 &&
        hc_rate_limit_take(&aodv->error_limit, aodv->node->now, aodv->config.error_rate)) {
        uint8_t bytes[HC_AODV_MESSAGE_MAX];
        hc_writer message = HC_WRITER(bytes);
        hc_aodv_error_encode(&r->error, &message);
        hc_aodv_send(aodv, r->to, 1, &message);
    }
    r->to = HC_NO_ADDRESS;
    r->error.count = 0;
}

static void add(hc_aodv *aodv, report *r, hc_aodv_node destination, hc_addr precursor)
{
    if (hc_addr_is_none(precursor))
        return;
    hc_aodv_add_precursor(&r->to, precursor);
    r->error.unreachable[r->error.count++] = destination;
    if (r->error.count == HC_AODV_MOST_UNREACHABLE)
        flush(aodv, r);
}

static void end_route(hc_aodv *aodv, hc_aodv_route *route)
{
    hc_node_report(aodv->node, HC_EVENT_ROUTE_BROKEN, route->destination.address);
    hc_aodv_invalidate(aodv, route);
}

static void tell_precursors(hc_aodv *aodv, report *r, hc_aodv_route *route)
{
    add(aodv, r, route->destination, route->precursor);
    route->precursor = HC_NO_ADDRESS;
}

static bool breaks(hc_aodv *aodv, hc_aodv_route *route, hc_addr neighbour)
{
    return aodv->breaks ? aodv->breaks(aodv, route, neighbour)
                        : hc_addr_equal(route->next_hop, neighbour);
}

void hc_aodv_lose(void *state, hc_addr neighbour)
{
    hc_aodv *aodv = state;
    report r = {0};
    for (hc_aodv_route *route = hc_table_first(&aodv->routes); route;
         route = hc_entry_next(route)) {
        if (!route->is_valid || !breaks(aodv, route, neighbour))
            continue;
        const hc_search *search = hc_waiting_find(&aodv->waiting, route->destination.address);
        end_route(aodv, route);
        if (!search || search->former_hop_count == 0)
            tell_precursors(aodv, &r, route);
    }
    flush(aodv, &r);
}

void hc_aodv_report_unreachable(hc_aodv *aodv, hc_addr destination, hc_addr also)
{
    hc_aodv_route *route = hc_aodv_find(aodv, destination);
    report r = {0};
    if (route && route->is_valid)
        end_route(aodv, route);
    if (route) {
        hc_entry_renew(route, aodv->config.delete_period);
        hc_aodv_add_precursor(&route->precursor, also);
        tell_precursors(aodv, &r, route);
    } else {
        add(aodv, &r, (hc_aodv_node){destination, 0}, also);
    }
    flush(aodv, &r);
}

void hc_aodv_report_detour(hc_aodv *aodv, const hc_aodv_route *route)
{
    report r = {.error.flags = HC_AODV_NO_DELETE};
    add(aodv, &r, route->destination, route->precursor);
    flush(aodv, &r);
}

void hc_aodv_report_restart(hc_aodv *aodv)
{
    report r = {0};
    add(aodv, &r, (hc_aodv_node){aodv->node->address, aodv->sequence}, HC_BROADCAST);
    flush(aodv, &r);
}

void hc_aodv_receive_error(hc_aodv *aodv, hc_addr from, const hc_aodv_error *error)
{
    report r = {.error.flags = error->flags & HC_AODV_NO_DELETE};
    if (hc_addr_equal(error->unreachable[0].address, from) && !r.error.flags) {
        hc_aodv_lose(aodv, from);
        return;
    }
    for (size_t i = 0; i < error->count; i++) {
        hc_aodv_node named = error->unreachable[i];
        hc_aodv_route *route = hc_aodv_find_active(aodv, named.address);
        if (route && r.error.flags && hc_addr_equal(route->next_hop, from))
            add(aodv, &r, named, route->precursor);
        if (!route || r.error.flags || !breaks(aodv, route, from))
            continue;
        end_route(aodv, route);
        tell_precursors(aodv, &r, route);
    }
    flush(aodv, &r);
}
