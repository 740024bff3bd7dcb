/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Protocols that do only what a test tells them, and note what their stack tells them. With them a
 * test sees a rule of the stack alone.
 */
#ifndef HC_HARNESS_PROBE_H
#define HC_HARNESS_PROBE_H

#include "base/node.h"
#include "stacks.h"

#define PROBE_HEADER_SIZE 10

/* How often something has happened, and how it did the last time. */
typedef struct probe_note {
    size_t count;
    hc_addr peer;
    size_t length;    /* of a message */
    uint32_t hops;    /* of a routed message; or the TTL of one from a neighbour */
    hc_packet packet; /* whose handle has ended */
} probe_note;

typedef struct probe {
    hc_node *node;
    hc_addr next_hop;   /* for every packet; without one, it goes no further */
    hc_addr tunnel_end; /* if there is one, the node's own packets go there instead */
    uint8_t header_length;
    probe_note originated, received, tunnelled, overheard, data_failed;
    probe_note message, manet, routed, heard, control_failed;
} probe;

/* A multicast probe delivers each packet that it receives. Only it takes RFC 5444 packets. */
extern const hc_protocol probe_unicast, probe_multicast;
/* These have room for a header, and the unicast one overhears. */
extern const hc_protocol probe_unicast_with_headers, probe_multicast_with_headers;

probe *probe_at(net *n, const char *name, hc_layer_kind layer);
/* Each node of a path such as "S A D" gets the one after it for its next hop. */
void probe_lay_path(net *n, hc_layer_kind layer, const char *path, uint8_t header_length);
/* Sends a message of so many bytes to a neighbour or to all, and lets it arrive or fail. */
void probe_say(net *n, const char *name, hc_layer_kind layer, hc_addr to, size_t length);
/* Long enough for a packet to cross a small network, or to fail. */
void probe_settle(net *n);

#endif
