/* SPDX-License-Identifier: GPL-2.0-only */
/* FORP's beacons, and the link expiry times that they predict (NVSP 2.2). */
#ifndef HC_DISCOVERY_BEACONS_H
#define HC_DISCOVERY_BEACONS_H

#include "base/table.h"

typedef struct hc_beacon_config {
    hc_time interval;
    uint32_t allowed_losses;
    double range_m;
} hc_beacon_config;

extern const hc_param_field hc_beacon_params[3];

typedef struct hc_beacons {
    hc_beacon_config config;
    hc_node *node;
    hc_table neighbours;
    hc_timer next_beacon;
} hc_beacons;

void hc_beacons_start(hc_beacons *beacons, hc_node *node, uint32_t table_limit);
void hc_beacons_stop(hc_beacons *beacons);
bool hc_beacons_receive(hc_beacons *beacons, hc_addr from, hc_reader *message);

/* UINT32_MAX for a link that will not expire; 0 for a neighbour with no recent beacon. */
uint32_t hc_beacons_link_expiry_ms(const hc_beacons *beacons, hc_addr address);

#endif
