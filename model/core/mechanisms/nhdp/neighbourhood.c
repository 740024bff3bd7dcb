/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/nhdp/neighbourhood.h"

#include "base/rules.h"
#include "hopcast-registry.h"
#include "mechanisms/nhdp/mpr.h"

const hc_param_field hc_neighbourhood_params[] = {
    {offsetof(hc_neighbourhood_config, hello_interval),
     {"HelloInterval", HC_PARAM_TIME, "s", 2, 0.01, 3600,
      "Longest time between HELLOs; over OLSR there are none"}},
    {offsetof(hc_neighbourhood_config, hold_intervals),
     {"HoldIntervals", HC_PARAM_COUNT, "intervals", 3, 1, 100, "How long a HELLO stays valid"}},
    {offsetof(hc_neighbourhood_config, priority),
     {"RouterPriority", HC_PARAM_COUNT, "", HC_PRIORITY_DEFAULT, HC_PRIORITY_NEVER,
      HC_PRIORITY_ALWAYS, "Willingness to relay; as a multipoint relay 0 is never and 127 always"}},
};

const hc_param_field hc_degree_params[] = {
    {offsetof(hc_neighbourhood_config, ranks_by_degree),
     {"PriorityByDegree", HC_PARAM_BOOL, "", 1, 0, 1,
      "A node's priority is its number of neighbours, and not RouterPriority"}},
};

static void free_links(void *owner, void *entry)
{
    hc_neighbour *neighbour = entry;
    hc_node_release(((hc_neighbourhood *)owner)->node, neighbour->links);
    neighbour->links = NULL;
    neighbour->link_count = neighbour->link_room = 0;
}

/* Forgets the neighbour's links, and makes room for so many new ones. */
static void reserve_links(hc_neighbourhood *hood, hc_neighbour *neighbour, size_t count)
{
    neighbour->link_count = 0;
    if (count <= neighbour->link_room)
        return;
    free_links(hood, neighbour);
    neighbour->links = hc_node_allocate(hood->node, count * sizeof(hc_peer));
    neighbour->link_room = neighbour->links ? count : 0;
}

static void add_link(const hc_neighbourhood *hood, hc_neighbour *neighbour, hc_peer peer)
{
    if (neighbour->links && !hc_addr_equal(peer.address, hood->self.address))
        neighbour->links[neighbour->link_count++] = peer;
}

static hc_link_status status_of(const hc_neighbourhood *hood, const hc_neighbour *neighbour)
{
    if (hc_neighbour_is_symmetric(neighbour))
        return HC_LINK_SYMMETRIC;
    return neighbour->heard_until > hood->node->now ? HC_LINK_HEARD : HC_LINK_LOST;
}

void hc_neighbourhood_compose(hc_neighbourhood *hood, hc_hello *hello)
{
    if (hood->config.ranks_by_degree && !HC_RULE(hood->node, willingness)) {
        size_t degree = hc_neighbourhood_degree(hood);
        hood->self.priority = degree < HC_PRIORITY_ALWAYS ? (uint8_t)degree : HC_PRIORITY_ALWAYS;
        hood->unchanged_until = 0;
    }
    if (hood->type != HC_SMF_TYPE_ECDS)
        hc_select_mprs(hood);

    hello->validity = hc_neighbourhood_hold_time(hood);
    hello->interval = hood->config.hello_interval;
    hello->type = hood->type;
    hello->priority = hood->self.priority;
    hello->link_count = 0;
    for (hc_neighbour *n = hc_table_first(&hood->table); n; n = hc_entry_next(n))
        hello->links[hello->link_count++] =
            (hc_hello_link){n->peer.address, (uint8_t)status_of(hood, n), n->peer.priority,
                            .is_mpr = n->is_mpr && hc_neighbour_is_symmetric(n)};
}

static void send_hello(void *context)
{
    hc_neighbourhood *hood = context;
    hc_node *node = hood->node;
    hc_hello hello;
    if (HC_RULE(node, willingness)) {
        hood->self.priority = (uint8_t)hc_willingness(node, HC_PRIORITY_ALWAYS, 0);
        hood->unchanged_until = 0;
    }
    hc_neighbourhood_compose(hood, &hello);
    uint8_t bytes[HC_HELLO_MAX_SIZE];
    hc_writer packet = HC_WRITER(bytes);
    hc_hello_encode(&hello, node->address, &packet);
    hc_node_send(node, HC_MANET_ROUTERS, &packet);
    hc_timer_arm(&hood->next_hello, node->now + hc_node_early_period(node, hello.interval));
}

