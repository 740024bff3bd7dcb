/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/requests.h"

#include "unicast/babel/sending.h"
#include "unicast/babel/sources.h"
#include "unicast/babel/updates.h"

/* 3.2.7 */
typedef struct pending_request {
    hc_entry entry;
    hc_babel_tlv request;
    hc_time sent, timeout;
    uint32_t resends_left;
    bool is_awaited;   /* by a neighbour */
    bool is_multicast; /* when it was last sent */
} pending_request;

static pending_request *find_pending(const hc_babel *babel, hc_babel_prefix prefix,
                                     uint64_t router_id)
{
    return hc_table_find(&babel->requests, hc_babel_source_key(prefix, router_id));
}

/*
 * A request stays recent for half a timeout, so that its originator's next copy gets through.
 * One that has gone to a single neighbour does not stand in for one to all (3.8.2.1).
 */
static bool is_redundant(const hc_babel *babel, const pending_request *pending, hc_addr to,
                         uint16_t seqno)
{
    return pending && !hc_sequence_is_newer(seqno, pending->request.seqno) &&
           (pending->is_multicast || !hc_is_broadcast(to)) &&
           babel->node->now - pending->sent < babel->config.request_timeout / 2;
}

/* Sends it unless it is redundant. NULL, with nothing sent, if there is no room to note it. */
static pending_request *send_request(hc_babel *babel, hc_addr to, const hc_babel_tlv *request)
{
    pending_request *pending = find_pending(babel, request->prefix, request->router_id);
    if (is_redundant(babel, pending, to, request->seqno))
        return pending;
    hc_time timeout = babel->config.request_timeout;
    pending = hc_table_put(&babel->requests,
                           hc_babel_source_key(request->prefix, request->router_id), timeout);
    if (!pending)
        return NULL;
    pending->request = *request;
    pending->sent = babel->node->now;
    pending->timeout = timeout;
    pending->is_multicast = hc_is_broadcast(to);
    hc_babel_send(babel, to, request);
    return pending;
}

/* A request is repeated for as long as no route has become feasible (3.8.2.1, B). */
static void resend(void *owner, void *entry)
{
    hc_babel *babel = owner;
    pending_request *pending = entry;
    if (pending->resends_left == 0 ||
        hc_babel_selected(hc_babel_find(babel, pending->request.prefix))) {
        hc_entry_remove(pending);
        return;
    }
    pending->resends_left--;
    pending->request.hop_count = (uint8_t)babel->config.request_hop_count;
    pending->sent = babel->node->now;
    pending->timeout *= 2;
    pending->is_multicast = true;
    hc_entry_renew(pending, pending->timeout);
    hc_babel_send(babel, HC_BROADCAST, &pending->request);
}

void hc_babel_requests_start(hc_babel *babel)
{
    static const hc_table_type requests = {sizeof(pending_request), resend, NULL};
    hc_table_init(&babel->requests, babel->node, &requests, babel,
                  babel->proactive.config.table_limit);
}

static hc_babel_tlv own_request(const hc_babel *babel, hc_babel_prefix prefix, uint64_t router_id,
                                uint16_t seqno)
{
    return (hc_babel_tlv){HC_BABEL_SEQNO_REQUEST, .prefix = prefix, .router_id = router_id,
                          .seqno = seqno, .hop_count = (uint8_t)babel->config.request_hop_count};
}

/* 3.8.2.1 */
void hc_babel_avoid_starvation(hc_babel *babel, const hc_babel_destination *destination)
{
    hc_babel_prefix prefix = destination->prefix;
    const hc_babel_source *source = hc_babel_find_source(babel, prefix, destination->router_id);
    if (!source)
        return;
    hc_babel_tlv request =
        own_request(babel, prefix, destination->router_id, (uint16_t)(source->seqno + 1));
    pending_request *pending = send_request(babel, HC_BROADCAST, &request);
    if (pending)
        pending->resends_left = babel->config.request_resends;
}

/* 3.8.2.2. A route that only lags behind needs no seqno beyond the one that is about already. */
void hc_babel_request_feasible(hc_babel *babel, hc_babel_prefix prefix, const hc_babel_route *route)
{
    const hc_babel_source *source = hc_babel_find_source(babel, prefix, route->router_id);
    bool only_lags = route->advertised_metric < source->metric;
    hc_babel_tlv request =
        own_request(babel, prefix, route->router_id, (uint16_t)(source->seqno + !only_lags));
    send_request(babel, hc_entry_address(&route->neighbour->entry), &request);
}

void hc_babel_satisfy_request(hc_babel *babel, hc_babel_prefix prefix, const hc_babel_route *route)
{
    pending_request *pending = find_pending(babel, prefix, route->router_id);
    if (!pending || hc_sequence_is_newer(pending->request.seqno, route->seqno))
        return;
    if (pending->is_awaited)
        hc_babel_trigger_update(babel, prefix, babel->config.urgent_copies);
    hc_entry_remove(pending);
}

/* 3.8.1.1 */
void hc_babel_take_route_request(hc_babel *babel, hc_addr from, const hc_babel_tlv *request)
{
    if (request->is_wildcard)
        hc_babel_hasten_dump(babel);
    else
        hc_babel_send_update(babel, from, request->prefix);
}

/* The selected route if it can be; else the best feasible one; else the best of all. Or NULL. */
static const hc_babel_route *choose_way_on(const hc_babel *babel,
                                           const hc_babel_destination *destination, hc_addr from)
{
    const hc_babel_route *best = NULL;
    bool is_best_feasible = false;
    for (uint32_t i = 0; i < destination->count; i++) {
        const hc_babel_route *route = &destination->routes[i];
        if (route->metric == HC_BABEL_INFINITY ||
            hc_addr_equal(hc_entry_address(&route->neighbour->entry), from))
            continue;
        if (route == hc_babel_selected(destination))
            return route;
        bool is_feasible = hc_babel_is_feasible(babel, destination->prefix, route);
        if (!best ||
            (is_feasible == is_best_feasible ? route->metric < best->metric : is_feasible)) {
            best = route;
            is_best_feasible = is_feasible;
        }
    }
    return best;
}

static void forward(hc_babel *babel, const hc_babel_destination *destination, hc_addr from,
                    hc_babel_tlv request)
{
    const hc_babel_route *way = choose_way_on(babel, destination, from);
    if (!way || --request.hop_count == 0)
        return;
    pending_request *pending =
        send_request(babel, hc_entry_address(&way->neighbour->entry), &request);
    if (pending)
        pending->is_awaited = true;
}

static bool satisfies(const hc_babel_tlv *request, uint64_t router_id, uint16_t seqno)
{
    return request->router_id != router_id || !hc_sequence_is_newer(request->seqno, seqno);
}

/* 3.8.1.2 */
void hc_babel_take_seqno_request(hc_babel *babel, hc_addr from, const hc_babel_tlv *request)
{
    const hc_babel_destination *destination = hc_babel_find(babel, request->prefix);
    const hc_babel_route *route = hc_babel_selected(destination);
    bool is_own = hc_babel_is_own(babel, request->prefix);
    if (is_own && !satisfies(request, babel->router_id, babel->seqno))
        babel->seqno++;
    if (is_own || (route && satisfies(request, route->router_id, route->seqno)))
        hc_babel_trigger_update(babel, request->prefix, babel->config.urgent_copies);
    else if (route)
        forward(babel, destination, from, *request);
}
