/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/lanmar/protocols.h"

#include "unicast/fsr/routes.h"
#include "unicast/lanmar/drifters.h"
#include "unicast/lanmar/landmarks.h"

const hc_param_field hc_lanmar_params[] = {
    {offsetof(hc_lanmar_config, interval),
     {"LandmarkInterval", HC_PARAM_TIME, "s", 2, 0.01, 3600,
      "Mean time between updates on landmarks and drifters"}},
    {offsetof(hc_lanmar_config, prefix_length),
     {"PrefixLength", HC_PARAM_COUNT, "bits", 24, 0, HC_ADDRESS_BITS,
      "Nodes whose addresses agree in so many leading bits are a group"}},
    {offsetof(hc_lanmar_config, threshold),
     {"ElectionThreshold", HC_PARAM_COUNT, "nodes", 0, 0, 254,
      "A landmark has more than so many of its group in its scope, itself included"}},
    {offsetof(hc_lanmar_config, hysteresis),
     {"Hysteresis", HC_PARAM_REAL, "", 2, 1, 255,
      "A challenger needs more than so many times the landmark's weight"}},
};

static void send_update(void *context)
{
    hc_lanmar *lanmar = context;
    hc_vector position = lanmar->compass ? hc_fsr_position(&lanmar->fsr) : (hc_vector){0};
    hc_dimensions dimensions = hc_fsr_dimensions(&lanmar->fsr);
    hc_bulletin update;
    lanmar->sequence += 2;
    hc_landmarks_stand(lanmar);
    hc_update_begin(&update, lanmar->fsr.node, position, dimensions);
    for (const hc_landmark *l = hc_table_first(&lanmar->landmarks); l; l = hc_entry_next(l)) {
        hc_advert advert = l->advert;
        if (lanmar->compass && advert.distance > 0)
            advert.heading =
                hc_heading_of(lanmar->compass->direction(lanmar, hc_entry_address(&l->entry)));
        hc_update_add_landmark(&update, &advert, dimensions);
    }
    hc_drifters_announce(lanmar, &update);
    hc_bulletin_send(&update);
    hc_proactive_arm_next(&lanmar->proactive, &lanmar->next_update, lanmar->config.interval);
}

static bool receive_update(hc_lanmar *lanmar, hc_addr from, hc_reader *message)
{
    bool is_placed = lanmar->compass != NULL;
    hc_update_header header;
    if (!hc_update_open(&header, message, is_placed))
        return false;
    lanmar->fsr.has_heights |= header.dimensions == HC_IN_SPACE;
    hc_fsr_hear(&lanmar->fsr, from, is_placed ? &header.position : NULL);
    if (!hc_table_find(&lanmar->fsr.neighbours, HC_KEY1(from)))
        return true; /* there was no room, so its loss would go unnoticed */
    hc_vector here = is_placed ? hc_fsr_position(&lanmar->fsr) : (hc_vector){0};
    for (size_t i = 0; i < header.landmark_count; i++) {
        hc_advert advert = hc_read_landmark(message, header.dimensions);
        if (hc_is_node_address(advert.address))
            hc_landmarks_take(lanmar, here, (hc_placed){from, header.position}, &advert);
    }
    for (size_t i = 0; i < header.drifter_count; i++) {
        hc_advert advert = hc_read_drifter(message);
        hc_drifters_take(lanmar, from, &advert);
    }
    return true;
}

bool hc_lanmar_receive_control(void *state, hc_addr from, hc_reader *message)
{
    hc_lanmar *lanmar = state;
    uint8_t type = hc_read_u8(message);
    if (type == (lanmar->compass ? HC_MESSAGE_PLACED_LANDMARKS : HC_MESSAGE_LANDMARKS))
        return receive_update(lanmar, from, message);
    return hc_fsr_receive(&lanmar->fsr, from, type, message);
}

void hc_lanmar_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_drifters_note_data(state, from, packet->destination);
    hc_proactive_receive_data(state, from, packet);
}

/* LANMAR 6.5. */
static void forget_neighbour(void *state, hc_addr neighbour)
{
    hc_landmarks_lose(state, neighbour);
    hc_drifters_lose(state, neighbour);
}

