/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/multicast.h"

/* Fewer than there are IP identifications, so a number is forgotten before it comes round. */
#define LONGEST_HISTORY 32768

const hc_param_field hc_multicast_params[] = {
    {offsetof(hc_multicast_config, jitter),
     {"RelayJitter", HC_PARAM_TIME, "s", 0.01, 0, 10, "Longest random delay before a rebroadcast"}},
    {offsetof(hc_multicast_config, hold_time),
     {"DuplicateHoldTime", HC_PARAM_TIME, "s", 10, 0.1, 3600,
      "How long a packet or flood is remembered; longer than it takes to cross the network"}},
    {offsetof(hc_multicast_config, history_limit),
     {"DuplicateHistory", HC_PARAM_COUNT, "packets", 16384, 1, LONGEST_HISTORY,
      "Most packets and floods that are remembered; the oldest makes room"}},
    {offsetof(hc_multicast_config, table_limit),
     {"TableSize", HC_PARAM_COUNT, "entries", 4096, 1, 1e7,
      "Most entries in each of a node's other tables"}},
    {offsetof(hc_multicast_config, fragment_wait),
     {"FragmentWait", HC_PARAM_TIME, "s", 0.05, 0, 10,
      "How long a relay holds a fragment for the next one of its datagram"}},
};

typedef struct ownership {
    hc_entry entry;
    hc_addr owner;
} ownership;

static void forget_old_sightings(hc_multicast *multicast)
{
    for (hc_sighting *oldest;
         (oldest = hc_table_first(&multicast->history)) && oldest->expires <= multicast->node->now;)
        hc_entry_remove(oldest);
}

static void sweep(void *context)
{
    hc_multicast *multicast = context;
    forget_old_sightings(multicast);
    if (multicast->history.count > 0)
        hc_timer_arm(&multicast->sweep, multicast->node->now + multicast->config.hold_time);
}

void hc_multicast_start(hc_multicast *multicast, hc_node *node)
{
    static const hc_table_type owners = {.entry_size = sizeof(ownership)};
    static const hc_table_type memberships = {.entry_size = sizeof(hc_membership)};
    static const hc_table_type history = {.entry_size = sizeof(hc_sighting)};
    const hc_multicast_config *config = &multicast->config;
    multicast->node = node;
    hc_table_init(&multicast->memberships, node, &memberships, multicast, config->table_limit);
    hc_table_init(&multicast->history, node, &history, multicast, config->history_limit);
    hc_table_init(&multicast->owners, node, &owners, multicast, config->table_limit);
    hc_timer_init(&multicast->sweep, &node->timers, sweep, multicast);
    hc_outbox_init(&multicast->outbox, node, config->table_limit);
}

void hc_multicast_stop(hc_multicast *multicast)
{
    hc_outbox_clear(&multicast->outbox);
    hc_timer_cancel(&multicast->sweep);
    hc_table_clear(&multicast->history);
    hc_table_clear(&multicast->owners);
    hc_table_clear(&multicast->memberships);
}

bool hc_multicast_join(void *state, hc_addr group, hc_addr source)
{
    hc_multicast *multicast = state;
    if (hc_table_find(&multicast->memberships, HC_KEY2(group, source)))
        return true;
    hc_membership *added = hc_table_put(&multicast->memberships, HC_KEY2(group, source), HC_NEVER);
    if (added)
        added->since = multicast->node->now;
    return added != NULL;
}

void hc_multicast_leave(void *state, hc_addr group, hc_addr source)
{
    hc_multicast *multicast = state;
    hc_entry *next;
    for (hc_entry *member = hc_table_first(&multicast->memberships); member; member = next) {
        next = hc_entry_next(member);
        if (hc_addr_equal(hc_entry_address(member), group) &&
            (hc_addr_is_none(source) || hc_addr_equal(hc_key_second(member->key), source)))
            hc_entry_remove(member);
    }
}

bool hc_multicast_set_owner(void *state, hc_addr group, hc_addr owner)
{
    ownership *named = hc_table_put(&((hc_multicast *)state)->owners, HC_KEY1(group), HC_NEVER);
    if (named)
        named->owner = owner;
    return named != NULL;
}

hc_addr hc_multicast_owner(const hc_multicast *multicast, hc_addr group)
{
    const ownership *named = hc_table_find(&multicast->owners, HC_KEY1(group));
    return named ? named->owner : HC_NO_ADDRESS;
}

bool hc_multicast_is_member(const hc_multicast *multicast, hc_addr group, hc_addr source)
{
    return hc_table_find(&multicast->memberships, HC_KEY2(group, source)) ||
           hc_table_find(&multicast->memberships, HC_KEY2(group, HC_NO_ADDRESS));
}

hc_time hc_multicast_member_since(const hc_multicast *multicast, hc_addr group, hc_addr source)
{
    const hc_membership *one = hc_table_find(&multicast->memberships, HC_KEY2(group, source));
    const hc_membership *any =
        hc_table_find(&multicast->memberships, HC_KEY2(group, HC_NO_ADDRESS));
    hc_time since = one ? one->since : HC_NEVER;
    return any && any->since < since ? any->since : since;
}

