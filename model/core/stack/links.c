/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/links.h"

#include <math.h>
#include <string.h>

#define DECIBELS_IN_A_BEL 10
/* No movement changes a signal by 6 dB so quickly, except between very near nodes. */
#define JUMP_RATIO 4
#define JUMP_TIME HC_MILLISECONDS(300)
#define FADING_MEMORY HC_SECONDS(30)
/* A link's mean signal is of about so many frames, and starts anew after a pause. */
#define SIGNAL_MEMORY 16
#define SIGNAL_PAUSE HC_SECONDS(3)
#define LONG_AGO (-HC_NEVER / 2)

typedef struct hc_heard_link {
    hc_entry entry;
    hc_link_address link_address;
    hc_addr address;
    bool is_foreign;
    double power; /* mW, or 0 */
    float mean_power, signals;
    hc_link_quality quality;
} heard_link;

typedef struct index_entry {
    hc_entry entry;
    heard_link *link;
} index_entry;

void hc_links_init(hc_links *links, hc_node *owner, uint32_t limit)
{
    static const hc_table_type heard = {.entry_size = sizeof(heard_link)};
    static const hc_table_type index = {.entry_size = sizeof(index_entry)};
    *links = (hc_links){0};
    hc_table_init(&links->by_link_address, owner, &heard, links, limit);
    hc_table_init(&links->by_address, owner, &index, links, limit);
}

void hc_links_clear(hc_links *links)
{
    hc_table_clear(&links->by_link_address);
    hc_table_clear(&links->by_address);
    memset(links->recent, 0, sizeof links->recent);
}

static hc_recent_link *slot_of(hc_links *links, hc_link_address link_address)
{
    return &links->recent[link_address % HC_RECENT_LINKS];
}

/* NULL for a link address that is not known. */
static const hc_recent_link *find(hc_links *links, hc_link_address link_address)
{
    if (links->by_link_address.count == 0)
        return NULL;
    hc_recent_link *recent = slot_of(links, link_address);
    if (recent->link && recent->link_address == link_address)
        return recent;
    heard_link *link = hc_table_find(&links->by_link_address, hc_link_key(link_address));
    if (!link)
        return NULL;
    *recent = (hc_recent_link){link_address, link->address, link};
    return recent;
}

static heard_link *find_by_address(const hc_links *links, hc_addr address)
{
    const index_entry *indexed = hc_table_find(&links->by_address, HC_KEY1(address));
    return indexed ? indexed->link : NULL;
}

static bool is_jump(const heard_link *link, hc_time now, double power)
{
    return (power > JUMP_RATIO * link->power || link->power > JUMP_RATIO * power) &&
           link->power > 0 && power > 0 && now - link->quality.heard < JUMP_TIME;
}

static void note_signal(heard_link *link, hc_time now, double power)
{
    if (now - link->quality.heard > SIGNAL_PAUSE)
        link->signals = 0;
    if (link->signals < SIGNAL_MEMORY)
        link->signals++;
    link->mean_power += ((float)power - link->mean_power) / link->signals;
    link->power = power;
}

hc_addr hc_links_hear(hc_links *links, hc_time now, const hc_reception *from)
{
    const hc_recent_link *known = find(links, from->sender);
    if (!known)
        return HC_NO_ADDRESS;
    if (is_jump(known->link, now, from->power))
        links->fades_until = now + FADING_MEMORY;
    if (from->power > 0) {
        note_signal(known->link, now, from->power);
        if (from->power < links->weakest || links->weakest == 0)
            links->weakest = from->power;
        if (from->power > links->strongest)
            links->strongest = from->power;
    }
    known->link->quality.heard = now;
    return known->address;
}

void hc_links_forget(hc_links *links, hc_addr address)
{
    index_entry *indexed = hc_table_find(&links->by_address, HC_KEY1(address));
    if (!indexed)
        return;
    slot_of(links, indexed->link->link_address)->link = NULL;
    hc_entry_remove(indexed->link);
    hc_entry_remove(indexed);
}

