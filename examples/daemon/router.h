/* SPDX-License-Identifier: GPL-2.0-only */
/* The daemon as a whole: one stack, between the ad hoc interface and the host's kernel. */
#ifndef HCD_ROUTER_H
#define HCD_ROUTER_H

#include "battery.h"
#include "filter.h"
#include "groups.h"
#include "ipv4.h"
#include "link_local.h"
#include "ports.h"
#include "protocols.h"

typedef struct hcd_counters {
    uint64_t originated, forwarded, delivered; /* packets and fragments */
    uint64_t messages, message_bytes;          /* sent to neighbours */
    uint64_t outside;                          /* packets from or to no node of its networks */
    uint64_t damaged;
    uint64_t table_bytes; /* the memory that the stack has now, without payloads */
    uint64_t drops[HC_DROP_REASON_COUNT];
    uint64_t events[HC_LAYER_COUNT][HC_EVENT_LAST_OWN + 1];
} hcd_counters;

typedef struct hcd_router {
    const hcd_options *options;
    const hcd_protocols *protocols;
    hcd_interface interface;
    hcd_networks networks;
    hc_stack *stack;
    hc_time now; /* of the event at hand */
    bool is_running, awaits_fix, has_failed;
    const char *obstacle; /* why it does not run, as words that follow the interface's name */
    unsigned short random[3];
    uint16_t identification_offset;
    hcd_counters counters;
    hcd_memberships joined;

    hcd_interface_watch watch;
    hcd_air air;
    hcd_kernel kernel;
    hcd_ipv4 ipv4;
    hcd_link_local link_local;
    hcd_ports ports;
    hcd_filter filter;
    hcd_gpsd gpsd;
    hcd_battery battery;
    ev_prepare before_sleep;
    ev_timer alarm, look_at_groups;
} hcd_router;

/* The router must be zeroed. This ends the program if a protocol cannot run with these options. */
void hcd_router_init(hcd_router *router, const hcd_options *options,
                     const hcd_protocols *protocols);
/* Does all that needs root. */
void hcd_router_open(hcd_router *router);
/* From now on the protocols run whenever the interface is up and has an address. */
void hcd_router_start(hcd_router *router);
void hcd_router_close(hcd_router *router);

/* Ends the event loop, and so the program, with a failure. */
void hcd_router_give_up(hcd_router *router);
/* The node's own place and velocity. */
hc_motion hcd_router_motion(const hcd_router *router);

#endif
