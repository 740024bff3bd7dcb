/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aodv/discovery.h"

#include "unicast/aodv/errors.h"

/* In hops (10). */
#define TIMEOUT_BUFFER 2
#define LOCAL_ADD_TTL 2
#define MOST_RETRIES_TO_WAIT_FOR 8
#define SHORTEST_HELLO_PERIOD HC_MILLISECONDS(10)

/* A broadcast is not acknowledged, so a weak link needs about as many as a frame needs tries. */
static uint32_t count_copies(const hc_aodv *aodv)
{
    uint32_t needed = hc_saturate_u32(aodv->probes.highest_cost);
    return needed < aodv->config.request_copies ? needed : aodv->config.request_copies;
}

static void send_request(hc_aodv *aodv, hc_aodv_request *request, uint32_t ttl, hc_time delay)
{
    uint8_t bytes[HC_AODV_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_verdicts_tell(&aodv->watchdog.verdicts, &request->accused);
    hc_aodv_request_encode(request, &message);
    hc_aodv_broadcast(aodv, delay, ttl, &message);
    for (uint32_t copy = 1; copy < count_copies(aodv); copy++)
        hc_aodv_broadcast(aodv, delay + copy * aodv->config.jitter, ttl, &message);
}

/* The RFC gives a reply no TTL, but ns-3's AODV passes one on only while that lasts. */
static void send_reply(hc_aodv *aodv, hc_addr to, const hc_aodv_reply *reply)
{
    uint8_t bytes[HC_AODV_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_aodv_reply_encode(reply, &message);
    hc_aodv_send(aodv, to, hc_is_broadcast(to) ? 1 : aodv->config.ring.diameter, &message);
}

uint32_t hc_aodv_to_milliseconds(hc_time time)
{
    return hc_saturate_u32((double)time / (double)HC_MILLISECONDS(1));
}

/* The number that this node knows, if that is newer than the request's (6.3, 6.5). */
void hc_aodv_demand_freshness(const hc_aodv *aodv, hc_aodv_request *request)
{
    const hc_aodv_route *known = hc_aodv_find(aodv, request->destination.address);
    if (known && known->has_sequence &&
        ((request->flags & HC_AODV_UNKNOWN_SEQUENCE) ||
         hc_aodv_is_newer(known->destination.sequence, request->destination.sequence))) {
        request->destination = known->destination;
        request->flags &= (uint8_t)~HC_AODV_UNKNOWN_SEQUENCE;
    }
}

static void originate_request(hc_aodv *aodv, hc_addr destination, uint32_t ttl)
{
    const hc_aodv_config *config = &aodv->config;
    hc_aodv_request request = {
        .flags =
            (uint8_t)(HC_AODV_UNKNOWN_SEQUENCE | (config->is_gratuitous ? HC_AODV_GRATUITOUS : 0) |
                      (config->is_destination_only ? HC_AODV_DESTINATION_ONLY : 0)),
        .id = ++aodv->request_id,
        .destination = {destination, 0},
        .originator = {aodv->node->address, ++aodv->sequence},
        .cost = hc_aodv_first_cost(aodv)};
    hc_aodv_demand_freshness(aodv, &request);
    /* The number that the request demands is kept while replies may come (6.4). */
    if (!hc_aodv_find_active(aodv, destination))
        hc_aodv_extend(aodv, hc_aodv_find(aodv, destination),
                       config->max_wait + 4 * config->traversal_time * config->ring.diameter);
    hc_node_report(aodv->node, HC_EVENT_ROUTE_REQUESTED, destination);
    send_request(aodv, &request, ttl, 0);
}

/* A ring's traversal time; for the whole network, one that doubles with each try (6.3, 6.4). */
static hc_time time_to_wait(const hc_aodv_config *config, const hc_ring *ring, uint32_t ttl)
{
    hc_time wait =
        2 * config->traversal_time * (ring->full_floods > 0 ? ttl : ttl + TIMEOUT_BUFFER);
    for (uint32_t i = 1; i < ring->full_floods && wait < config->max_wait; i++)
        wait *= 2;
    return wait < config->max_wait ? wait : config->max_wait;
}

/* A repair is one request, which goes a little further than the route did (6.12). */
static bool ask_as_relay(hc_aodv *aodv, hc_search *search, bool is_first)
{
    if (!is_first ||
        !hc_rate_limit_take(&aodv->request_limit, aodv->node->now, aodv->config.request_rate)) {
        hc_aodv_report_unreachable(aodv, search->destination, HC_NO_ADDRESS);
        return false;
    }
    uint32_t ttl = search->ring.ttl + LOCAL_ADD_TTL;
    hc_search_wait(search, time_to_wait(&aodv->config, &(hc_ring){0}, ttl));
    originate_request(aodv, search->destination, ttl < UINT8_MAX ? ttl : UINT8_MAX);
    return true;
}

static bool ask(void *owner, hc_search *search, bool is_first)
{
    hc_aodv *aodv = owner;
    const hc_aodv_config *config = &aodv->config;
    if (search->former_hop_count > 0)
        return ask_as_relay(aodv, search, is_first);
    if (search->ring.ttl == 0) {
        const hc_aodv_route *former = hc_aodv_find(aodv, search->destination);
        uint32_t first = former ? former->hop_count + config->ring.ttl_increment : 0;
        search->ring = (hc_ring){former ? first : config->ring.ttl_start, 0, first};
    }
    if (hc_ring_is_spent(&search->ring, &config->ring))
        return false;
    if (!hc_rate_limit_take(&aodv->request_limit, aodv->node->now, config->request_rate)) {
        hc_search_wait(search, HC_SECONDS(1) / config->request_rate);
        return true;
    }
    uint32_t ttl = hc_ring_step(&search->ring, &config->ring);
    hc_search_wait(search, time_to_wait(config, &search->ring, ttl));
    originate_request(aodv, search->destination, ttl);
    return true;
}

const hc_search_method hc_aodv_search_method = {.use = hc_aodv_use, .ask = ask};

void hc_aodv_settle(hc_aodv *aodv, hc_addr destination)
{
    hc_search *search = hc_waiting_find(&aodv->waiting, destination);
    const hc_aodv_route *route = search ? hc_aodv_find_active(aodv, destination) : NULL;
    if (!route || search->timeout == 0)
        return;
    if (search->former_hop_count > 0 && route->hop_count > search->former_hop_count)
        hc_aodv_report_detour(aodv, route);
    search->timeout = 0;
    search->ring.ttl = search->former_hop_count = 0;
    hc_node_report(aodv->node, HC_EVENT_ROUTE_FOUND, destination);
    hc_waiting_release(&aodv->waiting, destination);
}

/* 6.6.1, with the rule of 6.1 for the number. */
hc_aodv_reply hc_aodv_own_reply(hc_aodv *aodv, const hc_aodv_request *request)
{
    if (!(request->flags & HC_AODV_UNKNOWN_SEQUENCE) &&
        hc_aodv_is_newer(request->destination.sequence, aodv->sequence))
        aodv->sequence = request->destination.sequence;
    return (hc_aodv_reply){.destination = {aodv->node->address, aodv->sequence},
                           .originator = request->originator.address,
                           .lifetime_ms = hc_aodv_to_milliseconds(aodv->config.route_timeout),
                           .cost = hc_aodv_first_cost(aodv)};
}

bool hc_aodv_may_answer(const hc_aodv_route *route, const hc_aodv_request *request)
{
    return route->is_attested && !(request->flags & HC_AODV_DESTINATION_ONLY) &&
           ((request->flags & HC_AODV_UNKNOWN_SEQUENCE) ||
            !hc_aodv_is_newer(request->destination.sequence, route->destination.sequence));
}

/* Tells the node at the end of one route of the other route. */
static void introduce(hc_aodv *aodv, const hc_aodv_route *towards, hc_aodv_route *route)
{
    send_reply(aodv, towards->next_hop,
               &(hc_aodv_reply){.hop_count = hc_aodv_tell(aodv, route, route->hop_count),
                                .cost = route->cost,
                                .destination = route->destination,
                                .originator = towards->destination.address,
                                .lifetime_ms = hc_aodv_to_milliseconds(route->entry.timer.deadline -
                                                                       aodv->node->now)});
}

/* 6.6.2 and 6.6.3. A route that leads back the way that the request came would be of no use. */
static bool answer_from_table(hc_aodv *aodv, const hc_aodv_request *request, hc_aodv_route *back)
{
    hc_aodv_route *route = hc_aodv_find_active(aodv, request->destination.address);
    if (!route || hc_addr_equal(route->next_hop, back->next_hop) ||
        !hc_aodv_may_answer(route, request))
        return false;
    hc_aodv_add_precursor(&route->precursor, back->next_hop);
    hc_aodv_add_precursor(&back->precursor, route->next_hop);
    introduce(aodv, back, route);
    if (request->flags & HC_AODV_GRATUITOUS)
        introduce(aodv, route, back);
    return true;
}

/* If the host does not tell the TTL, the request goes as far as any may. */
uint32_t hc_aodv_ttl_left(const hc_aodv *aodv, const hc_aodv_request *request)
{
    uint32_t diameter = aodv->config.ring.diameter;
    if (aodv->node->message_ttl > 0)
        return aodv->node->message_ttl - 1U;
    return request->hop_count < diameter ? diameter - request->hop_count : 0;
}

static void relay_request(hc_aodv *aodv, hc_addr from, hc_aodv_request request, hc_aodv_route *back,
                          hc_time wait)
{
    uint32_t ttl = hc_aodv_ttl_left(aodv, &request);
    hc_flooded_request about = {request.originator.address, request.destination.address,
                                request.hop_count};
    hc_time delay;
    if (ttl == 0 || !hc_relays_request(aodv->node, from, about, &delay))
        return;
    hc_aodv_demand_freshness(aodv, &request);
    request.hop_count = hc_aodv_tell(aodv, back, request.hop_count);
    request.cost = back->cost;
    send_request(aodv, &request, ttl, wait + delay);
}

/*
 * Only a request's first copy counts. Under prefers_path a later one offers a way back too, or the
 * rule would have little to choose. Where links are weighed, a cheaper one goes on as well.
 */
static bool take_copy(hc_aodv *aodv, hc_addr from, const hc_aodv_request *request,
                      bool is_destination)
{
    hc_time lifetime = aodv->config.reverse_timeout;
    hc_aodv_way way = {from, request->hop_count, request->cost};
    bool is_first =
        hc_table_put_new(&aodv->seen, HC_KEY2(request->originator.address, request->id), lifetime);
    bool is_better = (is_first || aodv->weighs_links || HC_RULE(aodv->node, prefers_path)) &&
                     hc_aodv_offer(aodv, request->originator, way, lifetime);
    return is_first || (is_better && (is_destination || aodv->weighs_links));
}

/* A copy waits for what its last link costs, so that the cheapest tends to come first. A variant's
 * costs may be of any scale. */
static hc_time wait_for_cost(const hc_aodv *aodv, uint32_t link_cost)
{
    uint32_t excess = link_cost > HC_AODV_HOP_COST ? link_cost - HC_AODV_HOP_COST : 0;
    uint32_t most =
        HC_AODV_HOP_COST * (HC_RULE(aodv->node, link_cost) ? 1 : MOST_RETRIES_TO_WAIT_FOR);
    return aodv->config.delay_per_cost / HC_AODV_HOP_COST * (excess < most ? excess : most);
}

/* 6.5 */
void hc_aodv_receive_request(hc_aodv *aodv, hc_addr from, hc_aodv_request request)
{
    hc_addr originator = request.originator.address;
    hc_time lifetime = aodv->config.reverse_timeout;
    bool is_destination = hc_addr_equal(request.destination.address, aodv->node->address);
    uint32_t cost_before = request.cost;
    request.hop_count++;
    if (hc_addr_equal(originator, aodv->node->address) ||
        !hc_aodv_add_link(aodv, from, &request.cost) ||
        !take_copy(aodv, from, &request, is_destination))
        return;
    hc_aodv_route *back = hc_aodv_find_active(aodv, originator);
    if (!back)
        return;
    back->answered = HC_NO_ADDRESS;
    if (hc_addr_equal(back->next_hop, from))
        hc_aodv_extend(aodv, back, lifetime);
    if (is_destination) {
        hc_aodv_reply reply = hc_aodv_own_reply(aodv, &request);
        send_reply(aodv, back->next_hop, &reply);
    } else if (!answer_from_table(aodv, &request, back)) {
        relay_request(aodv, from, request, back, wait_for_cost(aodv, request.cost - cost_before));
    }
    hc_aodv_settle(aodv, originator);
}

static void acknowledge(hc_aodv *aodv, hc_addr neighbour)
{
    uint8_t bytes[] = {HC_AODV_RREP_ACK, 0};
    hc_aodv_send(aodv, neighbour, 1,
                 &(hc_writer){.bytes = bytes, .capacity = sizeof bytes, .length = sizeof bytes});
}

/* In place of a stale reply, which must be discarded (6.1), the node gives its own route. */
static void pass_on(hc_aodv *aodv, hc_aodv_reply *reply, hc_aodv_route *route, hc_aodv_route *back)
{
    bool is_stale = hc_aodv_is_newer(route->destination.sequence, reply->destination.sequence);
    if (is_stale && !route->is_attested)
        return;
    back->answered = route->destination.address;
    hc_aodv_add_precursor(&route->precursor, back->next_hop);
    hc_aodv_extend(aodv, back, aodv->config.route_timeout);
    if (is_stale) {
        introduce(aodv, back, route);
    } else {
        hc_aodv_extend(aodv, route, HC_MILLISECONDS(reply->lifetime_ms));
        reply->hop_count = hc_aodv_tell(aodv, route, reply->hop_count);
        reply->cost = route->cost;
        send_reply(aodv, back->next_hop, reply);
    }
}

bool hc_aodv_take_hello(hc_aodv *aodv, hc_addr from, const hc_aodv_reply *reply)
{
    if (!hc_addr_equal(reply->originator, from) || !hc_addr_equal(reply->destination.address, from))
        return false;
    hc_time lifetime = HC_MILLISECONDS(reply->lifetime_ms);
    hc_aodv_neighbour *neighbour = hc_table_put(&aodv->neighbours, HC_KEY1(from), lifetime);
    if (neighbour)
        neighbour->hold_time = lifetime;
    return true;
}

/* 6.7. The first reply to a request goes on even if it taught this node nothing. */
void hc_aodv_receive_reply(hc_aodv *aodv, hc_addr from, hc_aodv_reply reply)
{
    hc_addr destination = reply.destination.address;
    hc_time lifetime = HC_MILLISECONDS(reply.lifetime_ms);
    if (reply.flags & HC_AODV_WANTS_ACK)
        acknowledge(aodv, from);
    if (hc_addr_equal(destination, aodv->node->address) ||
        !hc_aodv_add_link(aodv, from, &reply.cost))
        return;
    reply.hop_count++;
    reply.flags = 0;
    bool is_news = hc_aodv_offer(aodv, reply.destination,
                                 (hc_aodv_way){from, reply.hop_count, reply.cost}, lifetime);
    hc_aodv_route *route = hc_aodv_find_active(aodv, destination);
    hc_aodv_route *back = hc_aodv_find_active(aodv, reply.originator);
    if (hc_aodv_take_hello(aodv, from, &reply))
        hc_aodv_extend(aodv, route, lifetime);
    else if (route && back && !hc_addr_equal(route->next_hop, back->next_hop) &&
             (is_news || !hc_addr_equal(back->answered, destination)))
        pass_on(aodv, &reply, route, back);
    hc_aodv_settle(aodv, destination);
}

/* Another broadcast since the last turn stands for the Hello (6.9). */
void hc_aodv_send_hello(void *state)
{
    hc_aodv *aodv = state;
    const hc_aodv_config *config = &aodv->config;
    hc_node *node = aodv->node;
    if (!aodv->has_broadcast)
        send_reply(aodv, HC_BROADCAST,
                   &(hc_aodv_reply){.destination = {node->address, aodv->sequence},
                                    .originator = node->address,
                                    .cost = hc_aodv_first_cost(aodv),
                                    .lifetime_ms = hc_aodv_to_milliseconds(
                                        config->allowed_hello_loss * config->hello_interval)});
    aodv->has_broadcast = false;
    hc_time period = hc_node_early_period(node, config->hello_interval);
    hc_timer_arm(&aodv->next_hello,
                 node->now + (period > SHORTEST_HELLO_PERIOD ? period : SHORTEST_HELLO_PERIOD));
}
