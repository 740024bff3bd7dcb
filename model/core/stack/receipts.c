/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/receipts.h"

/* More than a request lists, since messages and fragments come between. */
#define REMEMBERED ((size_t)4 * HC_ECHO_MOST_TAGS)
/* Longer than a neighbour goes on asking. */
#define MEMORY HC_SECONDS(60)
#define MULTIPLIER 0x9e3779b1U

typedef struct receipts {
    hc_entry entry;
    uint32_t count;
    uint16_t tags[REMEMBERED];
} receipts;

void hc_receipts_start(hc_stack *stack, uint32_t limit)
{
    static const hc_table_type type = {.entry_size = sizeof(receipts)};
    hc_table_init(&stack->receipts, stack->own, &type, stack, limit);
}

void hc_receipts_stop(hc_stack *stack)
{
    hc_table_clear(&stack->receipts);
}

uint16_t hc_receipt_tag(const hc_packet *packet)
{
    if (hc_is_group(packet->destination))
        return 0;
    uint32_t flow =
        hc_addr_to_key(packet->source) * MULTIPLIER + hc_addr_to_key(packet->destination);
    flow = (flow * MULTIPLIER + packet->fragment_offset) * MULTIPLIER;
    uint16_t tag = (uint16_t)((flow >> 16) + packet->identification);
    return tag != 0 ? tag : 1;
}

void hc_receipts_note(hc_stack *stack, hc_time now, hc_link_address sender, const hc_packet *packet)
{
    uint16_t tag = hc_receipt_tag(packet);
    stack->own->now = now;
    receipts *kept = tag != 0 ? hc_table_put(&stack->receipts, hc_link_key(sender), MEMORY) : NULL;
    if (kept)
        kept->tags[kept->count++ % REMEMBERED] = tag;
}

static bool is_among(const uint16_t *tags, size_t count, uint16_t tag)
{
    for (size_t i = 0; i < count; i++)
        if (tags[i] == tag)
            return true;
    return false;
}

void hc_receipts_keep_missing(hc_stack *stack, hc_link_address sender, hc_echo *request)
{
    const receipts *kept = hc_table_find(&stack->receipts, hc_link_key(sender));
    size_t listed = request->tag_count;
    request->tag_count = 0;
    for (size_t i = 0; i < listed; i++)
        if (!kept || !is_among(kept->tags, REMEMBERED, request->tags[i]))
            request->tags[request->tag_count++] = request->tags[i];
}

bool hc_echo_has_tag(const hc_echo *echo, uint16_t tag)
{
    return is_among(echo->tags, echo->tag_count, tag);
}
