/* SPDX-License-Identifier: GPL-2.0-only */
/* Finishes what a device's offloads have left undone or merged, since the stack needs packets as
 * they are on a wire. */
#ifndef HCD_OFFLOADS_H
#define HCD_OFFLOADS_H

#include "buffer.h"

#include <linux/virtio_net.h>

/* The packet is lent. */
typedef void hcd_packet_taker(void *context, hcd_buffer *packet);

/*
 * Hands on each packet that the payload of an Ethernet frame stands for. False if the frame does
 * not fit the kernel's note on it, or there is no memory.
 */
bool hcd_undo_offloads(const struct virtio_net_hdr *note, uint8_t *bytes, size_t length,
                       hcd_packet_taker *take, void *context);

#endif