/* A link is symmetric once the neighbour lists this node as heard (RFC 6130, 12.5). */
hc_neighbour *hc_neighbourhood_sense(hc_neighbourhood *hood, hc_addr from, const hc_hello *hello)
{
    hc_time now = hood->node->now;
    hc_neighbour *sender = hc_table_put(&hood->table, HC_KEY1(from), hello->validity);
    if (!sender)
        return NULL;
    sender->peer = (hc_peer){from, hello->priority, sender->peer.quality};
    sender->heard_until = now + hello->validity;
    sender->is_selector = false;
    reserve_links(hood, sender, hello->link_count);
    for (size_t i = 0; i < hello->link_count; i++) {
        const hc_hello_link *link = &hello->links[i];
        if (hc_addr_equal(link->address, hood->self.address)) {
            sender->symmetric_until = link->status == HC_LINK_LOST ? now : sender->heard_until;
            sender->is_selector = link->is_mpr;
        } else if (link->status == HC_LINK_SYMMETRIC) {
            add_link(hood, sender, (hc_peer){link->address, link->priority, link->quality});
        }
    }
    hood->unchanged_until = 0;
    return sender;
}

/* A link that is no longer heard is listed as lost for a while, so that the other end learns it. */
static void take_hello(hc_neighbourhood *hood, hc_addr from, const hc_hello *hello)
{
    hc_neighbour *sender = hc_neighbourhood_sense(hood, from, hello);
    if (!sender)
        return;
    if (sender->heard_until < sender->symmetric_until)
        sender->heard_until = sender->symmetric_until;
    hc_entry_renew(sender,
                   sender->heard_until - hood->node->now + hc_neighbourhood_hold_time(hood));
}

bool hc_neighbourhood_receive(hc_neighbourhood *hood, hc_addr from, hc_reader *packet)
{
    hc_hello hello;
    hc_hello_result result = hc_hello_decode(&hello, packet, hood->self.address);
    if (result == HC_HELLO_FOUND && !hood->is_borrowed)
        take_hello(hood, from, &hello);
    return result != HC_HELLO_MALFORMED;
}

/* The priorities of nodes two hops away are not to be had, so E-CDS must rank by address alone. */
static void borrow_neighbour(void *context, const hc_sensed_neighbour *sensed)
{
    hc_neighbourhood *hood = context;
    uint8_t priority = hood->type == HC_SMF_TYPE_ECDS ? HC_PRIORITY_DEFAULT : sensed->priority;
    if (hc_addr_equal(sensed->address, hood->self.address)) {
        hood->self.priority = priority;
        return;
    }
    hc_neighbour *neighbour = hc_table_put(&hood->table, HC_KEY1(sensed->address), HC_NEVER);
    if (!neighbour)
        return;
    neighbour->peer = (hc_peer){sensed->address, .priority = priority};
    neighbour->symmetric_until = HC_NEVER;
    neighbour->is_selector = sensed->is_selector;
    reserve_links(hood, neighbour, sensed->neighbour_count);
    for (size_t i = 0; i < sensed->neighbour_count; i++)
        add_link(hood, neighbour,
                 (hc_peer){sensed->neighbours[i], .priority = HC_PRIORITY_DEFAULT});
}

static bool borrow(hc_neighbourhood *hood, bool with_links)
{
    const hc_node *node = hood->node;
    hc_table_clear(&hood->table);
    return node->host->underlay.visit_neighbours(node->context, with_links, borrow_neighbour, hood);
}

bool hc_neighbourhood_refresh(hc_neighbourhood *hood, bool with_links)
{
    if (hood->is_borrowed)
        return borrow(hood, with_links);
    if (hood->node->now < hood->unchanged_until)
        return false;
    hood->unchanged_until = HC_NEVER;
    for (hc_neighbour *n = hc_neighbourhood_first(hood); n; n = hc_neighbour_next(n))
        if (n->symmetric_until < hood->unchanged_until)
            hood->unchanged_until = n->symmetric_until;
    return true;
}

void hc_neighbourhood_init(hc_neighbourhood *hood, hc_node *node, hc_smf_type type)
{
    static const hc_table_type table_type = {sizeof(hc_neighbour), NULL, free_links};
    hood->node = node;
    hood->type = type;
    hood->self = (hc_peer){node->address, .priority = (uint8_t)hood->config.priority};
    hc_table_init(&hood->table, node, &table_type, hood, HC_HELLO_MAX_LINKS);
    hc_timer_init(&hood->next_hello, &node->timers, send_hello, hood);
}

void hc_neighbourhood_start(hc_neighbourhood *hood, hc_node *node, hc_smf_type type)
{
    hc_neighbourhood_init(hood, node, type);
    hood->is_borrowed = hc_protocol_may_borrow_neighbours(node->protocol) && borrow(hood, false);
    if (!hood->is_borrowed)
        hc_timer_arm(&hood->next_hello,
                     node->now + hc_node_jitter(node, hood->config.hello_interval));
}

void hc_neighbourhood_stop(hc_neighbourhood *hood)
{
    hc_timer_cancel(&hood->next_hello);
    hc_table_clear(&hood->table);
}
