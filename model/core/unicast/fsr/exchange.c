/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/fsr/exchange.h"

#include "unicast/fsr/routes.h"

#include <string.h>

#define OMISSIONS_FOR_DOUBT 4

const hc_param_field hc_fsr_params[] = {
    {offsetof(hc_fsr_config, interval),
     {"UpdateInterval", HC_PARAM_TIME, "s", 5, 0.01, 3600,
      "Mean time between link state updates for the inner scope"}},
    {offsetof(hc_fsr_config, hold_intervals),
     {"HoldIntervals", HC_PARAM_COUNT, "intervals", 3, 2, 100,
      "After so many of its intervals without news, an entry is given up"}},
    {offsetof(hc_fsr_config, radius),
     {"Scope", HC_PARAM_COUNT, "hops", 2, 1, 255, "The radius of the inner scope"}},
};

const hc_param_field hc_fsr_graded_params[] = {
    {offsetof(hc_fsr_config, scope_count),
     {"Scopes", HC_PARAM_COUNT, "", 2, 1, 5,
      "How many scopes there are. Each is as wide as the inner one, but the last has all the "
      "rest"}},
    {offsetof(hc_fsr_config, interval_factor),
     {"IntervalFactor", HC_PARAM_COUNT, "", 3, 1, 10,
      "How many times as long each scope's interval is as that of the one within it"}},
};

const hc_param_field hc_fsr_scoped_params[] = {
    {offsetof(hc_fsr_config, sends_more),
     {"FullUpdates", HC_PARAM_BOOL, "", 0, 0, 1,
      "Link states are passed on to the edge of the scope, as before the DFR paper"}},
};

const hc_param_field hc_fsr_position_params[] = {
    {offsetof(hc_fsr_config, position_error_m),
     {"PositionError", HC_PARAM_REAL, "m", 0, 0, 1e6,
      "Standard deviation of a node's error in each coordinate, drawn anew at each update"}},
};

/* Every so many rounds, the scope that holds this distance is sent. */
static uint32_t rounds_apart(const hc_fsr *fsr, uint32_t hop_count)
{
    uint32_t rounds = 1;
    for (uint32_t scope = 1; scope < fsr->config.scope_count; scope++)
        if (hop_count > scope * fsr->config.radius)
            rounds *= fsr->config.interval_factor;
    return rounds;
}

static hc_time hold_time(const hc_fsr *fsr, uint32_t hop_count)
{
    hc_time interval = fsr->config.interval * rounds_apart(fsr, hop_count);
    return hc_vector_hold_time(interval, fsr->config.hold_intervals,
                               (uint8_t)(hop_count < UINT8_MAX ? hop_count : UINT8_MAX));
}

/*
 * In the scoped form, a route of the radius's length needs the link states of the nodes one hop
 * nearer, which a neighbour has at one hop less again.
 */
static bool is_due(const hc_fsr *fsr, uint32_t hop_count)
{
    if (fsr->config.scope_count == 0)
        return hop_count + 2 <= fsr->config.radius + fsr->config.sends_more;
    return hc_proactive_is_starting(fsr->proactive) ||
           fsr->round % rounds_apart(fsr, hop_count) == 0;
}

/* Whether any link state but the node's own is ever sent. */
static bool relays(const hc_fsr *fsr)
{
    return fsr->config.scope_count > 0 || is_due(fsr, 1);
}

hc_vector hc_fsr_position(hc_fsr *fsr)
{
    hc_vector place = hc_node_motion(fsr->node).position;
    fsr->has_heights |= place.z != 0;
    return hc_vector_sum(place, fsr->position_error);
}

hc_dimensions hc_fsr_dimensions(const hc_fsr *fsr)
{
    return !fsr->config.is_placed ? HC_UNPLACED : fsr->has_heights ? HC_IN_SPACE : HC_IN_THE_PLANE;
}

static void add_to_update(hc_fsr *fsr, hc_writer *message, const hc_link_state *state)
{
    hc_dimensions dimensions = hc_fsr_dimensions(fsr);
    if (message->length + hc_link_state_size(state, dimensions) > HC_MESSAGE_SPLIT_SIZE) {
        hc_node_send(fsr->node, HC_BROADCAST, message);
        hc_link_states_begin(message, dimensions);
    }
    hc_link_states_add(message, state, dimensions);
}

