/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/protocols.h"

#include "unicast/hopcast-u/asking.h"
#include "unicast/hopcast-u/failures.h"
#include "unicast/hopcast-u/requests.h"
#include "unicast/hopcast-u/surveys.h"
#include "unicast/hopcast-u/targets.h"

#define FIELD(name) offsetof(hc_u_config, name)

static const hc_param_field params[] = {
    {FIELD(overhears),
     {"Overhear", HC_PARAM_BOOL, "", 1, 0, 1, "Nodes learn ways from the packets that pass them"}},
    {FIELD(shortens),
     {"Shorten", HC_PARAM_BOOL, "", 1, 0, 1, "A route takes a shortcut that was overheard"}},
    {FIELD(steady),
     {"SteadyPackets", HC_PARAM_COUNT, "packets", 1, 1, 1000,
      "How many packets in a row must show a shortcut; one more on a lossy route"}},
    {FIELD(resends),
     {"Resends", HC_PARAM_COUNT, "times", 3, 0, 100,
      "How often a node sends a packet anew after the link layer has given up on it"}},
    {FIELD(near_reach),
     {"NearReach", HC_PARAM_COUNT, "hops", 2, 0, 8,
      "How far a node searches for a broken route before it floods"}},
    {FIELD(slow_first),
     {"SlowFirst", HC_PARAM_BOOL, "", 1, 0, 1,
      "A slow node relays a request and offers a way before a fast one"}},
    {FIELD(heard_time),
     {"HeardTime", HC_PARAM_TIME, "s", 0.3, 0, 60,
      "For so long a frame from a neighbour can show that a failure was congestion; at 0 none "
      "does"}},
    {FIELD(congestion_time),
     {"CongestionTime", HC_PARAM_TIME, "s", 0.1, 0, 60,
      "A radio's queue that stands so long is congestion; at 0 none is"}},
    {FIELD(calm_time),
     {"CalmTime", HC_PARAM_TIME, "s", 1, 0, 60,
      "For so long after congestion a node spares the air"}},
    {FIELD(flood_echoes),
     {"FloodEchoes", HC_PARAM_COUNT, "copies", 2, 0, 100,
      "A node does not relay a first flood after so many neighbours have; at 0 it always does"}},
    {FIELD(fresh_time),
     {"FreshTime", HC_PARAM_TIME, "s", 0.6, 0, 3600,
      "For so long a node offers what it has heard"}},
    {FIELD(route_timeout),
     {"RouteTimeout", HC_PARAM_TIME, "s", 10, 0.1, 86400, "How long an unused route is kept"}},
    {FIELD(shun_time),
     {"ShunTime", HC_PARAM_TIME, "s", 2, 0, 3600,
      "For so long after a frame to a neighbour has failed, routes avoid it"}},
    {FIELD(jitter),
     {"RequestJitter", HC_PARAM_TIME, "s", 0.01, 0, 10,
      "About the longest delay before a request is relayed"}},
    {FIELD(reply_wait),
     {"ReplyWait", HC_PARAM_TIME, "s", 0.015, 0, 60,
      "How long a destination collects copies of a flood before it answers"}},
    {FIELD(request_hold_time),
     {"RequestHoldTime", HC_PARAM_TIME, "s", 5, 1, 3600,
      "How long a request is remembered; longer than its answer takes"}},
    {FIELD(answer_window),
     {"AnswerWindow", HC_PARAM_TIME, "s", 0.01, 0.001, 60,
      "Over about so long the offers of several nodes are spread"}},
    {FIELD(loop_memory),
     {"LoopMemory", HC_PARAM_TIME, "s", 15, 1, 3600,
      "For so long a packet is not sent to one neighbour twice"}},
    {FIELD(weighs_signals),
     {"WeighSignals", HC_PARAM_BOOL, "", 1, 0, 1,
      "Where signals fade, a link with a weak signal costs more"}},
    {FIELD(survey_probes),
     {"SurveyProbes", HC_PARAM_COUNT, "probes", 16, 0, 255,
      "How many probes each node sends once a link has proved lossy; at 0 none"}},
    {FIELD(survey_interval),
     {"SurveyInterval", HC_PARAM_TIME, "s", 0.08, 0.001, 60, "Mean time between those probes"}},
    {FIELD(retry_delay),
     {"RetryDelay", HC_PARAM_TIME, "s", 0.015, 0, 10,
      "How much longer a node holds a request for each retry that is expected on its last link"}},
    {FIELD(table_limit),
     {"TableSize", HC_PARAM_COUNT, "entries", 4096, 1, 1e7, "The limit of each table"}},
};

