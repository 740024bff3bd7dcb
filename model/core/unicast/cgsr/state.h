/* SPDX-License-Identifier: GPL-2.0-only */
/* The tables of flat DSDV, DSCR and CGSR (CGSR, section III). */
#ifndef HC_CGSR_STATE_H
#define HC_CGSR_STATE_H

#include "mechanisms/clusters/clusters.h"
#include "mechanisms/table-driven/bulletin.h"
#include "mechanisms/table-driven/proactive.h"

#define HC_MESSAGE_FLAT_UPDATE 1
#define HC_MESSAGE_CLUSTER_UPDATE 2

typedef enum hc_cgsr_variant {
    HC_FLAT,         /* routes lead to every node */
    HC_TO_HEADS,     /* to the heads alone */
    HC_THROUGH_HEADS /* and they use no link between two members, unless those are a pair */
} hc_cgsr_variant;

typedef struct hc_cgsr_config {
    hc_time interval;
    uint32_t hold_intervals;
    bool reserves_paths;
    hc_time member_interval;
} hc_cgsr_config;

typedef struct hc_cgsr {
    hc_proactive proactive;
    hc_cgsr_config config;
    hc_cgsr_variant variant;
    hc_node *node;
    hc_clusters clusters;        /* of a flat network, only the list of neighbours */
    hc_table routes;             /* by destination */
    hc_table members;            /* by node, this one included */
    hc_table reservations;       /* by source and destination */
    struct hc_cgsr_member *news; /* the members that the next update will have */
    hc_timer next_update;
    uint16_t sequence; /* even */
} hc_cgsr;

#endif