/* Where not all fit, each node leaves out others, so that every node is listed by some. */
static void list_neighbours(const hc_fsr *fsr, hc_link_state *own)
{
    size_t count = fsr->neighbours.count;
    size_t place = hc_key_hash(HC_KEY1(fsr->node->address), fsr->neighbours.count);
    for (const hc_fsr_neighbour *n = hc_table_first(&fsr->neighbours); n; n = hc_entry_next(n))
        if (place++ % count < HC_MAX_LISTED)
            own->neighbours[own->count++] = (hc_placed){hc_entry_address(&n->entry), n->position};
}

static void begin_with_own_state(hc_fsr *fsr, hc_writer *message)
{
    hc_placed neighbours[HC_MAX_LISTED];
    hc_link_state own = {{.address = fsr->node->address}, ++fsr->sequence, 0, neighbours};
    if (fsr->config.is_placed) {
        fsr->position_error = hc_node_position_error(fsr->node, fsr->config.position_error_m,
                                                     hc_node_motion(fsr->node).position);
        own.origin.position = hc_fsr_position(fsr);
    }
    list_neighbours(fsr, &own);
    hc_link_states_begin(message, hc_fsr_dimensions(fsr));
    hc_link_states_add(message, &own, hc_fsr_dimensions(fsr));
}

/* The node's own link state, and the effective ones of the scopes that are due (FSR 7.3.1). */
static void send_update(void *context)
{
    hc_fsr *fsr = context;
    uint8_t bytes[HC_LINK_STATES_MAX];
    hc_writer message = HC_WRITER(bytes);
    begin_with_own_state(fsr, &message);
    fsr->round++;
    for (const hc_shortest_route *r = relays(fsr) ? hc_fsr_nearest_route(fsr) : NULL; r;
         r = r->farther) {
        hc_fsr_record *record = hc_table_find(&fsr->records, r->entry.key);
        if (record)
            record->hop_count = r->hop_count;
        if (record && record->needs_sending && is_due(fsr, r->hop_count)) {
            add_to_update(fsr, &message, &record->state);
            record->needs_sending = false;
            record->sent_sequence = record->state.sequence;
        }
    }
    hc_node_send(fsr->node, HC_BROADCAST, &message);
    hc_proactive_arm_next(fsr->proactive, &fsr->next_update, fsr->config.interval);
}

static void store(hc_fsr *fsr, const hc_link_state *state)
{
    size_t size = state->count * sizeof(hc_placed);
    hc_placed *neighbours = size > 0 ? hc_node_allocate(fsr->node, size) : NULL;
    hc_fsr_record *record = NULL;
    if (neighbours || size == 0)
        record = hc_table_put(&fsr->records, HC_KEY1(state->origin.address), hold_time(fsr, 1));
    if (!record) {
        hc_node_release(fsr->node, neighbours);
        return;
    }
    if (neighbours)
        memcpy(neighbours, state->neighbours, size);
    if (hc_addr_is_none(record->state.origin.address))
        record->sent_sequence = state->sequence;
    hc_node_release(fsr->node, record->state.neighbours);
    record->state = *state;
    record->state.neighbours = neighbours;
    record->heard = fsr->node->now;
    record->needs_sending = true;
    fsr->routes_are_stale = true;
}

/*
 * The three cases of FSR 7.3.2. After a restart a node's numbers may look old. So its own word is
 * taken under the known number, and it goes on from that number when it is shown it.
 */
static void take(hc_fsr *fsr, hc_addr from, hc_link_state *state)
{
    hc_addr origin = state->origin.address;
    hc_fsr_record *known = hc_table_find(&fsr->records, HC_KEY1(origin));
    if (hc_addr_equal(origin, fsr->node->address)) {
        if (hc_link_sequence_is_newer(state->sequence, fsr->sequence))
            fsr->sequence = state->sequence;
    } else if (!known || hc_link_sequence_is_newer(state->sequence, known->state.sequence)) {
        store(fsr, state);
    } else if (hc_addr_equal(origin, from)) {
        state->sequence = known->state.sequence;
        store(fsr, state);
    } else if (hc_link_sequence_is_newer(known->sent_sequence, state->sequence)) {
        known->needs_sending = true;
    }
}

/* FSR presumes that links work both ways. A neighbour that never lists this node belies that. */
static void check_is_listed(hc_fsr *fsr, const hc_link_state *state)
{
    hc_fsr_neighbour *neighbour = hc_table_find(&fsr->neighbours, HC_KEY1(state->origin.address));
    size_t at = 0;
    while (at < state->count && !hc_addr_equal(state->neighbours[at].address, fsr->node->address))
        at++;
    if (!neighbour)
        return;
    neighbour->omissions = at < state->count || at == HC_MAX_LISTED ? 0 : neighbour->omissions + 1;
    if (neighbour->omissions >= OMISSIONS_FOR_DOUBT)
        hc_node_doubt(fsr->node, state->origin.address);
}

