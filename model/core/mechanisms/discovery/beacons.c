/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/discovery/beacons.h"

#include "base/geometry.h"
#include "mechanisms/discovery/messages.h"

#define MILLISECONDS_PER_SECOND 1000

const hc_param_field hc_beacon_params[] = {
    {offsetof(hc_beacon_config, interval),
     {"BeaconInterval", HC_PARAM_TIME, "s", 1, 0.01, 3600, "Mean time between beacons"}},
    {offsetof(hc_beacon_config, allowed_losses),
     {"AllowedBeaconLosses", HC_PARAM_COUNT, "beacons", 2, 0, 1000,
      "How many beacons in a row may be lost before a neighbour's motion is forgotten"}},
    {offsetof(hc_beacon_config, range_m),
     {"Range", HC_PARAM_REAL, "m", 250, 0.001, 1e7,
      "The radio range that link expiry prediction assumes"}},
};

typedef struct neighbour {
    hc_entry entry;
    hc_motion motion;
    hc_time heard;
} neighbour;

static void send_beacon(void *context)
{
    hc_beacons *beacons = context;
    hc_node *node = beacons->node;
    hc_motion motion = hc_node_motion(node);
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_beacon_encode(&motion, &message);
    hc_node_send(node, HC_BROADCAST, &message);
    hc_timer_arm(&beacons->next_beacon,
                 node->now + hc_node_jittered_period(node, beacons->config.interval));
}

void hc_beacons_start(hc_beacons *beacons, hc_node *node, uint32_t table_limit)
{
    static const hc_table_type type = {.entry_size = sizeof(neighbour)};
    beacons->node = node;
    node->needs.uses_position = true;
    hc_table_init(&beacons->neighbours, node, &type, beacons, table_limit);
    hc_timer_init(&beacons->next_beacon, &node->timers, send_beacon, beacons);
    hc_timer_arm(&beacons->next_beacon, node->now + hc_node_jitter(node, beacons->config.interval));
}

void hc_beacons_stop(hc_beacons *beacons)
{
    hc_timer_cancel(&beacons->next_beacon);
    hc_table_clear(&beacons->neighbours);
}

bool hc_beacons_receive(hc_beacons *beacons, hc_addr from, hc_reader *message)
{
    hc_motion motion;
    if (!hc_beacon_decode(&motion, message))
        return false;
    hc_time interval = beacons->config.interval;
    hc_time hold_time = (beacons->config.allowed_losses + 1) * interval + interval / 2;
    neighbour *sender = hc_table_put(&beacons->neighbours, HC_KEY1(from), hold_time);
    if (sender) {
        sender->motion = motion;
        sender->heard = beacons->node->now;
    }
    return true;
}

uint32_t hc_beacons_link_expiry_ms(const hc_beacons *beacons, hc_addr address)
{
    const neighbour *other = hc_table_find(&beacons->neighbours, HC_KEY1(address));
    if (!other)
        return 0;
    /* Both velocities are rounded alike, so that equal ones stay equal. */
    hc_motion mine = hc_beacon_round(hc_node_motion(beacons->node));
    hc_motion theirs = hc_motion_after(other->motion, beacons->node->now - other->heard);
    return hc_saturate_u32(MILLISECONDS_PER_SECOND *
                           hc_link_expiry_s(mine, theirs, beacons->config.range_m));
}
