/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/olsr/protocols.h"

#include "base/quality.h"
#include "base/rules.h"
#include "unicast/olsr/failures.h"
#include "unicast/olsr/links.h"
#include "unicast/olsr/next_hops.h"
#include "unicast/olsr/routes.h"
#include "unicast/olsr/sending.h"

static const hc_param_field params[] = {
    {offsetof(hc_olsr, hood.config.hello_interval),
     {"HelloInterval", HC_PARAM_TIME, "s", 2, 0.0625, 600, "Time between HELLOs, less a jitter"}},
    {offsetof(hc_olsr, config.tc_interval),
     {"TcInterval", HC_PARAM_TIME, "s", 5, 0.0625, 1200,
      "Longest time between a relay's topology messages"}},
    {offsetof(hc_olsr, hood.config.hold_intervals),
     {"HoldIntervals", HC_PARAM_COUNT, "intervals", 3, 2, 100, "How long either stays valid"}},
    {offsetof(hc_olsr, config.willingness),
     {"Willingness", HC_PARAM_COUNT, "", 3, 0, HC_OLSR_WILL_ALWAYS,
      "To relay for others: 0 is never and 7 always"}},
    {offsetof(hc_olsr, config.max_jitter),
     {"MaxJitter", HC_PARAM_TIME, "s", 0.5, 0, 60,
      "The longest that a message waits to be relayed"}},
    {offsetof(hc_olsr, config.duplicate_hold_time),
     {"DuplicateHoldTime", HC_PARAM_TIME, "s", 30, 0.1, 3600,
      "How long a flooded message is remembered"}},
    {offsetof(hc_olsr, config.lost_link_time),
     {"LostLinkTime", HC_PARAM_TIME, "s", 6, 0, 3600,
      "How long a link that the radio has reported stays lost, whatever HELLOs come"}},
    {offsetof(hc_olsr, config.has_hysteresis),
     {"Hysteresis", HC_PARAM_BOOL, "", 0, 0, 1,
      "A link counts by its quality: by default from three packets in a row until two are lost"}},
    {offsetof(hc_olsr, config.hysteresis_scaling),
     {"HysteresisScaling", HC_PARAM_REAL, "", 0.5, 0.01, 1,
      "The weight of the latest packet in a link's quality"}},
    {offsetof(hc_olsr, config.hysteresis_high),
     {"HysteresisHigh", HC_PARAM_REAL, "", 0.8, 0.01, 0.99,
      "The quality above which a link counts"}},
    {offsetof(hc_olsr, config.hysteresis_low),
     {"HysteresisLow", HC_PARAM_REAL, "", 0.3, 0.01, 0.99, "The quality below which it is lost"}},
    {offsetof(hc_olsr, config.heeds_failures),
     {"LinkFeedback", HC_PARAM_BOOL, "", 1, 0, 1, "A link is lost when the radio reports it"}},
};

static const hc_param_field plain_params[] = {
    {offsetof(hc_olsr, config.advertises_all),
     {"AdvertiseAll", HC_PARAM_BOOL, "", 0, 0, 1,
      "TCs list all neighbours, and not only those that have chosen this relay. olsrd needs that"}},
};

static const hc_param_field etx_params[] = {
    {offsetof(hc_olsr, config.mpr_coverage),
     {"MprCoverage", HC_PARAM_COUNT, "relays", 3, 1, 20,
      "For each node within two hops, so many of the cheapest ways there get a relay"}},
};

static hc_addr next_hop(void *state, hc_addr destination)
{
    hc_olsr *olsr = state;
    return HC_RULE(olsr->node, prefers_path) ? hc_olsr_preferred_hop(olsr, destination)
                                             : hc_olsr_next_hop(olsr, destination);
}

static hc_addr find_next_hop(void *state, const hc_packet *packet)
{
    hc_addr neighbour = next_hop(state, packet->destination);
    if (hc_addr_is_set(neighbour))
        hc_olsr_note_load(state);
    return neighbour;
}

static void start(void *state, hc_node *node)
{
    static const hc_table_type duplicates = {.entry_size = sizeof(hc_entry)};
    hc_olsr *olsr = state;
    olsr->node = node;
    node->needs.no_link_feedback = !olsr->config.heeds_failures;
    node->needs.measures_links = olsr->config.mpr_coverage > 0;
    olsr->weighs_links = node->needs.measures_links || HC_RULE(node, link_cost);
    if (olsr->config.mpr_coverage == 0)
        olsr->config.mpr_coverage = 1;
    hc_proactive_start(&olsr->proactive, node, find_next_hop);
    hc_table_init(&olsr->duplicates, node, &duplicates, olsr, olsr->proactive.config.table_limit);
    hc_olsr_links_start(olsr);
    hc_olsr_routes_start(olsr);
    hc_olsr_sending_start(olsr);
}

