/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/nvsp-m/source.h"

const hc_param_field hc_nvsp_m_params[] = {
    {offsetof(hc_nvsp_m_config, acquisition_factor),
     {"AcquisitionFactor", HC_PARAM_REAL, "", 3, 1, 1000,
      "The tree acquisition time, as a multiple of the time to the first answer"}},
    {offsetof(hc_nvsp_m_config, awaited_receivers),
     {"WaitForReceivers", HC_PARAM_COUNT, "receivers", 0, 0, 1e6,
      "A source sends nothing until so many are on its tree; with 0 it serves those who answer"}},
    {offsetof(hc_nvsp_m_config, search_interval),
     {"SearchInterval", HC_PARAM_TIME, "s", 10, 0.1, 86400,
      "Longest time between a source's searches for missing and new receivers"}},
    {offsetof(hc_nvsp_m_config, tree_timeout),
     {"TreeTimeout", HC_PARAM_TIME, "s", 10, 0.1, 86400, "How long a tree lasts without data"}},
};

/* Its deadline is the end of the acquisition or, after that, of a silent source's tree. */
typedef struct session {
    hc_entry entry;
    bool is_acquiring;
    hc_time asked_at;
    hc_time timeout;
    hc_time next_search;
    hc_time search_gap;
    hc_table receivers; /* those of this tree and the one before */
    uint32_t served;
    bool knows_receivers;
    hc_send_buffer buffer;
} session;

typedef struct receiver {
    hc_entry entry;
    bool is_served;
} receiver;

static hc_addr group_of(const session *s)
{
    return hc_entry_address(&s->entry);
}

static hc_junction *root_of(const hc_nvsp_m *self, const session *s)
{
    return hc_forest_find(&self->forest, self->multicast.node->address, group_of(s));
}

static void drop_root(hc_nvsp_m *self, const session *s)
{
    hc_junction *root = root_of(self, s);
    if (root)
        hc_entry_remove(root);
}

static void forget_missing(session *s)
{
    receiver *next;
    for (receiver *r = hc_table_first(&s->receivers); r; r = next) {
        next = hc_entry_next(r);
        if (!r->is_served)
            hc_entry_remove(r);
    }
}

/* The old tree is given up whole (NVSP 5.1, 5.4). */
static void discover(hc_nvsp_m *self, session *s, hc_time timeout)
{
    hc_node *node = self->multicast.node;
    drop_root(self, s);
    if (!s->is_acquiring)
        forget_missing(s);
    for (receiver *r = hc_table_first(&s->receivers); r; r = hc_entry_next(r))
        r->is_served = false;
    s->served = 0;
    s->is_acquiring = true;
    s->asked_at = node->now;
    s->timeout = timeout;
    hc_entry_renew(s, hc_node_jittered_period(node, timeout));
    hc_flood_request_group(&self->flood, group_of(s), HC_NEW_TREE);
}

static void plan_search(hc_nvsp_m *self, session *s, hc_time gap)
{
    hc_node *node = self->multicast.node;
    s->search_gap = gap < self->config.search_interval ? gap : self->config.search_interval;
    s->next_search = node->now + hc_node_early_period(node, s->search_gap);
}

/* Only those who are not on the tree answer, so it stays as it is. */
static void search(hc_nvsp_m *self, session *s)
{
    hc_flood_request_group(&self->flood, group_of(s), HC_MORE_RECEIVERS);
    plan_search(self, s, 2 * s->search_gap);
    if (s->search_gap == self->config.search_interval)
        forget_missing(s);
}

static bool has_all(const hc_nvsp_m *self, const session *s)
{
    if (self->config.awaited_receivers > 0)
        return s->served >= self->config.awaited_receivers;
    return s->knows_receivers && s->served == s->receivers.count;
}

static void begin_sending(hc_nvsp_m *self, session *s)
{
    plan_search(self, s,
                has_all(self, s) ? self->config.search_interval
                                 : self->search_config.first_timeout);
    s->is_acquiring = false;
    s->knows_receivers = true;
    hc_entry_renew(s, self->config.tree_timeout);
    hc_packet packet;
    for (hc_time delay = 0; hc_send_buffer_pop(&s->buffer, &packet);
         delay += self->release_interval)
        hc_outbox_relay(&self->multicast.outbox, delay, HC_BROADCAST, &packet);
}