static hc_addr use(void *state, hc_addr destination)
{
    hc_u *u = state;
    hc_u_target *t = hc_u_find(u, destination);
    hc_addr next_hop = hc_u_next_hop(t);
    if (hc_addr_is_set(next_hop))
        hc_u_put(u, destination)->used = u->node->now;
    return next_hop;
}

/*
 * A packet that comes by again has a lower TTL, and has gone round a loop. One that was held is no
 * sign of that: it may be a twin, or have waited in a dead end. After a pause it may go on.
 */
static bool may_cross(hc_u_target *t, const hc_packet *packet, bool was_held)
{
    hc_u *u = t->u;
    const hc_crossing *earlier = hc_crossing_find(&u->crossings, packet, t->next_hop);
    if (earlier &&
        (was_held ? u->node->now - earlier->time < HC_LOOP_PAUSE : packet->ttl < earlier->ttl)) {
        hc_node_drop(u->node, packet, was_held ? HC_DROP_NOT_NEEDED : HC_DROP_LOOP);
        if (!was_held)
            hc_u_take_way(t, (hc_u_way){.next_hop = HC_NO_ADDRESS});
        return false;
    }
    if (hc_crossing_note(&u->crossings, packet, t->next_hop, u->config.loop_memory))
        return true;
    hc_node_drop(u->node, packet, HC_DROP_NO_MEMORY);
    return false;
}

/* There is a route. */
static void send(void *state, const hc_packet *packet)
{
    hc_u *u = state;
    hc_u_target *t = hc_u_find(u, packet->destination);
    hc_u_header header;
    hc_packet onward = *packet;
    hc_u_header_read(packet, &header);
    if (!may_cross(t, packet, header.was_held))
        return;
    hc_u_header_write(&onward, &(hc_u_header){header.was_held, t->distance, t->next_hop,
                                              hc_u_route(t).length.retries});
    if (onward.header_length > 0)
        hc_timer_cancel(&t->offer);
    hc_node_forward(u->node, &onward, t->next_hop);
    if (hc_addr_equal(packet->source, u->node->address))
        hc_u_ask_for_better(u, t);
}

static uint32_t slowness(void *state, hc_addr destination)
{
    const hc_u_target *t = hc_u_find(state, destination);
    return 1 + (hc_addr_is_set(hc_u_next_hop(t)) ? hc_u_route(t).length.retries / HC_U_PARTS : 0);
}

static void relay(hc_u *u, hc_packet packet)
{
    if (packet.ttl <= 1) {
        hc_node_drop(u->node, &packet, HC_DROP_TTL_EXPIRED);
        return;
    }
    packet.ttl--;
    if (hc_addr_is_none(hc_u_next_hop(hc_u_find(u, packet.destination))))
        hc_u_mark_held(&packet);
    hc_waiting_send(&u->waiting, &packet);
}

static void originate(void *state, const hc_packet *packet)
{
    hc_u *u = state;
    hc_packet own = *packet;
    own.header_length = 0;
    if (!hc_is_node_address(own.destination))
        hc_node_drop(u->node, packet, HC_DROP_NO_ROUTE);
    else if (hc_addr_equal(own.source, u->node->address))
        hc_waiting_send(&u->waiting, &own);
    else
        relay(u, own);
}

static void overhear(void *state, hc_addr from, const hc_packet *packet)
{
    hc_u_header header;
    hc_u_hear(state, from);
    if (!((hc_u *)state)->config.overhears || hc_u_avoids(state, from, packet->destination))
        return;
    hc_u_target *t =
        hc_u_header_read(packet, &header) ? hc_u_put(state, packet->destination) : NULL;
    if (t && hc_is_node_address(from))
        hc_u_overhear(t, from, &header);
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_u *u = state;
    hc_u_header header;
    hc_u_hear(u, from);
    hc_u_target *t = hc_u_find(u, packet->destination);
    if (t && hc_is_node_address(from) && hc_u_header_read(packet, &header))
        hc_u_note_lead(t, from, (hc_u_length){header.distance, header.retries}, u->node->address);
    relay(u, *packet);
}

