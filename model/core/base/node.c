/* SPDX-License-Identifier: GPL-2.0-only */
/* A host's calls to its node. */
#include "base/node.h"

#include <string.h>

hc_node *hc_node_new(const hc_node_config *config, hc_time now)
{
    const hc_behaviour *behaviour = config->protocol->behaviour;
    size_t size = sizeof(hc_node) + behaviour->state_size;
    hc_node *node = config->host->allocate(config->context, size);
    if (!node)
        return NULL;
    memset(node, 0, size);
    node->protocol = config->protocol;
    node->host = config->host;
    node->context = config->context;
    node->address = config->address;
    node->now = now;
    if (!hc_protocol_configure(node->protocol, config->params, node->state)) {
        hc_node_release(node, node);
        return NULL;
    }
    behaviour->start(node->state, node);
    return node;
}

void hc_node_free(hc_node *node)
{
    if (!node)
        return;
    node->protocol->behaviour->stop(node->state);
    hc_node_release(node, node);
}

hc_time hc_node_deadline(const hc_node *node)
{
    return hc_timers_deadline(&node->timers);
}

void hc_node_advance(hc_node *node, hc_time now)
{
    node->now = now;
    hc_timers_fire(&node->timers, now);
}

/* Fires what is due before an event, so that no protocol meets state that has expired. */
static const hc_behaviour *wake(hc_node *node, hc_time now)
{
    hc_node_advance(node, now);
    return node->protocol->behaviour;
}

void hc_node_originate(hc_node *node, hc_time now, const hc_packet *packet)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (packet->destination == node->address)
        hc_node_deliver(node, packet);
    else
        behaviour->originate(node->state, packet);
}

void hc_node_receive_data(hc_node *node, hc_time now, hc_addr from, const hc_packet *packet)
{
    const hc_behaviour *behaviour = wake(node, now);
    if (packet->destination == node->address)
        hc_node_deliver(node, packet);
    else
        behaviour->receive_data(node->state, from, packet);
}

void hc_node_receive_control(hc_node *node, hc_time now, hc_addr from, const uint8_t *bytes,
                             size_t length)
{
    const hc_behaviour *behaviour = wake(node, now);
    hc_reader message = {.bytes = bytes, .left = length};
    bool is_from_neighbour = from != node->address && from != HC_NO_ADDRESS && from != HC_BROADCAST;
    if (!is_from_neighbour || !behaviour->receive_control(node->state, from, &message))
        hc_node_report(node, HC_EVENT_MALFORMED_MESSAGE, from);
}

void hc_node_data_failed(hc_node *node, hc_time now, hc_addr neighbour, const hc_packet *packet)
{
    wake(node, now)->data_failed(node->state, neighbour, packet);
}

void hc_node_control_failed(hc_node *node, hc_time now, hc_addr neighbour, const uint8_t *bytes,
                            size_t length)
{
    hc_reader message = {.bytes = bytes, .left = length};
    wake(node, now)->control_failed(node->state, neighbour, &message);
}

void hc_node_visit_routes(const hc_node *node, hc_route_visitor *visit, void *context)
{
    node->protocol->behaviour->visit_routes(node->state, visit, context);
}
