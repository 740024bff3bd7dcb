/* SPDX-License-Identifier: GPL-2.0-only */
/* IP packets to and from the host's own kernel, and so its programs. */
#ifndef HCD_KERNEL_H
#define HCD_KERNEL_H

#include "air.h"

typedef struct hcd_kernel {
    const hcd_interface *interface;
    char name[IF_NAMESIZE]; /* of the TUN device */
    int index;
    ev_io device;
    int raw;
    /* The buffer is lent, and begins with IP's header. It is NULL if the device is gone. */
    void (*take)(void *context, hcd_buffer *packet);
    void *context;
    hc_time next_complaint;
} hcd_kernel;

/* Makes a TUN device, which lasts until the program ends. */
void hcd_kernel_open(hcd_kernel *kernel, const hcd_interface *interface,
                     void (*take)(void *context, hcd_buffer *packet), void *context);
/* Also brings the device up. */
void hcd_kernel_set_mtu(const hcd_kernel *kernel, uint32_t mtu);

/* The kernel gets the packet from the TUN device. */
void hcd_kernel_give(const hcd_kernel *kernel, const hc_packet *packet);
/* The kernel gets a group's packet from the ad hoc interface, where programs have joined. */
void hcd_kernel_give_to_members(const hcd_kernel *kernel, const hc_packet *packet);
/* Has the kernel find the neighbour's link address, and send the packet there. */
void hcd_kernel_send_by_arp(const hcd_kernel *kernel, hc_addr neighbour, const hcd_parts *packet);
/* Tells the source that the packet's TTL is spent, which traceroute lives on. */
void hcd_kernel_report_expiry(hcd_kernel *kernel, hc_time now, const hc_packet *packet);

#endif
