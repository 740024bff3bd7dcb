/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/greedy/neighbours.h"

#include "base/quality.h"
#include "base/rules.h"

#include <math.h>

#define VELOCITY_UNIT 0.01 /* m/s */
#define INTERVAL_UNIT HC_MILLISECONDS(100)

hc_status hc_status_own(hc_gpsr_neighbours *near, uint16_t sequence)
{
    hc_gpsr_take_fix(near);
    return (hc_status){.sequence = sequence,
                       .interval = near->config.interval + near->config.interval / 2,
                       .position = near->here,
                       .velocity = hc_node_motion(near->node).velocity,
                       .energy_left = hc_energy_left(near->node),
                       .queue = hc_node_queue_length(near->node)};
}

void hc_status_write(const hc_status *status, hc_writer *beacon)
{
    hc_gpsr_beacon_encode(status->position, beacon);
    hc_write_vector(beacon, status->velocity, HC_IN_SPACE, VELOCITY_UNIT);
    hc_write_u16(beacon, status->sequence);
    hc_write_u16(beacon, (uint16_t)((status->interval + INTERVAL_UNIT - 1) / INTERVAL_UNIT));
    hc_write_u16(beacon, (uint16_t)fmin(status->queue, UINT16_MAX));
    hc_write_u8(beacon, (uint8_t)hc_saturate_u32(status->energy_left * UINT8_MAX));
}

hc_status hc_status_read(hc_reader *beacon)
{
    hc_status status = {.position = hc_read_vector(beacon, HC_IN_SPACE, 1)};
    status.velocity = hc_read_vector(beacon, HC_IN_SPACE, VELOCITY_UNIT);
    status.sequence = hc_read_u16(beacon);
    status.interval = hc_read_u16(beacon) * INTERVAL_UNIT;
    status.queue = hc_read_u16(beacon);
    status.energy_left = (double)hc_read_u8(beacon) / UINT8_MAX;
    return status;
}

/* A beacon lists no neighbours, so a link counts as equally good both ways until it is tried. */
const hc_known_neighbour *hc_status_take(hc_gpsr_neighbours *near, hc_addr from,
                                         const hc_status *status)
{
    hc_gpsr_hear(near, from, status->position);
    hc_known_neighbour *neighbour = hc_table_find(&near->table, HC_KEY1(from));
    if (!neighbour)
        return NULL;
    neighbour->velocity = status->velocity;
    neighbour->energy_used = 1 - status->energy_left;
    neighbour->queue = status->queue;
    hc_link_note_probe(near->node, from, status->sequence, status->interval);
    hc_link_take_report(near->node, from, hc_link_heard_share(near->node, from));
    return neighbour;
}

hc_motion hc_neighbour_motion(const hc_known_neighbour *neighbour, hc_time now)
{
    hc_motion told = {hc_gpsr_to_metres(neighbour->place.position), neighbour->velocity};
    return hc_motion_after(told, now - neighbour->place.heard);
}

hc_motion hc_own_motion(const hc_gpsr_neighbours *near)
{
    return (hc_motion){hc_gpsr_to_metres(near->here), hc_node_motion(near->node).velocity};
}
