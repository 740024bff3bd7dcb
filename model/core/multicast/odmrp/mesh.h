/* SPDX-License-Identifier: GPL-2.0-only */
/* Join Replies, their acknowledgment, and the forwarding group that they build (ODMRP 3.1-3.3). */
#ifndef HC_ODMRP_MESH_H
#define HC_ODMRP_MESH_H

#include "base/multicast.h"
#include "multicast/odmrp/messages.h"

typedef struct hc_mesh_config {
    hc_time refresh_interval;
    double forwarder_lifetime; /* in refresh intervals */
    hc_time reply_delay;
    hc_time ack_timeout;
    uint32_t max_transmissions;
} hc_mesh_config;

extern const hc_param_field hc_mesh_params[5];

typedef struct hc_mesh {
    hc_mesh_config config;
    hc_multicast *multicast;
    hc_table forwarded; /* the groups of whose forwarding group this node is part */
    hc_table groups;    /* the ways back to each group's sources */
} hc_mesh;

void hc_mesh_start(hc_mesh *mesh, hc_multicast *multicast);
void hc_mesh_stop(hc_mesh *mesh);

/* The first copy of a query has come from this neighbour; or, from itself, this node sends one. */
void hc_mesh_note_query(hc_mesh *mesh, const hc_packet *query, uint16_t sequence, hc_addr from);
void hc_mesh_receive(hc_mesh *mesh, hc_addr from, const hc_odmrp_message *message);
bool hc_mesh_forwards(const hc_mesh *mesh, hc_addr group);

#endif
