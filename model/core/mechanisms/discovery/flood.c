/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/discovery/flood.h"

#include "base/rules.h"

#include <math.h>

/* Numbers are compared for up to two hold times, and 16 bits keep their order for four. */
#define NUMBERS_IN_A_HOLD_TIME 8192

const hc_param_field hc_flood_params[] = {
    {offsetof(hc_flood_config, jitter),
     {"RequestJitter", HC_PARAM_TIME, "s", 0.01, 0, 10,
      "Longest random delay before a request is broadcast"}},
    {offsetof(hc_flood_config, reply_wait),
     {"ReplyWait", HC_PARAM_TIME, "s", 0.05, 0, 60,
      "How long a destination collects copies of a request before it chooses"}},
    {offsetof(hc_flood_config, late_replies),
     {"LateReplies", HC_PARAM_BOOL, "", 0, 0, 1,
      "Reply again when a better path arrives after the choice"}},
    {offsetof(hc_flood_config, max_hops),
     {"MaxHops", HC_PARAM_COUNT, "hops", HC_MAX_HOPS, 1, HC_MAX_HOPS,
      "Longest path that a request may take"}},
    {offsetof(hc_flood_config, hold_time),
     {"RequestHoldTime", HC_PARAM_TIME, "s", 5, 0.1, 3600,
      "How long a request is remembered; longer than a flood lasts"}},
};

const hc_param_field hc_flood_table_params[] = {
    {offsetof(hc_flood_config, table_limit),
     {"TableSize", HC_PARAM_COUNT, "entries", 4096, 1, 1e7,
      "Most entries in each of a node's tables"}},
};

const hc_param_field hc_flood_speed_params[] = {
    {offsetof(hc_flood_config, delay_s_per_m_per_s),
     {"DelayPerSpeed", HC_PARAM_REAL, "s/(m/s)", 0, 0, 1,
      "How much longer a relay holds a request for each m/s of its own speed"}},
};

const hc_param_field hc_flood_copy_params[] = {
    {offsetof(hc_flood_config, relays_better),
     {"RelayBetterCopies", HC_PARAM_BOOL, "", 0, 0, 1,
      "A relay also passes on a later copy of a request that is better and no longer"}},
};

/* The path so far of the best copy of a request that this node has relayed. */
typedef struct relayed_copy {
    hc_entry entry;
    hc_path_rating rating;
    bool is_declined; /* by a variant's rule */
} relayed_copy;

/* The best path that one request has taken to this node. */
typedef struct answer {
    hc_entry entry;
    hc_reply reply;
    hc_path_rating rating;
} answer;

static hc_key key_of(const hc_request *request)
{
    return HC_KEY2(request->source, request->sequence);
}

static uint32_t own_measure(hc_flood *flood, hc_addr from)
{
    const hc_selection *selection = flood->selection;
    return selection->measure ? selection->measure(flood->node, &flood->beacons, from) : 0;
}

static void broadcast(hc_flood *flood, const hc_request *request, hc_time delay)
{
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_request_encode(request, flood->selection->measure != NULL, &message);
    delay += hc_node_jitter(flood->node, flood->config.jitter);
    hc_outbox_send(&flood->outbox, delay, HC_BROADCAST, &message);
}

/* Slow nodes speak first, so the first copy that a node hears has come over slow ones (NVSP 7). */
static hc_time delay_for_speed(hc_flood *flood)
{
    if (flood->config.delay_s_per_m_per_s == 0)
        return 0;
    double speed = hc_speed(flood->node);
    double delay = speed * flood->config.delay_s_per_m_per_s * (double)HC_SECONDS(1);
    return (hc_time)fmin(delay, (double)flood->config.hold_time);
}

static bool has_passed(const hc_request *request, hc_addr address)
{
    for (size_t hop = 0; hop <= request->relay_count; hop++)
        if (hc_addr_equal(hc_request_node_at(request, hop), address))
            return true;
    return false;
}

/* A variant's relay_cost is of relays only, so the path's end is not asked. */
static hc_path_rating rate(hc_flood *flood, hc_addr from, const hc_request *request)
{
    hc_path_rating rating = {.hop_count = request->relay_count + 1U, .neighbour = from};
    if (flood->selection->bottleneck)
        rating.bottleneck = flood->selection->bottleneck(
            request, HC_RULE(flood->node, relay_cost) ? 0 : own_measure(flood, from));
    return rating;
}

static hc_path to_path(hc_flood *flood, hc_addr source, hc_path_rating rating)
{
    hc_path path = hc_plain_path(flood->node, source, rating.neighbour, rating.hop_count);
    if (flood->selection->bottleneck)
        path.bottleneck = (double)rating.bottleneck / HC_MEASURE_STEPS;
    return path;
}

static bool is_better(hc_flood *flood, hc_addr source, hc_path_rating a, hc_path_rating b)
{
    if (!HC_RULE(flood->node, prefers_path))
        return flood->selection->is_better(a, b);
    hc_path offered = to_path(flood, source, a), held = to_path(flood, source, b);
    return flood->node->protocol->changes->prefers_path(flood->node, &offered, &held);
}

static hc_flooded_request describe(const hc_request *request)
{
    return (hc_flooded_request){request->source, request->destination, request->relay_count + 1U};
}

/* In the paper only the first copy goes on (NVSP 3.1). */
static relayed_copy *take_copy(hc_flood *flood, hc_addr from, const hc_request *request)
{
    relayed_copy *best = hc_table_find(&flood->relayed, key_of(request));
    if (best && (!flood->config.relays_better || best->is_declined))
        return NULL;
    hc_path_rating rating = rate(flood, from, request);
    if (best && (rating.hop_count > best->rating.hop_count ||
                 !is_better(flood, request->source, rating, best->rating)))
        return NULL;
    best = hc_table_put(&flood->relayed, key_of(request), flood->config.hold_time);
    if (best)
        best->rating = rating;
    return best;
}

