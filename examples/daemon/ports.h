/* SPDX-License-Identifier: GPL-2.0-only */
/* UDP sockets, for the stack's messages that the kernel must join from fragments or route. */
#ifndef HCD_PORTS_H
#define HCD_PORTS_H

#include "kernel.h"

/* Each port of two protocols, on the ad hoc interface and on the TUN device. */
#define HCD_MOST_SOCKETS (2 * 2 * HC_MOST_PORTS)

/* The buffer is lent, and has just the message's bytes. */
typedef void hcd_message_taker(void *context, const hc_udp *message, hcd_buffer *bytes);

typedef struct hcd_port {
    ev_io watcher;
    uint16_t number;
    int device;
} hcd_port;

typedef struct hcd_ports {
    const hcd_kernel *kernel;
    hcd_message_taker *take;
    void *context;
    hcd_port each[HCD_MOST_SOCKETS];
    size_t count;
} hcd_ports;

/* The first three fields must be set. */
void hcd_ports_open(hcd_ports *ports, const hc_protocol *protocol);
/* Whether it listens on this port for what neighbours send to all. */
bool hcd_ports_have_for_neighbours(const hcd_ports *ports, uint16_t number);
/* As send_udp in hc_stack_host. */
bool hcd_ports_send(const hcd_ports *ports, const hc_udp *message, const hc_packet *cargo);

#endif
