/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/babel/protocols.h"

#include "unicast/babel/forwarding.h"
#include "unicast/babel/hellos.h"
#include "unicast/babel/neighbours.h"
#include "unicast/babel/parser.h"
#include "unicast/babel/requests.h"
#include "unicast/babel/routes.h"
#include "unicast/babel/sending.h"
#include "unicast/babel/sources.h"
#include "unicast/babel/triggers.h"
#include "unicast/babel/updates.h"

/* 224.0.0.111 (5) */
#define BABEL_GROUP 0xe000006f
/* ff02::1:6 */
#define BABEL_IPV6_GROUP 0x00010006

/* The bounds keep each interval within the 655 s that a TLV can state. */
static const hc_param_field params[] = {
    {offsetof(hc_babel_config, hello_interval),
     {"HelloInterval", HC_PARAM_TIME, "s", 4, 0.05, 40, "Longest time between multicast Hellos"}},
    {offsetof(hc_babel_config, unicast_hello_interval),
     {"UnicastHelloInterval", HC_PARAM_TIME, "s", 0, 0, 600,
      "Longest time between unicast Hellos to each neighbour; at 0 there are none"}},
    {offsetof(hc_babel_config, startup_hello_interval),
     {"StartupHelloInterval", HC_PARAM_TIME, "s", 0.125, 0, 600,
      "Time between the unscheduled Hellos of the start-up, or more among many neighbours; at 0 "
      "there are none"}},
    {offsetof(hc_babel_config, hellos_per_ihu),
     {"HellosPerIhu", HC_PARAM_COUNT, "intervals", 3, 1, 16,
      "Longest time between IHUs. Over a lossy link, one goes with each Hello"}},
    {offsetof(hc_babel_config, hellos_per_update),
     {"HellosPerUpdate", HC_PARAM_COUNT, "intervals", 4, 1, 16,
      "Longest time between updates of the whole table"}},
    {offsetof(hc_babel_config, ihu_hold_intervals),
     {"IhuHoldIntervals", HC_PARAM_REAL, "intervals", 7, 1.5, 100,
      "How long an IHU stays valid, in the intervals that it states"}},
    {offsetof(hc_babel_config, route_expiry_intervals),
     {"RouteExpiryIntervals", HC_PARAM_REAL, "intervals", 7, 1.5, 100,
      "How long an update stays valid, in the intervals that it states"}},
    {offsetof(hc_babel_config, request_timeout),
     {"RequestTimeout", HC_PARAM_TIME, "s", 2, 0.05, 600,
      "The first wait for the answer to a seqno request. It doubles each time"}},
    {offsetof(hc_babel_config, request_resends),
     {"RequestResends", HC_PARAM_COUNT, "", 3, 0, 10,
      "How often a node without a route repeats its seqno request"}},
    {offsetof(hc_babel_config, request_hop_count),
     {"RequestHopCount", HC_PARAM_COUNT, "hops", 64, 1, 255, "How far a seqno request may go"}},
    {offsetof(hc_babel_config, urgent_timeout),
     {"UrgentTimeout", HC_PARAM_TIME, "s", 0.2, 0.001, 10,
      "The longest that a triggered update or a request waits to be sent"}},
    {offsetof(hc_babel_config, urgent_copies),
     {"UrgentCopies", HC_PARAM_COUNT, "", 3, 1, 5,
      "How often a retraction, a new router-id or the answer to a seqno request is sent"}},
    {offsetof(hc_babel_config, source_gc_time),
     {"SourceGcTime", HC_PARAM_TIME, "s", 180, 0, 36000,
      "How long a feasibility distance is kept; never less than an update stays valid"}},
    {offsetof(hc_babel_config, smoothing_time),
     {"SmoothingTime", HC_PARAM_TIME, "s", 12, 0, 3600,
      "The time constant of a route's smoothed metric; at 0 there is no hysteresis"}},
    {offsetof(hc_babel_config, probation_hellos),
     {"ProbationHellos", HC_PARAM_COUNT, "Hellos", 10, 0, 1000,
      "After so many, a new link's expected retries still count twice; at 0 they always count "
      "once"}},
    {offsetof(hc_babel_config, route_limit),
     {"RoutesPerPrefix", HC_PARAM_COUNT, "routes", 32, 2, 1024,
      "How many neighbours' routes to one prefix are kept; the best stay"}},
    {offsetof(hc_babel_config, packet_size),
     {"MaxPacketSize", HC_PARAM_COUNT, "bytes", HC_MESSAGE_SPLIT_SIZE, 512, HC_MESSAGE_SPLIT_SIZE,
      "The longest message, without the headers of IP and UDP"}},
};

