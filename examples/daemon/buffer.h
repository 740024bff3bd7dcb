/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes behind a packet's handle. */
#ifndef HCD_BUFFER_H
#define HCD_BUFFER_H

#include "hopcast-core.h"

typedef struct hcd_buffer {
    size_t references;
    size_t length;
    uint8_t bytes[];
} hcd_buffer;

/* It has one reference, and a copy of the bytes unless they are NULL. NULL without memory. */
hcd_buffer *hcd_buffer_new(const uint8_t *bytes, size_t length);
void hcd_buffer_retain(void *handle);
void hcd_buffer_discard(void *handle);

static inline uint8_t *hcd_payload(const hc_packet *packet)
{
    return ((hcd_buffer *)packet->handle)->bytes + packet->payload_at;
}

#endif
