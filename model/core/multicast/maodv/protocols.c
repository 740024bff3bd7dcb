/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/protocols.h"

#include "multicast/maodv/hellos.h"
#include "multicast/maodv/leaders.h"
#include "multicast/maodv/replies.h"
#include "multicast/maodv/routes.h"
#include "multicast/maodv/search.h"
#include "multicast/maodv/tree.h"

/* Unanswered, a joiner leads and a sender gives up (9.2). */
static void conclude_search(hc_maodv *maodv, hc_addr group, bool is_join, const hc_lead *offer)
{
    hc_shared_tree *tree = hc_maodv_tree(maodv, group);
    if (tree && is_join && !offer) {
        hc_maodv_find_leader(tree, HC_NO_ADDRESS);
        return;
    }
    if (tree && is_join)
        hc_maodv_activate(tree, offer);
    else if (offer)
        hc_maodv_activate_route(maodv, HC_NO_ADDRESS, maodv->node->address, group);
    hc_maodv_end_search(maodv, group);
    if (tree)
        hc_maodv_review(tree);
}

/* A node cannot know whether it was on a tree before it started (9.13). */
static void start(void *state, hc_node *node)
{
    static const hc_table_type seen = {.entry_size = sizeof(hc_entry)};
    static const hc_table_type leads = {.entry_size = sizeof(hc_lead)};
    static const hc_search_listener listener = {conclude_search, hc_maodv_send_own};
    hc_maodv *maodv = state;
    uint32_t limit = maodv->multicast.config.table_limit;
    maodv->node = node;
    maodv->request_id = hc_node_first_sequence(node);
    hc_multicast_start(&maodv->multicast, node);
    hc_table_init(&maodv->seen, node, &seen, maodv, limit);
    hc_table_init(&maodv->ways, node, &leads, maodv, limit);
    hc_table_init(&maodv->offers, node, &leads, maodv, limit);
    hc_table_init(&maodv->leaders, node, &leads, maodv, limit);
    hc_table_init(&maodv->routes, node, &leads, maodv, limit);
    hc_maodv_trees_start(maodv);
    hc_maodv_hellos_start(maodv);
    hc_maodv_searches_start(maodv, &listener);
    hc_maodv_message reboot = {HC_MAODV_MACT, HC_MACT_REBOOT, .origin = node->address};
    hc_maodv_send(maodv, HC_BROADCAST, &reboot);
}

static void stop(void *state)
{
    hc_maodv *maodv = state;
    hc_table *tables[] = {&maodv->seen, &maodv->ways, &maodv->offers, &maodv->leaders,
                          &maodv->routes};
    hc_waiting_stop(&maodv->searches);
    for (size_t i = 0; i < HC_COUNT_OF(tables); i++)
        hc_table_clear(tables[i]);
    hc_maodv_hellos_stop(maodv);
    hc_forest_stop(&maodv->forest);
    hc_multicast_stop(&maodv->multicast);
}

static bool receive_control(void *state, hc_addr from, hc_reader *reader)
{
    hc_maodv *maodv = state;
    hc_maodv_message message = {.type = hc_read_u8(reader)};
    hc_maodv_hear(maodv, from);
    if (message.type == HC_MAODV_LINK_HELLO)
        return hc_reader_is_done(reader);
    if (message.type < HC_MAODV_RREQ || message.type > HC_MAODV_GRPH)
        return hc_forest_receive(&maodv->forest, from, message.type, reader);
    if (!hc_maodv_decode(&message, reader))
        return false;
    if (message.type == HC_MAODV_RREQ)
        hc_maodv_receive_request(maodv, from, &message);
    else if (message.type == HC_MAODV_RREP)
        hc_maodv_receive_reply(maodv, from, &message);
    else if (message.type == HC_MAODV_RERR)
        hc_maodv_receive_error(maodv, from, message.group);
    else if (message.type == HC_MAODV_MACT)
        hc_maodv_receive_activation(maodv, from, &message);
    else
        hc_maodv_receive_hello(maodv, from, &message);
    return true;
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_maodv_hear(state, from);
    hc_maodv_receive_data(state, from, packet);
}

static void lose(void *state, hc_addr neighbour)
{
    hc_maodv_lose_neighbour(state, neighbour);
}

static bool join(void *state, hc_addr group, hc_addr source)
{
    hc_maodv *maodv = state;
    hc_shared_tree *tree = hc_maodv_put_tree(maodv, group);
    if (!tree)
        return false;
    bool has_joined = hc_multicast_join(&maodv->multicast, group, source);
    tree->is_member |= has_joined;
    hc_maodv_review(tree);
    return has_joined;
}

static void leave(void *state, hc_addr group, hc_addr source)
{
    hc_maodv *maodv = state;
    hc_shared_tree *tree = hc_maodv_tree(maodv, group);
    hc_multicast_leave(&maodv->multicast, group, source);
    if (tree) {
        tree->is_member = hc_multicast_has_group(&maodv->multicast, group);
        hc_maodv_review(tree);
    }
}

static hc_addr upstream(const void *state, hc_trail *trail)
{
    const hc_maodv *maodv = state;
    const hc_shared_tree *tree = hc_maodv_tree(maodv, trail->group);
    const hc_lead *route = hc_table_find(&maodv->routes, HC_KEY1(trail->group));
    return route && trail->is_from_source && !hc_maodv_is_on_tree(tree) ? route->next_hop
                                                                        : hc_maodv_upstream(tree);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_maodv),
    .needs_link_failures = true,
    .start = start,
    .stop = stop,
    .originate = hc_maodv_originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .data_failed = hc_maodv_data_failed,
    .lose = lose,
    .join = join,
    .leave = leave,
    .upstream = upstream,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(hc_maodv_params, offsetof(hc_maodv, config)),
    HC_PARAM_GROUP(hc_maodv_hello_params, offsetof(hc_maodv, config)),
    HC_PARAM_GROUP(hc_forest_params, offsetof(hc_maodv, forest.config)),
    HC_PARAM_GROUP(hc_send_buffer_params, offsetof(hc_maodv, searches.buffer_config)),
    HC_PARAM_GROUP(hc_multicast_params, offsetof(hc_maodv, multicast.config)),
    {0},
};

/* The draft's RETRANSMIT_TIME, and AODV's two HELLO intervals (9.11). */
static const char *const messages[] = {"routeRequest",
                                       "routeReply",
                                       "routeError",
                                       "activation",
                                       "groupHello",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "check",
                                       "gone",
                                       "hello",
                                       NULL};

const hc_protocol hc_maodv_protocol = {
    .info = {"maodv", "Maodv", "One tree for a group, under an elected leader",
             .port = HC_MULTICAST_PORT, .unicast = "minhop", .header_room = HC_MAODV_HEADER_SIZE,
             .messages = messages},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = (const hc_param_default[]){{"LinkTimeout", 0.75}, {"IdleLinkTimeout", 2}, {0}},
};
