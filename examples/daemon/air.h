/* SPDX-License-Identifier: GPL-2.0-only */
/* Ethernet frames to and from the ad hoc interface, past the kernel's IP. */
#ifndef HCD_AIR_H
#define HCD_AIR_H

#include "buffer.h"
#include "hopcast-stack.h"
#include "interface.h"

#include <net/ethernet.h>
#include <sys/socket.h>

/* So many frames are read or written in one go. */
#define HCD_BATCH 64
/* The most that stands before a payload: Ethernet's header, IP's and a hop header. */
#define HCD_LONGEST_HEAD (ETH_HLEN + HC_IP_HEADER_SIZE + HC_HOP_HEADER_SIZE + HC_MAX_HEADER)

typedef enum hcd_audience {
    HCD_FOR_THIS_NODE,
    HCD_FOR_MANY,
    HCD_FOR_ANOTHER
} hcd_audience;

typedef struct hcd_frame {
    hc_reception from;
    hcd_audience audience;
    bool is_ipv6;
    hcd_buffer *packet; /* lent; it begins with IP's header */
} hcd_frame;

/* A packet to send: its first bytes, and then a part of a buffer. */
typedef struct hcd_parts {
    const uint8_t *head;
    size_t head_length;
    hcd_buffer *buffer;
    size_t at, length;
} hcd_parts;

typedef struct hcd_queued_frame {
    uint8_t head[HCD_LONGEST_HEAD];
    hcd_buffer *buffer;
    struct iovec parts[2];
} hcd_queued_frame;

typedef void hcd_frame_taker(void *context, const hcd_frame *frame);

typedef struct hcd_air {
    const hcd_interface *interface;
    ev_io input;
    int output;
    hcd_frame_taker *take;
    void *context;
    uint8_t *ring;
    size_t slot; /* of the next frame */
    hcd_queued_frame queue[HCD_BATCH];
    struct mmsghdr messages[HCD_BATCH];
    unsigned queued;
    int64_t backlog; /* frames in the kernel's queue; negative until asked for anew */
    uint64_t sent, unsent, received, unreadable;
} hcd_air;

/* It overhears, which makes the interface promiscuous until the program ends. */
void hcd_air_open(hcd_air *air, const hcd_interface *interface, hcd_frame_taker *take,
                  void *context);
/* The frame waits for the next flush, or for a full batch. */
void hcd_air_send(hcd_air *air, hc_link_address to, uint16_t ether_type, const hcd_parts *packet);
void hcd_air_flush(hcd_air *air);
/* About how many of its frames the device has yet to send. */
uint32_t hcd_air_queue_length(hcd_air *air);

#endif
