/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes behind handles, and the count of who holds them. */
#include "state.h"

#include "stack/ip.h"

#include <stdlib.h>
#include <string.h>

buffer *buffer_new(net *n, const uint8_t *bytes, size_t length)
{
    buffer *b = malloc(sizeof *b + length);
    *b = (buffer){.net = n, .is_hosts = true, .length = length};
    if (bytes)
        memcpy(b->bytes, bytes, length);
    return b;
}

buffer *buffer_of_packet(net *n, hc_packet header, const uint8_t *prefix, size_t prefix_length,
                         const uint8_t *payload)
{
    buffer *b = buffer_new(n, NULL, HC_IP_HEADER_SIZE + prefix_length + header.length);
    if (prefix_length > 0)
        memcpy(b->bytes + HC_IP_HEADER_SIZE, prefix, prefix_length);
    if (payload)
        memcpy(b->bytes + HC_IP_HEADER_SIZE + prefix_length, payload, header.length);
    header.length = (uint16_t)(header.length + prefix_length);
    hc_ip_write(b->bytes, &header);
    return b;
}

static void free_if_unheld(buffer *b)
{
    if (!b->is_hosts && b->retained == 0)
        free(b);
}

void buffer_let_go(buffer *b)
{
    b->is_hosts = false;
    free_if_unheld(b);
}

void buffer_retain(void *handle)
{
    buffer *b = handle;
    b->retained++;
    b->net->internet->retained++;
}

void buffer_discard(void *handle)
{
    buffer *b = handle;
    if (b->retained == 0) {
        net_violate(b->net, "a handle was discarded that was not retained");
        return;
    }
    b->retained--;
    b->net->internet->retained--;
    free_if_unheld(b);
}

const uint8_t *buffer_payload(const hc_packet *packet)
{
    const buffer *b = packet->handle;
    assert_true((size_t)packet->payload_at + packet->length <= b->length);
    return b->bytes + packet->payload_at;
}

size_t stacks_retained(const net *n)
{
    return n->internet->retained;
}
