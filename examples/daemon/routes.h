/* SPDX-License-Identifier: GPL-2.0-only */
/* The daemon's routes in the kernel. They only lead packets to it, and name no next hop. */
#ifndef HCD_ROUTES_H
#define HCD_ROUTES_H

#include "hopcast-core.h"

typedef struct hcd_kernel_route {
    hc_network network;
    int device; /* an interface's index */
    hc_addr source;
    bool yields; /* to a route of the host's own for the same network */
} hcd_kernel_route;

/* Each says what has gone wrong. It is no fault if the route is there already. */
void hcd_routes_add(const hcd_kernel_route *route);
/* Removes those on this device, also if an earlier run has left them. */
void hcd_routes_clear(int device);

#endif
