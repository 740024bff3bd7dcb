/* SPDX-License-Identifier: GPL-2.0-only */
#include "router.h"

#include "host.h"
#include "input.h"
#include "members.h"
#include "routes.h"

#include <sys/random.h>

#define MOST_NEIGHBOURS 1024
/* Leaves room for IP's least of 68 bytes behind the longest hop header. */
#define LEAST_MTU 128
/* Any will do for a node that sends nothing. */
#define TRIAL_ADDRESS 0x0a000001
#define SECONDS_A_NANOSECOND 1e-9

static const hc_protocol_info *describe(const hcd_layer *layer)
{
    return layer->protocol ? hc_protocol_describe(layer->protocol) : NULL;
}

static bool start_layer(hcd_router *router, const hcd_layer *layer)
{
    hc_layer_config config = {layer->protocol,
                              layer->params,
                              router->interface.address,
                              router->interface.host_bits,
                              {.is_silent = true, .is_real = true}};
    return !layer->protocol || hc_stack_start(router->stack, router->now, &config);
}

/* Only a running node tells what it needs, so this runs one that nobody hears. */
static void check_needs(hcd_router *router, const hcd_layer *layer)
{
    if (!layer->protocol)
        return;
    const char *name = describe(layer)->name;
    hc_stack_config config = {&hcd_stack_host, router, MOST_NEIGHBOURS};
    hc_stack *trial = hc_stack_new(&config, router->now);
    hc_layer_config settings = {layer->protocol, layer->params, .address = TRIAL_ADDRESS};
    if (!trial || !hc_stack_start(trial, router->now, &settings))
        hcd_fail("there is no memory");
    hc_needs needs = hc_node_needs(hc_stack_node(trial, hc_protocol_layer(layer->protocol)));
    hc_stack_free(trial);
    if ((needs.position || needs.uses_position) && !router->options->has_position) {
        if (!router->options->has_gpsd)
            hcd_refuse("%s needs the node's place; give --position or --gpsd", name);
        router->awaits_fix = true;
    }
    if (needs.caveat)
        hcd_say("%s %s", name, needs.caveat);
}

void hcd_router_init(hcd_router *router, const hcd_options *options, const hcd_protocols *protocols)
{
    router->options = options;
    router->protocols = protocols;
    router->now = hcd_now();
    hcd_check((int)getrandom(router->random, sizeof router->random, 0), "get random numbers");
    router->identification_offset = (uint16_t)hcd_stack_host.random(router, HC_LAYER_UNICAST);
    hcd_battery_open(&router->battery, options->battery);
    check_needs(router, &protocols->unicast);
    check_needs(router, &protocols->multicast);
    hcd_interface *interface = &router->interface;
    interface->index = (int)if_nametoindex(options->interface);
    if (!hcd_interface_read(interface) || !interface->exists)
        hcd_refuse("--interface=%s: there is no such interface", options->interface);
    if (!interface->is_ethernet)
        hcd_refuse("--interface=%s: it is not like Ethernet or WiFi", options->interface);
    router->stack =
        hc_stack_new(&(hc_stack_config){&hcd_stack_host, router, MOST_NEIGHBOURS}, router->now);
    if (!router->stack)
        hcd_fail("there is no memory");
}

void hcd_router_open(hcd_router *router)
{
    const hcd_protocols *protocols = router->protocols;
    hcd_air_open(&router->air, &router->interface, hcd_take_frame, router);
    hcd_kernel_open(&router->kernel, &router->interface, hcd_take_from_kernel, router);
    router->ipv4 = (hcd_ipv4){&router->air, &router->kernel, router->identification_offset};
    hcd_link_local_open(&router->link_local, &router->air, describe(&protocols->unicast));
    router->ports =
        (hcd_ports){.kernel = &router->kernel, .take = hcd_take_from_port, .context = router};
    hcd_ports_open(&router->ports, protocols->unicast.protocol);
    if (protocols->multicast.protocol)
        hcd_ports_open(&router->ports, protocols->multicast.protocol);
    router->filter = (hcd_filter){.interface = &router->interface,
                                  .networks = &router->networks,
                                  .device = router->kernel.index,
                                  .unicast = describe(&protocols->unicast),
                                  .multicast = describe(&protocols->multicast)};
    hcd_filter_open(&router->filter);
    hcd_routes_clear(router->interface.index);
}

/* The two halves of the subnet win over the interface's own route, which can so stay as it is. */
static void add_routes(const hcd_router *router)
{
    const hcd_interface *interface = &router->interface;
    hcd_kernel_route route = {.device = router->kernel.index, .source = interface->address};
    if (interface->host_bits > 0) {
        hc_network subnet = router->networks.each[0];
        uint8_t host_bits = subnet.host_bits - 1;
        route.network = (hc_network){subnet.address, host_bits};
        hcd_routes_add(&route);
        route.network.address = hc_subnet_last(subnet.address, host_bits) + 1;
        hcd_routes_add(&route);
    }
    route.yields = true;
    for (size_t i = 1; i < router->networks.count; i++) {
        route.network = router->networks.each[i];
        hcd_routes_add(&route);
    }
    route.network = router->options->groups;
    route.device = interface->index;
    if (router->protocols->multicast.protocol)
        hcd_routes_add(&route);
}

