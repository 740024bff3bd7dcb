/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/table.h"

#define FIRST_BUCKET_COUNT 8
#define BUCKETS_PER_ENTRY 2

static void link_into_bucket(hc_table *table, hc_entry *entry)
{
    hc_entry **bucket = hc_table_bucket(table, entry->key);
    entry->next_in_bucket = *bucket;
    *bucket = entry;
}

/* Without memory the old buckets stay, and their chains grow longer. */
static void grow(hc_table *table)
{
    uint32_t count = table->bucket_count ? 2 * table->bucket_count : FIRST_BUCKET_COUNT;
    hc_entry **buckets = hc_node_allocate(table->node, count * sizeof(hc_entry *));
    if (!buckets)
        return;
    hc_node_release(table->node, table->buckets);
    table->buckets = buckets;
    table->bucket_count = count;
    for (hc_entry *entry = table->oldest; entry; entry = entry->newer)
        link_into_bucket(table, entry);
}

static void reach_deadline(void *context)
{
    hc_entry *entry = context;
    const hc_table *table = entry->table;
    if (table->type->on_deadline)
        table->type->on_deadline(table->owner, entry);
    else
        hc_entry_remove(entry);
}

static void free_buckets(hc_table *table)
{
    hc_node_release(table->node, table->buckets);
    table->buckets = NULL;
    table->bucket_count = 0;
}

static hc_entry *add(hc_table *table, hc_key key)
{
    if (table->count >= table->limit) {
        hc_node_report(table->node, HC_EVENT_TABLE_OVERFLOW, HC_NO_ADDRESS);
        return NULL;
    }
    if (table->count >= table->bucket_count / BUCKETS_PER_ENTRY)
        grow(table);
    if (!table->buckets)
        return NULL;
    hc_entry *entry = hc_node_allocate(table->node, table->type->entry_size);
    if (!entry) {
        if (table->count == 0)
            free_buckets(table);
        return NULL;
    }
    entry->key = key;
    entry->table = table;
    hc_timer_init(&entry->timer, &table->node->timers, reach_deadline, entry);
    link_into_bucket(table, entry);
    entry->older = table->newest;
    *(entry->older ? &entry->older->newer : &table->oldest) = entry;
    table->newest = entry;
    table->count++;
    return entry;
}

void hc_table_init(hc_table *table, hc_node *node, const hc_table_type *type, void *owner,
                   uint32_t limit)
{
    *table = (hc_table){.node = node, .type = type, .owner = owner, .limit = limit};
}

void hc_table_clear(hc_table *table)
{
    while (table->oldest)
        hc_entry_remove(table->oldest);
    free_buckets(table);
}

void *hc_table_put(hc_table *table, hc_key key, hc_time lifetime)
{
    hc_entry *entry = hc_table_find(table, key);
    if (!entry)
        entry = add(table, key);
    if (entry)
        hc_entry_renew(entry, lifetime);
    return entry;
}

bool hc_table_put_new(hc_table *table, hc_key key, hc_time lifetime)
{
    return !hc_table_find(table, key) && hc_table_put(table, key, lifetime);
}

void hc_table_visit_as_routes(const hc_table *neighbours, hc_route_visitor *visit, void *context)
{
    for (const hc_entry *n = hc_table_first(neighbours); n; n = hc_entry_next(n))
        visit(context, &(hc_route){.destination = hc_entry_address(n),
                                   .next_hop = hc_entry_address(n),
                                   .hop_count = 1,
                                   .expires = n->timer.deadline});
}

void hc_entry_renew(void *entry, hc_time lifetime)
{
    hc_entry *self = entry;
    hc_timer_arm(&self->timer, lifetime == HC_NEVER ? HC_NEVER : self->table->node->now + lifetime);
}

void hc_entry_remove(void *entry)
{
    hc_entry *self = entry;
    hc_table *table = self->table;
    hc_entry **link = hc_table_bucket(table, self->key);
    while (*link != self)
        link = &(*link)->next_in_bucket;
    *link = self->next_in_bucket;
    *(self->older ? &self->older->newer : &table->oldest) = self->newer;
    *(self->newer ? &self->newer->older : &table->newest) = self->older;
    if (--table->count == 0)
        free_buckets(table);
    hc_timer_cancel(&self->timer);
    if (table->type->on_remove)
        table->type->on_remove(table->owner, self);
    hc_node_release(table->node, self);
}
