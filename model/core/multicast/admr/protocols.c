/* SPDX-License-Identifier: GPL-2.0-only */
/* What a node does with packets and messages that are on their way to others. */
#include "multicast/admr/protocols.h"

#include "multicast/admr/branch.h"
#include "multicast/admr/sender.h"

static void start(void *state, hc_node *node)
{
    static const hc_table_type paths = {.entry_size = sizeof(hc_admr_path)};
    hc_admr *admr = state;
    admr->node = node;
    admr->id = hc_node_first_sequence(node);
    hc_multicast_start(&admr->multicast, node);
    hc_table_init(&admr->paths, node, &paths, admr, admr->multicast.config.table_limit);
    hc_branches_start(admr);
    hc_admr_senders_start(admr);
}

static void stop(void *state)
{
    hc_admr *admr = state;
    hc_admr_senders_stop(admr);
    hc_table_clear(&admr->branches);
    hc_table_clear(&admr->paths);
    hc_multicast_stop(&admr->multicast);
}

/* A neighbour that names this node as its previous hop needs it (ADMR 4.5). */
static void overhear(hc_admr *admr, hc_key tree, const hc_admr_info *info)
{
    if (!hc_addr_equal(info->previous_hop, admr->node->address) || info->scope != HC_ADMR_ON_TREE)
        return;
    hc_branch *branch = hc_branch_find(admr, hc_key_first(tree), hc_key_second(tree));
    if (hc_addr_equal(hc_key_first(tree), admr->node->address))
        hc_admr_sender_confirm(admr, hc_key_second(tree));
    else if (branch)
        branch->unconfirmed.count = 0;
}

static hc_admr_info one_hop_on(hc_admr_info info, hc_addr from)
{
    info.hop_count++;
    info.previous_hop = from;
    return info;
}

/* Everyone relays a network flood; the rest, the tree's forwarders, from any neighbour (4.2). */
static bool take_packet(hc_admr *admr, hc_addr from, const hc_packet *packet,
                        const hc_admr_info *info)
{
    hc_key tree = HC_KEY2(packet->source, packet->destination);
    bool is_first_fragment = packet->fragment_offset == 0;
    if (info->scope == HC_ADMR_ON_TREE)
        return hc_branch_note_packet(admr, tree, from, info, !packet->has_more_fragments);
    if (is_first_fragment) {
        hc_admr_note_path(admr, hc_key_first(tree), hc_key_second(tree), from, info);
        hc_branch_note_source(admr, tree, info);
    }
    return true;
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    hc_admr *admr = state;
    hc_admr_info info;
    hc_sighting *sighting = NULL;
    if (hc_admr_read_header(packet, &info) && hc_addr_is_set(from)) {
        overhear(admr, HC_KEY2(packet->source, packet->destination), &info);
        sighting = hc_multicast_accept(&admr->multicast, packet);
    }
    bool is_new = hc_sighting_take_first(sighting);
    if (!is_new || !take_packet(admr, from, packet, &info) || packet->ttl <= 1) {
        hc_node_drop(admr->node, packet, HC_DROP_NOT_NEEDED);
        return;
    }
    hc_packet relayed = *packet;
    info = one_hop_on(info, from);
    hc_admr_write_header(&relayed, &info);
    hc_multicast_relay(&admr->multicast, &relayed);
}

static void receive_keep_alive(hc_admr *admr, hc_addr from, hc_admr_message *message)
{
    hc_key tree = HC_KEY2(message->source, message->group);
    overhear(admr, tree, &message->info);
    if (hc_addr_equal(message->source, admr->node->address) ||
        !hc_multicast_is_new_message(&admr->multicast, message->source, message->info.id) ||
        !hc_branch_note_packet(admr, tree, from, &message->info, true))
        return;
    message->info = one_hop_on(message->info, from);
    hc_admr_send(admr, HC_BROADCAST, message);
}

/* It makes forwarders on its way; a few for each flood are enough (ADMR 4.1.1). */
static void receive_join(hc_admr *admr, hc_admr_message *message)
{
    if (hc_addr_equal(message->source, admr->node->address)) {
        hc_admr_sender_receive(admr, message);
        return;
    }
    hc_admr_path *path = hc_admr_find_path(admr, message->source, message->group);
    if (!path || path->info.interval_ms == 0)
        return;
    hc_branch_graft(admr, HC_KEY2(message->source, message->group), path->previous_hop, &path->info,
                    true, HC_BRANCH_JOINING);
    bool is_one_too_many = message->id == path->info.id && ++path->joins > admr->config.max_joins;
    if (!is_one_too_many && message->ttl-- > 1)
        hc_admr_send(admr, path->previous_hop, message);
}

