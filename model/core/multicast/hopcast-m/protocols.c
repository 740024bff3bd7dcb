/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/protocols.h"

#include "multicast/hopcast-m/asks.h"
#include "multicast/hopcast-m/copies.h"
#include "multicast/hopcast-m/feeders.h"
#include "multicast/hopcast-m/source.h"
#include "multicast/hopcast-m/streams.h"

#define FIELD(name) offsetof(hc_m_config, name)

static const hc_param_field params[] = {
    {FIELD(lease),
     {"Lease", HC_PARAM_COUNT, "packets", 8, 1, 128,
      "About how many packets a forwarder relays before it asks whether it is still needed"}},
    {FIELD(lease_step),
     {"LeaseStep", HC_PARAM_TIME, "s", 0.1, 0, 60,
      "Packets that follow each other sooner count as one against a lease"}},
    {FIELD(thins),
     {"Thin", HC_PARAM_BOOL, "", 1, 0, 1,
      "A node lets a forwarder go if others bring it the same packets"}},
    {FIELD(piggybacks),
     {"Piggyback", HC_PARAM_BOOL, "", 1, 0, 1,
      "A forwarder keeps the one before it by a note on a packet, and not by a message"}},
    {FIELD(review_wait),
     {"ReviewWait", HC_PARAM_TIME, "s", 0.03, 0, 60,
      "A node waits between one and two times this for other copies before it sends a keep"}},
    {FIELD(flood_jitter),
     {"FloodJitter", HC_PARAM_TIME, "s", 0.015, 0, 10,
      "Longest random delay before a node passes a flood or a search on"}},
    {FIELD(first_flood_interval),
     {"FirstFloodInterval", HC_PARAM_TIME, "s", 1, 0.01, 3600,
      "Time between a source's first two floods; each further one doubles"}},
    {FIELD(flood_interval),
     {"FloodInterval", HC_PARAM_TIME, "s", 8, 0.01, 3600, "Where the doubling ends"}},
    {FIELD(setup_time),
     {"SetupTime", HC_PARAM_TIME, "s", 0.2, 0, 60,
      "How long a new source holds the packets that follow its first two"}},
    {FIELD(idle_time),
     {"IdleTime", HC_PARAM_TIME, "s", 3, 0.01, 50,
      "After so long without a packet a source ends its stream"}},
    {FIELD(keep_time),
     {"KeepTime", HC_PARAM_TIME, "s", 8, 0.01, 3600,
      "How long a node holds a packet for its neighbours"}},
    {FIELD(watches),
     {"Search", HC_PARAM_BOOL, "", 1, 0, 1, "A node asks for the stream when a packet is overdue"}},
    {FIELD(fills_gaps),
     {"FillGaps", HC_PARAM_BOOL, "", 1, 0, 1, "A node asks for the numbers that it has skipped"}},
    {FIELD(ask_wait),
     {"AskWait", HC_PARAM_TIME, "s", 0.02, 0, 60,
      "How long a node waits before it asks, for each hop from the source"}},
    {FIELD(answer_window),
     {"AnswerWindow", HC_PARAM_TIME, "s", 0.03, 0.001, 60,
      "Over about so long the answers to an ask are spread"}},
    {FIELD(longest_wait),
     {"MaxSearchWait", HC_PARAM_TIME, "s", 2, 0.01, 3600,
      "Longest time between a member's searches of the whole network"}},
    {FIELD(congestion_time),
     {"CongestionTime", HC_PARAM_TIME, "s", 0.05, 0, 60,
      "A radio's queue that stands so long is congestion; at 0 none is"}},
    {FIELD(calm_time),
     {"CalmTime", HC_PARAM_TIME, "s", 1, 0, 60,
      "For so long after a sign of congestion a node spares the air"}},
};

static void start(void *state, hc_node *node)
{
    hc_m *m = state;
    m->node = node;
    m->serial = hc_node_first_sequence(node);
    hc_multicast_start(&m->multicast, node);
    hc_m_streams_start(m);
    hc_m_copies_start(m);
}

