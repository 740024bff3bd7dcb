/* SPDX-License-Identifier: GPL-2.0-only */
/* The life of a network of whole stacks: how it is set up, and how its stations boot and halt. */
#include "state.h"

#include <stdlib.h>

#define HOST_BITS 8
#define ADDRESS_BITS 32
#define LINK_LIMIT 256

static void announce(station *s)
{
    net *n = s->net;
    hc_node *node = hc_stack_node(s->machine->stack, HC_LAYER_GATEWAYS);
    hc_network beyond = s->machine->has_default_route ? (hc_network){0, ADDRESS_BITS} : STACKS_WIRE;
    hc_gateway_announce(node, n->now, &beyond, 1);
    for (const station *peer = n->stations; peer < n->stations + n->station_count; peer++)
        if (peer != s && peer->machine->is_gateway)
            assert_true(hc_gateway_add_peer(node, n->now, medium_wired_address(peer)));
}

/* No allocation fails meanwhile, since the station has no node. */
static void start_layers(station *s)
{
    net *n = s->net;
    s->node = NULL;
    if (s->machine->router)
        return;
    for (size_t kind = HC_LAYER_COUNT; kind-- > 0;) {
        const hc_protocol *protocol = n->internet->protocols[kind];
        hc_layer_config layer = {protocol, protocol == n->protocol ? n->params : NULL, s->address,
                                 s->machine->host_bits, n->internet->device};
        assert_true(!protocol || hc_stack_start(s->machine->stack, n->now, &layer));
    }
    if (s->machine->is_gateway)
        announce(s);
    const hc_node *unicast = hc_stack_node(s->machine->stack, HC_LAYER_UNICAST);
    n->overhears =
        !n->internet->forbids_overhearing &&
        (n->internet->device.is_silent || (unicast && hc_node_needs(unicast).overhearing));
    s->node = hc_stack_node(s->machine->stack, hc_protocol_layer(n->protocol));
}

static void halt(station *s)
{
    s->node = NULL;
    hc_stack_free(s->machine->stack);
    reassembly_clear(s);
}

static void boot(station *s)
{
    const internet *all = s->net->internet;
    hc_stack_config config = {&all->host, s, all->link_limit};
    halt(s);
    s->machine->stack = hc_stack_new(&config, s->net->now);
    assert_non_null(s->machine->stack);
    start_layers(s);
}

static hc_time deadline(const station *s)
{
    return hc_stack_deadline(s->machine->stack);
}

static void advance(station *s)
{
    hc_stack_advance(s->machine->stack, s->net->now);
}

static net *equip(net *n, const hc_protocol *multicast, const hc_protocol *unicast)
{
    static const net_driver whole_stacks = {boot, halt, deadline, advance, ip_arrive};
    assert_false(n->has_started);
    internet *all = n->internet = calloc(1, sizeof *all);
    all->host = stacks_make_host();
    all->protocols[HC_LAYER_MULTICAST] = multicast;
    all->protocols[HC_LAYER_UNICAST] = unicast;
    all->link_limit = LINK_LIMIT;
    n->driver = &whole_stacks;
    for (size_t i = 0; i < n->station_count; i++) {
        all->machines[i] = (machine){.host_bits = HOST_BITS, .mtu = STACKS_MTU};
        n->stations[i].machine = &all->machines[i];
    }
    return n;
}

net *stacks_new(const hc_protocol *multicast, const hc_protocol *unicast, const char *links)
{
    return equip(net_new_with(multicast ? multicast : unicast, links), multicast, unicast);
}

const hc_protocol *stacks_underlay(const hc_protocol *multicast)
{
    const hc_protocol *own = hc_protocol_find(hc_protocol_describe(multicast)->unicast);
    return own ? own : hc_protocol_find("minhop");
}

net *stacks_from(net *n)
{
    if (hc_protocol_layer(n->protocol) == HC_LAYER_MULTICAST)
        return equip(n, n->protocol, stacks_underlay(n->protocol));
    return equip(n, NULL, n->protocol);
}

const char *stacks_close(net *n)
{
    internet *all = n->internet;
    const char *violation = net_close(n);
    if (!violation && all->retained > 0)
        violation = "a handle leaked";
    recording_clear(all);
    free(all->sent);
    free(all);
    return violation;
}

void stacks_free(net *n)
{
    const char *violation = stacks_close(n);
    if (violation)
        fail_msg("%s", violation);
}

static internet *before_start(net *n)
{
    assert_false(n->has_started);
    return n->internet;
}

void stacks_set_host_bits(net *n, uint8_t host_bits)
{
    for (size_t i = 0; i < n->station_count; i++)
        before_start(n)->machines[i].host_bits = host_bits;
}

void stacks_set_subnet(net *n, const char *name, hc_addr address, uint8_t host_bits)
{
    station *s = net_station(n, name);
    before_start(n)->machines[net_index(s)].host_bits = host_bits;
    s->address = address;
}

void stacks_set_device(net *n, hc_device device, bool can_overhear)
{
    before_start(n)->device = device;
    n->internet->forbids_overhearing = !can_overhear;
    n->hides_failures = device.is_silent;
}

void stacks_set_link_limit(net *n, uint32_t limit)
{
    before_start(n)->link_limit = limit;
}

void stacks_add_gateway(net *n, const char *name)
{
    before_start(n)->protocols[HC_LAYER_GATEWAYS] = hc_gateway_protocol();
    net_station(n, name)->machine->is_gateway = true;
}

void stacks_add_default_route(net *n, const char *name)
{
    before_start(n)->machines[net_index(net_station(n, name))].has_default_route = true;
}

void stacks_add_wired_host(net *n, const char *name, const char *router)
{
    stacks_add_default_route(n, name);
    net_station(n, name)->machine->router = net_station(n, router);
}

void stacks_set_mtu(net *n, uint32_t mtu)
{
    for (size_t i = 0; i < n->station_count; i++)
        n->stations[i].machine->mtu = mtu;
}

void stacks_set_own_mtu(net *n, const char *name, uint32_t mtu)
{
    net_station(n, name)->machine->mtu = mtu;
}

void stacks_change_address(net *n, const char *name, hc_addr address)
{
    station *s = net_station(n, name);
    net_start(n);
    s->address = address;
    start_layers(s);
}

hc_stack *stacks_stack(net *n, const char *name)
{
    net_start(n);
    return net_station(n, name)->machine->stack;
}