/* A solicitation or Reconnect is flooded until it meets the tree, and then follows it up. */
static void receive_search(hc_admr *admr, hc_addr from, hc_admr_message *message)
{
    hc_addr self = admr->node->address;
    if (hc_addr_equal(message->origin, self) ||
        !hc_multicast_is_new_message(&admr->multicast, message->origin, message->id))
        return;
    hc_admr_note_path(admr, message->origin, message->group, from, NULL);
    if (hc_addr_equal(message->source, self) || hc_addr_is_none(message->source))
        hc_admr_sender_receive(admr, message);
    const hc_branch *branch = hc_branch_find(admr, message->source, message->group);
    if (hc_branch_leads_up(branch) && !hc_addr_equal(branch->parent, from)) {
        message->ttl = 1; /* if it meets a node that is cut off after all, it ends there */
        hc_admr_send(admr, branch->parent, message);
    } else if (!hc_addr_equal(message->source, self) && message->ttl-- > 1) {
        hc_admr_send(admr, HC_BROADCAST, message);
    }
}

/* An answer lays a way for the join. A Reconnect Reply makes forwarders itself (4.1.2, 4.3.2). */
static void receive_reply(hc_admr *admr, hc_addr from, hc_admr_message *message)
{
    hc_key tree = HC_KEY2(message->source, message->group);
    bool has_arrived = hc_addr_equal(message->origin, admr->node->address);
    const hc_admr_path *back = hc_admr_find_path(admr, message->origin, message->group);
    if (hc_addr_equal(message->source, admr->node->address) || !(has_arrived || back))
        return;
    hc_admr_note_path(admr, hc_key_first(tree), hc_key_second(tree), from, &message->info);
    if (message->type == HC_ADMR_RECONNECT_REPLY)
        hc_branch_graft(admr, tree, from, &message->info, !has_arrived, HC_BRANCH_CONNECTED);
    else if (has_arrived)
        hc_branch_note_answer(admr, tree, &message->info);
    message->info = one_hop_on(message->info, from);
    if (!has_arrived && message->info.hop_count < HC_ADMR_FULL_TTL)
        hc_admr_send(admr, back->previous_hop, message);
}

static bool receive_control(void *state, hc_addr from, hc_reader *reader)
{
    hc_admr_message message;
    if (!hc_admr_decode(&message, reader))
        return false;
    switch (message.type) {
    case HC_ADMR_KEEP_ALIVE:
        receive_keep_alive(state, from, &message);
        break;
    case HC_ADMR_ACK:
        overhear(state, HC_KEY2(message.source, message.group), &message.info);
        break;
    case HC_ADMR_JOIN:
        receive_join(state, &message);
        break;
    case HC_ADMR_NOTIFICATION:
        hc_branch_receive_notification(state, from, &message);
        break;
    case HC_ADMR_SOLICITATION:
    case HC_ADMR_RECONNECT:
        receive_search(state, from, &message);
        break;
    default:
        receive_reply(state, from, &message);
    }
    return true;
}

/* A forwarder has the source's packets already (ADMR 4.1.2). */
static bool join(void *state, hc_addr group, hc_addr source)
{
    hc_admr *admr = state;
    bool is_served = hc_multicast_is_member(&admr->multicast, group, source) ||
                     hc_addr_equal(source, admr->node->address) ||
                     hc_branch_forwards_for(admr, source, group);
    if (!hc_multicast_join(&admr->multicast, group, source))
        return false;
    if (!is_served)
        hc_admr_solicit(admr, source, group);
    return true;
}

static hc_addr upstream(const void *state, hc_trail *trail)
{
    const hc_branch *branch = hc_branch_find(state, trail->source, trail->group);
    return branch && branch->phase != HC_BRANCH_FLOODED ? branch->parent : HC_NO_ADDRESS;
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_admr),
    .start = start,
    .stop = stop,
    .originate = hc_admr_originate,
    .receive_data = receive_data,
    .receive_control = receive_control,
    .join = join,
    .leave = hc_multicast_leave,
    .upstream = upstream,
};

static const hc_param_group groups[] = {
    HC_PARAM_GROUP(hc_admr_params, offsetof(hc_admr, config)),
    HC_PARAM_GROUP(hc_send_buffer_params, offsetof(hc_admr, buffer_config)),
    HC_PARAM_GROUP(hc_multicast_params, offsetof(hc_admr, multicast.config)),
    {0},
};

const hc_protocol hc_admr_protocol = {
    .info = {"admr", "Admr", "A tree for each source, mended when its packets stop",
             .port = HC_MULTICAST_PORT, .marks_queries = true, .unicast = "minhop",
             .header_room = HC_ADMR_HEADER_SIZE,
             .messages = (const char *const[]){"keepAlive", "dataAck", "receiverJoin",
                                               "solicitation", "repairNotification", "reconnect",
                                               "reconnectReply", "solicitationAnswer", NULL}},
    .behaviour = &behaviour,
    .groups = groups,
};
