/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Soft state: a bounded hash table in which each entry has a deadline. An entry is a struct that
 * starts with an hc_entry, and keeps its address until it is removed.
 */
#ifndef HC_BASE_TABLE_H
#define HC_BASE_TABLE_H

#include "base/node.h"

typedef struct hc_key {
    uint32_t a, b, c, d;
} hc_key;

#ifndef HC_OPAQUE_ADDRESSES
#define HC_KEY_WORD(part) (part)
#else
static inline uint32_t hc_number_to_key(uint32_t number)
{
    return number;
}

#define HC_KEY_WORD(part)                                                                          \
    _Generic((part), hc_addr : hc_addr_to_key, default : hc_number_to_key)(part)
#endif

/* Each part of a key is an address or a number. */
#define HC_KEY4(first, second, third, fourth)                                                      \
    ((hc_key){HC_KEY_WORD(first), HC_KEY_WORD(second), HC_KEY_WORD(third), HC_KEY_WORD(fourth)})
#define HC_KEY3(first, second, third) HC_KEY4(first, second, third, 0)
#define HC_KEY2(first, second) HC_KEY3(first, second, 0)
#define HC_KEY1(first) HC_KEY2(first, 0)

/* The address that is the first part of a key, and the one that is the second. */
static inline hc_addr hc_key_first(hc_key key)
{
    return hc_addr_from_key(key.a);
}

static inline hc_addr hc_key_second(hc_key key)
{
    return hc_addr_from_key(key.b);
}

/* What a search reads comes last, next to the entry's own fields. */
typedef struct hc_entry {
    hc_timer timer;
    struct hc_table *table;
    struct hc_entry *older, *newer;
    struct hc_entry *next_in_bucket;
    hc_key key;
} hc_entry;

typedef struct hc_table_type {
    size_t entry_size;
    /* Renews the entry or removes it. Without this, an entry is removed at its deadline. */
    void (*on_deadline)(void *owner, void *entry);
    /* Optional: frees what the entry holds, however it is removed. */
    void (*on_remove)(void *owner, void *entry);
} hc_table_type;

typedef struct hc_table {
    hc_node *node;
    const hc_table_type *type;
    void *owner;
    uint32_t limit;
    uint32_t count;
    uint32_t bucket_count;
    hc_entry **buckets;
    hc_entry *oldest, *newest;
} hc_table;

void hc_table_init(hc_table *table, hc_node *node, const hc_table_type *type, void *owner,
                   uint32_t limit);
/* Removes every entry and frees all memory. The table can be used again. */
void hc_table_clear(hc_table *table);

/* Below `limit`. It multiplies and shifts, so the words that a key leaves at zero cost nothing. */
static inline size_t hc_key_hash(hc_key key, uint32_t limit)
{
    uint64_t sum = key.a * UINT64_C(0x9e3779b97f4a7c15) + key.b * UINT64_C(0x6a09e667f3bcc909) +
                   key.c * UINT64_C(0xbb67ae8584caa73b) + key.d * UINT64_C(0x3c6ef372fe94f82b);
    return (size_t)((sum >> 32) * limit >> 32);
}

static inline hc_entry **hc_table_bucket(const hc_table *table, hc_key key)
{
    return &table->buckets[hc_key_hash(key, table->bucket_count)];
}

static inline void *hc_table_find(const hc_table *table, hc_key key)
{
    hc_entry *entry = table->buckets ? *hc_table_bucket(table, key) : NULL;
    while (entry && (entry->key.a != key.a || entry->key.b != key.b || entry->key.c != key.c ||
                     entry->key.d != key.d))
        entry = entry->next_in_bucket;
    return entry;
}

/*
 * The entry with this key, renewed for `lifetime`; a new one is zeroed. NULL, which it reports,
 * if the table is full or there is no memory.
 */
void *hc_table_put(hc_table *table, hc_key key, hc_time lifetime);
/* Adds the key and returns true, unless it is there already or cannot be stored. */
bool hc_table_put_new(hc_table *table, hc_key key, hc_time lifetime);

/* Entries come in the order in which they were added. Take the next before removing one. */
static inline void *hc_table_first(const hc_table *table)
{
    return table->oldest;
}

static inline void *hc_entry_next(const void *entry)
{
    return ((const hc_entry *)entry)->newer;
}

/* The address with which the entry's key begins. */
static inline hc_addr hc_entry_address(const hc_entry *entry)
{
    return hc_key_first(entry->key);
}

/* Shows a table of neighbours, by address, as routes of one hop. */
void hc_table_visit_as_routes(const hc_table *neighbours, hc_route_visitor *visit, void *context);

/* Moves the deadline to `lifetime` from now, which may be HC_NEVER. */
void hc_entry_renew(void *entry, hc_time lifetime);
void hc_entry_remove(void *entry);

#endif
