/* SPDX-License-Identifier: GPL-2.0-only */
/* The receiver's side: it registers with a group's sources, and again periodically (SSMF 3.2.3). */
#ifndef HC_SSMF_REGISTRAR_H
#define HC_SSMF_REGISTRAR_H

#include "base/multicast.h"
#include "multicast/ssmf/messages.h"

typedef struct hc_registrar_config {
    hc_time update_interval;
    bool by_unicast;
    uint32_t flood_ttl;
} hc_registrar_config;

extern const hc_param_field hc_registrar_params[3];

typedef struct hc_registrar {
    hc_registrar_config config;
    hc_multicast *multicast;
    uint16_t sequence;
    hc_table targets; /* by group, and source or HC_NO_ADDRESS for a flood */
} hc_registrar;

void hc_registrar_start(hc_registrar *registrar, hc_multicast *multicast);
void hc_registrar_stop(hc_registrar *registrar);

/* As hc_node_join and hc_node_leave. */
bool hc_registrar_join(hc_registrar *registrar, hc_addr group, hc_addr source);
void hc_registrar_leave(hc_registrar *registrar, hc_addr group, hc_addr source);

#endif