static void make_room(hc_links *links)
{
    const hc_table *table = &links->by_link_address;
    const heard_link *stalest = hc_table_first(table);
    if (!stalest || table->count < table->limit)
        return;
    for (const heard_link *link = stalest; link; link = hc_entry_next(link))
        if (link->quality.heard < stalest->quality.heard)
            stalest = link;
    hc_node_report(table->node, HC_EVENT_TABLE_OVERFLOW, HC_NO_ADDRESS);
    hc_links_forget(links, stalest->address);
}

static void add(hc_links *links, hc_time now, const hc_reception *from, hc_addr address)
{
    make_room(links);
    heard_link *link = hc_table_put(&links->by_link_address, hc_link_key(from->sender), HC_NEVER);
    if (!link)
        return;
    index_entry *indexed = hc_table_put(&links->by_address, HC_KEY1(address), HC_NEVER);
    if (!indexed) {
        hc_entry_remove(link);
        return;
    }
    indexed->link = link;
    link->link_address = from->sender;
    link->address = address;
    hc_links_hear(links, now, from);
}

hc_addr hc_links_name(hc_links *links, hc_time now, const hc_reception *from, hc_addr address)
{
    hc_addr former = hc_links_hear(links, now, from);
    if (hc_addr_equal(former, address) || from->sender == 0 || !hc_is_node_address(address) ||
        hc_is_group(address))
        return HC_NO_ADDRESS;
    hc_links_forget(links, former);
    hc_links_forget(links, address);
    add(links, now, from, address);
    return former;
}

hc_time hc_links_last_heard(const hc_links *links, hc_addr address)
{
    const heard_link *link = find_by_address(links, address);
    return link ? link->quality.heard : LONG_AGO;
}

bool hc_links_fade(const hc_links *links, hc_time now)
{
    return now < links->fades_until;
}

hc_addr hc_links_owner(hc_links *links, hc_link_address link_address)
{
    const hc_recent_link *known = find(links, link_address);
    return known ? known->address : HC_NO_ADDRESS;
}

void hc_links_set_foreign(hc_links *links, hc_link_address link_address, bool is_foreign)
{
    const hc_recent_link *known = find(links, link_address);
    if (known)
        known->link->is_foreign = is_foreign;
}

bool hc_links_is_foreign(const hc_links *links, hc_addr address)
{
    const heard_link *link = find_by_address(links, address);
    return hc_is_stand_in(address) || (link && link->is_foreign);
}

hc_hop hc_links_hop(const hc_links *links, hc_addr address)
{
    const heard_link *link = find_by_address(links, address);
    return (hc_hop){address, link ? link->link_address : 0};
}

hc_link hc_links_describe(const hc_links *links, hc_addr address)
{
    const heard_link *link = find_by_address(links, address);
    return hc_link_of(address,
                      link ? (hc_reception){link->link_address, link->power} : (hc_reception){0});
}

/* A radio whose signals are all alike says nothing by them. */
hc_link_quality *hc_links_quality(const hc_links *links, hc_addr address)
{
    heard_link *link = find_by_address(links, address);
    if (!link)
        return NULL;
    bool is_telling = link->power > 0 && links->strongest > JUMP_RATIO * links->weakest;
    link->quality.margin_db =
        is_telling ? DECIBELS_IN_A_BEL * log10f((float)(link->power / links->weakest)) : NAN;
    link->quality.fading_margin = is_telling && hc_links_fade(links, link->quality.heard)
                                      ? link->mean_power / (float)links->weakest
                                      : 0;
    return &link->quality;
}

hc_link hc_link_of(hc_addr address, hc_reception last)
{
    return (hc_link){address, last.sender,
                     last.power > 0 ? DECIBELS_IN_A_BEL * log10(last.power) : NAN, INFINITY};
}
