/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/odmrp/mesh.h"

const hc_param_field hc_mesh_params[] = {
    {offsetof(hc_mesh_config, refresh_interval),
     {"RefreshInterval", HC_PARAM_TIME, "s", 3, 0.01, 3600,
      "Time between a source's Join Queries"}},
    {offsetof(hc_mesh_config, forwarder_lifetime),
     {"ForwarderLifetime", HC_PARAM_REAL, "intervals", 3, 1, 1000,
      "How long a node stays in the forwarding group without a Join Reply"}},
    {offsetof(hc_mesh_config, reply_delay),
     {"ReplyDelay", HC_PARAM_TIME, "s", 0.025, 0, 10,
      "Longest random wait for further entries before a Join Reply"}},
    {offsetof(hc_mesh_config, ack_timeout),
     {"AckTimeout", HC_PARAM_TIME, "s", 0.075, 0.001, 60,
      "How long a node listens for its next hop's Join Reply"}},
    {offsetof(hc_mesh_config, max_transmissions),
     {"MaxReplyTransmissions", HC_PARAM_COUNT, "replies", 3, 1, 100,
      "How often a Join Reply is sent before the next hop is given up"}},
};

/* The way back to one source, and what this node has done about its latest query. */
typedef struct way {
    hc_entry entry;
    hc_addr next_hop;
    uint16_t sequence;
    bool is_acknowledged; /* the next hop has been heard to reply */
    bool has_complained;
    bool has_acknowledged; /* it has replied as a forwarder, or as the source */
    uint32_t transmissions;
    hc_time due; /* of the next transmission or complaint; HC_NEVER if none is owed */
} way;

typedef struct group {
    hc_entry entry;
    hc_mesh *mesh;
    hc_table ways;
    hc_timer next_due;
} group;

static hc_time forwarder_lifetime(const hc_mesh *mesh)
{
    return (hc_time)(mesh->config.forwarder_lifetime * (double)mesh->config.refresh_interval);
}

