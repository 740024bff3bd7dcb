/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/bemrp/tree.h"

#define CUT_OFF UINT8_MAX

/* While it has no parent, its deadline is the next Join or the choice among the Replies. */
typedef struct tree {
    hc_junction junction;
    uint8_t distance;
    hc_time timeout;
    bool has_offer;
    hc_graft offer;
} tree;

static hc_key key_of(const tree *t)
{
    return t->junction.entry.key;
}

static hc_addr source_of(const tree *t)
{
    return hc_key_first(key_of(t));
}

static hc_addr group_of(const tree *t)
{
    return hc_key_second(key_of(t));
}

/* The 32 bits of a request's subject name the tree's source. */
static hc_addr source_sought(const hc_request *request)
{
    return HC_FROM_IPV4(request->subject);
}

static bool has_parent(const tree *t)
{
    return hc_addr_is_set(hc_junction_first(&t->junction, HC_UPSTREAM));
}

/* A source is on its tree from the start. */
static uint8_t distance_on(const hc_bemrp_router *self, hc_addr source, hc_addr group)
{
    const tree *t = hc_forest_find(&self->forest, source, group);
    if (hc_addr_equal(source, self->multicast.node->address))
        return 0;
    return t ? t->distance : CUT_OFF;
}

static tree *put(hc_bemrp_router *self, hc_addr source, hc_addr group)
{
    uint8_t distance = distance_on(self, source, group);
    tree *t = hc_forest_put(&self->forest, source, group);
    if (t)
        t->distance = distance;
    return t;
}