bool hc_multicast_has_group(const hc_multicast *multicast, hc_addr group)
{
    for (const hc_entry *m = hc_table_first(&multicast->memberships); m; m = hc_entry_next(m))
        if (hc_addr_equal(hc_entry_address(m), group))
            return true;
    return false;
}

static hc_sighting *sight(hc_multicast *multicast, hc_key key)
{
    hc_table *history = &multicast->history;
    hc_sighting *known = hc_table_find(history, key);
    if (known && known->expires > multicast->node->now)
        return known;
    if (known || history->count == history->limit)
        forget_old_sightings(multicast);
    if (history->count == history->limit) {
        hc_node_report(multicast->node, HC_EVENT_TABLE_OVERFLOW, HC_NO_ADDRESS);
        hc_entry_remove(hc_table_first(history));
    }
    hc_sighting *added = hc_table_put(history, key, HC_NEVER);
    if (!added)
        return NULL;
    added->expires = multicast->node->now + multicast->config.hold_time;
    if (!hc_timer_is_armed(&multicast->sweep))
        hc_timer_arm(&multicast->sweep, added->expires);
    return added;
}

hc_sighting *hc_multicast_sight_message(hc_multicast *multicast, hc_addr origin, uint32_t number)
{
    return sight(multicast, HC_KEY3(origin, HC_NO_ADDRESS, number));
}

/*
 * Identical payloads differ in their identification, a datagram's fragments in their offset, and
 * packets of a source that does not count its identifications in their digest (RFC 6621, 6.2).
 */
static hc_key identity_of(const hc_packet *packet)
{
    return HC_KEY4(packet->source, packet->destination,
                   (uint32_t)packet->identification << 16 | packet->fragment_offset,
                   packet->digest ^ packet->protocol);
}

hc_sighting *hc_multicast_sight(hc_multicast *multicast, const hc_packet *packet)
{
    return sight(multicast, identity_of(packet));
}

bool hc_multicast_is_new_message(hc_multicast *multicast, hc_addr origin, uint32_t number)
{
    hc_sighting *sighting = hc_multicast_sight_message(multicast, origin, number);
    bool is_new = sighting && !sighting->was_offered;
    if (sighting)
        sighting->was_offered = true;
    return is_new;
}

void hc_multicast_deliver_copy(hc_multicast *multicast, const hc_packet *packet)
{
    hc_packet copy;
    if (hc_node_copy(multicast->node, packet, &copy))
        hc_node_deliver(multicast->node, &copy);
}

void hc_multicast_loop_back(hc_multicast *multicast, const hc_packet *packet)
{
    if (hc_multicast_is_member(multicast, packet->destination, packet->source))
        hc_multicast_deliver_copy(multicast, packet);
}

void hc_multicast_offer(hc_multicast *multicast, hc_sighting *sighting, const hc_packet *packet,
                        bool is_member)
{
    if (is_member && !sighting->was_offered)
        hc_multicast_deliver_copy(multicast, packet);
    sighting->was_offered = true;
}

hc_sighting *hc_multicast_accept(hc_multicast *multicast, const hc_packet *packet)
{
    if (hc_addr_equal(packet->source, multicast->node->address))
        return NULL;
    hc_sighting *sighting = hc_multicast_sight(multicast, packet);
    if (sighting && !sighting->was_offered)
        hc_multicast_offer(multicast, sighting, packet,
                           hc_multicast_is_member(multicast, packet->destination, packet->source));
    return sighting;
}

/* A fragment that ran two hops ahead would collide with those behind it, at the node between. */
void hc_multicast_relay(hc_multicast *multicast, const hc_packet *packet)
{
    hc_multicast_relay_after(multicast, 0, packet);
}

void hc_multicast_relay_after(hc_multicast *multicast, hc_time delay, const hc_packet *packet)
{
    delay += hc_node_jitter(multicast->node, multicast->config.jitter);
    if (packet->has_more_fragments)
        delay += multicast->config.fragment_wait;
    if (packet->fragment_offset > 0 && multicast->config.fragment_wait > 0)
        hc_outbox_reschedule_fragments(&multicast->outbox, delay, packet);
    hc_outbox_relay(&multicast->outbox, delay, HC_BROADCAST, packet);
}

void hc_multicast_relay_message(hc_multicast *multicast, const hc_writer *message)
{
    hc_time delay = hc_node_jitter(multicast->node, multicast->config.jitter);
    hc_outbox_send(&multicast->outbox, delay, HC_BROADCAST, message);
}

void hc_multicast_send(hc_multicast *multicast, hc_addr to, const hc_writer *message)
{
    if (hc_is_broadcast(to))
        hc_multicast_relay_message(multicast, message);
    else
        hc_node_send(multicast->node, to, message);
}