bool hc_fsr_receive(hc_fsr *fsr, hc_addr from, uint8_t type, hc_reader *message)
{
    bool is_placed = fsr->config.is_placed;
    hc_dimensions dimensions;
    if (type != (is_placed ? HC_MESSAGE_PLACED_LINK_STATES : HC_MESSAGE_LINK_STATES) ||
        !hc_link_states_open(message, is_placed, &dimensions))
        return false;
    fsr->has_heights |= dimensions == HC_IN_SPACE;
    hc_placed neighbours[HC_MAX_LISTED];
    hc_link_state state = {.neighbours = neighbours};
    hc_fsr_hear(fsr, from, NULL);
    while (message->left > 0) {
        hc_link_state_decode(&state, message, dimensions);
        if (hc_addr_equal(state.origin.address, from)) {
            hc_fsr_hear(fsr, from, &state.origin.position);
            check_is_listed(fsr, &state);
        }
        if (hc_is_node_address(state.origin.address))
            take(fsr, from, &state);
    }
    return true;
}

void hc_fsr_hear(hc_fsr *fsr, hc_addr neighbour, const hc_vector *position)
{
    bool is_known = hc_table_find(&fsr->neighbours, HC_KEY1(neighbour)) != NULL;
    if (!is_known && !position && fsr->config.is_placed)
        return;
    hc_fsr_neighbour *heard = hc_table_put(&fsr->neighbours, HC_KEY1(neighbour), hold_time(fsr, 1));
    if (heard && position)
        heard->position = *position;
    fsr->routes_are_stale |= !is_known || position;
}

static void lose_neighbour(void *owner, void *entry)
{
    hc_fsr *fsr = owner;
    hc_addr address = hc_entry_address(entry);
    hc_entry_remove(entry);
    fsr->routes_are_stale = true;
    if (fsr->on_neighbour_lost)
        fsr->on_neighbour_lost(fsr->proactive, address);
}

void hc_fsr_lose(hc_fsr *fsr, hc_addr neighbour)
{
    hc_entry *entry = hc_table_find(&fsr->neighbours, HC_KEY1(neighbour));
    if (entry)
        lose_neighbour(fsr, entry);
}

/* A link state lasts for the intervals of the scope that its node is in by now. */
static void age_record(void *owner, void *entry)
{
    hc_fsr *fsr = owner;
    hc_fsr_record *record = entry;
    const hc_shortest_route *route =
        relays(fsr) ? hc_fsr_find_route(fsr, hc_entry_address(&record->entry)) : NULL;
    record->hop_count = route ? route->hop_count : record->hop_count;
    uint32_t outermost = fsr->config.scope_count * fsr->config.radius;
    hc_time end =
        record->heard + hold_time(fsr, record->hop_count > 0 ? record->hop_count : outermost);
    if (end > fsr->node->now) {
        hc_entry_renew(record, end - fsr->node->now);
        return;
    }
    hc_entry_remove(record);
    fsr->routes_are_stale = true;
}

static void release_record(void *owner, void *entry)
{
    hc_node_release(((hc_fsr *)owner)->node, ((hc_fsr_record *)entry)->state.neighbours);
}

void hc_fsr_start(hc_fsr *fsr, hc_proactive *proactive)
{
    static const hc_table_type neighbours = {sizeof(hc_fsr_neighbour), lose_neighbour, NULL};
    static const hc_table_type records = {sizeof(hc_fsr_record), age_record, release_record};
    hc_node *node = proactive->node;
    uint32_t limit = proactive->config.table_limit;
    fsr->node = node;
    fsr->proactive = proactive;
    hc_table_init(&fsr->neighbours, node, &neighbours, fsr, limit);
    hc_table_init(&fsr->records, node, &records, fsr, limit);
    hc_shortest_start(&fsr->routes, node, limit);
    fsr->sequence = hc_node_first_sequence(node);
    fsr->round = hc_node_first_sequence(node); /* or all would send their outer scopes at once */
    hc_timer_init(&fsr->next_update, &node->timers, send_update, fsr);
    hc_proactive_arm_first(proactive, &fsr->next_update, fsr->config.interval);
}

void hc_fsr_stop(hc_fsr *fsr)
{
    hc_timer_cancel(&fsr->next_update);
    hc_table_clear(&fsr->neighbours);
    hc_table_clear(&fsr->records);
    hc_shortest_stop(&fsr->routes);
}
