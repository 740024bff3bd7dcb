/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/odmrp/protocols.h"

#include "base/rules.h"
#include "multicast/odmrp/mesh.h"

typedef struct router {
    hc_multicast multicast;
    hc_mesh mesh;
    hc_time setup_time;
    hc_table sessions; /* the groups that this node sends to */
    uint16_t sequence;
} router;

typedef struct session {
    hc_entry entry;
    hc_time ready_at; /* when the first mesh should stand */
    hc_time next_query;
    uint16_t sequence;
    bool is_querying; /* with the datagram whose fragments are being sent */
} session;

static const hc_param_field source_params[] = {
    {offsetof(router, setup_time),
     {"SetupTime", HC_PARAM_TIME, "s", 0.2, 0, 60,
      "How long a new source holds the packets that follow its first Join Query"}},
};

static void start(void *state, hc_node *node)
{
    static const hc_table_type sessions = {.entry_size = sizeof(session)};
    router *self = state;
    hc_multicast_start(&self->multicast, node);
    hc_mesh_start(&self->mesh, &self->multicast);
    hc_table_init(&self->sessions, node, &sessions, self, self->multicast.config.table_limit);
    self->sequence = hc_node_first_sequence(node);
}

static void stop(void *state)
{
    router *self = state;
    hc_table_clear(&self->sessions);
    hc_mesh_stop(&self->mesh);
    hc_multicast_stop(&self->multicast);
}

/* The first datagram of each interval is the query, so a silent source sends none (ODMRP 3.3). */
static void begin_datagram(router *self, session *s)
{
    hc_node *node = self->multicast.node;
    s->is_querying = node->now >= s->next_query;
    if (!s->is_querying)
        return;
    if (s->next_query == 0)
        s->ready_at = node->now + self->setup_time;
    s->sequence = ++self->sequence;
    /* From when it was due, so that the wait for a datagram does not stretch the interval. */
    hc_time interval = self->mesh.config.refresh_interval;
    bool is_on_schedule = s->next_query != 0 && node->now - s->next_query < interval;
    s->next_query =
        (is_on_schedule ? s->next_query : node->now) + hc_node_jittered_period(node, interval);
}

static void originate(void *state, const hc_packet *packet)
{
    router *self = state;
    hc_node *node = self->multicast.node;
    hc_packet own = *packet;
    hc_multicast_loop_back(&self->multicast, packet);
    session *s = hc_table_put(&self->sessions, HC_KEY1(packet->destination),
                              2 * self->mesh.config.refresh_interval);
    if (s && packet->fragment_offset == 0)
        begin_datagram(self, s);
    if (s && s->is_querying) {
        hc_odmrp_write_query(&own, s->sequence);
        hc_mesh_note_query(&self->mesh, &own, s->sequence, node->address);
    } else if (s && node->now < s->ready_at) {
        hc_outbox_relay(&self->multicast.outbox, s->ready_at - node->now, HC_BROADCAST, &own);
        return;
    }
    hc_node_forward(node, &own, HC_BROADCAST);
}

/* Every node relays a query (ODMRP 3.1). */
static bool relays_query(router *self, hc_addr from, const hc_packet *query, uint16_t sequence,
                         hc_sighting *sighting, hc_time *delay)
{
    hc_node *node = self->multicast.node;
    hc_flooded_request about = {query->source, query->destination, 0};
    if (!hc_accepts_request(node, from, about))
        return false;
    if (sighting->dealt_ttl == 0 && hc_addr_is_set(from))
        hc_mesh_note_query(&self->mesh, query, sequence, from);
    return hc_sighting_take(sighting, query) && hc_relays_request(node, from, about, delay);
}

/* Only the forwarding group relays other data, and a node may enter it before a later copy. */
static bool relays_data(router *self, hc_addr from, const hc_packet *packet, hc_sighting *sighting)
{
    hc_node *node = self->multicast.node;
    bool is_forwarder = hc_mesh_forwards(&self->mesh, packet->destination);
    bool may_relay = is_forwarder || (HC_RULE(node, relays_packet) && !sighting->was_declined);
    if (!may_relay || !hc_sighting_take(sighting, packet))
        return false;
    if (hc_relays_packet(node, from, packet, is_forwarder))
        return true;
    if (!is_forwarder) {
        sighting->was_declined = true;
        sighting->dealt_ttl = 0;
    }
    return false;
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    router *self = state;
    hc_sighting *sighting = hc_multicast_accept(&self->multicast, packet);
    uint16_t sequence;
    hc_time delay = 0;
    bool is_query = hc_odmrp_read_query(packet, &sequence);
    if (sighting && (is_query ? relays_query(self, from, packet, sequence, sighting, &delay)
                              : relays_data(self, from, packet, sighting)))
        hc_multicast_relay_after(&self->multicast, delay, packet);
    else
        hc_node_drop(self->multicast.node, packet, HC_DROP_NOT_NEEDED);
}

static bool receive_control(void *state, hc_addr from, hc_reader *reader)
{
    hc_odmrp_message message;
    if (!hc_odmrp_decode(&message, reader))
        return false;
    hc_mesh_receive(&((router *)state)->mesh, from, &message);
    return true;
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(router),
    .start = start,
    .stop = stop,
    .originate = originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .join = hc_multicast_join,
    .leave = hc_multicast_leave,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(hc_mesh_params, offsetof(router, mesh.config)),
    HC_PARAM_GROUP(source_params, 0),
    HC_PARAM_GROUP(hc_multicast_params, offsetof(router, multicast.config)),
    {0},
};

static const char *const messages[] = {"", "joinReply", "unreachable", NULL};

const hc_protocol hc_odmrp = {
    .info = {"odmrp", "Odmrp", "A mesh of forwarders, renewed by each source's floods",
             .port = HC_MULTICAST_PORT, .marks_queries = true, .unicast = "minhop",
             .header_room = HC_ODMRP_HEADER_SIZE, .messages = messages},
    .behaviour = &behaviour,
    .groups = groups,
    .rules = HC_RULES_OF_REQUESTS | HC_RULE_RELAYS_PACKET,
};
