/* SPDX-License-Identifier: GPL-2.0-only */
/* What every table-driven unicast protocol needs: a quick start, and an end to loops. */
#ifndef HC_BASE_PROACTIVE_H
#define HC_BASE_PROACTIVE_H

#include "base/send_buffer.h"
#include "base/table.h"

typedef struct hc_proactive_config {
    hc_time startup_time;
    uint32_t buffer_limit;
    hc_time loop_memory;
    uint32_t table_limit;
    bool resends;
    hc_time route_wait;
} hc_proactive_config;

extern const hc_param_field hc_proactive_params[5];
extern const hc_param_field hc_proactive_wait_params[1];

/* In a distance vector. */
#define HC_UNREACHABLE UINT8_MAX

/* Periodic relays sometimes skip a sequence number, so the gaps in the news grow with each hop. */
static inline hc_time hc_vector_hold_time(hc_time interval, uint32_t intervals, uint8_t distance)
{
    return interval * (intervals + distance / 2U);
}

/* The neighbour to give the packet to, or HC_NO_ADDRESS. */
typedef hc_addr hc_next_hop_finder(void *state, const hc_packet *packet);

typedef struct hc_proactive {
    hc_proactive_config config;
    hc_send_buffer_config buffer_config;
    hc_node *node;
    hc_next_hop_finder *find_next_hop;
    hc_time started;
    hc_table backlogs;  /* by destination */
    hc_table crossings; /* by packet and next hop */
} hc_proactive;

/* It must be first in the protocol's state, which is what the finder is given. */
void hc_proactive_start(hc_proactive *proactive, hc_node *node, hc_next_hop_finder *find_next_hop);
void hc_proactive_stop(hc_proactive *proactive);

bool hc_proactive_is_starting(const hc_proactive *proactive);
/* Arms the timer of a periodic update: for the first time, and after each update. */
void hc_proactive_arm_first(hc_proactive *proactive, hc_timer *timer, hc_time interval);
void hc_proactive_arm_next(hc_proactive *proactive, hc_timer *timer, hc_time interval);

/* These fit hc_behaviour, which must have `lose`. The first leaves the TTL as it is. */
void hc_proactive_send(void *state, const hc_packet *packet);
void hc_proactive_data_failed(void *state, hc_addr neighbour, const hc_packet *packet);
void hc_proactive_receive_data(void *state, hc_addr from, const hc_packet *packet);

#endif
