/* SPDX-License-Identifier: GPL-2.0-only */
/* Packets that wait for a route, oldest first. */
#ifndef HC_BASE_SEND_BUFFER_H
#define HC_BASE_SEND_BUFFER_H

#include "base/node.h"

/* Between buffered packets: all at once, they would collide with each other along the path. */
#define HC_RELEASE_INTERVAL HC_MILLISECONDS(10)

typedef struct hc_send_buffer_config {
    uint32_t limit;
    hc_time timeout;
} hc_send_buffer_config;

extern const hc_param_field hc_send_buffer_params[2];

typedef struct hc_send_buffer {
    hc_node *node;
    const hc_send_buffer_config *config;
    struct hc_waiting_packet *oldest, *newest;
    uint32_t count;
    hc_timer timeout;
} hc_send_buffer;

void hc_send_buffer_init(hc_send_buffer *buffer, hc_node *node,
                         const hc_send_buffer_config *config);
/* Takes over the handle. A full buffer drops its oldest packet. */
void hc_send_buffer_push(hc_send_buffer *buffer, const hc_packet *packet);
/* The oldest packet, which stays in the buffer; or NULL. */
const hc_packet *hc_send_buffer_peek(const hc_send_buffer *buffer);
/* Hands the oldest packet to the caller. False if there is none. */
bool hc_send_buffer_pop(hc_send_buffer *buffer, hc_packet *packet);
void hc_send_buffer_drop_all(hc_send_buffer *buffer, hc_drop_reason reason);

#endif
