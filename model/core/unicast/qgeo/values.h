/* SPDX-License-Identifier: GPL-2.0-only */
/* QGeo's table: what each neighbour is worth as the way to a destination. */
#ifndef HC_QGEO_VALUES_H
#define HC_QGEO_VALUES_H

#include "unicast/greedy/candidates.h"

/* A destination and its value, in a beacon. */
#define HC_QGEO_NEWS_SIZE (HC_ADDRESS_SIZE + sizeof(int32_t))

typedef struct hc_qgeo_config {
    double learning_rate, discount, leaving_discount, greatest_reward, range_m;
    hc_time goal_timeout;
} hc_qgeo_config;

extern const hc_param_field hc_qgeo_params[6];

typedef struct hc_qgeo_values {
    hc_qgeo_config config;
    hc_gpsr_neighbours *near;
    hc_table goals;  /* by destination: those that the node has had packets for of late */
    hc_table values; /* by destination and neighbour */
} hc_qgeo_values;

void hc_qgeo_values_start(hc_qgeo_values *table, hc_gpsr_neighbours *near);
void hc_qgeo_values_stop(hc_qgeo_values *table);

/* The place of the allowed candidate with the highest value. */
size_t hc_qgeo_choose(hc_qgeo_values *table, const hc_goal *goal, const hc_choice *choice);
/* The radio has given up on a packet for this destination. */
void hc_qgeo_punish(hc_qgeo_values *table, hc_addr destination, hc_addr neighbour);

void hc_qgeo_write_news(hc_qgeo_values *table, hc_writer *beacon);
void hc_qgeo_take_news(hc_qgeo_values *table, const hc_known_neighbour *from, hc_reader *news);

#endif
