/* SPDX-License-Identifier: GPL-2.0-only */
/* The paper's network is wired. On the air, a node finds its neighbours by HELLOs. */
#ifndef HC_Q_ROUTING_NEIGHBOURS_H
#define HC_Q_ROUTING_NEIGHBOURS_H

#include "base/table.h"

typedef enum hc_q_message {
    HC_Q_HELLO = 1,
    HC_Q_ESTIMATE
} hc_q_message;

typedef struct hc_q_neighbours {
    hc_time interval;
    double hold_intervals;
    uint32_t table_limit;
    hc_node *node;
    hc_time started;
    hc_timer next_hello;
    hc_table table; /* by address */
} hc_q_neighbours;

extern const hc_param_field hc_q_neighbour_params[3];

void hc_q_neighbours_start(hc_q_neighbours *near, hc_node *node);
void hc_q_neighbours_stop(hc_q_neighbours *near);

/* Whether the quick HELLOs after the node's start are over. */
bool hc_q_is_settled(const hc_q_neighbours *near);
void hc_q_hear(hc_q_neighbours *near, hc_addr neighbour);
void hc_q_forget(hc_q_neighbours *near, hc_addr neighbour);

#endif