static void broadcast(const group *g, const hc_odmrp_message *message)
{
    uint8_t bytes[HC_ODMRP_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_odmrp_encode(message, &writer);
    if (message->count > 0)
        hc_node_send(g->ways.node, HC_BROADCAST, &writer);
}

/* A full message is sent, and begun anew. */
static void list(const group *g, hc_odmrp_message *message, const way *w)
{
    if (message->count == HC_ODMRP_MAX_ENTRIES) {
        broadcast(g, message);
        message->count = 0;
        message->asks_for_ack = false;
    }
    message->entries[message->count++] =
        (hc_odmrp_entry){hc_entry_address(&w->entry), w->next_hop, w->sequence};
}

static void watch(group *g, const way *w)
{
    if (w->due < g->next_due.deadline)
        hc_timer_arm(&g->next_due, w->due);
}

/* One reply carries every entry that is owed by now, or nearly. */
static void send_what_is_due(void *context)
{
    group *g = context;
    const hc_mesh_config *config = &g->mesh->config;
    hc_node *node = g->ways.node;
    hc_odmrp_message reply = {.type = HC_ODMRP_REPLY, .group = hc_entry_address(&g->entry)};
    hc_odmrp_message complaint = {.type = HC_ODMRP_UNREACHABLE,
                                  .group = hc_entry_address(&g->entry)};
    reply.is_from_forwarder = hc_mesh_forwards(g->mesh, reply.group);
    hc_time retry = node->now + config->ack_timeout + hc_node_jitter(node, config->reply_delay);
    for (way *w = hc_table_first(&g->ways); w; w = hc_entry_next(w)) {
        bool is_due = w->due <= node->now + (w->transmissions == 0 ? config->reply_delay : 0);
        if (is_due && (w->is_acknowledged || w->transmissions < config->max_transmissions)) {
            list(g, &reply, w);
            reply.asks_for_ack |= w->transmissions > 0 && !w->is_acknowledged;
            w->transmissions++;
            w->has_acknowledged = reply.is_from_forwarder ||
                                  hc_addr_equal(hc_entry_address(&w->entry), node->address);
            w->due = w->is_acknowledged ? HC_NEVER : retry;
        } else if (is_due) {
            if (!w->has_complained)
                list(g, &complaint, w);
            w->has_complained = true;
            w->due = HC_NEVER;
        }
        watch(g, w);
    }
    broadcast(g, &reply);
    broadcast(g, &complaint);
}

static void owe_reply(group *g, way *w)
{
    hc_node *node = g->ways.node;
    hc_time longest = g->mesh->config.reply_delay;
    if (w->due > node->now + longest && (w->due == HC_NEVER || !w->has_acknowledged))
        w->due = node->now + hc_node_jitter(node, longest);
    watch(g, w);
}

static void free_group(void *owner, void *entry)
{
    group *g = entry;
    (void)owner;
    hc_timer_cancel(&g->next_due);
    hc_table_clear(&g->ways);
}

static group *put_group(hc_mesh *mesh, hc_addr address)
{
    static const hc_table_type ways = {.entry_size = sizeof(way)};
    hc_node *node = mesh->multicast->node;
    group *g = hc_table_put(&mesh->groups, HC_KEY1(address), forwarder_lifetime(mesh));
    if (g && !g->mesh) {
        g->mesh = mesh;
        hc_table_init(&g->ways, node, &ways, g, mesh->groups.limit);
        hc_timer_init(&g->next_due, &node->timers, send_what_is_due, g);
    }
    return g;
}

/* The first copy fixes the way back, and a member answers it (ODMRP 3.1). */
void hc_mesh_note_query(hc_mesh *mesh, const hc_packet *query, uint16_t sequence, hc_addr from)
{
    group *g = put_group(mesh, query->destination);
    way *w = g ? hc_table_put(&g->ways, HC_KEY1(query->source), forwarder_lifetime(mesh)) : NULL;
    if (!w || (hc_addr_is_set(w->next_hop) && w->sequence == sequence))
        return;
    bool is_own = hc_addr_equal(from, mesh->multicast->node->address);
    *w = (way){w->entry, from, sequence, .is_acknowledged = is_own, .due = HC_NEVER};
    if (!is_own && hc_multicast_is_member(mesh->multicast, query->destination, query->source))
        owe_reply(g, w);
}

static void enlist(hc_mesh *mesh, hc_addr group_address)
{
    hc_table_put(&mesh->forwarded, HC_KEY1(group_address), forwarder_lifetime(mesh));
}

/*
 * The next hop's own reply is the acknowledgment, unless it is a mere member's. A node that is
 * named replies once for each query, and again if it is asked. So does the source (ODMRP 3.2).
 */
static void receive_reply(group *g, way *w, hc_addr from, const hc_odmrp_message *reply,
                          const hc_odmrp_entry *entry)
{
    hc_addr self = g->ways.node->address;
    if (hc_addr_equal(from, w->next_hop) &&
        (reply->is_from_forwarder || hc_addr_equal(from, entry->source)) &&
        !hc_sequence_is_newer(w->sequence, entry->sequence) && !w->is_acknowledged) {
        w->is_acknowledged = true;
        if (w->transmissions > 0 &&
            (w->has_acknowledged || !hc_mesh_forwards(g->mesh, reply->group)))
            w->due = HC_NEVER;
    }
    if (!hc_addr_equal(entry->next_hop, self))
        return;
    if (!hc_addr_equal(entry->source, self))
        enlist(g->mesh, hc_entry_address(&g->entry));
    if (!w->has_acknowledged || (reply->asks_for_ack && w->is_acknowledged))
        owe_reply(g, w);
}

/* Each neighbour offers its own way, or passes the word on if it has none (ODMRP 3.2). */
static void receive_complaint(hc_mesh *mesh, hc_addr from, const hc_odmrp_message *complaint)
{
    hc_odmrp_message passed_on = {.type = HC_ODMRP_UNREACHABLE, .group = complaint->group};
    group *g = hc_table_find(&mesh->groups, HC_KEY1(complaint->group));
    for (size_t i = 0; i < complaint->count; i++) {
        const hc_odmrp_entry *entry = &complaint->entries[i];
        way *w = g ? hc_table_find(&g->ways, HC_KEY1(entry->source)) : NULL;
        if (hc_addr_equal(entry->source, mesh->multicast->node->address))
            continue;
        enlist(mesh, complaint->group);
        if (w && !hc_addr_equal(w->next_hop, from) && w->transmissions == 0)
            owe_reply(g, w);
        else if (!w && hc_multicast_is_new_message(mesh->multicast, entry->source, entry->sequence))
            passed_on.entries[passed_on.count++] = *entry;
    }
    uint8_t bytes[HC_ODMRP_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_odmrp_encode(&passed_on, &writer);
    if (passed_on.count > 0)
        hc_multicast_relay_message(mesh->multicast, &writer);
}

void hc_mesh_receive(hc_mesh *mesh, hc_addr from, const hc_odmrp_message *message)
{
    if (message->type == HC_ODMRP_UNREACHABLE) {
        receive_complaint(mesh, from, message);
        return;
    }
    group *g = hc_table_find(&mesh->groups, HC_KEY1(message->group));
    for (size_t i = 0; g && i < message->count; i++) {
        way *w = hc_table_find(&g->ways, HC_KEY1(message->entries[i].source));
        if (w)
            receive_reply(g, w, from, message, &message->entries[i]);
    }
}

bool hc_mesh_forwards(const hc_mesh *mesh, hc_addr group_address)
{
    return hc_table_find(&mesh->forwarded, HC_KEY1(group_address)) != NULL;
}

void hc_mesh_start(hc_mesh *mesh, hc_multicast *multicast)
{
    static const hc_table_type forwarded = {.entry_size = sizeof(hc_entry)};
    static const hc_table_type groups = {sizeof(group), NULL, free_group};
    uint32_t limit = multicast->config.table_limit;
    mesh->multicast = multicast;
    hc_table_init(&mesh->forwarded, multicast->node, &forwarded, mesh, limit);
    hc_table_init(&mesh->groups, multicast->node, &groups, mesh, limit);
}

void hc_mesh_stop(hc_mesh *mesh)
{
    hc_table_clear(&mesh->forwarded);
    hc_table_clear(&mesh->groups);
}
