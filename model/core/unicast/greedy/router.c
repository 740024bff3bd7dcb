/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/greedy/router.h"

#include "base/quality.h"

typedef struct header {
    hc_goal goal;
    hc_walk walk;
} header;

/* Without a header, a packet can go on only if this node knows where its destination is. */
static bool read_header(const hc_router *router, const hc_packet *packet, header *read)
{
    *read = (header){.goal.destination = packet->destination};
    if (packet->header_length > 0) {
        hc_reader reader = HC_HEADER_READER(packet);
        read->goal.target = hc_read_vector(&reader, HC_IN_SPACE, HC_POSITION_UNIT_M);
        return hc_walk_read(&read->walk, &reader);
    }
    const hc_vector *target = hc_locations_find(&router->locations, packet->destination);
    if (target)
        read->goal.target = hc_gpsr_to_metres(*target);
    return target != NULL;
}

static void write_header(const header *written, hc_packet *packet)
{
    hc_writer writer = HC_WRITER(packet->header);
    hc_write_vector(&writer, written->goal.target, HC_IN_SPACE, HC_POSITION_UNIT_M);
    hc_walk_write(&written->walk, &writer);
    packet->header_length = (uint8_t)writer.length;
}

/* A neighbour of the destination knows better than the source did where that is. */
static void correct_target(hc_router *router, hc_goal *goal)
{
    const hc_known_neighbour *destination =
        hc_table_find(&router->near.table, HC_KEY1(goal->destination));
    if (destination) {
        goal->target = hc_neighbour_motion(destination, router->near.node->now).position;
        hc_locations_keep(&router->locations, goal->destination);
    }
}

/* Gives the packet its new header, and returns its next hop or HC_NO_ADDRESS. */
static hc_addr prepare(hc_router *router, hc_packet *packet)
{
    header next;
    hc_candidate candidates[HC_MOST_CANDIDATES];
    if (!read_header(router, packet, &next))
        return HC_NO_ADDRESS;
    if (router->walks.avoids_visited)
        hc_walk_arrive(&next.walk, router->near.node->address);
    correct_target(router, &next.goal);
    write_header(&next, packet);
    hc_gpsr_take_fix(&router->near);
    hc_choice choice = hc_candidates_list(&router->near, &next.goal, &next.walk, candidates,
                                          router->most_candidates);
    choice.packet = packet;
    size_t chosen =
        choice.allowed_count > 0 ? router->method->choose(router, &next.goal, &choice) : 0;
    return chosen < choice.allowed_count ? candidates[chosen].link.address : HC_NO_ADDRESS;
}

static void pass_on(hc_router *router, hc_packet packet, hc_drop_reason otherwise)
{
    hc_walk_send(router->near.node, &packet, prepare(router, &packet), otherwise);
}

static void send_own(void *state, const hc_packet *packet)
{
    pass_on(state, *packet, HC_DROP_NO_ROUTE);
}

void hc_router_originate(void *state, const hc_packet *packet)
{
    hc_locations_originate(&((hc_router *)state)->locations, packet);
}

void hc_router_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_router *router = state;
    hc_packet relayed = *packet;
    if (hc_walks_admit(&router->walks, from, &relayed))
        pass_on(router, relayed, HC_DROP_NO_ROUTE);
}

static void note_failure(hc_router *router, hc_addr neighbour)
{
    if (!hc_link_outlasts_failure(router->near.node, neighbour))
        hc_gpsr_forget(&router->near, neighbour);
}

void hc_router_data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_router *router = state;
    hc_packet again = *packet;
    note_failure(router, neighbour);
    if (hc_walks_may_resend(&router->walks, &again))
        pass_on(router, again, HC_DROP_LINK_FAILURE);
    else
        hc_node_drop(router->near.node, packet, HC_DROP_LINK_FAILURE);
}

void hc_router_control_failed(void *state, hc_addr neighbour, hc_reader *message)
{
    hc_router *router = state;
    note_failure(router, neighbour);
    hc_locations_resend(&router->locations, message);
}

static void send_beacon(void *state)
{
    hc_router *router = state;
    uint8_t bytes[HC_MESSAGE_SPLIT_SIZE];
    hc_writer beacon = HC_WRITER(bytes);
    hc_status own = hc_status_own(&router->near, ++router->sequence);
    hc_status_write(&own, &beacon);
    if (router->method->write_news)
        router->method->write_news(router, &beacon);
    hc_node_send(router->near.node, HC_BROADCAST, &beacon);
    hc_gpsr_put_off_beacon(&router->near);
}

bool hc_router_receive_control(void *state, hc_addr from, hc_reader *message)
{
    hc_router *router = state;
    const hc_router_method *method = router->method;
    uint8_t type = hc_read_u8(message);
    if (type != HC_GPSR_BEACON)
        return hc_locations_receive(&router->locations, from, type, message);
    hc_status status = hc_status_read(message);
    if (message->failed || (method->take_news ? message->left % method->news_size : message->left))
        return false;
    const hc_known_neighbour *neighbour = hc_status_take(&router->near, from, &status);
    if (neighbour && method->take_news)
        method->take_news(router, neighbour, message);
    hc_locations_settle(&router->locations, from);
    return true;
}

hc_addr hc_router_next_hop(void *state, hc_addr destination)
{
    return hc_locations_next_hop(&((hc_router *)state)->locations, destination);
}

void hc_router_visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    hc_table_visit_as_routes(&((const hc_router *)state)->near.table, visit, context);
}

void hc_router_start(hc_router *router, hc_node *node, const hc_router_method *method)
{
    static const hc_table_type type = {.entry_size = sizeof(hc_known_neighbour)};
    router->method = method;
    router->sequence = hc_node_first_sequence(node);
    router->near.config.uses_perimeters = true; /* for queries and replies */
    hc_gpsr_neighbours_start(&router->near, node, &type, send_beacon);
    hc_locations_start(&router->locations, &router->near, send_own, router);
    hc_walks_start(&router->walks, node, router->near.config.table_limit);
}

void hc_router_stop(void *state)
{
    hc_router *router = state;
    hc_walks_stop(&router->walks);
    hc_locations_stop(&router->locations);
    hc_gpsr_neighbours_stop(&router->near);
}
