/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/cgsr/members.h"

/* A broadcast may be lost, so news goes out in so many updates. */
#define REPEATS 2

typedef struct hc_cgsr_member {
    hc_entry entry;
    hc_addr head;
    uint16_t sequence;
    unsigned repeats_left;
    bool is_stranger;                 /* it has named this node as its head, but was no neighbour */
    struct hc_cgsr_member *next_news; /* while it has repeats left */
    hc_time renewal;                  /* for the node's own entry */
} member;

static void repeat(hc_cgsr *cgsr, member *m, unsigned times)
{
    if (m->repeats_left == 0) {
        m->next_news = cgsr->news;
        cgsr->news = m;
    }
    m->repeats_left = times;
}

static void forget(void *owner, void *entry)
{
    member **link = &((hc_cgsr *)owner)->news;
    while (*link && *link != entry)
        link = &(*link)->next_news;
    if (*link)
        *link = (*link)->next_news;
}

static void update_own(hc_cgsr *cgsr)
{
    hc_node *node = cgsr->node;
    hc_addr head = hc_clusters_standing(&cgsr->clusters, node->address).head;
    member *own = hc_table_put(&cgsr->members, HC_KEY1(node->address), HC_NEVER);
    if (!own || hc_addr_is_none(head))
        return;
    if (hc_addr_is_none(own->head))
        own->sequence = hc_node_first_sequence(node);
    /* Renewals are spread over the interval, or they would all travel in one long update. */
    bool is_starting = hc_proactive_is_starting(&cgsr->proactive);
    hc_time interval = cgsr->config.member_interval;
    if (!hc_addr_equal(head, own->head) || node->now >= own->renewal) {
        own->head = head;
        own->sequence++;
        own->renewal = node->now + (is_starting ? hc_node_jitter(node, interval)
                                                : hc_node_early_period(node, interval));
        repeat(cgsr, own, REPEATS);
    }
}

void hc_cgsr_members_announce(hc_cgsr *cgsr, hc_bulletin *update)
{
    update_own(cgsr);
    for (member **link = &cgsr->news, *m; (m = *link) != NULL;) {
        if (--m->repeats_left == 0)
            *link = m->next_news;
        else
            link = &m->next_news;
        hc_bulletin_add(update, 1, HC_MEMBER_ENTRY_SIZE);
        hc_write_address(&update->writer, hc_entry_address(&m->entry));
        hc_write_address(&update->writer, m->head);
        hc_write_u16(&update->writer, m->sequence);
    }
}

/* A node that goes on naming this one as its head, and is never heard, is beyond a one-way link. */
static void check_is_heard(hc_cgsr *cgsr, member *m)
{
    bool was_stranger = m->is_stranger;
    m->is_stranger = hc_addr_equal(m->head, cgsr->node->address) &&
                     !hc_table_find(&cgsr->clusters.neighbours, m->entry.key);
    if (was_stranger && m->is_stranger)
        hc_node_doubt(cgsr->node, cgsr->node->address);
}

/* A neighbour with an older number is shown the newer, so that a restarted node can pass it. */
void hc_cgsr_members_take(hc_cgsr *cgsr, hc_reader *update)
{
    hc_addr address = hc_read_address(update);
    hc_addr head = hc_read_address(update);
    uint16_t sequence = hc_read_u16(update);
    member *m = hc_table_find(&cgsr->members, HC_KEY1(address));
    if (m && !hc_sequence_is_newer(sequence, m->sequence)) {
        if (sequence != m->sequence && m->repeats_left == 0)
            repeat(cgsr, m, 1);
        return;
    }
    if (hc_addr_equal(address, cgsr->node->address)) {
        if (m)
            m->sequence = sequence + 1;
        if (m && hc_addr_is_set(m->head))
            repeat(cgsr, m, REPEATS);
        return;
    }
    hc_time hold_time =
        (cgsr->config.member_interval + cgsr->config.interval) * cgsr->config.hold_intervals;
    m = hc_is_node_address(address) ? hc_table_put(&cgsr->members, HC_KEY1(address), hold_time)
                                    : NULL;
    if (m) {
        m->head = head;
        m->sequence = sequence;
        repeat(cgsr, m, REPEATS);
        check_is_heard(cgsr, m);
    }
}

hc_addr hc_cgsr_members_head(const hc_cgsr *cgsr, hc_addr node)
{
    const member *m = hc_table_find(&cgsr->members, HC_KEY1(node));
    return m ? m->head : HC_NO_ADDRESS;
}

void hc_cgsr_members_start(hc_cgsr *cgsr)
{
    static const hc_table_type type = {sizeof(member), NULL, forget};
    hc_table_init(&cgsr->members, cgsr->node, &type, cgsr, cgsr->proactive.config.table_limit);
}