/* A new router-id at each start frees a node from the seqno that it has forgotten (3). */
static uint64_t draw_router_id(hc_node *node)
{
    return (uint64_t)hc_node_draw(node, UINT32_MAX) << 32 | HC_TO_IPV4(node->address);
}

static void avoid(void *state, hc_addr relay)
{
    (void)relay;
    hc_babel_reselect(state, NULL);
}

static void start(void *state, hc_node *node)
{
    static const hc_watchdog_method defence = {.avoid = avoid};
    hc_babel *babel = state;
    babel->node = node;
    babel->router_id = draw_router_id(node);
    babel->seqno = hc_node_first_sequence(node);
    node->needs.measures_links = true;
    hc_proactive_start(&babel->proactive, node, hc_babel_route_packet);
    hc_watchdog_start(&babel->watchdog, node, babel->proactive.config.table_limit, &defence, babel);
    hc_babel_sending_start(babel);
    hc_babel_neighbours_start(babel);
    hc_babel_sources_start(babel);
    hc_babel_routes_start(babel);
    hc_babel_requests_start(babel);
    hc_babel_triggers_start(babel);
    hc_babel_hellos_start(babel);
    hc_babel_updates_start(babel);
}

static void stop(void *state)
{
    hc_babel *babel = state;
    hc_watchdog_stop(&babel->watchdog);
    hc_babel_updates_stop(babel);
    hc_timer_cancel(&babel->deferred);
    hc_babel_hellos_stop(babel);
    hc_table_clear(&babel->requests);
    hc_table_clear(&babel->destinations);
    hc_table_clear(&babel->sources);
    hc_table_clear(&babel->neighbours);
    hc_babel_sending_stop(babel);
    hc_proactive_stop(&babel->proactive);
}

/* 3.3 */
static void acknowledge(hc_babel *babel, hc_addr to, const hc_babel_tlv *request)
{
    hc_babel_send(babel, to, &(hc_babel_tlv){HC_BABEL_ACK, .seqno = request->seqno});
    if (request->interval <= babel->config.urgent_timeout)
        hc_babel_flush(babel, to);
}

static void take(hc_babel *babel, hc_babel_neighbour *from, const hc_babel_tlv *tlv)
{
    hc_addr address = hc_entry_address(&from->entry);
    switch (tlv->type) {
    case HC_BABEL_ACK_REQUEST:
        acknowledge(babel, address, tlv);
        break;
    case HC_BABEL_HELLO:
        hc_babel_take_hello(babel, from, tlv);
        break;
    case HC_BABEL_IHU:
        hc_babel_take_ihu(babel, from, tlv);
        break;
    case HC_BABEL_UPDATE:
        hc_babel_take_update(babel, from, tlv);
        break;
    case HC_BABEL_ROUTE_REQUEST:
        hc_babel_take_route_request(babel, address, tlv);
        break;
    default:
        hc_babel_take_seqno_request(babel, address, tlv);
    }
}

static bool receive_control(void *state, hc_addr from, hc_reader *packet)
{
    hc_babel *babel = state;
    hc_babel_parser parser;
    if (hc_is_group(from) || !hc_babel_parser_start(&parser, from, *packet))
        return false;
    hc_babel_neighbour *neighbour = hc_babel_meet(babel, from);
    if (!neighbour)
        return true;
    for (hc_babel_tlv tlv; hc_babel_parse(&parser, &tlv);)
        take(babel, neighbour, &tlv);
    hc_babel_recompute_cost(babel, neighbour);
    return true;
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_babel),
    .start = start,
    .stop = stop,
    .originate = hc_proactive_send,
    .receive_data = hc_proactive_receive_data,
    .receive_control = receive_control,
    .lose = hc_babel_lose,
    .data_failed = hc_proactive_data_failed,
    .control_failed = hc_babel_control_failed,
    .visit_routes = hc_babel_visit_routes,
    .next_hop = hc_babel_next_hop,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(params, offsetof(hc_babel, config)),
    HC_PARAM_GROUP(hc_proactive_params, offsetof(hc_babel, proactive.config)),
    HC_PARAM_GROUP(hc_proactive_wait_params, offsetof(hc_babel, proactive.config)),
    HC_PARAM_GROUP(hc_watchdog_params, offsetof(hc_babel, watchdog)),
    {0},
};

static const hc_param_default defaults[] = {{"Resend", 1}, {"StartupTime", 15}, {0}};

const hc_protocol hc_babel_protocol = {
    .info = {"babel", "Babel", "Loop-free distance vectors over the links that lose least",
             .port = HC_BABEL_PORT, .is_standard = true, .group = BABEL_GROUP,
             .ipv6_group = BABEL_IPV6_GROUP},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = defaults,
    .rules = HC_RULE_LINK_COST | HC_RULE_ACCUSES,
};
