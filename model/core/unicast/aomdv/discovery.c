/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aomdv/discovery.h"

#include "unicast/aodv/discovery.h"

/* After the type. */
#define REPLY_SIZE (11 + 2 * HC_ADDRESS_SIZE)
#define EXTENSION_SIZE (4 + HC_ADDRESS_SIZE)

void hc_aomdv_extension_encode(hc_aomdv_extension added, hc_writer *message)
{
    hc_write_u8(message, HC_AOMDV_EXTENSION);
    hc_write_u8(message, EXTENSION_SIZE);
    hc_write_address(message, added.last_hop);
    hc_write_u32(message, added.request_id);
}

static bool read_extension(hc_reader *message, hc_aomdv_extension *added)
{
    *added = (hc_aomdv_extension){0};
    if (hc_reader_is_done(message))
        return true;
    bool is_ours = hc_read_u8(message) == HC_AOMDV_EXTENSION;
    is_ours &= hc_read_u8(message) == EXTENSION_SIZE;
    added->last_hop = hc_read_address(message);
    added->request_id = hc_read_u32(message);
    return is_ours && hc_reader_is_done(message);
}

static bool take_path(hc_aomdv *aomdv, hc_addr from, hc_aodv_node end, uint8_t advertised,
                      hc_addr last_hop, hc_time lifetime)
{
    hc_node *node = aomdv->aodv.node;
    return !hc_addr_equal(end.address, node->address) &&
           hc_aomdv_offer(aomdv, end,
                          (hc_aomdv_path){.next_hop = from,
                                          .last_hop = hc_addr_equal(from, end.address)
                                                          ? node->address
                                                          : last_hop,
                                          .hop_count = (uint8_t)(advertised + 1),
                                          .expires = node->now + lifetime});
}

