/* SPDX-License-Identifier: GPL-2.0-only */
/* A host's IP puts fragments together, whatever their order, and also if some come twice. */
#include "state.h"

#include <stdlib.h>
#include <string.h>

#define REASSEMBLY_TIME HC_SECONDS(15)

typedef struct fragment {
    struct fragment *next;
    hc_time expires;
    hc_packet header;
    uint8_t bytes[];
} fragment;

static bool belongs_to(const fragment *f, const hc_packet *packet)
{
    return f->header.source == packet->source && f->header.destination == packet->destination &&
           f->header.protocol == packet->protocol &&
           f->header.identification == packet->identification;
}

/* They are kept in the order of their offsets. */
static void keep(station *s, const hc_packet *packet)
{
    fragment **link = &s->machine->fragments;
    while (*link && (*link)->header.fragment_offset < packet->fragment_offset)
        link = &(*link)->next;
    fragment *f = malloc(sizeof *f + packet->length);
    *f = (fragment){*link, s->net->now + REASSEMBLY_TIME, *packet};
    memcpy(f->bytes, buffer_payload(packet), packet->length);
    *link = f;
}

/* The length of the packet's whole payload, or 0 while there is a gap. */
static size_t measure(const fragment *f, const hc_packet *packet)
{
    for (size_t covered = 0; f && f->header.fragment_offset <= covered; f = f->next) {
        size_t end = (size_t)f->header.fragment_offset + f->header.length;
        if (belongs_to(f, packet) && !f->header.has_more_fragments)
            return end;
        if (belongs_to(f, packet) && end > covered)
            covered = end;
    }
    return 0;
}

static buffer *join(const station *s, hc_packet header, size_t length)
{
    header.length = (uint16_t)length;
    header.fragment_offset = 0;
    header.has_more_fragments = false;
    buffer *whole = buffer_of_packet(s->net, header, NULL, 0, NULL);
    for (const fragment *f = s->machine->fragments; f; f = f->next) {
        size_t at = f->header.fragment_offset;
        if (belongs_to(f, &header) && at < length)
            memcpy(whole->bytes + HC_IP_HEADER_SIZE + at, f->bytes,
                   f->header.length < length - at ? f->header.length : length - at);
    }
    return whole;
}

/* Those that have expired by then, and those of the packet, unless that is NULL. */
static void forget(station *s, hc_time then, const hc_packet *packet)
{
    for (fragment **link = &s->machine->fragments; *link;) {
        fragment *f = *link;
        if (f->expires <= then || (packet && belongs_to(f, packet))) {
            *link = f->next;
            free(f);
        } else {
            link = &f->next;
        }
    }
}

buffer *reassembly_add(station *s, const hc_packet *packet)
{
    if (packet->fragment_offset == 0 && !packet->has_more_fragments)
        return buffer_of_packet(s->net, *packet, NULL, 0, buffer_payload(packet));
    forget(s, s->net->now, NULL);
    keep(s, packet);
    size_t length = measure(s->machine->fragments, packet);
    if (length == 0 || HC_IP_HEADER_SIZE + length > UINT16_MAX)
        return NULL;
    buffer *whole = join(s, *packet, length);
    forget(s, s->net->now, packet);
    return whole;
}

void reassembly_clear(station *s)
{
    forget(s, HC_NEVER, NULL);
}
