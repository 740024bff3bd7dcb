/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Gateways, beside any unicast protocol. Adverts tell a node which gateway to send to. Its
 * registration tells that gateway, and through it all others, where packets for the node must go.
 */
#include "mechanisms/gateways/adverts.h"

#define FIELD(name) offsetof(hc_gateway_config, name)
/* Nobody acknowledges a registration, so a new one is sent in so many rounds. */
#define FIRST_REGISTRATIONS 3
/* It waits for up to so many jitters, in which the advert's flood passes. */
#define JITTERS_BEFORE_REGISTERING 20

static const hc_param_field params[] = {
    {FIELD(interval),
     {"AdvertInterval", HC_PARAM_TIME, "s", 1, 0.01, 3600,
      "Mean time between a gateway's adverts"}},
    {FIELD(allowed_losses),
     {"AllowedLosses", HC_PARAM_COUNT, "messages", 2, 0, 1000,
      "How many adverts, or registrations, may be lost in a row"}},
    {FIELD(memory),
     {"GatewayMemory", HC_PARAM_TIME, "s", 60, 0, 86400,
      "How long a silent gateway is still tried while no other is heard"}},
    {FIELD(registration_rounds),
     {"RegistrationRounds", HC_PARAM_COUNT, "adverts", 10, 1, 1000,
      "After so many adverts a node registers with its gateway again"}},
    {FIELD(jitter),
     {"BroadcastJitter", HC_PARAM_TIME, "s", 0.01, 0, 10,
      "The longest random delay before an advert is passed on"}},
    {FIELD(max_hops), {"MaxHops", HC_PARAM_COUNT, "hops", 30, 1, 255, "How far an advert goes"}},
    {FIELD(table_limit),
     {"TableSize", HC_PARAM_COUNT, "entries", 4096, 1, 1e7, "The limit of each table"}},
};

