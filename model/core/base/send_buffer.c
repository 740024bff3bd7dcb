/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/send_buffer.h"

const hc_param_field hc_send_buffer_params[] = {
    {offsetof(hc_send_buffer_config, limit),
     {"BufferSize", HC_PARAM_COUNT, "packets", 64, 1, 1e6,
      "How many packets may wait for a route to one destination"}},
    {offsetof(hc_send_buffer_config, timeout),
     {"BufferTimeout", HC_PARAM_TIME, "s", 30, 0.001, 86400,
      "How long a packet may wait for a route"}},
};

typedef struct hc_waiting_packet {
    hc_packet packet;
    hc_time expires;
    struct hc_waiting_packet *newer;
} waiting_packet;

static void watch_oldest(hc_send_buffer *buffer)
{
    hc_timer_arm(&buffer->timeout, buffer->oldest ? buffer->oldest->expires : HC_NEVER);
}

static bool drop_oldest(hc_send_buffer *buffer, hc_drop_reason reason)
{
    hc_packet packet;
    if (!hc_send_buffer_pop(buffer, &packet))
        return false;
    hc_node_drop(buffer->node, &packet, reason);
    return true;
}

static void time_out(void *context)
{
    drop_oldest(context, HC_DROP_BUFFER_TIMEOUT);
}

void hc_send_buffer_init(hc_send_buffer *buffer, hc_node *node, const hc_send_buffer_config *config)
{
    *buffer = (hc_send_buffer){.node = node, .config = config};
    hc_timer_init(&buffer->timeout, &node->timers, time_out, buffer);
}

void hc_send_buffer_push(hc_send_buffer *buffer, const hc_packet *packet)
{
    waiting_packet *waiting = hc_node_allocate(buffer->node, sizeof *waiting);
    if (!waiting) {
        hc_node_drop(buffer->node, packet, HC_DROP_NO_MEMORY);
        return;
    }
    if (buffer->count >= buffer->config->limit)
        drop_oldest(buffer, HC_DROP_BUFFER_FULL);
    waiting->packet = *packet;
    waiting->expires = buffer->node->now + buffer->config->timeout;
    *(buffer->oldest ? &buffer->newest->newer : &buffer->oldest) = waiting;
    buffer->newest = waiting;
    buffer->count++;
    watch_oldest(buffer);
}

const hc_packet *hc_send_buffer_peek(const hc_send_buffer *buffer)
{
    return buffer->oldest ? &buffer->oldest->packet : NULL;
}

bool hc_send_buffer_pop(hc_send_buffer *buffer, hc_packet *packet)
{
    waiting_packet *waiting = buffer->oldest;
    if (!waiting)
        return false;
    *packet = waiting->packet;
    buffer->oldest = waiting->newer;
    buffer->count--;
    hc_node_release(buffer->node, waiting);
    watch_oldest(buffer);
    return true;
}

void hc_send_buffer_drop_all(hc_send_buffer *buffer, hc_drop_reason reason)
{
    while (drop_oldest(buffer, reason))
        continue;
}
