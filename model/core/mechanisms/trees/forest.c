/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/trees/forest.h"

#define TREE_MESSAGE_SIZE (1 + 2 * HC_ADDRESS_SIZE)

const hc_param_field hc_forest_params[] = {
    {offsetof(hc_forest_config, link_timeout),
     {"LinkTimeout", HC_PARAM_TIME, "s", 0.5, 0.01, 3600,
      "While data flows, a tree neighbour that is not heard for this long is checked"}},
    {offsetof(hc_forest_config, idle_timeout),
     {"IdleLinkTimeout", HC_PARAM_TIME, "s", 10, 0.01, 86400, "The same while none does"}},
};

void hc_write_tree_message(hc_writer *writer, uint8_t type, hc_key tree)
{
    hc_write_u8(writer, type);
    hc_write_address(writer, hc_key_first(tree));
    hc_write_address(writer, hc_key_second(tree));
}

void hc_send_tree_message(hc_node *node, hc_addr to, uint8_t type, hc_key tree)
{
    uint8_t bytes[TREE_MESSAGE_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_tree_message(&writer, type, tree);
    hc_node_send(node, to, &writer);
}

hc_key hc_read_tree(hc_reader *reader)
{
    hc_addr source = hc_read_address(reader);
    return HC_KEY2(source, hc_read_address(reader));
}

static void wait_for(const hc_junction *junction, hc_tree_link *link, hc_time patience)
{
    hc_time longest = junction->forest->config.idle_timeout;
    link->patience = patience < longest ? patience : longest;
    hc_entry_renew(link, hc_node_jittered_period(junction->links.node, link->patience));
}

/* The source may merely have stopped, so the checks thin out. */
static void check(void *owner, void *entry)
{
    const hc_junction *junction = owner;
    hc_tree_link *link = entry;
    hc_send_tree_message(junction->links.node, hc_entry_address(&link->entry), HC_FOREST_CHECK,
                         junction->entry.key);
    bool is_urgent = junction->is_starved && link->directions & HC_UPSTREAM;
    wait_for(junction, link,
             is_urgent ? 2 * junction->forest->config.link_timeout : 2 * link->patience);
}

static void break_link(hc_forest *forest, hc_junction *junction, hc_tree_link *link)
{
    unsigned directions = link->directions;
    hc_entry_remove(link);
    forest->type->on_break(forest->junctions.owner, junction, directions);
}

static void expire(void *owner, void *link)
{
    hc_junction *junction = owner;
    break_link(junction->forest, junction, link);
}

void hc_forest_start(hc_forest *forest, const hc_multicast *multicast, const hc_forest_type *type,
                     void *owner)
{
    forest->type = type;
    hc_table_init(&forest->junctions, multicast->node, &type->junctions, owner,
                  multicast->config.table_limit);
}

void hc_forest_start_soft(hc_forest *forest, const hc_multicast *multicast,
                          const hc_forest_type *type, void *owner)
{
    hc_forest_start(forest, multicast, type, owner);
    forest->has_soft_state = true;
}

void hc_forest_stop(hc_forest *forest)
{
    hc_table_clear(&forest->junctions);
}

void *hc_forest_find(const hc_forest *forest, hc_addr source, hc_addr group)
{
    return hc_table_find(&forest->junctions, HC_KEY2(source, group));
}

void *hc_forest_put(hc_forest *forest, hc_addr source, hc_addr group)
{
    static const hc_table_type hard = {sizeof(hc_tree_link), check, NULL};
    static const hc_table_type soft = {sizeof(hc_tree_link), expire, NULL};
    hc_junction *junction = hc_forest_find(forest, source, group);
    if (junction)
        return junction;
    junction = hc_table_put(&forest->junctions, HC_KEY2(source, group), HC_NEVER);
    if (junction) {
        junction->forest = forest;
        hc_table_init(&junction->links, forest->junctions.node,
                      forest->has_soft_state ? &soft : &hard, junction, forest->junctions.limit);
    }
    return junction;
}

static hc_tree_link *find_link(const hc_junction *junction, hc_addr neighbour)
{
    return junction ? hc_table_find(&junction->links, HC_KEY1(neighbour)) : NULL;
}

bool hc_forest_receive(hc_forest *forest, hc_addr from, uint8_t type, hc_reader *message)
{
    hc_key tree = hc_read_tree(message);
    if (!hc_reader_is_done(message) || (type != HC_FOREST_CHECK && type != HC_FOREST_GONE))
        return false;
    hc_junction *junction = hc_forest_find(forest, hc_key_first(tree), hc_key_second(tree));
    hc_tree_link *link = find_link(junction, from);
    if (link && type == HC_FOREST_GONE)
        break_link(forest, junction, link);
    else if (link)
        wait_for(junction, link, link->patience);
    else if (type == HC_FOREST_CHECK)
        hc_send_tree_message(forest->junctions.node, from, HC_FOREST_GONE, tree);
    return true;
}

void hc_forest_lose(hc_forest *forest, hc_addr neighbour)
{
    hc_junction *next;
    for (hc_junction *junction = hc_table_first(&forest->junctions); junction; junction = next) {
        next = hc_entry_next(junction);
        hc_tree_link *link = find_link(junction, neighbour);
        if (link)
            break_link(forest, junction, link);
    }
}

void hc_junction_release(void *owner, void *junction)
{
    (void)owner;
    hc_table_clear(&((hc_junction *)junction)->links);
}

bool hc_junction_link(hc_junction *junction, hc_addr neighbour, unsigned directions)
{
    const hc_forest_config *config = &junction->forest->config;
    hc_tree_link *link = hc_table_put(&junction->links, HC_KEY1(neighbour), HC_NEVER);
    if (!link)
        return false;
    link->directions = directions;
    wait_for(junction, link,
             directions & HC_UPSTREAM ? 2 * config->link_timeout : config->idle_timeout);
    return true;
}

bool hc_junction_refresh(hc_junction *junction, hc_addr neighbour, unsigned directions,
                         hc_time lifetime)
{
    hc_tree_link *link = hc_table_put(&junction->links, HC_KEY1(neighbour), lifetime);
    if (link)
        link->directions = directions;
    return link != NULL;
}

void hc_junction_unlink(hc_junction *junction, hc_addr neighbour)
{
    hc_tree_link *link = find_link(junction, neighbour);
    if (link)
        hc_entry_remove(link);
}

void hc_junction_part(hc_junction *junction, unsigned direction)
{
    for (hc_addr to; hc_addr_is_set(to = hc_junction_first(junction, direction));) {
        hc_junction_unlink(junction, to);
        hc_send_tree_message(junction->links.node, to, HC_FOREST_GONE, junction->entry.key);
    }
}

unsigned hc_junction_directions(const hc_junction *junction, hc_addr neighbour)
{
    const hc_tree_link *link = find_link(junction, neighbour);
    return link ? link->directions : 0;
}

hc_addr hc_junction_first(const hc_junction *junction, unsigned direction)
{
    for (const hc_tree_link *link = hc_table_first(&junction->links); link;
         link = hc_entry_next(link))
        if (link->directions & direction)
            return hc_entry_address(&link->entry);
    return HC_NO_ADDRESS;
}

/* The link that brings data should bring more soon. Each other one owes a copy of this packet. */
void hc_junction_note_data(hc_junction *junction, hc_addr from, const hc_packet *packet,
                           bool is_new)
{
    const hc_forest_config *config = &junction->forest->config;
    hc_time now = junction->links.node->now;
    if (is_new && packet->fragment_offset == 0)
        hc_cadence_note(&junction->cadence, now);
    hc_time two_missed = junction->cadence.mean_gap * 9 / 4;
    for (hc_tree_link *link = hc_table_first(&junction->links); link; link = hc_entry_next(link)) {
        if (!hc_addr_equal(hc_entry_address(&link->entry), from)) {
            if (is_new && link->entry.timer.deadline > now + config->link_timeout)
                wait_for(junction, link, config->link_timeout);
        } else if (is_new || link->directions & HC_UPSTREAM) {
            wait_for(junction, link,
                     two_missed > config->link_timeout ? two_missed : config->link_timeout);
        } else {
            wait_for(junction, link, config->idle_timeout);
        }
    }
}

void hc_junction_receive_data(hc_junction *junction, hc_multicast *multicast, hc_addr from,
                              const hc_packet *packet)
{
    hc_sighting *sighting = hc_multicast_accept(multicast, packet);
    bool is_new = junction && hc_sighting_take_first(sighting);
    if (junction)
        hc_junction_note_data(junction, from, packet, is_new);
    if (is_new && packet->ttl > 1 && hc_addr_is_set(hc_junction_first(junction, HC_DOWNSTREAM)))
        hc_multicast_relay(multicast, packet);
    else
        hc_node_drop(multicast->node, packet, HC_DROP_NOT_NEEDED);
}