/* No relay replies, whatever it knows (NVSP 3.2). */
static void relay(hc_flood *flood, hc_addr from, hc_request *request, bool is_receiver)
{
    uint32_t hops_so_far = request->relay_count + 1U;
    if (hops_so_far >= flood->config.max_hops)
        return;
    relayed_copy *copy = take_copy(flood, from, request);
    if (!copy)
        return;
    hc_time delay;
    copy->is_declined = !hc_relays_request(flood->node, from, describe(request), &delay);
    if (copy->is_declined)
        return;
    request->relays[request->relay_count++] =
        (hc_relay){flood->node->address, own_measure(flood, from), is_receiver};
    broadcast(flood, request, delay + delay_for_speed(flood));
}

static void choose(hc_flood *flood, answer *best)
{
    best->reply.choice++;
    hc_entry_renew(best, flood->config.hold_time);
    flood->on_chosen(flood->owner, &best->reply, best->rating);
}

static void end_wait_or_forget(void *owner, void *entry)
{
    answer *best = entry;
    if (best->reply.choice == 0)
        choose(owner, best);
    else
        hc_entry_remove(best);
}

/* The first copy starts the wait. A better one after the choice may earn a reply (NVSP 2.1). */
static void consider(hc_flood *flood, hc_addr from, const hc_request *request)
{
    hc_path_rating rating = rate(flood, from, request);
    answer *best = hc_table_find(&flood->answers, key_of(request));
    if (best && !is_better(flood, request->source, rating, best->rating))
        return;
    if (!best)
        best = hc_table_put(&flood->answers, key_of(request), flood->config.reply_wait);
    if (!best)
        return;
    best->reply.path = *request;
    best->rating = rating;
    if (flood->config.late_replies && best->reply.choice > 0 && best->reply.choice < UINT8_MAX)
        choose(flood, best);
}

static bool receive_request(hc_flood *flood, hc_addr from, hc_reader *message)
{
    hc_request request;
    if (!hc_request_decode(&request, flood->selection->measure != NULL, message) ||
        !hc_addr_equal(hc_request_node_at(&request, request.relay_count), from))
        return false;
    if (hc_is_routed_group(request.destination) != (flood->role_in != NULL))
        return false;
    if (has_passed(&request, flood->node->address) ||
        !hc_accepts_request(flood->node, from, describe(&request)))
        return true;
    bool is_destination = hc_addr_equal(request.destination, flood->node->address);
    hc_role role = flood->role_in ? flood->role_in(flood->owner, &request)
                                  : (hc_role){!is_destination, is_destination};
    if (role.answers)
        consider(flood, from, &request);
    if (role.relays)
        relay(flood, from, &request, role.answers);
    return true;
}

void hc_flood_start(hc_flood *flood, hc_node *node, const hc_selection *selection,
                    hc_path_chosen *on_chosen, void *owner)
{
    static const hc_table_type relayed = {.entry_size = sizeof(relayed_copy)};
    static const hc_table_type answers = {sizeof(answer), end_wait_or_forget, NULL};
    uint32_t limit = flood->config.table_limit;
    flood->node = node;
    flood->selection = selection;
    flood->on_chosen = on_chosen;
    flood->owner = owner;
    hc_table_init(&flood->relayed, node, &relayed, flood, limit);
    hc_table_init(&flood->answers, node, &answers, flood, limit);
    hc_outbox_init(&flood->outbox, node, limit);
    if (selection->needs_beacons)
        hc_beacons_start(&flood->beacons, node, limit);
}

void hc_flood_stop(hc_flood *flood)
{
    hc_table_clear(&flood->relayed);
    hc_table_clear(&flood->answers);
    hc_outbox_clear(&flood->outbox);
    if (flood->selection->needs_beacons)
        hc_beacons_stop(&flood->beacons);
}

void hc_flood_serve_groups(hc_flood *flood, hc_role_in *role_in)
{
    flood->role_in = role_in;
    flood->sequence = hc_node_first_sequence(flood->node);
}

/*
 * Routes are ordered by these numbers, so they keep up with the clock: after a restart they go on
 * above all that others remember. A group's are only told apart, for which a random start does.
 */
static uint16_t take_sequence(hc_flood *flood)
{
    hc_time step = flood->config.hold_time / NUMBERS_IN_A_HOLD_TIME;
    uint64_t by_clock = flood->role_in ? 0 : (uint64_t)(flood->node->now / step);
    flood->sequence = by_clock > flood->sequence ? by_clock : flood->sequence + 1;
    return (uint16_t)flood->sequence;
}

void hc_flood_request(hc_flood *flood, hc_addr destination)
{
    hc_flood_request_group(flood, destination, 0);
}

void hc_flood_request_group(hc_flood *flood, hc_addr group, uint32_t subject)
{
    hc_request request = {
        .source = flood->node->address,
        .destination = group,
        .subject = subject,
        .sequence = take_sequence(flood),
    };
    hc_node_report(flood->node, HC_EVENT_ROUTE_REQUESTED, group);
    broadcast(flood, &request, 0);
}

bool hc_flood_receive(hc_flood *flood, hc_addr from, uint8_t type, hc_reader *message)
{
    if (type == HC_MESSAGE_BEACON && flood->selection->needs_beacons)
        return hc_beacons_receive(&flood->beacons, from, message);
    return type == HC_MESSAGE_REQUEST && receive_request(flood, from, message);
}
