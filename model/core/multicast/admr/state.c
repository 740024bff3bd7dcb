/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/admr/state.h"

/* Longer than any exchange that follows a way back. */
#define PATH_LIFETIME HC_SECONDS(10)

#define FIELD(name) offsetof(hc_admr_config, name)

const hc_param_field hc_admr_params[] = {
    {FIELD(setup_time),
     {"SetupTime", HC_PARAM_TIME, "s", 0.2, 0, 60,
      "How long a new source holds the packets that follow its first flood"}},
    {FIELD(first_flood_interval),
     {"FirstFloodInterval", HC_PARAM_TIME, "s", 5, 0.1, 86400,
      "Time to a source's second flood; each further time doubles"}},
    {FIELD(flood_interval),
     {"FloodInterval", HC_PARAM_TIME, "s", 30, 0.1, 86400, "Where that doubling ends"}},
    {FIELD(default_interval),
     {"DefaultInterval", HC_PARAM_TIME, "s", 0.2, 0.001, 3600,
      "The time between packets that a source assumes until it has sent two"}},
    {FIELD(keep_alives),
     {"KeepAlives", HC_PARAM_COUNT, "messages", 5, 0, 16,
      "How many a silent source sends before its tree expires"}},
    {FIELD(missed_packets),
     {"MissedPackets", HC_PARAM_COUNT, "packets", 3, 1, 16,
      "So many missed in a row mean disconnection"}},
    {FIELD(delay_per_hop),
     {"DelayPerHop", HC_PARAM_TIME, "s", 0.03, 0, 10,
      "How much longer a node waits for each hop from the source"}},
    {FIELD(repair_delay),
     {"RepairDelay", HC_PARAM_TIME, "s", 0.05, 0.001, 60,
      "Time from a Repair Notification to the Reconnect"}},
    {FIELD(repair_time),
     {"LocalRepairTime", HC_PARAM_TIME, "s", 0.25, 0.01, 60,
      "How long a local repair, or any other exchange with the source, may take"}},
    {FIELD(repair_ttl),
     {"LocalRepairTtl", HC_PARAM_COUNT, "hops", 3, 1, HC_ADMR_FULL_TTL,
      "How far a Reconnect is flooded"}},
    {FIELD(leaves_repair),
     {"LeavesRepairLocally", HC_PARAM_BOOL, "", 0, 0, 1,
      "A receiver that forwards nothing tries a local repair too, before it solicits"}},
    {FIELD(solicitations),
     {"Solicitations", HC_PARAM_COUNT, "floods", 5, 1, 16,
      "How often a disconnected receiver solicits, at doubling intervals"}},
    {FIELD(max_joins),
     {"MaxReceiverJoins", HC_PARAM_COUNT, "joins", 3, 1, 1000,
      "How many Receiver Joins a node passes on for one flood"}},
    {FIELD(unconfirmed_packets),
     {"UnconfirmedPackets", HC_PARAM_COUNT, "packets", 8, 1, 1000,
      "After so many that no child is heard to pass on, a node leaves the tree"}},
    {FIELD(mobility_period),
     {"MobilityPeriod", HC_PARAM_TIME, "s", 10, 0.1, 86400,
      "The time over which disconnections and flagged joins are counted"}},
    {FIELD(disconnection_threshold),
     {"DisconnectionThreshold", HC_PARAM_COUNT, "repairs", 3, 1, 1e6,
      "After so many global repairs a receiver flags its joins"}},
    {FIELD(mobility_high),
     {"MobilityHigh", HC_PARAM_COUNT, "joins", 2, 1, 1e6,
      "After more flagged joins than this a source floods every packet"}},
    {FIELD(flood_mode_time), {"TemporaryFlood", HC_PARAM_TIME, "s", 10, 0, 86400, "For how long"}},
};

bool hc_unconfirmed_add(hc_unconfirmed *unconfirmed, const hc_admr *admr)
{
    if (unconfirmed->count++ == 0)
        unconfirmed->since = admr->node->now;
    return unconfirmed->count > admr->config.unconfirmed_packets &&
           admr->node->now - unconfirmed->since > admr->config.repair_time;
}

uint32_t hc_tally_count(const hc_tally *tally, hc_time now)
{
    return now < tally->until ? tally->count : 0;
}

uint32_t hc_tally_add(hc_tally *tally, hc_time now, hc_time period)
{
    if (now >= tally->until)
        *tally = (hc_tally){.until = now + period};
    return ++tally->count;
}

hc_admr_path *hc_admr_find_path(const hc_admr *admr, hc_addr node, hc_addr group)
{
    return hc_table_find(&admr->paths, HC_KEY2(node, group));
}

void hc_admr_note_path(hc_admr *admr, hc_addr node, hc_addr group, hc_addr from,
                       const hc_admr_info *info)
{
    hc_admr_path *path = hc_table_put(&admr->paths, HC_KEY2(node, group), PATH_LIFETIME);
    if (!path)
        return;
    path->previous_hop = from;
    if (info) {
        path->info = *info;
        path->joins = 0;
    }
}

void hc_admr_send(hc_admr *admr, hc_addr to, const hc_admr_message *message)
{
    uint8_t bytes[HC_ADMR_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_admr_encode(message, &writer);
    hc_multicast_send(&admr->multicast, to, &writer);
}

hc_admr_message hc_admr_new_message(hc_admr *admr, hc_admr_type type, hc_addr source, hc_addr group)
{
    return (hc_admr_message){
        .type = (uint8_t)type,
        .source = source,
        .group = group,
        .origin = admr->node->address,
        .id = ++admr->id,
        .ttl = HC_ADMR_FULL_TTL,
    };
}
