/* SPDX-License-Identifier: GPL-2.0-only */
#include "probe.h"

#include "state.h"

#include <string.h>

#define LONGEST_MESSAGE 4000

static void note_packet(probe_note *note, hc_addr peer, const hc_packet *packet)
{
    *note = (probe_note){.count = note->count + 1, .peer = peer, .packet = *packet};
}

static bool note_message(probe_note *note, hc_addr peer, size_t length, uint32_t hops)
{
    *note = (probe_note){.count = note->count + 1, .peer = peer, .length = length, .hops = hops};
    return true;
}

/* Each byte of the header is the last of this node's address. */
static void pass_on(probe *p, hc_packet packet)
{
    packet.header_length = p->header_length;
    memset(packet.header, (uint8_t)p->node->address, p->header_length);
    if (p->next_hop == HC_NO_ADDRESS)
        hc_node_drop(p->node, &packet, HC_DROP_NOT_NEEDED);
    else
        hc_node_relay(p->node, &packet, p->next_hop);
}

static void originate(void *state, const hc_packet *packet)
{
    probe *p = state;
    note_packet(&p->originated, HC_NO_ADDRESS, packet);
    if (p->tunnel_end != HC_NO_ADDRESS)
        hc_node_tunnel(p->node, packet, p->tunnel_end);
    else
        pass_on(p, *packet);
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    probe *p = state;
    hc_packet copy;
    note_packet(&p->received, from, packet);
    if (hc_is_group(packet->destination) && packet->source != p->node->address &&
        hc_node_copy(p->node, packet, &copy))
        hc_node_deliver(p->node, &copy);
    pass_on(p, *packet);
}

static void receive_tunnelled(void *state, const hc_packet *packet)
{
    probe *p = state;
    note_packet(&p->tunnelled, HC_NO_ADDRESS, packet);
    hc_node_deliver(p->node, packet);
}

static void overhear(void *state, hc_addr from, const hc_packet *packet)
{
    note_packet(&((probe *)state)->overheard, from, packet);
}

static void data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    probe *p = state;
    note_packet(&p->data_failed, neighbour, packet);
    hc_node_drop(p->node, packet, HC_DROP_LINK_FAILURE);
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    probe *p = state;
    return note_message(&p->message, from, message->left, p->node->message_ttl);
}

static bool receive_manet(void *state, hc_addr from, hc_reader *message)
{
    return note_message(&((probe *)state)->manet, from, message->left, 0);
}

static bool receive_routed(void *state, hc_addr origin, uint32_t hop_count, hc_reader *message)
{
    return note_message(&((probe *)state)->routed, origin, message->left, hop_count);
}

static void control_failed(void *state, hc_addr neighbour, hc_reader *message)
{
    note_message(&((probe *)state)->control_failed, neighbour, message->left, 0);
}

static void hear(void *state, hc_addr neighbour)
{
    note_message(&((probe *)state)->heard, neighbour, 0, 0);
}

static hc_addr next_hop(void *state, hc_addr destination)
{
    (void)destination;
    return ((probe *)state)->next_hop;
}

static void start(void *state, hc_node *node)
{
    ((probe *)state)->node = node;
    node->needs.overhearing = node->protocol == &probe_unicast_with_headers;
}

static void stop(void *state)
{
    (void)state;
}

#define BOTH_KINDS                                                                                 \
    .state_size = sizeof(probe), .needs_link_failures = true, .start = start, .stop = stop,        \
    .originate = originate, .receive_data = receive_data, .receive_control = receive_control,      \
    .data_failed = data_failed, .control_failed = control_failed

static const hc_behaviour unicast = {BOTH_KINDS, .overhear = overhear, .next_hop = next_hop};
static const hc_behaviour multicast = {BOTH_KINDS, .receive_manet = receive_manet,
                                       .receive_routed = receive_routed,
                                       .receive_tunnelled = receive_tunnelled, .hear = hear};
static const hc_param_group no_groups[] = {{0}};

#define PROBE(kind, ...)                                                                           \
    {                                                                                              \
        .info = {.name = "probe", __VA_ARGS__}, .behaviour = &(kind), .groups = no_groups          \
    }

const hc_protocol probe_unicast = PROBE(unicast, .port = HC_UNICAST_PORT);
const hc_protocol probe_multicast = PROBE(multicast, .port = HC_MULTICAST_PORT, .unicast = "probe");
const hc_protocol probe_unicast_with_headers =
    PROBE(unicast, .port = HC_UNICAST_PORT, .header_room = PROBE_HEADER_SIZE);
const hc_protocol probe_multicast_with_headers = PROBE(
    multicast, .port = HC_MULTICAST_PORT, .unicast = "probe", .header_room = PROBE_HEADER_SIZE);

probe *probe_at(net *n, const char *name, hc_layer_kind layer)
{
    hc_node *node = hc_stack_node(stacks_stack(n, name), layer);
    assert_true(node && node->protocol->behaviour->start == start);
    void *state = node->state;
    return state;
}

void probe_lay_path(net *n, hc_layer_kind layer, const char *path, uint8_t header_length)
{
    for (probe *previous = NULL; *path; path += strspn(path, " ")) {
        char name[NET_NAME_SIZE] = {0};
        size_t length = strcspn(path, " ");
        assert_in_range(length, 1, NET_NAME_SIZE - 1);
        memcpy(name, path, length);
        path += length;
        if (previous) {
            previous->next_hop = net_address(n, name);
            previous->header_length = header_length;
        }
        previous = probe_at(n, name, layer);
    }
}

void probe_say(net *n, const char *name, hc_layer_kind layer, hc_addr to, size_t length)
{
    uint8_t bytes[LONGEST_MESSAGE] = {1};
    assert_in_range(length, 1, sizeof bytes);
    hc_node *node = probe_at(n, name, layer)->node;
    hc_node_advance(node, n->now);
    hc_node_send(node, to,
                 &(hc_writer){.bytes = bytes, .capacity = sizeof bytes, .length = length});
    probe_settle(n);
}

void probe_settle(net *n)
{
    net_run_for(n, HC_MILLISECONDS(100));
}
