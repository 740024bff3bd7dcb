/* SPDX-License-Identifier: GPL-2.0-only */
/* The part of receivers and relays. */
#include "multicast/nvsp-m/protocols.h"

#include "multicast/nvsp-m/source.h"

/* A relay's tree outlasts the source's, which would otherwise send into the void. */
#define LINGER HC_SECONDS(1)

static void keep(const hc_nvsp_m *self, hc_nvsp_m_tree *tree)
{
    hc_entry_renew(tree, self->config.tree_timeout + LINGER);
}

/* Every node relays a request, receivers too. One for a new tree ends the old (NVSP 5.1). */
static hc_role role_in(void *owner, const hc_request *request)
{
    hc_nvsp_m *self = owner;
    hc_nvsp_m_tree *tree = hc_forest_find(&self->forest, request->source, request->destination);
    if (hc_multicast_is_new_message(&self->multicast, request->source, request->sequence) &&
        request->subject == HC_NEW_TREE && tree) {
        hc_entry_remove(tree);
        tree = NULL;
    }
    bool is_member =
        hc_multicast_is_member(&self->multicast, request->destination, request->source);
    return (hc_role){.relays = true,
                     .answers = is_member && (!tree || request->subject == HC_NEW_TREE)};
}

static bool add_link(hc_nvsp_m_tree *tree, hc_addr neighbour, unsigned direction)
{
    return hc_junction_link(&tree->junction, neighbour,
                            hc_junction_directions(&tree->junction, neighbour) | direction);
}

/* A node keeps lists, since each receiver chooses for itself (NVSP 5.2). */
static void establish(hc_nvsp_m *self, const hc_graft *graft, size_t hop)
{
    hc_nvsp_m_tree *tree =
        hc_forest_put(&self->forest, graft->path.source, graft->path.destination);
    if (!tree)
        return;
    keep(self, tree);
    bool is_own = hc_addr_equal(graft->end, self->multicast.node->address);
    hc_addr upstream = hc_graft_node_at(graft, hop - 1);
    if (!add_link(tree, upstream, HC_UPSTREAM) ||
        (!is_own && !add_link(tree, hc_graft_node_at(graft, hop + 1), HC_DOWNSTREAM))) {
        hc_entry_remove(tree);
        return;
    }
    hc_addr *noted = is_own ? &tree->own_upstream : &tree->relay_upstream;
    if (hc_junction_directions(&tree->junction, *noted) == 0)
        *noted = upstream;
    hc_graft_send(self->multicast.node, upstream, HC_NVSP_M_ESTABLISH, graft, true);
}

static void choose_path(void *owner, const hc_reply *reply, hc_path_rating rating)
{
    hc_nvsp_m *self = owner;
    hc_graft graft = {.end = self->multicast.node->address, .path = reply->path};
    establish(self, &graft, rating.hop_count);
}

static bool receive_establishment(hc_nvsp_m *self, hc_addr from, hc_reader *message)
{
    hc_graft graft;
    size_t hop;
    if (!hc_graft_decode(&graft, true, message) ||
        !hc_graft_find(&graft, self->multicast.node->address, &hop) ||
        hop > graft.path.relay_count || !hc_addr_equal(hc_graft_node_at(&graft, hop + 1), from))
        return false;
    if (hop == 0)
        hc_nvsp_m_note_receiver(self, from, &graft);
    else
        establish(self, &graft, hop);
    return true;
}

/* To all upstream nodes, each of which forgets the tree (NVSP 5.4). */
static void report_break(hc_nvsp_m *self, hc_junction *junction)
{
    hc_node *node = self->multicast.node;
    hc_key tree = junction->entry.key;
    if (hc_addr_equal(hc_key_first(tree), node->address)) {
        hc_nvsp_m_note_break(self, hc_key_second(tree));
        return;
    }
    for (const hc_tree_link *link = hc_table_first(&junction->links); link;
         link = hc_entry_next(link))
        if (link->directions & HC_UPSTREAM)
            hc_send_tree_message(node, hc_entry_address(&link->entry), HC_NVSP_M_PATH_ERROR, tree);
    hc_entry_remove(junction);
}

/* The upstream end reports. The other only forgets, so that its receivers answer a search. */
static void break_link(void *owner, void *junction, unsigned directions)
{
    if (directions & HC_DOWNSTREAM) {
        report_break(owner, junction);
    } else if (hc_addr_is_none(hc_junction_first(junction, HC_UPSTREAM))) {
        hc_junction_part(junction, HC_DOWNSTREAM);
        hc_entry_remove(junction);
    }
}

static bool receive_path_error(hc_nvsp_m *self, hc_addr from, hc_reader *message)
{
    hc_key tree = hc_read_tree(message);
    hc_junction *junction = hc_forest_find(&self->forest, hc_key_first(tree), hc_key_second(tree));
    if (hc_reader_is_done(message) && hc_junction_directions(junction, from) & HC_DOWNSTREAM)
        report_break(self, junction);
    return hc_reader_is_done(message);
}

