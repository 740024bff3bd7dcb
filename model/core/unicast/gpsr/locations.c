/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/gpsr/locations.h"

#include "unicast/gpsr/forwarding.h"

#define FIELD(name) offsetof(hc_location_config, name)
/* A reply waits for the flood to have passed. */
#define JITTERS_BEFORE_A_REPLY 3
#define QUERY_MEMORY HC_SECONDS(10)

const hc_param_field hc_location_params[] = {
    {FIELD(service),
     {"LocationService", HC_PARAM_CHOICE, "air free", HC_LOCATIONS_OVER_THE_AIR, 0, 1,
      "A source asks for a destination's position, or is told it at no cost, as in the paper"}},
    {FIELD(refresh),
     {"LocationRefresh", HC_PARAM_TIME, "s", 4, 0.01, 86400,
      "The age at which a source asks again for a position that it uses"}},
    {FIELD(lifetime),
     {"LocationTimeout", HC_PARAM_TIME, "s", 12, 0.01, 86400,
      "The age at which a position is forgotten"}},
    {FIELD(jitter),
     {"BroadcastJitter", HC_PARAM_TIME, "s", 0.01, 0, 10,
      "The longest random delay before a query is flooded on"}},
    {FIELD(max_hops),
     {"MaxHops", HC_PARAM_COUNT, "hops", 64, 1, 255, "How far a query or reply may go"}},
};

typedef struct location {
    hc_entry entry;
    hc_vector position;
    hc_time learnt, next_query;
    hc_time wait; /* for the reply to the last query; 0 if there has been none since */
} location;

typedef struct asker {
    hc_entry entry;
    hc_vector position;
} asker;

static hc_node *node_of(const hc_locations *locations)
{
    return locations->near->node;
}

static void learn(hc_locations *locations, hc_addr node, hc_vector position, hc_time when)
{
    location *known = hc_table_find(&locations->cache, HC_KEY1(node));
    if (known && known->learnt > when)
        return;
    known = hc_table_put(&locations->cache, HC_KEY1(node), locations->config.lifetime);
    if (known) {
        known->position = position;
        known->learnt = when;
        known->next_query = when + locations->config.refresh;
        known->wait = 0;
    }
}

void hc_locations_keep(hc_locations *locations, hc_addr neighbour)
{
    const hc_gpsr_neighbour *near = hc_gpsr_find(locations->near, neighbour);
    if (near)
        learn(locations, neighbour, near->position, near->heard);
}

const hc_vector *hc_locations_find(const hc_locations *locations, hc_addr node)
{
    const hc_gpsr_neighbour *near = hc_gpsr_find(locations->near, node);
    const location *known = hc_table_find(&locations->cache, HC_KEY1(node));
    return known ? &known->position : near ? &near->position : NULL;
}

