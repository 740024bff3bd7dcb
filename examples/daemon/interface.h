/* SPDX-License-Identifier: GPL-2.0-only */
/* The ad hoc interface as the kernel has it, and the news of its changes. */
#ifndef HCD_INTERFACE_H
#define HCD_INTERFACE_H

#include "system.h"

#include <net/if.h>
#include <netinet/in.h>

typedef struct hcd_interface {
    char name[IF_NAMESIZE];
    int index;
    bool exists, is_up, is_ethernet;
    uint32_t mtu;
    hc_link_address link_address;
    hc_addr address; /* the first; or HC_NO_ADDRESS */
    uint8_t host_bits;
    struct in6_addr link_local; /* or all zeros */
} hcd_interface;

typedef struct hcd_interface_watch {
    ev_io news;
    void (*on_change)(void *context);
    void *context;
} hcd_interface_watch;

/* Fills in the rest from the index. False, with nothing changed, if the kernel does not answer. */
bool hcd_interface_read(hcd_interface *interface);
/* It reports a change of any interface or address. */
void hcd_interface_watch_start(hcd_interface_watch *watch, void (*on_change)(void *context),
                               void *context);

#endif