void hc_lanmar_lose(void *state, hc_addr neighbour)
{
    hc_fsr_lose(&((hc_lanmar *)state)->fsr, neighbour);
}

void hc_lanmar_start(hc_lanmar *lanmar, hc_node *node, hc_next_hop_finder *find_next_hop,
                     const hc_compass *compass)
{
    lanmar->compass = compass;
    lanmar->fsr.config.is_placed = compass != NULL;
    lanmar->fsr.on_neighbour_lost = forget_neighbour;
    hc_proactive_start(&lanmar->proactive, node, find_next_hop);
    hc_fsr_start(&lanmar->fsr, &lanmar->proactive);
    hc_landmarks_start(lanmar);
    hc_drifters_start(lanmar);
    lanmar->sequence = hc_node_first_sequence(node) & (UINT16_MAX - 1);
    hc_timer_init(&lanmar->next_update, &node->timers, send_update, lanmar);
    hc_proactive_arm_first(&lanmar->proactive, &lanmar->next_update, lanmar->config.interval);
}

void hc_lanmar_stop(void *state)
{
    hc_lanmar *lanmar = state;
    hc_timer_cancel(&lanmar->next_update);
    hc_table_clear(&lanmar->drifters);
    hc_landmarks_stop(lanmar);
    hc_fsr_stop(&lanmar->fsr);
    hc_proactive_stop(&lanmar->proactive);
}

static hc_route to_route(const hc_entry *entry, const hc_advert *advert, uint32_t host_bits)
{
    return (hc_route){.destination = hc_entry_address(entry),
                      .next_hop = advert->next_hop,
                      .hop_count = advert->distance,
                      .expires = entry->timer.deadline,
                      .host_bits = (uint8_t)host_bits};
}

void hc_lanmar_visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    const hc_lanmar *lanmar = state;
    hc_fsr_visit_routes(&lanmar->fsr, visit, context);
    for (const hc_drifter *d = hc_table_first(&lanmar->drifters); d; d = hc_entry_next(d)) {
        hc_route route = to_route(&d->entry, &d->advert, 0);
        visit(context, &route);
    }
    for (const hc_landmark *l = hc_table_first(&lanmar->landmarks); l; l = hc_entry_next(l)) {
        hc_route route =
            to_route(&l->entry, &l->advert, HC_ADDRESS_BITS - lanmar->config.prefix_length);
        if (l->advert.distance != HC_UNREACHABLE && l->advert.distance > 0)
            visit(context, &route);
    }
}

/* The local table, then the drifters, then the landmark (LANMAR 7). */
static hc_addr find_next_hop(void *state, const hc_packet *packet)
{
    hc_lanmar *lanmar = state;
    const hc_shortest_route *local = hc_fsr_find_route(&lanmar->fsr, packet->destination);
    hc_addr next_hop = local ? local->next_hop : hc_drifters_next_hop(lanmar, packet->destination);
    return hc_addr_is_set(next_hop) ? next_hop : hc_landmarks_next_hop(lanmar, packet->destination);
}

static void start(void *state, hc_node *node)
{
    hc_lanmar_start(state, node, find_next_hop, NULL);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_lanmar),
    .start = start,
    .stop = hc_lanmar_stop,
    .originate = hc_proactive_send,
    .receive_data = hc_lanmar_receive_data,
    .receive_control = hc_lanmar_receive_control,
    .lose = hc_lanmar_lose,
    .data_failed = hc_proactive_data_failed,
    .visit_routes = hc_lanmar_visit_routes,
};

static const hc_param_group groups[] = {HC_LANMAR_PARAM_GROUPS, {0}};

static const char *const messages[] = {"linkStates", "", "landmarkUpdate", NULL};

const hc_protocol hc_lanmar_protocol = {
    .info = {"lanmar", "Lanmar", "Exact routes nearby, and one route for each far group",
             .port = HC_UNICAST_PORT, .messages = messages},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = (const hc_param_default[]){HC_LANMAR_DEFAULTS, {0}},
};
