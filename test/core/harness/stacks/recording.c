/* SPDX-License-Identifier: GPL-2.0-only */
/* The frames that were sent, for a test to look at. */
#include "state.h"

#include <stdlib.h>
#include <string.h>

void recording_add(station *s, const buffer *frame, bool is_wired, hc_hop to)
{
    internet *all = s->net->internet;
    if (!all->is_recording)
        return;
    stacks_frame *f = malloc(sizeof *f);
    *f = (stacks_frame){.sender = s->name, .is_wired = is_wired, .to = to, .size = frame->length};
    memcpy(f->head, frame->bytes, f->size < sizeof f->head ? f->size : sizeof f->head);
    assert_true(hc_datagram_read(&f->datagram, NULL, f->head, f->size));
    all->frames = realloc(all->frames, (all->frame_count + 1) * sizeof(stacks_frame *));
    all->frames[all->frame_count++] = f;
}

void recording_clear(internet *all)
{
    while (all->frame_count > 0)
        free(all->frames[--all->frame_count]);
    free(all->frames);
    all->frames = NULL;
}

void stacks_record(net *n)
{
    recording_clear(n->internet);
    n->internet->is_recording = true;
}

const stacks_frame *stacks_frame_at(const net *n, size_t index)
{
    return index < n->internet->frame_count ? n->internet->frames[index] : NULL;
}

size_t stacks_count_frames(const net *n, const char *sender, uint16_t port)
{
    size_t count = 0;
    const stacks_frame *f;
    for (size_t i = 0; (f = stacks_frame_at(n, i)); i++)
        count += strcmp(f->sender, sender) == 0 && f->datagram.port == port;
    return count;
}