static bool receive_control(void *state, hc_addr from, hc_reader *message)
{
    hc_nvsp_m *self = state;
    uint8_t type = hc_read_u8(message);
    switch (type) {
    case HC_MESSAGE_REQUEST:
        return hc_flood_receive(&self->flood, from, type, message);
    case HC_NVSP_M_ESTABLISH:
        return receive_establishment(self, from, message);
    case HC_NVSP_M_PATH_ERROR:
        return receive_path_error(self, from, message);
    default:
        return hc_forest_receive(&self->forest, from, type, message);
    }
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_nvsp_m *self = state;
    hc_nvsp_m_tree *tree = hc_forest_find(&self->forest, packet->source, packet->destination);
    if (tree && !hc_addr_equal(packet->source, self->multicast.node->address))
        keep(self, tree);
    hc_junction_receive_data(tree ? &tree->junction : NULL, &self->multicast, from, packet);
}

static void lose(void *state, hc_addr neighbour)
{
    hc_forest_lose(&((hc_nvsp_m *)state)->forest, neighbour);
}

/* The paper has no message for it. The parent finds a leaf gone, and the tree is built anew. */
static void leave(void *state, hc_addr group, hc_addr source)
{
    hc_nvsp_m *self = state;
    hc_multicast_leave(&self->multicast, group, source);
    hc_junction *next;
    for (hc_junction *j = hc_table_first(&self->forest.junctions); j; j = next) {
        next = hc_entry_next(j);
        if (hc_addr_equal(hc_key_second(j->entry.key), group) &&
            hc_addr_is_none(hc_junction_first(j, HC_DOWNSTREAM)) &&
            !hc_multicast_is_member(&self->multicast, group, hc_entry_address(&j->entry)))
            hc_entry_remove(j);
    }
}

static hc_addr upstream(const void *state, hc_trail *trail)
{
    const hc_nvsp_m *self = state;
    const hc_nvsp_m_tree *tree = hc_forest_find(&self->forest, trail->source, trail->group);
    if (hc_addr_equal(trail->source, self->multicast.node->address))
        trail->is_unused = !hc_nvsp_m_is_sending(self, trail->group);
    if (!tree)
        return HC_NO_ADDRESS;
    return trail->hop_count == 0 && hc_addr_is_set(tree->own_upstream) ? tree->own_upstream
                                                                       : tree->relay_upstream;
}

static void start(void *state, hc_node *node)
{
    static const hc_forest_type trees = {{sizeof(hc_nvsp_m_tree), NULL, hc_junction_release},
                                         break_link};
    hc_nvsp_m *self = state;
    hc_multicast_start(&self->multicast, node);
    hc_forest_start(&self->forest, &self->multicast, &trees, self);
    self->flood.config.table_limit = self->multicast.config.table_limit;
    hc_flood_start(&self->flood, node, &hc_select_slowest_relays, choose_path, self);
    hc_flood_serve_groups(&self->flood, role_in);
    hc_nvsp_m_sessions_start(self);
}

static void stop(void *state)
{
    hc_nvsp_m *self = state;
    hc_table_clear(&self->sessions);
    hc_flood_stop(&self->flood);
    hc_forest_stop(&self->forest);
    hc_multicast_stop(&self->multicast);
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_nvsp_m),
    .needs_link_failures = true,
    .start = start,
    .stop = stop,
    .originate = hc_nvsp_m_originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .lose = lose,
    .join = hc_multicast_join,
    .leave = leave,
    .upstream = upstream,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(hc_nvsp_m_params, offsetof(hc_nvsp_m, config)),
    HC_PARAM_GROUP(hc_forest_params, offsetof(hc_nvsp_m, forest.config)),
    HC_PARAM_GROUP(hc_flood_params, offsetof(hc_nvsp_m, flood.config)),
    HC_PARAM_GROUP(hc_flood_speed_params, offsetof(hc_nvsp_m, flood.config)),
    HC_PARAM_GROUP(hc_search_params, offsetof(hc_nvsp_m, search_config)),
    HC_PARAM_GROUP(hc_release_params, offsetof(hc_nvsp_m, release_interval)),
    HC_PARAM_GROUP(hc_send_buffer_params, offsetof(hc_nvsp_m, buffer_config)),
    HC_PARAM_GROUP(hc_multicast_params, offsetof(hc_nvsp_m, multicast.config)),
    {0},
};

static const char *const messages[] = {"treeRequest",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "establishment",
                                       "pathError",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "",
                                       "check",
                                       "gone",
                                       NULL};

const hc_protocol hc_nvsp_m_protocol = {
    .info = {"nvsp-m", "NvspM", "A tree of each receiver's path with the slowest relays",
             .port = HC_MULTICAST_PORT, .unicast = "nvsp", .messages = messages},
    .behaviour = &behaviour,
    .groups = groups,
};