static void stop(void *state)
{
    hc_olsr *olsr = state;
    hc_olsr_sending_stop(olsr);
    hc_shortest_stop(&olsr->routes);
    hc_table_clear(&olsr->topology);
    hc_table_clear(&olsr->duplicates);
    hc_table_clear(&olsr->standings);
    hc_neighbourhood_stop(&olsr->hood);
    hc_proactive_stop(&olsr->proactive);
}

static bool is_first_copy(hc_olsr *olsr, const hc_olsr_message *message)
{
    hc_table *seen = &olsr->duplicates;
    hc_key key = HC_KEY2(message->originator, message->sequence);
    if (seen->count == seen->limit && !hc_table_find(seen, key)) {
        hc_node_report(olsr->node, HC_EVENT_TABLE_OVERFLOW, HC_NO_ADDRESS);
        hc_entry_remove(hc_table_first(seen));
    }
    return hc_table_put_new(seen, key, olsr->config.duplicate_hold_time);
}

/* The default forwarding algorithm, which holds for unknown types too (3.4.1). */
static void take_flooded(hc_olsr *olsr, hc_addr from, const hc_olsr_message *message)
{
    const hc_neighbour *sender = hc_neighbourhood_find(&olsr->hood, from);
    if (!sender || !is_first_copy(olsr, message))
        return;
    if (message->type == hc_olsr_tc_type(olsr))
        hc_olsr_take_tc(olsr, message);
    if (sender->is_selector && message->ttl > 1)
        hc_olsr_relay(olsr, *message);
}

static bool is_sound(const hc_olsr *olsr, hc_reader messages)
{
    hc_olsr_message message;
    hc_hello hello;
    while (messages.left > 0)
        if (!hc_olsr_message_decode(&message, &messages) ||
            (message.type == hc_olsr_hello_type(olsr) &&
             !hc_olsr_hello_decode(&hello, &message, olsr->node->address)))
            return false;
    return true;
}

static bool receive_control(void *state, hc_addr from, hc_reader *packet)
{
    hc_olsr *olsr = state;
    hc_addr self = olsr->node->address;
    size_t length = packet->left;
    bool is_whole = hc_read_u16(packet) == length;
    uint16_t sequence = hc_read_u16(packet);
    if (!is_whole || packet->left == 0 || packet->failed || !is_sound(olsr, *packet))
        return false;
    hc_olsr_note_packet(olsr, from, sequence);
    if (olsr->weighs_links)
        hc_link_note_probe(olsr->node, from, sequence, olsr->hood.config.hello_interval);
    for (hc_olsr_message message; packet->left > 0 && hc_olsr_message_decode(&message, packet);) {
        hc_hello hello;
        if (message.ttl == 0 || hc_addr_equal(message.originator, self))
            continue;
        if (message.type != hc_olsr_hello_type(olsr))
            take_flooded(olsr, from, &message);
        else if (hc_olsr_hello_decode(&hello, &message, self))
            hc_olsr_take_hello(olsr, from, &hello);
    }
    hc_olsr_hear(olsr, from);
    return true;
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_olsr_hear(state, from);
    hc_proactive_receive_data(state, from, packet);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_olsr),
    .start = start,
    .stop = stop,
    .originate = hc_proactive_send,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .lose = hc_olsr_lose,
    .data_failed = hc_olsr_data_failed,
    .visit_routes = hc_olsr_visit_routes,
    .visit_neighbours = hc_olsr_visit_neighbours,
    .next_hop = next_hop,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(params, 0),
    HC_PARAM_GROUP(plain_params, 0),
    HC_PARAM_GROUP(hc_proactive_params, offsetof(hc_olsr, proactive.config)),
    {0},
};

const hc_protocol hc_olsr_ll = {
    .info = {"olsr-ll", "OlsrLl", "OLSR with link-layer notification", .port = HC_OLSR_PORT,
             .is_standard = true},
    .behaviour = &behaviour,
    .groups = groups,
    .rules = HC_RULE_PREFERS_PATH | HC_RULE_PREFERS_RELAY | HC_RULE_WILLINGNESS | HC_RULE_LINK_COST,
};

static const hc_param_group etx_groups[] = {
    HC_PARAM_GROUP(params, 0),
    HC_PARAM_GROUP(etx_params, 0),
    HC_PARAM_GROUP(hc_proactive_params, offsetof(hc_olsr, proactive.config)),
    {0},
};

/* A weak link misses several HELLOs in a row, and its cost tells when it is broken. */
static const hc_param_default etx_defaults[] = {{"HoldIntervals", 40}, {"LostLinkTime", 0},
                                                {"StartupTime", 20},   {"LoopMemory", 25},
                                                {"Resend", 1},         {0}};

const hc_protocol hc_olsr_etx = {
    .info = {"olsr-etx", "OlsrEtx", "OLSR that takes the path of the fewest expected transmissions",
             .port = HC_OLSR_PORT, .is_standard = true},
    .behaviour = &behaviour,
    .groups = etx_groups,
    .defaults = etx_defaults,
    .rules = HC_RULE_WILLINGNESS | HC_RULE_LINK_COST,
};
