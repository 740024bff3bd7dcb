/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/duplicates.h"

#include <limits.h>
#include <string.h>

/* A copy is known if fewer packets than this have overtaken it. It divides 65536. */
#define WINDOW 4096
#define WORD_BITS 64
/* Twice as long as protocols hold a packet by default. */
#define ARRIVAL_MEMORY HC_SECONDS(60)
/* A source must not start anew while the destination remembers. */
#define SENDING_MEMORY (4 * ARRIVAL_MEMORY)
/* IP may spend some numbers on other packets, such as messages. */
#define LONGEST_STEP 256
#define MOST_FLOWS 16384
#define SWEEP_GAP HC_SECONDS(15)

/* Flows have no timers, which would wake an idle node. Each use looks for old ones. */
typedef struct flow {
    hc_entry entry;
    hc_time expires;
    uint16_t newest;
    uint64_t seen[]; /* only of arrivals: a bit for each number, by its remainder */
} flow;

void hc_duplicates_init(hc_duplicates *duplicates, hc_node *owner)
{
    static const hc_table_type sent = {.entry_size = sizeof(flow)};
    static const hc_table_type arrived = {.entry_size = sizeof(flow) + WINDOW / CHAR_BIT};
    hc_table_init(&duplicates->sent, owner, &sent, duplicates, MOST_FLOWS);
    hc_table_init(&duplicates->arrived, owner, &arrived, duplicates, MOST_FLOWS);
}

void hc_duplicates_clear(hc_duplicates *duplicates)
{
    hc_table_clear(&duplicates->sent);
    hc_table_clear(&duplicates->arrived);
}

static hc_key key_of(const hc_packet *packet, uint8_t ttl)
{
    return HC_KEY4(packet->source, packet->destination,
                   (uint32_t)ttl << CHAR_BIT | packet->protocol, packet->fragment_offset);
}

/* A flow that goes on must not keep the later ones in memory. */
static void sweep(hc_table *flows, hc_time now)
{
    for (flow *f = hc_table_first(flows), *next; f; f = next) {
        next = hc_entry_next(f);
        if (f->expires <= now)
            hc_entry_remove(f);
    }
}

/* One that has expired is returned too, for its memory. NULL if there is none to be had. */
static flow *find_or_add(hc_table *flows, hc_time now, hc_key key)
{
    flow *known = hc_table_find(flows, key);
    if (known)
        return known;
    hc_duplicates *duplicates = flows->owner;
    if (now >= duplicates->next_sweep) {
        duplicates->next_sweep = now + SWEEP_GAP;
        sweep(&duplicates->sent, now);
        sweep(&duplicates->arrived, now);
    }
    for (flow *oldest; (oldest = hc_table_first(flows)) && oldest->expires <= now;)
        hc_entry_remove(oldest);
    if (flows->count == flows->limit) {
        hc_node_report(flows->node, HC_EVENT_TABLE_OVERFLOW, HC_NO_ADDRESS);
        hc_entry_remove(hc_table_first(flows));
    }
    return hc_table_put(flows, key, HC_NEVER);
}

void hc_duplicates_number(hc_duplicates *duplicates, hc_time now, hc_packet *packet)
{
    bool is_whole = packet->fragment_offset == 0 && !packet->has_more_fragments;
    flow *f = is_whole ? find_or_add(&duplicates->sent, now, key_of(packet, 0)) : NULL;
    if (!f)
        return;
    uint16_t step = (uint16_t)(packet->identification - f->newest);
    if (f->expires > now && (step == 0 || step > LONGEST_STEP))
        packet->identification = (uint16_t)(f->newest + 1);
    f->newest = packet->identification;
    f->expires = now + SENDING_MEMORY;
}

static uint64_t *word_of(flow *f, uint16_t number)
{
    return &f->seen[number % WINDOW / WORD_BITS];
}

static uint64_t bit_of(uint16_t number)
{
    return UINT64_C(1) << number % WORD_BITS;
}

/* A number far from the newest, on either side, starts the window anew. */
static void slide(flow *f, hc_time now, uint16_t number)
{
    uint16_t ahead = (uint16_t)(number - f->newest), behind = (uint16_t)(f->newest - number);
    if (f->expires <= now || (ahead >= WINDOW && behind >= WINDOW)) {
        memset(f->seen, 0, WINDOW / CHAR_BIT);
        f->newest = number;
    }
    while (ahead < WINDOW && f->newest != number) {
        f->newest++;
        *word_of(f, f->newest) &= ~bit_of(f->newest);
    }
}

bool hc_duplicates_has_seen(hc_duplicates *duplicates, hc_time now, const hc_packet *packet,
                            bool is_passing)
{
    uint16_t number = packet->identification;
    flow *f = find_or_add(&duplicates->arrived, now, key_of(packet, is_passing ? packet->ttl : 0));
    if (!f)
        return false;
    slide(f, now, number);
    if (*word_of(f, number) & bit_of(number)) {
        hc_node_report(duplicates->arrived.node, HC_EVENT_DUPLICATE_DISCARDED, packet->source);
        return true;
    }
    *word_of(f, number) |= bit_of(number);
    f->expires = now + ARRIVAL_MEMORY;
    return false;
}