/* In the paper, one receiver that is missing means another discovery (NVSP 5.3). */
static void reach_deadline(void *owner, void *entry)
{
    hc_nvsp_m *self = owner;
    session *s = entry;
    if (s->is_acquiring && s->served > 0 && self->config.awaited_receivers == 0)
        begin_sending(self, s);
    else if (s->is_acquiring && s->buffer.count > 0)
        discover(self, s, hc_search_next_timeout(&self->search_config, s->timeout));
    else
        hc_entry_remove(s);
}

static void free_session(void *owner, void *entry)
{
    session *s = entry;
    drop_root(owner, s);
    hc_table_clear(&s->receivers);
    hc_send_buffer_drop_all(&s->buffer, HC_DROP_NO_ROUTE);
}

static session *begin_session(hc_nvsp_m *self, hc_addr group)
{
    static const hc_table_type receivers = {.entry_size = sizeof(receiver)};
    session *s = hc_table_put(&self->sessions, HC_KEY1(group), HC_NEVER);
    if (s) {
        hc_table_init(&s->receivers, self->multicast.node, &receivers, s,
                      self->multicast.config.table_limit);
        hc_send_buffer_init(&s->buffer, self->multicast.node, &self->buffer_config);
        discover(self, s, self->search_config.first_timeout);
    }
    return s;
}

void hc_nvsp_m_originate(void *state, const hc_packet *packet)
{
    hc_nvsp_m *self = state;
    hc_node *node = self->multicast.node;
    hc_multicast_loop_back(&self->multicast, packet);
    session *s = hc_table_find(&self->sessions, HC_KEY1(packet->destination));
    if (!s && !(s = begin_session(self, packet->destination))) {
        hc_node_drop(node, packet, HC_DROP_BUFFER_FULL);
        return;
    }
    hc_junction *root = root_of(self, s);
    if (!s->is_acquiring && (!root || root->links.count == 0))
        discover(self, s, self->search_config.first_timeout);
    if (s->is_acquiring) {
        hc_send_buffer_push(&s->buffer, packet);
        return;
    }
    hc_entry_renew(s, self->config.tree_timeout);
    hc_junction_note_data(root, HC_NO_ADDRESS, packet, true);
    hc_node_forward(node, packet, HC_BROADCAST);
    if (node->now >= s->next_search && self->config.awaited_receivers == 0)
        search(self, s);
}

static void serve(session *s, hc_addr address)
{
    receiver *r = hc_table_put(&s->receivers, HC_KEY1(address), HC_NEVER);
    if (r && !r->is_served) {
        r->is_served = true;
        s->served++;
    }
}

/* A receiver that lies on another's path is served by it. */
void hc_nvsp_m_note_receiver(hc_nvsp_m *self, hc_addr from, const hc_graft *graft)
{
    hc_node *node = self->multicast.node;
    session *s = hc_table_find(&self->sessions, HC_KEY1(graft->path.destination));
    hc_junction *root = s ? hc_forest_put(&self->forest, node->address, group_of(s)) : NULL;
    if (!root || !hc_junction_link(root, from, HC_DOWNSTREAM))
        return;
    bool is_first = s->served == 0;
    serve(s, graft->end);
    for (size_t i = 0; i < graft->path.relay_count; i++)
        if (graft->path.relays[i].is_receiver)
            serve(s, graft->path.relays[i].address);
    if (!s->is_acquiring)
        return;
    hc_time rest =
        (hc_time)((self->config.acquisition_factor - 1) * (double)(node->now - s->asked_at));
    bool is_retrying =
        self->config.awaited_receivers > 0 && s->timeout > self->search_config.first_timeout;
    if (has_all(self, s))
        begin_sending(self, s);
    else if (is_first && !is_retrying) /* which keeps its back-off */
        hc_entry_renew(s, rest);
}

void hc_nvsp_m_note_break(hc_nvsp_m *self, hc_addr group)
{
    session *s = hc_table_find(&self->sessions, HC_KEY1(group));
    if (!s)
        return;
    hc_node_report(self->multicast.node, HC_EVENT_ROUTE_BROKEN, group);
    discover(self, s, s->is_acquiring ? s->timeout : self->search_config.first_timeout);
}

void hc_nvsp_m_sessions_start(hc_nvsp_m *self)
{
    static const hc_table_type type = {sizeof(session), reach_deadline, free_session};
    hc_table_init(&self->sessions, self->multicast.node, &type, self,
                  self->multicast.config.table_limit);
}

bool hc_nvsp_m_is_sending(const hc_nvsp_m *self, hc_addr group)
{
    const session *s = hc_table_find(&self->sessions, HC_KEY1(group));
    return s && !s->is_acquiring;
}
