/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/aodv/state.h"

#define FIELD(name) offsetof(hc_aodv_config, name)

/* The defaults are those of ns-2.35, on which most published figures rest; NetDiameter is the
 * RFC's. */
const hc_param_field hc_aodv_params[] = {
    {FIELD(route_timeout),
     {"ActiveRouteTimeout", HC_PARAM_TIME, "s", 10, 0.01, 86400,
      "How long a route lasts after it was found or used"}},
    {FIELD(reverse_timeout),
     {"ReverseRouteTimeout", HC_PARAM_TIME, "s", 6, 0.01, 86400,
      "How long a node remembers a request, and the way back to its originator"}},
    {FIELD(delete_period),
     {"DeletePeriod", HC_PARAM_TIME, "s", 50, 0.01, 86400,
      "How long it keeps the number of a route that has ended; at least ActiveRouteTimeout"}},
    {FIELD(traversal_time),
     {"NodeTraversalTime", HC_PARAM_TIME, "s", 0.03, 0.001, 60,
      "The time for one hop, from which the waits for a reply follow"}},
    {FIELD(max_wait),
     {"MaxDiscoveryTimeout", HC_PARAM_TIME, "s", 10, 0.01, 3600,
      "Where the doubling of the wait ends"}},
    {FIELD(jitter),
     {"BroadcastJitter", HC_PARAM_TIME, "s", 0.01, 0, 10,
      "The longest random delay of a broadcast"}},
    {FIELD(ring.ttl_start),
     {"TtlStart", HC_PARAM_COUNT, "hops", 5, 1, 255,
      "The TTL of the first request for an unknown node"}},
    {FIELD(ring.ttl_increment),
     {"TtlIncrement", HC_PARAM_COUNT, "hops", 2, 1, 255,
      "How much further each next request goes"}},
    {FIELD(ring.ttl_threshold),
     {"TtlThreshold", HC_PARAM_COUNT, "hops", 7, 1, 255,
      "Beyond it, a request goes to the whole network"}},
    {FIELD(ring.diameter),
     {"NetDiameter", HC_PARAM_COUNT, "hops", 35, 1, 255,
      "The TTL of such a request, and so the longest route"}},
    {FIELD(ring.retries),
     {"RreqRetries", HC_PARAM_COUNT, "requests", 3, 0, 30,
      "How often it is repeated before the waiting packets are dropped"}},
    {FIELD(is_destination_only),
     {"DestinationOnly", HC_PARAM_BOOL, "", 0, 0, 1,
      "Only the destination may answer this node's requests"}},
    {FIELD(heeds_link_layer),
     {"LinkFeedback", HC_PARAM_BOOL, "", 1, 0, 1,
      "A frame that the radio gives up on breaks the link; without this, only Hellos tell"}},
    {FIELD(hello_interval),
     {"HelloInterval", HC_PARAM_TIME, "s", 0, 0, 3600, "Time between Hellos; at 0 there are none"}},
    {FIELD(allowed_hello_loss),
     {"AllowedHelloLoss", HC_PARAM_COUNT, "intervals", 3, 1, 1000,
      "How long a node's Hello stands for its link"}},
    {FIELD(blacklist_timeout),
     {"BlacklistTimeout", HC_PARAM_TIME, "s", 0, 0, 3600,
      "How long a neighbour's requests are ignored after a reply to it has failed"}},
    {FIELD(request_rate),
     {"RreqRateLimit", HC_PARAM_COUNT, "1/s", 10, 1, 1e6,
      "How many requests a node may originate, on average"}},
    {FIELD(error_rate),
     {"RerrRateLimit", HC_PARAM_COUNT, "1/s", 10, 1, 1e6, "How many errors it may send"}},
    {FIELD(table_limit),
     {"TableSize", HC_PARAM_COUNT, "entries", 4096, 1, 1e7, "The limit of each table"}},
};

const hc_param_field hc_aodv_single_path_params[] = {
    {FIELD(is_gratuitous),
     {"GratuitousReply", HC_PARAM_BOOL, "", 0, 0, 1,
      "Another node that answers also gives the destination the way back"}},
    {FIELD(repairs_locally),
     {"LocalRepair", HC_PARAM_BOOL, "", 1, 0, 1,
      "A relay that is nearer to the destination than to the source mends a break itself"}},
};

void hc_aodv_broadcast(hc_aodv *aodv, hc_time delay, uint32_t ttl, const hc_writer *message)
{
    aodv->has_broadcast = true;
    delay += hc_node_jitter(aodv->node, aodv->config.jitter);
    hc_writer limited = *message;
    limited.ttl = (uint8_t)ttl;
    hc_outbox_send(&aodv->outbox, delay, HC_BROADCAST, &limited);
}

void hc_aodv_send(hc_aodv *aodv, hc_addr to, uint32_t ttl, const hc_writer *message)
{
    hc_writer limited = *message;
    limited.ttl = (uint8_t)ttl;
    if (hc_is_broadcast(to))
        hc_aodv_broadcast(aodv, 0, ttl, message);
    else
        hc_node_send(aodv->node, to, &limited);
}

bool hc_aodv_admits(hc_aodv *aodv, hc_addr from, const hc_aodv_request *request)
{
    hc_verdicts *verdicts = &aodv->watchdog.verdicts;
    hc_verdicts_hear(verdicts, &request->accused);
    if (hc_addr_equal(from, request->originator.address))
        hc_watchdog_note_search(&aodv->watchdog, from, request->destination.address);
    return !hc_table_find(&aodv->blacklist, HC_KEY1(from)) &&
           !hc_verdicts_forbid(verdicts, from, request->originator.address) &&
           hc_accepts_request(aodv->node, from, hc_aodv_describe(request));
}
