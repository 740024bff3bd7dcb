/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_NVSP_M_STATE_H
#define HC_NVSP_M_STATE_H

/*
 * NVSP's multicast extension, after section 5 of Meghanathan, Thomas and Addison's paper, which
 * discovery/protocols.h names.
 */
#include "mechanisms/discovery/searches.h"
#include "mechanisms/trees/forest.h"

/* A tree request is the discovery engine's. A path error is a tree message. */
#define HC_NVSP_M_ESTABLISH 6
#define HC_NVSP_M_PATH_ERROR 7

/* The subject of a tree request. */
enum {
    HC_NEW_TREE,
    HC_MORE_RECEIVERS
};

typedef struct hc_nvsp_m_config {
    double acquisition_factor;
    uint32_t awaited_receivers;
    hc_time search_interval;
    hc_time tree_timeout;
} hc_nvsp_m_config;

typedef struct hc_nvsp_m {
    hc_multicast multicast;
    hc_nvsp_m_config config;
    hc_search_config search_config;
    hc_time release_interval;
    hc_send_buffer_config buffer_config;
    hc_flood flood;
    hc_forest forest;
    hc_table sessions; /* by group */
} hc_nvsp_m;

/* A receiver that also relays may have chosen another way up than those behind it. */
typedef struct hc_nvsp_m_tree {
    hc_junction junction;
    hc_addr own_upstream;
    hc_addr relay_upstream;
} hc_nvsp_m_tree;

#endif
