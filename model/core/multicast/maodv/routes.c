/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/routes.h"

#define TOWARDS_THE_TREE 1

void hc_maodv_activate_route(hc_maodv *maodv, hc_addr from, hc_addr origin, hc_addr group)
{
    const hc_lead *offer = hc_table_find(&maodv->offers, HC_KEY2(origin, group));
    if (!offer || hc_maodv_is_on_tree(hc_maodv_tree(maodv, group)))
        return;
    hc_time lifetime = HC_MILLISECONDS(offer->message.lifetime_ms);
    hc_lead *route =
        hc_lead_put(&maodv->routes, HC_KEY1(group), lifetime, offer->next_hop, &offer->message);
    hc_maodv_message mact = {HC_MAODV_MACT, .group = group, .origin = origin};
    if (!route)
        return;
    route->precursor = from;
    hc_maodv_send(maodv, route->next_hop, &mact);
    hc_entry_remove(hc_table_find(&maodv->offers, HC_KEY2(origin, group)));
}

static void send_error(hc_maodv *maodv, hc_addr to, hc_addr group)
{
    hc_maodv_message error = {HC_MAODV_RERR, .group = group};
    if (hc_addr_is_set(to))
        hc_maodv_send(maodv, to, &error);
}

static void break_route(hc_maodv *maodv, hc_lead *route)
{
    hc_node_report(maodv->node, HC_EVENT_ROUTE_BROKEN, hc_entry_address(&route->entry));
    send_error(maodv, route->precursor, hc_entry_address(&route->entry));
    hc_entry_remove(route);
}

void hc_maodv_receive_error(hc_maodv *maodv, hc_addr from, hc_addr group)
{
    hc_lead *route = hc_table_find(&maodv->routes, HC_KEY1(group));
    if (route && hc_addr_equal(route->next_hop, from))
        break_route(maodv, route);
}

void hc_maodv_lose_neighbour(hc_maodv *maodv, hc_addr neighbour)
{
    hc_lead *next;
    for (hc_lead *route = hc_table_first(&maodv->routes); route; route = next) {
        next = hc_entry_next(route);
        if (hc_addr_equal(route->next_hop, neighbour))
            break_route(maodv, route);
    }
    hc_forest_lose(&maodv->forest, neighbour);
}

static hc_lead *use_route(hc_maodv *maodv, hc_packet *packet)
{
    hc_lead *route = hc_table_find(&maodv->routes, HC_KEY1(packet->destination));
    if (route)
        hc_entry_renew(route, maodv->config.route_timeout);
    packet->header[0] = TOWARDS_THE_TREE;
    packet->header_length = HC_MAODV_HEADER_SIZE;
    return route;
}

bool hc_maodv_send_own(hc_maodv *maodv, const hc_packet *packet, hc_time delay)
{
    hc_shared_tree *tree = hc_maodv_tree(maodv, packet->destination);
    hc_packet own = *packet;
    hc_addr next_hop = HC_BROADCAST;
    own.header_length = 0;
    if (!hc_maodv_is_on_tree(tree)) {
        const hc_lead *route = use_route(maodv, &own);
        if (!route)
            return false;
        next_hop = route->next_hop;
    } else if (tree->junction.links.count == 0) {
        hc_node_drop(maodv->node, packet, HC_DROP_NO_ROUTE);
        return true;
    } else {
        hc_junction_note_data(&tree->junction, HC_NO_ADDRESS, packet, true);
    }
    if (delay > 0)
        hc_outbox_relay(&maodv->multicast.outbox, delay, next_hop, &own);
    else
        hc_node_forward(maodv->node, &own, next_hop);
    return true;
}

void hc_maodv_originate(void *state, const hc_packet *packet)
{
    hc_maodv *maodv = state;
    hc_multicast_loop_back(&maodv->multicast, packet);
    if (!hc_maodv_send_own(maodv, packet, 0))
        hc_waiting_hold(&maodv->searches, packet);
}

/* A packet that comes a second time has gone round a loop of routes. */
static void pass_towards_tree(hc_maodv *maodv, hc_addr from, hc_packet *packet, bool is_new)
{
    hc_lead *route = use_route(maodv, packet);
    if (route)
        route->precursor = from;
    if (route && is_new) {
        if (packet->ttl > 1)
            hc_node_relay(maodv->node, packet, route->next_hop);
        else
            hc_node_drop(maodv->node, packet, HC_DROP_TTL_EXPIRED);
        return;
    }
    if (route)
        break_route(maodv, route);
    else
        send_error(maodv, from, packet->destination);
    hc_node_drop(maodv->node, packet, HC_DROP_NO_ROUTE);
}

/* A leaf does not send up what it has overheard: its parent has that from the tree. */
static bool has_next_hop(const hc_junction *junction, hc_addr from, bool is_inbound)
{
    hc_addr child = hc_junction_first(junction, HC_DOWNSTREAM);
    return junction->links.count > (is_inbound ? 0U : 1U) ||
           (hc_addr_is_set(child) && !hc_addr_equal(child, from));
}

void hc_maodv_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_maodv *maodv = state;
    hc_shared_tree *tree = hc_maodv_tree(maodv, packet->destination);
    bool is_on_tree = hc_maodv_is_on_tree(tree);
    bool is_inbound = packet->header_length > 0 && packet->header[0] == TOWARDS_THE_TREE;
    hc_sighting *sighting = hc_multicast_accept(&maodv->multicast, packet);
    bool is_new = (is_on_tree || is_inbound) && hc_sighting_take_first(sighting);
    hc_packet onward = *packet;
    onward.header_length = 0;
    if (is_inbound && !is_on_tree) {
        pass_towards_tree(maodv, from, &onward, is_new);
        return;
    }
    if (is_on_tree)
        hc_junction_note_data(&tree->junction, from, packet, is_new);
    if (is_new && packet->ttl > 1 && has_next_hop(&tree->junction, from, is_inbound))
        hc_multicast_relay(&maodv->multicast, &onward);
    else
        hc_node_drop(maodv->node, packet, HC_DROP_NOT_NEEDED);
}

void hc_maodv_data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_maodv *maodv = state;
    hc_maodv_lose_neighbour(maodv, neighbour);
    if (!hc_addr_equal(packet->source, maodv->node->address))
        hc_node_drop(maodv->node, packet, HC_DROP_LINK_FAILURE);
    else if (!hc_maodv_send_own(maodv, packet, 0))
        hc_waiting_hold(&maodv->searches, packet);
}