/* This gateway serves the node now, and the others are to send it that node's packets. */
static void serve(hc_gateways *gateways, hc_addr node)
{
    uint8_t bytes[HC_GATEWAY_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_binding *former = hc_table_find(&gateways->bindings, HC_KEY1(node));
    if (former)
        hc_entry_remove(former);
    hc_gateway_choice_encode(&(hc_gateway_choice){0, node, gateways->node->address},
                             HC_GATEWAY_BINDING, &message);
    for (const hc_entry *peer = hc_table_first(&gateways->peers); peer; peer = hc_entry_next(peer))
        hc_node_send_routed(gateways->node, hc_entry_address(peer), &message);
}

static bool is_time_to_register(hc_gateways *gateways, hc_addr gateway)
{
    if (!hc_addr_equal(gateway, gateways->chosen)) {
        gateways->chosen = gateway;
        gateways->rounds = 0;
        hc_node_report(gateways->node, HC_EVENT_GATEWAY_CHOSEN, gateway);
    }
    uint32_t round = gateways->rounds++;
    return round < FIRST_REGISTRATIONS || round % gateways->config.registration_rounds == 0;
}

/* It goes back the way that the advert came, and so needs no route. */
static void pass_up(hc_gateways *gateways, hc_gateway_choice registration, hc_time delay)
{
    uint8_t bytes[HC_GATEWAY_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    const hc_gateway *gateway = hc_table_find(&gateways->known, HC_KEY1(registration.gateway));
    if (!gateway || registration.hops_left-- == 0)
        return;
    hc_gateway_choice_encode(&registration, HC_GATEWAY_REGISTRATION, &message);
    hc_outbox_send(&gateways->outbox, delay, gateway->parent, &message);
}

static void receive_advert(hc_gateways *gateways, hc_addr from, const hc_gateway_advert *advert)
{
    const hc_gateway_config *config = &gateways->config;
    const hc_gateway *former = hc_table_find(&gateways->known, HC_KEY1(advert->gateway));
    if (hc_addr_equal(advert->gateway, gateways->chosen) && (!former || former->is_silent))
        gateways->rounds = 0;
    if (!hc_adverts_receive(gateways, from, *advert) || gateways->own.count > 0)
        return;
    const hc_gateway *nearest = hc_nearest_gateway(gateways);
    if (nearest && hc_addr_equal(nearest->advert.gateway, advert->gateway) &&
        is_time_to_register(gateways, advert->gateway))
        pass_up(gateways,
                (hc_gateway_choice){(uint8_t)config->max_hops, gateways->node->address,
                                    advert->gateway},
                config->jitter +
                    hc_node_jitter(gateways->node, JITTERS_BEFORE_REGISTERING * config->jitter));
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    hc_gateways *gateways = state;
    hc_gateway_advert advert;
    hc_gateway_choice registration;
    uint8_t type = hc_read_u8(message);
    if (type == HC_GATEWAY_ADVERT && hc_gateway_advert_decode(&advert, message))
        receive_advert(gateways, from, &advert);
    else if (type != HC_GATEWAY_REGISTRATION || !hc_gateway_choice_decode(&registration, message))
        return false;
    else if (!hc_addr_equal(registration.gateway, gateways->node->address))
        pass_up(gateways, registration, 0);
    else if (gateways->own.count > 0)
        serve(gateways, registration.node);
    return true;
}

static bool receive_routed(void *state, hc_addr origin, uint32_t hop_count, hc_reader *message)
{
    (void)hop_count;
    hc_gateways *gateways = state;
    const hc_gateway_config *config = &gateways->config;
    hc_gateway_choice told;
    if (hc_read_u8(message) != HC_GATEWAY_BINDING || !hc_gateway_choice_decode(&told, message))
        return false;
    hc_time period = config->registration_rounds * config->interval;
    hc_binding *binding = hc_table_put(&gateways->bindings, HC_KEY1(told.node),
                                       (config->allowed_losses + 1) * period + period / 2);
    if (binding)
        binding->peer = origin;
    return true;
}

static void advertise(void *context)
{
    hc_gateways *gateways = context;
    hc_node *node = gateways->node;
    hc_adverts_send_own(gateways);
    if (gateways->own.count == 0)
        return;
    if (is_time_to_register(gateways, node->address))
        serve(gateways, node->address);
    hc_timer_arm(&gateways->next_advert,
                 node->now + hc_node_jittered_period(node, gateways->config.interval));
}

static hc_addr find_tunnel_end(void *state, hc_addr destination)
{
    const hc_gateways *gateways = state;
    const hc_binding *binding = hc_table_find(&gateways->bindings, HC_KEY1(destination));
    if (binding)
        return gateways->own.count > 0 ? binding->peer : HC_NO_ADDRESS;
    const hc_gateway *gateway = hc_gateway_for(gateways, destination);
    return gateway ? gateway->advert.gateway : HC_NO_ADDRESS;
}

static void visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    const hc_gateways *gateways = state;
    for (const hc_gateway *g = hc_table_first(&gateways->known); g; g = hc_entry_next(g))
        for (size_t i = 0; i < g->advert.count && !g->is_silent; i++)
            visit(context, &(hc_route){.destination = g->advert.networks[i].address,
                                       .next_hop = g->advert.gateway,
                                       .hop_count = g->advert.hop_count,
                                       .expires = g->entry.timer.deadline,
                                       .host_bits = g->advert.networks[i].host_bits});
    for (const hc_binding *b = hc_table_first(&gateways->bindings); b; b = hc_entry_next(b))
        visit(context, &(hc_route){.destination = hc_entry_address(&b->entry),
                                   .next_hop = b->peer,
                                   .expires = b->entry.timer.deadline});
}

static void start(void *state, hc_node *node)
{
    static const hc_table_type plain = {.entry_size = sizeof(hc_entry)};
    static const hc_table_type bound = {.entry_size = sizeof(hc_binding)};
    hc_gateways *gateways = state;
    uint32_t limit = gateways->config.table_limit;
    gateways->node = node;
    gateways->own.gateway = node->address;
    gateways->own.sequence = hc_node_first_sequence(node);
    hc_adverts_start(gateways);
    hc_table_init(&gateways->peers, node, &plain, gateways, limit);
    hc_table_init(&gateways->bindings, node, &bound, gateways, limit);
    hc_outbox_init(&gateways->outbox, node, limit);
    hc_timer_init(&gateways->next_advert, &node->timers, advertise, gateways);
}

static void stop(void *state)
{
    hc_gateways *gateways = state;
    hc_timer_cancel(&gateways->next_advert);
    hc_outbox_clear(&gateways->outbox);
    hc_table_clear(&gateways->bindings);
    hc_table_clear(&gateways->peers);
    hc_table_clear(&gateways->known);
}

static void refuse(void *state, const hc_packet *packet)
{
    hc_node_drop(((hc_gateways *)state)->node, packet, HC_DROP_NO_ROUTE);
}

static void refuse_from(void *state, hc_addr from, const hc_packet *packet)
{
    (void)from;
    refuse(state, packet);
}

const hc_protocol *hc_gateway_protocol(void)
{
    static const hc_behaviour behaviour = {
        .state_size = sizeof(hc_gateways),
        .start = start,
        .stop = stop,
        .originate = refuse,
        .receive_data = refuse_from,
        .receive_control = receive_control,
        .receive_routed = receive_routed,
        .visit_routes = visit_routes,
        .next_hop = find_tunnel_end,
    };
    static const hc_param_group groups[] = {HC_PARAM_GROUP(params, offsetof(hc_gateways, config)),
                                            {0}};
    static const char *const messages[] = {"gatewayAdvert", "registration", "binding", NULL};
    static const hc_protocol protocol = {
        .info = {"gateways", "GatewayAgent", "Gateways between an ad hoc network and others",
                 .port = HC_GATEWAY_PORT, .messages = messages},
        .behaviour = &behaviour,
        .groups = groups,
    };
    return &protocol;
}

static hc_gateways *wake(hc_node *node, hc_time now)
{
    void *state = node->state;
    hc_node_advance(node, now);
    return state;
}

void hc_gateway_set_home(hc_node *node, hc_time now, hc_network home)
{
    wake(node, now)->home = home;
}

void hc_gateway_announce(hc_node *node, hc_time now, const hc_network *networks, size_t count)
{
    hc_gateways *gateways = wake(node, now);
    hc_gateway_advert *own = &gateways->own;
    if (count > HC_MAX_NETWORKS) {
        hc_node_report(node, HC_EVENT_TABLE_OVERFLOW, HC_NO_ADDRESS);
        count = HC_MAX_NETWORKS;
    }
    bool is_news = count != own->count;
    for (size_t i = 0; i < count; i++) {
        is_news |= !hc_addr_equal(networks[i].address, own->networks[i].address) ||
                   networks[i].host_bits != own->networks[i].host_bits;
        own->networks[i] = networks[i];
    }
    own->count = (uint8_t)count;
    if (is_news)
        hc_timer_arm(&gateways->next_advert, now);
}

bool hc_gateway_add_peer(hc_node *node, hc_time now, hc_addr peer)
{
    return hc_table_put(&wake(node, now)->peers, HC_KEY1(peer), HC_NEVER) != NULL;
}
