/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/olsr/links.h"

#include "unicast/olsr/costs.h"
#include "unicast/olsr/sending.h"

/* Below it, nothing is left to remember of a link. */
#define FORGOTTEN_QUALITY 0.01

/* Its deadline is when a packet is overdue or, without hysteresis, the end of the bar. */
typedef struct standing {
    hc_entry entry;
    hc_time barred_until;
    hc_time interval; /* of the neighbour's HELLOs */
    double quality;
    bool is_established; /* and not pending */
    bool was_heard;
    uint16_t sequence; /* of its last packet */
    uint32_t overdue;  /* losses since then that have been counted */
} standing;

/* The link is listed as lost from now on, and the others are told soon (13, 14.2, 9.3). */
static void cut(hc_olsr *olsr, hc_addr address)
{
    hc_neighbour *neighbour = hc_table_find(&olsr->hood.table, HC_KEY1(address));
    if (!neighbour || neighbour->heard_until <= olsr->node->now)
        return;
    hc_entry_renew(neighbour, hc_neighbourhood_hold_time(&olsr->hood));
    neighbour->symmetric_until = neighbour->heard_until = olsr->node->now;
    olsr->routes_are_stale = true;
    hc_olsr_hasten(olsr, &olsr->hello, olsr->hood.config.hello_interval);
    if (neighbour->is_selector || neighbour->peer.quality > 0)
        hc_olsr_hasten(olsr, &olsr->tc, olsr->config.tc_interval);
}

static void note_loss(hc_olsr *olsr, standing *s)
{
    s->quality *= 1 - olsr->config.hysteresis_scaling;
    if (s->is_established && s->quality < olsr->config.hysteresis_low) {
        s->is_established = false;
        cut(olsr, hc_entry_address(&s->entry));
    }
}

static void miss_packet(void *owner, void *entry)
{
    hc_olsr *olsr = owner;
    standing *s = entry;
    note_loss(olsr, s);
    s->overdue++;
    if (s->quality < FORGOTTEN_QUALITY && olsr->node->now >= s->barred_until)
        hc_entry_remove(s);
    else
        hc_entry_renew(s, s->interval);
}

/* 14.3 */
void hc_olsr_note_packet(hc_olsr *olsr, hc_addr from, uint16_t sequence)
{
    standing *s = olsr->config.has_hysteresis
                      ? hc_table_put(&olsr->standings, HC_KEY1(from), HC_NEVER)
                      : NULL;
    if (!s)
        return;
    uint32_t missed = s->was_heard && hc_sequence_is_newer(sequence, s->sequence)
                          ? (uint16_t)(sequence - s->sequence - 1)
                          : 0;
    for (; missed > s->overdue && s->quality >= FORGOTTEN_QUALITY; missed--)
        note_loss(olsr, s);
    s->quality =
        (1 - olsr->config.hysteresis_scaling) * s->quality + olsr->config.hysteresis_scaling;
    s->is_established |= s->quality > olsr->config.hysteresis_high;
    s->was_heard = true;
    s->sequence = sequence;
    s->overdue = 0;
    s->interval = s->interval > 0 ? s->interval : olsr->hood.config.hello_interval;
    hc_entry_renew(s, hc_olsr_overdue_after(s->interval));
}

void hc_olsr_take_break(hc_olsr *olsr, hc_addr neighbour)
{
    hc_time bar = olsr->config.lost_link_time;
    cut(olsr, neighbour);
    standing *s = hc_table_find(&olsr->standings, HC_KEY1(neighbour));
    if (!s && bar > 0 && (s = hc_table_put(&olsr->standings, HC_KEY1(neighbour), bar)) != NULL)
        s->interval = bar;
    if (s)
        s->barred_until = olsr->node->now + bar;
}

/* Whether a HELLO says anything new of the links that routes are made of. */
static bool is_news(const hc_olsr *olsr, const hc_neighbour *known, const hc_hello *hello)
{
    size_t count = 0;
    for (const hc_hello_link *link = hello->links; link < hello->links + hello->link_count; link++)
        if (!hc_addr_equal(link->address, olsr->node->address) &&
            (count == known->link_count ||
             !hc_addr_equal(known->links[count++].address, link->address)))
            return true;
    return count != known->link_count || hello->priority != known->peer.priority;
}

/* A selector stays one until its last choice expires, so the old relay overlaps the new (8.4.1). */
static void keep_selector(const hc_olsr *olsr, hc_neighbour *neighbour, bool was_selector)
{
    if (neighbour->is_selector)
        neighbour->selector_until = neighbour->heard_until;
    else
        neighbour->is_selector = was_selector && olsr->node->now < neighbour->selector_until;
}

void hc_olsr_take_hello(hc_olsr *olsr, hc_addr from, const hc_hello *hello)
{
    standing *s = hc_table_find(&olsr->standings, HC_KEY1(from));
    if (olsr->weighs_links)
        hc_olsr_take_report(olsr, from, hello);
    if (s && olsr->config.has_hysteresis) {
        s->interval = hello->interval;
        hc_entry_renew(s, hc_olsr_overdue_after(s->interval));
    }
    if ((s && olsr->node->now < s->barred_until) ||
        (olsr->config.has_hysteresis && !(s && s->is_established)))
        return;
    const hc_neighbour *before = hc_neighbourhood_find(&olsr->hood, from);
    bool was_symmetric = before != NULL, was_selector = before && before->is_selector;
    olsr->routes_are_stale |= before && is_news(olsr, before, hello);
    hc_neighbourhood_sense(&olsr->hood, from, hello);
    hc_neighbour *after = hc_neighbourhood_find(&olsr->hood, from);
    if (after) /* unlike in NHDP, only a symmetric link is later listed as lost (7.1.1) */
        hc_entry_renew(after, hello->validity + hc_neighbourhood_hold_time(&olsr->hood));
    /* A HELLO of shorter validity that leaves this node out must not let the link outlive its
     * entry. */
    if (after && after->symmetric_until > after->heard_until)
        after->symmetric_until = after->heard_until;
    olsr->routes_are_stale |= was_symmetric != (after != NULL);
    if (after && after->symmetric_until < olsr->degree_holds_to)
        olsr->degree_holds_to = after->symmetric_until;
    if (after)
        keep_selector(olsr, after, was_selector);
    if (after ? after->is_selector && !was_selector && hc_proactive_is_starting(&olsr->proactive)
              : was_selector)
        hc_olsr_hasten(olsr, &olsr->tc, olsr->config.tc_interval);
}

void hc_olsr_visit_neighbours(void *state, bool with_links, hc_neighbour_visitor *visit,
                              void *context)
{
    const hc_neighbourhood *hood = &((hc_olsr *)state)->hood;
    visit(context,
          &(hc_sensed_neighbour){.address = hood->self.address, .priority = hood->self.priority});
    for (const hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n)) {
        hc_addr beyond[HC_HELLO_MAX_LINKS];
        size_t count = with_links ? n->link_count : 0;
        for (size_t i = 0; i < count; i++)
            beyond[i] = n->links[i].address;
        visit(context, &(hc_sensed_neighbour){n->peer.address, n->peer.priority, n->is_selector,
                                              beyond, count});
    }
}

void hc_olsr_links_start(hc_olsr *olsr)
{
    static const hc_table_type type = {sizeof(standing), miss_packet, NULL};
    olsr->hood.config.priority = hc_olsr_priority(olsr->config.willingness);
    hc_neighbourhood_init(&olsr->hood, olsr->node, HC_SMF_TYPE_SMPR);
    hc_table_init(&olsr->standings, olsr->node, &type, olsr, olsr->proactive.config.table_limit);
}
