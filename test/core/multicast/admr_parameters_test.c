/* SPDX-License-Identifier: GPL-2.0-only */
/* ADMR's own parameters. */
#include "harness/effects.h"

#include "multicast/admr/messages.h"

#define ROW "S-A A-D"
#define GAP 0.25
#define NOTIFICATIONS MESSAGES(HC_ADMR_NOTIFICATION)
#define FLOOD_MODES EVENTS(HC_EVENT_FLOOD_MODE)

static void join_and_send_one(net *n, const char *members)
{
    for (; *members; members++)
        net_join(n, (char[]){*members, 0}, "G", "S");
    watch_run(n, 1);
    net_send(n, "S", "G");
}

static double time_to_the_first_keep_alive(net *n)
{
    join_and_send_one(n, "D");
    return time_to_change(n, MESSAGES(HC_ADMR_KEEP_ALIVE));
}

static double keep_alives_in_all(net *n)
{
    join_and_send_one(n, "D");
    return rise_within(n, MESSAGES(HC_ADMR_KEEP_ALIVE), 60);
}

static double joins_passed_on_of_three(net *n)
{
    join_and_send_one(n, "DEF");
    return rise_within(n, MESSAGES(HC_ADMR_JOIN), 0.1) - 3;
}

/* Only the first packet is flooded. It returns as S sends one. */
static void stream(net *n)
{
    net_set_param(n, "FirstFloodInterval", 1000);
    net_set_param(n, "FloodInterval", 1000);
    net_join(n, "D", "G", "S");
    watch_run(n, 1);
    watch_traffic(n, GAP);
    watch_run(n, 2);
    time_to_change(n, PACKETS_BY("S"));
}

static void cut_off_a(net *n)
{
    stream(n);
    net_unlink(n, "S-A");
}

static double time_to_notice_a_break(net *n)
{
    cut_off_a(n);
    return time_to_change(n, NOTIFICATIONS);
}

static double time_from_notification_to_repair(net *n)
{
    cut_off_a(n);
    return time_between(n, NOTIFICATIONS, EVENTS(HC_EVENT_LOCAL_REPAIR));
}

static double time_that_d_leaves_to_the_repair(net *n)
{
    cut_off_a(n);
    return time_between(n, NOTIFICATIONS, EVENTS(HC_EVENT_MEMBER_REPAIR));
}

static double nodes_that_send_the_reconnect(net *n)
{
    cut_off_a(n);
    return rise_within(n, MESSAGES(HC_ADMR_RECONNECT), 2);
}

static double solicitations_in_all(net *n)
{
    stream(n);
    net_unlink(n, "S-D");
    return rise_within(n, MESSAGES(HC_ADMR_SOLICITATION), 30);
}

static double packets_relayed_for_nobody(net *n)
{
    stream(n);
    watch_run(n, GAP / 2);
    net_leave(n, "D", "G", "S");
    return rise_within(n, PACKETS_BY("A"), 10);
}

static double flagged_joins_until_s_floods(net *n, double gap)
{
    uint8_t bytes[HC_ADMR_MESSAGE_MAX];
    hc_writer join = HC_WRITER(bytes);
    hc_admr_encode(&(hc_admr_message){HC_ADMR_JOIN, net_address(n, "S"), net_address(n, "G"),
                                      net_address(n, "D"), .ttl = 1, .is_mobile = true},
                   &join);
    stream(n);
    for (int joins = 1; joins <= 8; joins++) {
        watch_run(n, gap);
        net_inject(n, "D", "S", bytes, join.length);
        if (watch_read(n, FLOOD_MODES) > 0)
            return joins;
    }
    return INFINITY;
}

static double joins_needed_at_once(net *n)
{
    return flagged_joins_until_s_floods(n, 0);
}

static double joins_needed_6_s_apart(net *n)
{
    return flagged_joins_until_s_floods(n, 6);
}

/* B is off the tree. One more flood follows the time. */
static double time_that_s_floods(net *n)
{
    joins_needed_at_once(n);
    return time_to_last_change(n, PACKETS_BY("B"), 15);
}

static double breaks_until_s_floods(net *n)
{
    stream(n);
    for (int breaks = 1; breaks <= 5; breaks++) {
        net_unlink(n, "S-D");
        time_to_change(n, EVENTS(HC_EVENT_MEMBER_REPAIR));
        net_link(n, "S-D");
        if (rise_within(n, FLOOD_MODES, 0.6) > 0)
            return breaks;
    }
    return INFINITY;
}

/* B is off the tree. */
static double gap_between_floods(net *n)
{
    watch_traffic(n, GAP);
    watch_run(n, 1);
    return mean_gap(n, PACKETS_BY("B"));
}

static const effect effects[] = {
    {"SetupTime", 1, "S-D", hold_of_the_second_packet, .gives = {1, 1}},
    /* A packet is overdue after one and a half intervals. */
    {"DefaultInterval", 1, "S-D", time_to_the_first_keep_alive, .gives = {1.5, 1.51}},
    {"KeepAlives", 2, "S-D", keep_alives_in_all, .gives = {2, 2}},
    {"MaxReceiverJoins", 1, "S-A A-D A-E A-F", joins_passed_on_of_three, .gives = {1, 1}},
    {"MissedPackets", 6, ROW, time_to_notice_a_break, .gives = {6 * GAP + 0.03, 6 * GAP + 0.041}},
    {"DelayPerHop", 0.5, ROW, time_to_notice_a_break, .gives = {3 * GAP + 0.5, 3 * GAP + 0.511}},
    {"RepairDelay", 0.4, ROW, time_from_notification_to_repair, .gives = {0.39, 0.4}},
    /* D also allows for RepairDelay and for the next packet. */
    {"LocalRepairTime", 1, ROW, time_that_d_leaves_to_the_repair,
     .gives = {1.05 + GAP, 1.051 + GAP}},
    {"LocalRepairTtl", 2, ROW " D-P P-Q", nodes_that_send_the_reconnect, .gives = {2, 2}},
    {"Solicitations", 2, "S-D", solicitations_in_all, .gives = {2, 2}},
    {"UnconfirmedPackets", 20, ROW, packets_relayed_for_nobody, .gives = {20, 20}},
    {"MobilityHigh", 5, "S-D", joins_needed_at_once, .gives = {6, 6}},
    {"MobilityPeriod", 13, "S-D", joins_needed_6_s_apart, .gives = {3, 3}},
    {"TemporaryFlood", 3, "S-D S-B", time_that_s_floods, .gives = {3, 3.011}},
    /* The second repair and the two after it are flagged. */
    {"DisconnectionThreshold", 2, "S-D", breaks_until_s_floods, .gives = {4, 4}},
    {"FloodInterval", 2, "S-B", gap_between_floods, .gives = {1.95, 2 + GAP}},
};

int main(void)
{
    return effects_test("admr", effects, HC_COUNT_OF(effects));
}