static bool receive_control(void *state, hc_addr from, hc_reader *reader)
{
    hc_u *u = state;
    hc_u_message message;
    hc_reader body = *reader;
    if (hc_read_u8(&body) == HC_U_PROBE)
        return hc_u_receive_probe(u, from, &body);
    if (!hc_u_decode(&message, reader))
        return false;
    hc_u_hear(u, from);
    if (hc_u_is_shunned(u, from))
        hc_u_note_lossy_link(u, from);
    hc_verdicts_hear(&u->watchdog.verdicts, &message.accused);
    if (message.type == HC_U_REQUEST && hc_addr_equal(message.origin, from))
        hc_watchdog_note_search(&u->watchdog, from, message.destination);
    if (message.type == HC_U_REQUEST && !hc_u_avoids(u, from, message.origin))
        hc_u_receive_request(u, from, &message);
    else if (message.type == HC_U_OFFER && !hc_u_avoids(u, from, message.destination) &&
             !hc_u_avoids(u, message.via, message.destination))
        hc_u_receive_offer(u, from, &message);
    return true;
}

static hc_addr consult(void *state, hc_addr destination)
{
    hc_u *u = state;
    hc_addr next_hop = hc_u_next_hop(hc_u_find(u, destination));
    if (hc_addr_is_set(next_hop))
        hc_u_put(u, destination)->consulted = u->node->now;
    return next_hop;
}

static void visit_routes(const void *state, hc_route_visitor *visit, void *context)
{
    const hc_u *u = state;
    for (const hc_u_target *t = hc_table_first(&u->targets); t; t = hc_entry_next(t))
        if (hc_addr_is_set(hc_u_next_hop(t)))
            visit(context, &(hc_route){.destination = hc_entry_address(&t->entry),
                                       .next_hop = t->next_hop,
                                       .hop_count = t->distance,
                                       .expires = hc_u_expiry(t)});
}

static void start(void *state, hc_node *node)
{
    static const hc_search_method method = {use, hc_u_ask, send, slowness};
    static const hc_watchdog_method defence = {hc_u_avoid, hc_u_resend_missed};
    hc_u *u = state;
    u->node = node;
    node->needs.overhearing = u->config.overhears;
    hc_watchdog_start(&u->watchdog, node, u->config.table_limit, &defence, u);
    hc_u_surveys_start(u);
    hc_u_targets_start(u);
    hc_u_requests_start(u);
    hc_u_failures_start(u);
    hc_crossings_start(&u->crossings, node, u->config.table_limit);
    hc_waiting_start(&u->waiting, node, u->config.table_limit, &method, u);
}

static void stop(void *state)
{
    hc_u *u = state;
    hc_watchdog_stop(&u->watchdog);
    hc_u_surveys_stop(u);
    hc_waiting_stop(&u->waiting);
    hc_table_clear(&u->crossings);
    hc_table_clear(&u->requests);
    hc_table_clear(&u->shunned);
    hc_table_clear(&u->heard);
    hc_table_clear(&u->excused);
    hc_table_clear(&u->targets);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_u),
    .needs_link_failures = true,
    .start = start,
    .stop = stop,
    .originate = originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .overhear = overhear,
    .hear = hc_u_hear,
    .lose = hc_u_lose_link,
    .control_failed = hc_u_control_failed,
    .data_failed = hc_u_data_failed,
    .visit_routes = visit_routes,
    .next_hop = consult,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(params, offsetof(hc_u, config)),
    HC_PARAM_GROUP(hc_search_params, offsetof(hc_u, waits)),
    HC_PARAM_GROUP(hc_release_params, offsetof(hc_u, waiting.release_interval)),
    HC_PARAM_GROUP(hc_send_buffer_params, offsetof(hc_u, waiting.buffer_config)),
    HC_PARAM_GROUP(hc_watchdog_params, offsetof(hc_u, watchdog)),
    HC_PARAM_GROUP(hc_hearsay_params, offsetof(hc_u, watchdog)),
    {0},
};

const hc_protocol hc_hopcast_u = {
    .info = {"hopcast-u", "HopcastUnicast",
             "Our own: routes that shorten and mend by what the nodes beside them overhear",
             .port = HC_UNICAST_PORT, .header_room = HC_U_HEADER_SIZE,
             .messages = (const char *const[]){"request", "offer", "probe", NULL},
             .reach = HC_U_FAR},
    .behaviour = &behaviour,
    .groups = groups,
    .rules = HC_RULE_ACCUSES,
};
