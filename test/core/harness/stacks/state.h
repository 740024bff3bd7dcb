/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the whole stacks' host share. */
#ifndef HC_HARNESS_STACKS_STATE_H
#define HC_HARNESS_STACKS_STATE_H

#include "harness/stacks.h"
#include "harness/state.h"

#define STACKS_DEFAULT_TTL 64
#define STACKS_WIRE ((hc_network){0xc0a80000, 8})

/* What is behind a handle. It is freed when neither the host nor a stack holds it. */
typedef struct buffer {
    net *net;
    size_t retained;
    bool is_hosts;
    size_t length;
    uint8_t bytes[];
} buffer;

/* A station's host. */
typedef struct machine {
    hc_stack *stack;
    double power;
    unsigned dropped_percent; /* of others' packets */
    uint8_t host_bits;
    uint32_t mtu;
    bool is_gateway, has_default_route;
    station *router; /* only for a host that is on the wire alone */
    uint16_t next_identification;
    uint16_t message_count; /* messages are numbered apart, from half way round */
    struct fragment *fragments;
    stacks_told told;
} machine;

typedef struct internet {
    hc_stack_host host;
    const hc_protocol *protocols[HC_LAYER_COUNT];
    hc_device device;
    bool forbids_overhearing;
    bool repeats_identifications; /* as a raw socket may */
    uint32_t link_limit;
    bool tolerates_damage; /* to what applications get */
    machine machines[NET_MAX_NODES];
    size_t retained;
    struct sent_datagram *sent;
    size_t sent_count;
    hc_packet last_delivered;
    bool is_recording;
    stacks_frame **frames;
    size_t frame_count;
} internet;

/* host.c. The context is a station. */
hc_stack_host stacks_make_host(void);

/* buffers.c */

/* The host holds it. Bytes of NULL leave it to be filled. */
buffer *buffer_new(net *n, const uint8_t *bytes, size_t length);
/* An IP packet with this header, but for its length. The prefix or the payload may be empty. */
buffer *buffer_of_packet(net *n, hc_packet header, const uint8_t *prefix, size_t prefix_length,
                         const uint8_t *payload);
void buffer_let_go(buffer *b);
void buffer_retain(void *handle);
void buffer_discard(void *handle);
const uint8_t *buffer_payload(const hc_packet *packet);

/* media.c. These only queue what they are given, and so never call a stack. */

hc_link_address medium_link_address(const station *s);
hc_addr medium_wired_address(const station *s);
bool medium_is_wired(const station *s);
void medium_send_on_air(station *s, const buffer *frame, hc_hop to);
void medium_send_on_wire(station *s, const buffer *frame, hc_addr destination);
/* The station's own IP gets the packet in this instant, but after the call at hand. */
void medium_loop_back(station *s, const buffer *packet, medium how);

/* ip_output.c. No function here calls a stack, and none keeps a buffer. */

hc_way ip_find_way(const station *s, hc_addr destination);
/* The header of a new packet from this station. */
hc_packet ip_new_header(station *s, hc_addr destination, uint8_t protocol, uint8_t ttl);
/* These two cut a packet that is larger than the MTU. */
void ip_send_on_air(station *s, const buffer *packet, hc_hop to);
void ip_forward_by_wire(station *s, const hc_packet *packet);
/* By the host's own unicast protocol. */
void ip_forward_on_air(station *s, const hc_packet *packet);
/* NULL if it would be too long for IP. */
buffer *ip_make_udp(station *s, hc_packet header, const hc_udp *datagram, const hc_packet *cargo);

/* ip_input.c */
void ip_arrive(net *n, const arrival *due);

/* reassembly.c */

/* The whole packet, if this one is whole or completes one; or NULL. */
buffer *reassembly_add(station *s, const hc_packet *packet);
void reassembly_clear(station *s);

/* applications.c */
void application_receive(station *s, const hc_datagram *datagram);

/* recording.c */
void recording_add(station *s, const buffer *frame, bool is_wired, hc_hop to);
void recording_clear(internet *all);

#endif
