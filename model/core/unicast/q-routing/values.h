/* SPDX-License-Identifier: GPL-2.0-only */
/* Q-routing's table: how long a packet takes to a destination by way of each neighbour. */
#ifndef HC_Q_ROUTING_VALUES_H
#define HC_Q_ROUTING_VALUES_H

#include "mechanisms/walks/walk.h"
#include "unicast/q-routing/neighbours.h"

typedef struct hc_q_values {
    double learning_rate;
    hc_time lifetime;
    const hc_q_neighbours *near;
    hc_table table; /* by destination and neighbour */
} hc_q_values;

extern const hc_param_field hc_q_value_params[2];

void hc_q_values_start(hc_q_values *values, const hc_q_neighbours *near);
void hc_q_values_stop(hc_q_values *values);

/* Keeps the destination's values, and starts that of each new neighbour at the least of them. */
void hc_q_renew(hc_q_values *values, hc_addr destination);
/* The neighbour with the least time that the walk allows, or HC_NO_ADDRESS. */
hc_addr hc_q_choose(const hc_q_values *values, hc_addr destination, const hc_walk *walk);
/* In seconds; 0 if the node has no such value. */
double hc_q_value(const hc_q_values *values, hc_addr destination, hc_addr neighbour);
/* The paper's update, where `seconds` is q + s + t. */
void hc_q_learn(hc_q_values *values, hc_addr destination, hc_addr neighbour, double seconds);

#endif
