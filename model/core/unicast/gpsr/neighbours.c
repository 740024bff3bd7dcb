/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/gpsr/neighbours.h"

#define FIELD(name) offsetof(hc_gpsr_config, name)

const hc_param_field hc_gpsr_params[] = {
    {FIELD(uses_perimeters),
     {"Perimeter", HC_PARAM_BOOL, "", 1, 0, 1,
      "A packet goes round a void; without this, it is dropped there"}},
    {FIELD(graph),
     {"Planarization", HC_PARAM_CHOICE, "rng gabriel", HC_GPSR_RNG, 0, 1,
      "The links that it takes there: of the relative neighbourhood graph or the Gabriel graph"}},
    {FIELD(overhears),
     {"Overhear", HC_PARAM_BOOL, "", 1, 0, 1,
      "Nodes read the sender's position on packets for others, so a packet replaces a beacon"}},
    {FIELD(resends),
     {"Resend", HC_PARAM_BOOL, "", 1, 0, 1,
      "A packet that the radio has given up on is forwarded anew"}},
};

const hc_param_field hc_gpsr_neighbour_params[] = {
    {FIELD(interval),
     {"BeaconInterval", HC_PARAM_TIME, "s", 1.5, 0.01, 3600,
      "Mean time between beacons; each is drawn from half to one and a half times this"}},
    {FIELD(hold_intervals),
     {"HoldIntervals", HC_PARAM_REAL, "intervals", 4.5, 1.5, 1000,
      "How long a silent neighbour is kept"}},
    {FIELD(position_error_m),
     {"PositionError", HC_PARAM_REAL, "m", 0, 0, 1e6,
      "Standard deviation of a node's error in each coordinate, drawn anew each beacon interval"}},
    {FIELD(table_limit),
     {"TableSize", HC_PARAM_COUNT, "entries", 4096, 1, 1e7, "The limit of each table"}},
};

void hc_gpsr_take_fix(hc_gpsr_neighbours *near)
{
    hc_node *node = near->node;
    hc_vector position = hc_node_motion(node).position;
    if (node->now - near->error_drawn >= near->config.interval) {
        near->error = hc_node_position_error(node, near->config.position_error_m, position);
        near->error_drawn = node->now;
    }
    near->here = hc_gpsr_from_metres(hc_vector_sum(position, near->error));
}

void hc_gpsr_put_off_beacon(hc_gpsr_neighbours *near)
{
    hc_time interval = near->config.interval;
    hc_timer_arm(&near->next_beacon,
                 near->node->now + interval / 2 + hc_node_jitter(near->node, interval));
}

void hc_gpsr_send_beacon(void *context)
{
    hc_gpsr_neighbours *near = context;
    uint8_t bytes[HC_GPSR_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_gpsr_take_fix(near);
    hc_gpsr_beacon_encode(near->here, &message);
    hc_node_send(near->node, HC_BROADCAST, &message);
    hc_gpsr_put_off_beacon(near);
}

void hc_gpsr_neighbours_start(hc_gpsr_neighbours *near, hc_node *node, const hc_table_type *type,
                              void (*send_beacon)(void *near))
{
    near->node = node;
    near->error_drawn = node->now - near->config.interval;
    hc_table_init(&near->table, node, type, near, near->config.table_limit);
    hc_timer_init(&near->next_beacon, &node->timers, send_beacon, near);
    hc_timer_arm(&near->next_beacon, node->now + hc_node_jitter(node, near->config.interval));
}

void hc_gpsr_neighbours_stop(hc_gpsr_neighbours *near)
{
    hc_timer_cancel(&near->next_beacon);
    hc_table_clear(&near->table);
}

hc_time hc_gpsr_hold_time(const hc_gpsr_neighbours *near)
{
    return (hc_time)(near->config.hold_intervals * (double)near->config.interval);
}

void hc_gpsr_hear(hc_gpsr_neighbours *near, hc_addr address, hc_vector position)
{
    if (!hc_is_node_address(address) || hc_addr_equal(address, near->node->address))
        return;
    hc_gpsr_neighbour *neighbour =
        hc_table_put(&near->table, HC_KEY1(address), hc_gpsr_hold_time(near));
    if (neighbour) {
        neighbour->position = position;
        neighbour->heard = near->node->now;
    }
}

void hc_gpsr_forget(hc_gpsr_neighbours *near, hc_addr address)
{
    hc_gpsr_neighbour *neighbour = hc_table_find(&near->table, HC_KEY1(address));
    if (neighbour)
        hc_entry_remove(neighbour);
}