static void send_reply(hc_aomdv *aomdv, hc_addr to, const hc_aodv_reply *reply,
                       hc_aomdv_extension added)
{
    uint8_t bytes[HC_AODV_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_aodv_reply_encode(reply, &message);
    hc_aomdv_extension_encode(added, &message);
    hc_aodv_send(&aomdv->aodv, to, 1, &message);
}

static bool is_taken(const hc_aomdv_path *path, hc_aomdv_round round)
{
    return hc_addr_equal(path->taken_for.originator, round.originator) &&
           path->taken_for.id == round.id;
}

static bool has_replied(const hc_aomdv_route *back, hc_aomdv_round round)
{
    for (size_t i = 0; i < back->count; i++)
        if (is_taken(&back->paths[i], round))
            return true;
    return false;
}

static void offer_path(hc_aomdv *aomdv, hc_aomdv_route *route, hc_aomdv_path *onward,
                       hc_aomdv_route *back, hc_aomdv_path *way_back, hc_aomdv_round round)
{
    hc_aodv *aodv = &aomdv->aodv;
    onward->taken_for = way_back->taken_for = round;
    hc_aodv_add_precursor(&route->route.precursor, way_back->next_hop);
    hc_aomdv_extend(aomdv, back, way_back, aodv->config.route_timeout);
    if (onward->hop_count == 1) /* or the whole path would last only as long as a Hello */
        hc_aomdv_extend(aomdv, route, onward, aodv->config.route_timeout);
    send_reply(aomdv, way_back->next_hop,
               &(hc_aodv_reply){.hop_count = hc_aomdv_advertise(route),
                                .destination = route->route.destination,
                                .originator = round.originator,
                                .lifetime_ms = hc_aodv_to_milliseconds(
                                    hc_aomdv_time_left(aomdv, route, onward))},
               (hc_aomdv_extension){onward->last_hop, round.id});
}

/* In one discovery no path is offered twice, and none carries two replies, so they stay disjoint.
 */
static bool reply_from_table(hc_aomdv *aomdv, hc_aomdv_route *route, hc_aomdv_route *back,
                             hc_aomdv_round round)
{
    for (hc_aomdv_path *onward = route->paths; onward < route->paths + route->count; onward++) {
        for (hc_aomdv_path *way = back->paths; way < back->paths + back->count; way++) {
            if (!is_taken(onward, round) && !is_taken(way, round) &&
                !hc_addr_equal(onward->next_hop, way->next_hop)) {
                offer_path(aomdv, route, onward, back, way, round);
                return true;
            }
        }
    }
    return false;
}

/* Counts a reply to this request, unless there have been as many as its source can keep paths. */
static bool may_reply_again(hc_aomdv *aomdv, const hc_aodv_request *request)
{
    hc_aodv *aodv = &aomdv->aodv;
    for (uint32_t reply = 1; reply <= aomdv->path_limit; reply++)
        if (hc_table_put_new(&aodv->seen, HC_KEY3(request->originator.address, request->id, reply),
                             aodv->config.reverse_timeout))
            return true;
    return false;
}

/* Whatever a copy's first hop, since even two with the same one may lead to disjoint paths. */
static void reply_as_destination(hc_aomdv *aomdv, hc_addr from, const hc_aodv_request *request)
{
    if (!may_reply_again(aomdv, request))
        return;
    hc_aodv_reply reply = hc_aodv_own_reply(&aomdv->aodv, request);
    send_reply(aomdv, from, &reply, (hc_aomdv_extension){HC_NO_ADDRESS, request->id});
}

static void relay_request(hc_aomdv *aomdv, hc_addr from, hc_aodv_request request,
                          hc_aomdv_route *back)
{
    hc_flooded_request about = hc_aodv_describe(&request);
    hc_time delay;
    uint8_t bytes[HC_AODV_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    request.originator = back->route.destination;
    request.hop_count = hc_aomdv_advertise(back);
    hc_aodv_demand_freshness(&aomdv->aodv, &request);
    hc_verdicts_tell(&aomdv->aodv.watchdog.verdicts, &request.accused);
    hc_aodv_request_encode(&request, &message);
    hc_aomdv_extension_encode((hc_aomdv_extension){back->paths[0].last_hop, request.id}, &message);
    uint32_t ttl = hc_aodv_ttl_left(&aomdv->aodv, &request);
    if (ttl > 0 && hc_relays_request(aomdv->aodv.node, from, about, &delay))
        hc_aodv_broadcast(&aomdv->aodv, delay, ttl, &message);
}

/* Only the first copy is flooded on. */
static void take_as_relay(hc_aomdv *aomdv, hc_addr from, const hc_aodv_request *request,
                          bool is_new_path)
{
    hc_aodv *aodv = &aomdv->aodv;
    hc_aomdv_round round = {request->originator.address, request->id};
    hc_aomdv_route *back = hc_aomdv_find(aomdv, round.originator);
    hc_aomdv_route *route = hc_aomdv_find(aomdv, request->destination.address);
    bool is_first = back && hc_table_put_new(&aodv->seen, HC_KEY2(round.originator, round.id),
                                             aodv->config.reverse_timeout);
    if (!is_first && !(back && is_new_path))
        return;
    bool has_answered = route && hc_aodv_may_answer(&route->route, request) &&
                        reply_from_table(aomdv, route, back, round);
    if (is_first && !has_answered)
        relay_request(aomdv, from, *request, back);
}

bool hc_aomdv_receive_request(hc_aomdv *aomdv, hc_addr from, hc_reader *message)
{
    hc_aodv *aodv = &aomdv->aodv;
    hc_reader plain = hc_read_part(message, HC_AOMDV_REQUEST_SIZE);
    hc_aodv_request request;
    hc_aomdv_extension added;
    if (!hc_aodv_request_decode(&request, &plain) ||
        !hc_aodv_accused_decode(&request.accused, message) || !read_extension(message, &added))
        return false;
    if (hc_addr_equal(request.originator.address, aodv->node->address) ||
        !hc_aodv_admits(aodv, from, &request))
        return true;
    bool has_path = take_path(aomdv, from, request.originator, request.hop_count, added.last_hop,
                              aodv->config.reverse_timeout);
    if (hc_addr_equal(request.destination.address, aodv->node->address))
        reply_as_destination(aomdv, from, &request);
    else
        take_as_relay(aomdv, from, &request, has_path);
    hc_aodv_settle(aodv, request.originator.address);
    return true;
}

/* The first reply of a discovery goes on even if it brought no path, or the search would fail. */
bool hc_aomdv_receive_reply(hc_aomdv *aomdv, hc_addr from, hc_reader *message)
{
    hc_reader plain = hc_read_part(message, REPLY_SIZE);
    hc_aodv_reply reply;
    hc_aomdv_extension added;
    if (!hc_aodv_reply_decode(&reply, &plain) || !read_extension(message, &added))
        return false;
    if (!hc_aodv_admits_reply(&aomdv->aodv, from, &reply))
        return true;
    hc_aomdv_round round = {reply.originator, added.request_id};
    bool has_path = take_path(aomdv, from, reply.destination, reply.hop_count, added.last_hop,
                              HC_MILLISECONDS(reply.lifetime_ms));
    hc_aomdv_route *route = hc_aomdv_find(aomdv, reply.destination.address);
    hc_aomdv_route *back = hc_aomdv_find(aomdv, reply.originator);
    if (!hc_aodv_take_hello(&aomdv->aodv, from, &reply) && route && back && route != back &&
        (has_path || !has_replied(back, round)))
        reply_from_table(aomdv, route, back, round);
    hc_aodv_settle(&aomdv->aodv, reply.destination.address);
    return true;
}