static void stop(hcd_router *router)
{
    router->is_running = false;
    hc_stack_stop(router->stack, HC_LAYER_MULTICAST);
    hc_stack_stop(router->stack, HC_LAYER_UNICAST);
    hcd_members_stop(router);
    hcd_routes_clear(router->kernel.index);
    hcd_routes_clear(router->interface.index);
}

static void run(hcd_router *router)
{
    const hcd_interface *interface = &router->interface;
    hcd_networks *networks = &router->networks;
    networks->count = 0;
    networks->each[networks->count++] = (hc_network){
        hc_subnet_first(interface->address, interface->host_bits), interface->host_bits};
    for (size_t i = 0; i < router->options->routes.count; i++)
        networks->each[networks->count++] = router->options->routes.each[i];
    router->is_running = true;
    if (!hcd_filter_update(&router->filter) || !start_layer(router, &router->protocols->unicast) ||
        !start_layer(router, &router->protocols->multicast)) {
        hcd_say("cannot start its protocols");
        hcd_router_give_up(router);
        return;
    }
    hcd_members_start(router);
}

/* Why the protocols cannot run now, or NULL. */
static const char *find_obstacle(const hcd_router *router)
{
    const hcd_interface *interface = &router->interface;
    if (!interface->is_up)
        return "is down";
    if (hc_addr_is_none(interface->address))
        return "has no IPv4 address";
    if (interface->host_bits == 0 && router->options->routes.count == 0)
        return "has an address without a subnet, and there is no --route";
    if (interface->mtu < LEAST_MTU)
        return "has too small an MTU";
    return router->awaits_fix && !router->gpsd.has_fix ? "has no place from gpsd yet" : NULL;
}

/* A packet that fits the TUN device fits one frame with its hop header. */
static uint32_t find_device_mtu(const hcd_router *router)
{
    uint32_t room = describe(&router->protocols->unicast)->header_room;
    return router->interface.mtu - (room > 0 ? HC_HOP_HEADER_SIZE + room : 0);
}

/* The kernel removes routes as an interface or an address goes, however briefly. */
static void follow_interface(void *context)
{
    hcd_router *router = context;
    hcd_interface *interface = &router->interface, before = *interface;
    router->now = hcd_now();
    if (!hcd_interface_read(interface))
        return;
    if (!interface->exists) {
        hcd_say("%s is gone", router->options->interface);
        hcd_router_give_up(router);
        return;
    }
    const char *obstacle = find_obstacle(router);
    if (router->is_running && (obstacle || interface->address != before.address ||
                               interface->host_bits != before.host_bits))
        stop(router);
    if (obstacle && obstacle != router->obstacle)
        hcd_say("%s %s; it waits", interface->name, obstacle);
    router->obstacle = obstacle;
    if (obstacle)
        return;
    bool starts = !router->is_running;
    if (starts || interface->mtu != before.mtu)
        hcd_kernel_set_mtu(&router->kernel, find_device_mtu(router));
    if (starts)
        run(router);
    add_routes(router);
    if (starts && !router->has_failed)
        hcd_say("%s routes %s on %s as %s", router->options->protocol,
                hcd_network_text(router->networks.each[0]).text, interface->name,
                hcd_address_text(interface->address).text);
}

/* The alarm only ends the sleep. */
static void ring(struct ev_loop *loop, ev_timer *alarm, int events)
{
}

static void prepare_to_sleep(struct ev_loop *loop, ev_prepare *watcher, int events)
{
    hcd_router *router = watcher->data;
    router->now = hcd_now();
    if (hc_stack_deadline(router->stack) <= router->now)
        hc_stack_advance(router->stack, router->now);
    hcd_air_flush(&router->air);
    hc_time deadline = hc_stack_deadline(router->stack);
    ev_timer_stop(loop, &router->alarm);
    if (deadline == HC_NEVER)
        return;
    ev_now_update(loop);
    ev_timer_set(&router->alarm, (double)(deadline - hcd_now()) * SECONDS_A_NANOSECOND, 0);
    ev_timer_start(loop, &router->alarm);
}

void hcd_router_start(hcd_router *router)
{
    const hcd_options *options = router->options;
    ev_init(&router->alarm, ring);
    ev_prepare_init(&router->before_sleep, prepare_to_sleep);
    router->before_sleep.data = router;
    ev_prepare_start(EV_DEFAULT, &router->before_sleep);
    if (options->has_gpsd) {
        router->gpsd.server = options->gpsd;
        router->gpsd.origin = options->origin;
        router->gpsd.on_first_fix = follow_interface;
        router->gpsd.context = router;
        hcd_gpsd_start(&router->gpsd);
    }
    hcd_interface_watch_start(&router->watch, follow_interface, router);
    follow_interface(router);
}

void hcd_router_close(hcd_router *router)
{
    stop(router);
    hc_stack_free(router->stack);
    hcd_air_flush(&router->air);
    hcd_filter_close(&router->filter);
}

void hcd_router_give_up(hcd_router *router)
{
    router->has_failed = true;
    ev_break(EV_DEFAULT, EVBREAK_ALL);
}

hc_motion hcd_router_motion(const hcd_router *router)
{
    return router->options->has_gpsd ? router->gpsd.motion
                                     : (hc_motion){.position = router->options->position};
}