static void tell_distance(const tree *t, hc_addr child)
{
    uint8_t bytes[HC_DISCOVERY_MESSAGE_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_tree_message(&writer, HC_BEMRP_DISTANCE, key_of(t));
    hc_write_u8(&writer, t->distance);
    hc_node_send(t->junction.links.node, child, &writer);
}

static void set_distance(tree *t, uint8_t distance)
{
    if (t->distance == distance)
        return;
    t->distance = distance;
    t->junction.is_starved = distance == CUT_OFF;
    for (const hc_tree_link *link = hc_table_first(&t->junction.links); link;
         link = hc_entry_next(link))
        if (link->directions == HC_DOWNSTREAM)
            tell_distance(t, hc_entry_address(&link->entry));
}

static void flood_join(hc_bemrp_router *self, tree *t, hc_time timeout)
{
    t->timeout = timeout;
    t->has_offer = false;
    hc_entry_renew(t, hc_node_jittered_period(self->multicast.node, t->timeout));
    hc_flood_request_group(&self->flood, group_of(t), HC_TO_IPV4(source_of(t)));
}

/*
 * Prunes a node that nobody needs, and has one without a parent look for the tree. A forwarder
 * leaves that to its receivers, or chains of forwarders would outlive the reason for their course.
 */
static void review(hc_bemrp_router *self, tree *t)
{
    bool is_root = hc_addr_equal(source_of(t), self->multicast.node->address);
    bool is_member =
        !is_root && hc_multicast_is_member(&self->multicast, group_of(t), source_of(t));
    if (!is_root && !is_member && !has_parent(t) && !self->forwarders_rejoin)
        hc_junction_part(&t->junction, HC_DOWNSTREAM);
    if (!is_member && hc_addr_is_none(hc_junction_first(&t->junction, HC_DOWNSTREAM))) {
        hc_junction_part(&t->junction, HC_UPSTREAM);
        hc_entry_remove(t);
    } else if (!is_root && !has_parent(t) && !hc_timer_is_armed(&t->junction.entry.timer)) {
        set_distance(t, CUT_OFF);
        flood_join(self, t, self->search_config.first_timeout);
    }
}

/* Each neighbour on the tree takes that for a break too. The receivers must join one by one. */
static void tear_down(hc_bemrp_router *self, tree *t)
{
    hc_node *node = self->multicast.node;
    hc_junction_part(&t->junction, HC_DOWNSTREAM);
    hc_junction_part(&t->junction, HC_UPSTREAM);
    if (hc_addr_equal(source_of(t), node->address))
        return;
    set_distance(t, CUT_OFF);
    t->has_offer = false;
    t->timeout = self->search_config.first_timeout / 2;
    hc_entry_renew(t, hc_node_jitter(node, self->rebuild_time));
}

static void break_link(void *owner, void *junction, unsigned directions)
{
    hc_bemrp_router *self = owner;
    if (directions == HC_UPSTREAM)
        hc_node_report(self->multicast.node, HC_EVENT_LOCAL_REPAIR, group_of(junction));
    if (self->rebuild_time > 0)
        tear_down(self, junction);
    review(self, junction);
}

/* The node takes its place on the chosen path, and the Reserve goes on. */
static void reserve(hc_bemrp_router *self, tree *t, const hc_graft *graft, size_t hop)
{
    hc_addr parent = hc_graft_node_at(graft, hop + 1);
    size_t distance = graft->distance + graft->path.relay_count + 1U - hop;
    if (hop > 0)
        hc_junction_unlink(&t->junction, hc_graft_node_at(graft, hop - 1));
    hc_junction_unlink(&t->junction, parent);
    hc_junction_part(&t->junction, HC_UPSTREAM);
    hc_entry_renew(t, HC_NEVER);
    if (hc_junction_link(&t->junction, parent, HC_UPSTREAM)) {
        set_distance(t, (uint8_t)distance);
        hc_graft_send(self->multicast.node, parent, HC_BEMRP_RESERVE, graft, false);
    }
}

static void reach_deadline(void *owner, void *entry)
{
    hc_bemrp_router *self = owner;
    tree *t = entry;
    if (!t->has_offer) {
        flood_join(self, t, hc_search_next_timeout(&self->search_config, t->timeout));
        return;
    }
    t->has_offer = false;
    reserve(self, t, &t->offer, 0);
    review(owner, t);
}

/* The flood ends at the tree. Nodes that are cut off pass it on, and may be turned round by it. */
static hc_role role_in(void *owner, const hc_request *request)
{
    bool is_on_tree = distance_on(owner, source_sought(request), request->destination) != CUT_OFF;
    return (hc_role){.relays = !is_on_tree, .answers = is_on_tree};
}

static void reply(void *owner, const hc_reply *chosen, hc_path_rating rating)
{
    hc_bemrp_router *self = owner;
    hc_graft graft = {self->multicast.node->address,
                      distance_on(self, source_sought(&chosen->path), chosen->path.destination),
                      chosen->path};
    if (graft.distance + rating.hop_count < HC_BEMRP_MAX_DEPTH)
        hc_graft_send(self->multicast.node, hc_graft_node_at(&graft, graft.path.relay_count),
                      HC_BEMRP_REPLY, &graft, false);
}

/* The fewest new forwarders; of equals, the nearest to the source. */
static void consider(hc_bemrp_router *self, const hc_graft *graft)
{
    tree *t = hc_forest_find(&self->forest, source_sought(&graft->path), graft->path.destination);
    if (!t || t->distance != CUT_OFF || has_parent(t))
        return;
    int more_relays = graft->path.relay_count - t->offer.path.relay_count;
    if (!t->has_offer)
        hc_entry_renew(t, self->reserve_wait);
    if (!t->has_offer || more_relays < 0 ||
        (more_relays == 0 && graft->distance < t->offer.distance))
        t->offer = *graft;
    t->has_offer = true;
}

/* It stops at the first node that is on the tree by now. */
static void receive_reserve(hc_bemrp_router *self, hc_addr from, const hc_graft *graft, size_t hop)
{
    hc_key key = HC_KEY2(source_sought(&graft->path), graft->path.destination);
    bool is_on_tree = distance_on(self, hc_key_first(key), hc_key_second(key)) != CUT_OFF;
    bool is_end = hop > graft->path.relay_count;
    tree *t = is_on_tree || !is_end ? put(self, hc_key_first(key), hc_key_second(key)) : NULL;
    if (!t) {
        hc_send_tree_message(self->multicast.node, from, HC_FOREST_GONE, key);
        return;
    }
    if (!is_on_tree)
        reserve(self, t, graft, hop);
    hc_junction_link(&t->junction, from, HC_DOWNSTREAM);
    if (is_on_tree && (!is_end || t->distance != graft->distance))
        tell_distance(t, from);
    review(self, t);
}

bool hc_bemrp_receive_graft(hc_bemrp_router *self, hc_addr from, uint8_t type, hc_reader *message)
{
    hc_graft graft;
    size_t hop, sender;
    if (!hc_graft_decode(&graft, false, message) ||
        !hc_is_node_address(source_sought(&graft.path)) || graft.distance >= HC_BEMRP_MAX_DEPTH ||
        !hc_graft_find(&graft, self->multicast.node->address, &hop) ||
        !hc_graft_find(&graft, from, &sender) ||
        (type == HC_BEMRP_REPLY ? sender != hop + 1 : hop != sender + 1))
        return false;
    if (type == HC_BEMRP_RESERVE)
        receive_reserve(self, from, &graft, hop);
    else if (hop == 0)
        consider(self, &graft);
    else
        hc_graft_send(self->multicast.node, hc_graft_node_at(&graft, hop - 1), type, &graft, false);
    return true;
}

bool hc_bemrp_receive_distance(hc_bemrp_router *self, hc_addr from, hc_reader *message)
{
    hc_key key = hc_read_tree(message);
    uint8_t distance = hc_read_u8(message);
    if (!hc_reader_is_done(message))
        return false;
    tree *t = hc_forest_find(&self->forest, hc_key_first(key), hc_key_second(key));
    if (!t || hc_junction_directions(&t->junction, from) != HC_UPSTREAM)
        return true;
    if (distance == CUT_OFF || distance < HC_BEMRP_MAX_DEPTH) {
        set_distance(t, distance == CUT_OFF ? CUT_OFF : (uint8_t)(distance + 1));
    } else {
        hc_junction_part(&t->junction, HC_UPSTREAM);
        review(self, t);
    }
    return true;
}

bool hc_bemrp_join(void *state, hc_addr group, hc_addr source)
{
    hc_bemrp_router *self = state;
    hc_addr root = hc_addr_is_set(source) ? source : hc_multicast_owner(&self->multicast, group);
    tree *t = hc_addr_is_set(root) ? put(self, root, group) : NULL;
    if (!t)
        return false;
    bool has_joined = hc_multicast_join(&self->multicast, group, source);
    review(self, t);
    return has_joined;
}

void hc_bemrp_leave(void *state, hc_addr group, hc_addr source)
{
    hc_bemrp_router *self = state;
    hc_multicast_leave(&self->multicast, group, source);
    tree *next;
    for (tree *t = hc_table_first(&self->forest.junctions); t; t = next) {
        next = hc_entry_next(t);
        if (hc_addr_equal(group_of(t), group))
            review(self, t);
    }
}

void hc_bemrp_start(void *state, hc_node *node)
{
    static const hc_forest_type trees = {{sizeof(tree), reach_deadline, hc_junction_release},
                                         break_link};
    hc_bemrp_router *self = state;
    hc_multicast_start(&self->multicast, node);
    hc_forest_start(&self->forest, &self->multicast, &trees, self);
    self->flood.config.table_limit = self->multicast.config.table_limit;
    hc_flood_start(&self->flood, node, &hc_select_fewest_hops, reply, self);
    hc_flood_serve_groups(&self->flood, role_in);
}
