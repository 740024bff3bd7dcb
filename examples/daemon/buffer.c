/* SPDX-License-Identifier: GPL-2.0-only */
#include "buffer.h"

#include <stdlib.h>
#include <string.h>

/* Under load most packets are nearly full, and too large for malloc's own quick lists. */
#define LEAST_FULL 1000
#define FULL 1500
#ifdef __SANITIZE_ADDRESS__
#define MOST_SPARES 0
#else
#define MOST_SPARES 128
#endif

static struct {
    hcd_buffer *each[MOST_SPARES + 1];
    int count;
} spares;

static bool is_full(size_t length)
{
    return MOST_SPARES > 0 && length >= LEAST_FULL && length <= FULL;
}

static hcd_buffer *allocate(size_t length)
{
    if (!is_full(length))
        return malloc(sizeof(hcd_buffer) + length);
    return spares.count > 0 ? spares.each[--spares.count] : malloc(sizeof(hcd_buffer) + FULL);
}

hcd_buffer *hcd_buffer_new(const uint8_t *bytes, size_t length)
{
    hcd_buffer *buffer = allocate(length);
    if (!buffer)
        return NULL;
    buffer->references = 1;
    buffer->length = length;
    if (bytes)
        memcpy(buffer->bytes, bytes, length);
    return buffer;
}

void hcd_buffer_retain(void *handle)
{
    ((hcd_buffer *)handle)->references++;
}

void hcd_buffer_discard(void *handle)
{
    hcd_buffer *buffer = handle;
    if (--buffer->references > 0)
        return;
    if (is_full(buffer->length) && spares.count < MOST_SPARES)
        spares.each[spares.count++] = buffer;
    else
        free(buffer);
}
