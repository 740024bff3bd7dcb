/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/fsr/protocols.h"

#include "unicast/fsr/exchange.h"
#include "unicast/fsr/routes.h"

typedef struct router {
    hc_proactive proactive;
    hc_fsr fsr;
} router;

static hc_addr find_next_hop(void *state, const hc_packet *packet)
{
    const hc_shortest_route *route =
        hc_fsr_find_route(&((router *)state)->fsr, packet->destination);
    return route ? route->next_hop : HC_NO_ADDRESS;
}

static void start(void *state, hc_node *node)
{
    router *self = state;
    hc_proactive_start(&self->proactive, node, find_next_hop);
    hc_fsr_start(&self->fsr, &self->proactive);
}

static void stop(void *state)
{
    router *self = state;
    hc_fsr_stop(&self->fsr);
    hc_proactive_stop(&self->proactive);
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    uint8_t type = hc_read_u8(message);
    return hc_fsr_receive(&((router *)state)->fsr, from, type, message);
}

static void lose(void *state, hc_addr neighbour)
{
    hc_fsr_lose(&((router *)state)->fsr, neighbour);
}

static void visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    hc_fsr_visit_routes(&((const router *)state)->fsr, visit, context);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(router),
    .start = start,
    .stop = stop,
    .originate = hc_proactive_send,
    .receive_data = hc_proactive_receive_data,
    .receive_control = receive_control,
    .lose = lose,
    .data_failed = hc_proactive_data_failed,
    .visit_routes = visit_routes,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(hc_fsr_params, offsetof(router, fsr.config)),
    HC_PARAM_GROUP(hc_fsr_graded_params, offsetof(router, fsr.config)),
    HC_PARAM_GROUP(hc_proactive_params, offsetof(router, proactive.config)),
    {0},
};

static const char *const messages[] = {"linkStates", NULL};

const hc_protocol hc_fsr_protocol = {
    .info = {"fsr", "Fsr", "Link state routing that sends news of far nodes less often",
             .port = HC_UNICAST_PORT, .messages = messages},
    .behaviour = &behaviour,
    .groups = groups,
};