static void forward(hc_locations *locations, hc_gpsr_notice *notice)
{
    uint8_t bytes[HC_GPSR_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_gpsr_take_fix(locations->near);
    hc_addr next_hop = hc_gpsr_choose(locations->near, notice->addressee, &notice->header);
    hc_gpsr_notice_encode(notice, &message);
    if (hc_addr_is_set(next_hop))
        hc_node_send(node_of(locations), next_hop, &message);
}

static void flood(hc_locations *locations, hc_gpsr_notice *query)
{
    uint8_t bytes[HC_GPSR_MESSAGE_MAX];
    hc_writer message = HC_WRITER(bytes);
    hc_gpsr_take_fix(locations->near);
    query->header.sender = locations->near->here;
    hc_gpsr_notice_encode(query, &message);
    hc_outbox_send(&locations->outbox, hc_node_jitter(node_of(locations), locations->config.jitter),
                   HC_BROADCAST, &message);
}

static void send_notice(hc_locations *locations, hc_gpsr_type type, hc_addr addressee,
                        hc_vector target)
{
    hc_gpsr_take_fix(locations->near);
    hc_gpsr_notice notice = {.type = type,
                             .hops_left = (uint8_t)(locations->config.max_hops - 1),
                             .id = ++locations->query_id,
                             .origin = node_of(locations)->address,
                             .addressee = addressee,
                             .position = locations->near->here,
                             .header.target = target};
    if (type == HC_GPSR_FLOODED_QUERY) {
        hc_node_report(node_of(locations), HC_EVENT_ROUTE_REQUESTED, addressee);
        flood(locations, &notice);
    } else {
        forward(locations, &notice);
    }
}

static void look_up(hc_locations *locations, hc_addr destination)
{
    hc_node *node = node_of(locations);
    hc_vector position;
    if (!node->host->locate || !node->host->locate(node->context, destination, &position))
        return;
    hc_vector error =
        hc_node_position_error(node, locations->near->config.position_error_m, position);
    learn(locations, destination, hc_gpsr_from_metres(hc_vector_sum(position, error)), node->now);
}

/* The first query goes to where the destination was. Only if that fails are others flooded. */
static void refresh(hc_locations *locations, hc_addr destination)
{
    hc_time now = node_of(locations)->now;
    location *known = hc_table_find(&locations->cache, HC_KEY1(destination));
    if (!known || now < known->next_query || hc_gpsr_find(locations->near, destination))
        return;
    bool is_first = known->wait == 0;
    known->wait = is_first ? locations->waits.first_timeout
                           : hc_search_next_timeout(&locations->waits, known->wait);
    known->next_query = now + known->wait;
    send_notice(locations, is_first ? HC_GPSR_QUERY : HC_GPSR_FLOODED_QUERY, destination,
                known->position);
}

static bool search_for(void *owner, hc_search *search, bool is_first)
{
    hc_locations *locations = owner;
    hc_search_wait(search, is_first || search->timeout == 0
                               ? locations->waits.first_timeout
                               : hc_search_next_timeout(&locations->waits, search->timeout));
    send_notice(locations, HC_GPSR_FLOODED_QUERY, search->destination, (hc_vector){0});
    return true;
}

/* A packet waits for a position, and not for a next hop. */
static hc_addr is_located(void *owner, hc_addr destination)
{
    return hc_locations_find(owner, destination) ? destination : HC_NO_ADDRESS;
}

static void send_own(void *owner, const hc_packet *packet)
{
    hc_locations *locations = owner;
    hc_packet bare = *packet;
    bare.header_length = 0;
    locations->send(locations->owner, &bare);
}

void hc_locations_originate(hc_locations *locations, const hc_packet *packet)
{
    if (!hc_is_node_address(packet->destination)) {
        hc_node_drop(node_of(locations), packet, HC_DROP_NO_ROUTE);
    } else if (locations->config.service == HC_LOCATIONS_FOR_FREE) {
        look_up(locations, packet->destination);
        send_own(locations, packet);
    } else {
        hc_waiting_send(&locations->waiting, packet);
        refresh(locations, packet->destination);
    }
}

/* A hop along a face is no answer: without the packet's header, the next node would lead back. */
hc_addr hc_locations_next_hop(const hc_locations *locations, hc_addr destination)
{
    const hc_vector *target = hc_locations_find(locations, destination);
    if (!target)
        return HC_NO_ADDRESS;
    hc_gpsr_header header = {.target = *target};
    hc_addr chosen = hc_gpsr_choose(locations->near, destination, &header);
    return header.is_on_perimeter ? HC_NO_ADDRESS : chosen;
}

void hc_locations_settle(hc_locations *locations, hc_addr node)
{
    hc_search *search = hc_waiting_find(&locations->waiting, node);
    if (search && search->timeout > 0 && hc_locations_find(locations, node)) {
        search->timeout = 0;
        hc_node_report(node_of(locations), HC_EVENT_ROUTE_FOUND, node);
        hc_waiting_release(&locations->waiting, node);
    }
}

static void answer(void *owner, void *entry)
{
    const asker *due = entry;
    send_notice(owner, HC_GPSR_REPLY, hc_entry_address(&due->entry), due->position);
    hc_entry_remove(entry);
}

static void owe_reply(hc_locations *locations, const hc_gpsr_notice *query)
{
    bool is_flooded = query->type == HC_GPSR_FLOODED_QUERY;
    hc_table_put_new(&locations->askers, HC_KEY1(query->origin),
                     is_flooded ? JITTERS_BEFORE_A_REPLY * locations->config.jitter : 0);
    asker *owed = hc_table_find(&locations->askers, HC_KEY1(query->origin));
    if (owed)
        owed->position = query->position;
}

/* Every node that a notice passes learns from it. The addressee floods a query on, too. */
static void take_notice(hc_locations *locations, hc_gpsr_notice *notice)
{
    hc_node *node = node_of(locations);
    bool is_flooded = notice->type == HC_GPSR_FLOODED_QUERY;
    bool is_own = hc_addr_equal(notice->origin, node->address),
         is_for_here = hc_addr_equal(notice->addressee, node->address);
    hc_time memory = QUERY_MEMORY + locations->config.max_hops * locations->config.jitter;
    if (is_flooded && (is_own || !hc_table_put_new(&locations->seen,
                                                   HC_KEY2(notice->origin, notice->id), memory)))
        return;
    if (!is_own)
        learn(locations, notice->origin, notice->position, node->now);
    if (is_for_here && notice->type != HC_GPSR_REPLY)
        owe_reply(locations, notice);
    if (notice->hops_left-- > 0 && (is_flooded || !is_for_here))
        (is_flooded ? flood : forward)(locations, notice);
    hc_locations_settle(locations, notice->origin);
}

bool hc_locations_receive(hc_locations *locations, hc_addr from, uint8_t type, hc_reader *message)
{
    hc_gpsr_notice notice;
    if (!hc_gpsr_notice_decode(&notice, type, message))
        return false;
    hc_gpsr_hear(locations->near, from, notice.header.sender);
    hc_locations_settle(locations, from);
    take_notice(locations, &notice);
    return true;
}

void hc_locations_resend(hc_locations *locations, hc_reader *message)
{
    hc_gpsr_notice notice;
    uint8_t type = hc_read_u8(message);
    if (type != HC_GPSR_FLOODED_QUERY && hc_gpsr_notice_decode(&notice, type, message) &&
        notice.hops_left-- > 0) {
        notice.header.is_on_perimeter = false;
        forward(locations, &notice);
    }
}

void hc_locations_start(hc_locations *locations, hc_gpsr_neighbours *near,
                        void (*send)(void *owner, const hc_packet *packet), void *owner)
{
    static const hc_search_method method = {is_located, search_for, send_own, NULL};
    static const hc_table_type cached = {.entry_size = sizeof(location)};
    static const hc_table_type plain = {.entry_size = sizeof(hc_entry)};
    static const hc_table_type owed = {sizeof(asker), answer, NULL};
    hc_node *node = near->node;
    uint32_t limit = near->config.table_limit;
    locations->near = near;
    locations->send = send;
    locations->owner = owner;
    locations->query_id = hc_node_first_sequence(node);
    hc_table_init(&locations->cache, node, &cached, locations, limit);
    hc_table_init(&locations->seen, node, &plain, locations, limit);
    hc_table_init(&locations->askers, node, &owed, locations, limit);
    hc_outbox_init(&locations->outbox, node, limit);
    hc_waiting_start(&locations->waiting, node, limit, &method, locations);
    node->needs.position = true;
    if (locations->config.service == HC_LOCATIONS_FOR_FREE)
        node->needs.caveat = "is told each destination's position for free. No message or delay "
                             "is counted for that.";
}

void hc_locations_stop(hc_locations *locations)
{
    hc_waiting_stop(&locations->waiting);
    hc_outbox_clear(&locations->outbox);
    hc_table_clear(&locations->askers);
    hc_table_clear(&locations->seen);
    hc_table_clear(&locations->cache);
}