static void stop(void *state)
{
    hc_m *m = state;
    hc_table_clear(&m->copies);
    hc_table_clear(&m->streams);
    hc_multicast_stop(&m->multicast);
}

/* A stream is known by its source, so it cannot carry packets with another source address. */
static void originate(void *state, const hc_packet *packet)
{
    hc_m *m = state;
    uint32_t epoch = (uint32_t)(m->node->now / HC_MILLISECONDS(1));
    hc_multicast_loop_back(&m->multicast, packet);
    hc_m_stream *s = hc_addr_equal(packet->source, m->node->address)
                         ? hc_m_put_stream(m, HC_KEY2(packet->source, packet->destination), epoch)
                         : NULL;
    if (s)
        hc_m_source_send(s, packet);
    else
        hc_node_drop(m->node, packet, HC_DROP_NO_ROUTE);
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_m *m = state;
    hc_m_stamp stamp;
    if (hc_m_stamp_decode(&stamp, &HC_HEADER_READER(packet))) {
        hc_m_receive(m, from, &stamp, packet);
        return;
    }
    hc_multicast_accept(&m->multicast, packet);
    hc_node_drop(m->node, packet, HC_DROP_NOT_NEEDED);
}

static bool receive_control(void *state, hc_addr from, hc_reader *reader)
{
    hc_m *m = state;
    hc_m_message message;
    if (!hc_m_decode(&message, reader))
        return false;
    hc_key key = HC_KEY2(message.source, message.group);
    hc_m_stream *s = hc_table_find(&m->streams, key);
    if (!s && message.type == HC_M_ASK && message.ask.reach > 1 &&
        !hc_addr_equal(hc_key_first(key), m->node->address))
        s = hc_m_put_stream(m, key, message.ask.epoch - 1); /* only to pass the search on */
    if (message.type == HC_M_PULSE) {
        hc_packet pulse = {
            .source = message.source, .destination = message.group, .ttl = message.ttl};
        hc_m_receive(m, from, &message.pulse, &pulse);
    } else if (s && message.type == HC_M_ASK) {
        hc_m_receive_ask(s, from, &message.ask);
    } else if (s && !hc_m_is_own(s)) {
        hc_m_note_keep(s, message.forwarder);
        hc_m_follow(s);
    }
    return true;
}

static void control_failed(void *state, hc_addr neighbour, hc_reader *reader)
{
    hc_m_message message;
    if (!hc_m_decode(&message, reader))
        return;
    hc_m_stream *s =
        hc_table_find(&((hc_m *)state)->streams, HC_KEY2(message.source, message.group));
    if (s)
        hc_m_note_deaf(s, neighbour);
}

/* Only a stream that the node knows of is sought, so a join is silent while nobody sends. */
static bool join(void *state, hc_addr group, hc_addr source)
{
    hc_m *m = state;
    if (!hc_multicast_join(state, group, source))
        return false;
    for (hc_m_stream *s = hc_table_first(&m->streams); s; s = hc_entry_next(s))
        if (hc_addr_equal(hc_m_group_of(s), group))
            hc_m_follow(s);
    return true;
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_m),
    .start = start,
    .stop = stop,
    .originate = originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .control_failed = control_failed,
    .join = join,
    .leave = hc_multicast_leave,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(params, offsetof(hc_m, config)),
    HC_PARAM_GROUP(hc_multicast_params, offsetof(hc_m, multicast.config)),
    {0},
};

const hc_protocol hc_hopcast_m = {
    .info = {"hopcast-m", "HopcastMulticast",
             "Our own: a thin tree that mends from what its neighbours have overheard",
             .port = HC_MULTICAST_PORT, .marks_queries = true, .unicast = "hopcast-u",
             .header_room = HC_M_STAMP_SIZE,
             .messages = (const char *const[]){"pulse", "keep", "ask", NULL}},
    .behaviour = &behaviour,
    .groups = groups,
    .defaults = (const hc_param_default[]){{"RelayJitter", 0.005}, {0}},
};
