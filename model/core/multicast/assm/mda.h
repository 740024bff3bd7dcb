/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tells movement from congestion, in the manner of MDA (ASSM III.B). A neighbour to which a
 * transmission failed is still there if it was heard just before, or is heard soon after.
 */
#ifndef HC_ASSM_MDA_H
#define HC_ASSM_MDA_H

#include "base/table.h"

typedef struct hc_mda_config {
    hc_time recent;
    hc_time watch;
} hc_mda_config;

extern const hc_param_field hc_mda_params[2];

typedef struct hc_mda {
    hc_mda_config config;
    hc_table heard;   /* by neighbour */
    hc_table watched; /* by owner, group and neighbour */
    void (*on_movement)(void *owner, hc_addr neighbour, hc_key tree);
    void *owner;
} hc_mda;

void hc_mda_start(hc_mda *mda, hc_node *node, uint32_t limit,
                  void (*on_movement)(void *owner, hc_addr neighbour, hc_key tree), void *owner);
void hc_mda_stop(hc_mda *mda);

void hc_mda_hear(hc_mda *mda, hc_addr neighbour);
/* A transmission for this tree failed. If the neighbour has moved, on_movement follows. */
void hc_mda_suspect(hc_mda *mda, hc_addr neighbour, hc_key tree, bool is_worth_a_watch);

#endif
