/* SPDX-License-Identifier: GPL-2.0-only */
/* Who hears of a failed link, and who owns the frame that has failed. */
#ifndef HC_STACK_FAILURES_H
#define HC_STACK_FAILURES_H

#include "stack/state.h"

/* A layer's packet or message for one neighbour, as the layer gave it. */
typedef struct hc_sent_frame {
    hc_layer_kind owner;
    bool is_packet;
    hc_packet packet;
    const uint8_t *bytes; /* of a message */
    size_t length;
} hc_sent_frame;

/* The link is broken. It tells all layers. The frame may be NULL. */
void hc_stack_lose(hc_stack *stack, hc_time now, hc_addr neighbour, const hc_sent_frame *frame);
/* False if the only protocol that runs has been told to ignore them. */
bool hc_stack_heeds_failures(const hc_stack *stack);
/* A neighbour says that this one frame has not come. It counts as if the radio had given up. */
void hc_stack_miss(hc_stack *stack, hc_time now, hc_addr neighbour, const hc_sent_frame *frame);
/* It says that all have come, after who knows how many tries. */
void hc_stack_note_receipt(hc_stack *stack, hc_time now, hc_addr neighbour);

#endif
