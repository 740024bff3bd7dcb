/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Link probes (De Couto, Aguayo, Bicket and Morris, 2003), for a protocol that has no HELLOs of its
 * own. Each lists the share of every neighbour's probes that has arrived.
 */
#ifndef HC_PROBES_PROBES_H
#define HC_PROBES_PROBES_H

#include "base/table.h"

typedef struct hc_probes {
    hc_time interval, startup_time;
    hc_node *node;
    uint8_t type; /* the first byte of a probe */
    uint16_t sequence;
    hc_time started;
    hc_timer next;
    hc_table neighbours;
    double highest_cost; /* of the links that were usable at the node's last probe */
} hc_probes;

extern const hc_param_field hc_probe_params[2];

/* With an interval of 0, as without the parameters, it sends none. */
void hc_probes_start(hc_probes *probes, hc_node *node, uint8_t type);
void hc_probes_stop(hc_probes *probes);
/* After the type. False for a malformed one. */
bool hc_probes_receive(hc_probes *probes, hc_addr from, hc_reader *message);

#endif
