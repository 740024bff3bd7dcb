/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/admr/branch.h"

#include "multicast/admr/sender.h"

static hc_addr source_of(const hc_branch *branch)
{
    return hc_entry_address(&branch->entry);
}

static hc_addr group_of(const hc_branch *branch)
{
    return hc_key_second(branch->entry.key);
}

static bool is_receiver(const hc_admr *admr, hc_key tree)
{
    return hc_multicast_is_member(&admr->multicast, hc_key_second(tree), hc_key_first(tree));
}

hc_branch *hc_branch_find(const hc_admr *admr, hc_addr source, hc_addr group)
{
    return hc_table_find(&admr->branches, HC_KEY2(source, group));
}

bool hc_branch_leads_up(const hc_branch *branch)
{
    return branch && branch->is_forwarder && branch->phase == HC_BRANCH_CONNECTED;
}

static void enter(hc_branch *branch, hc_branch_phase phase, hc_time wait)
{
    branch->phase = phase;
    hc_entry_renew(branch, wait);
}

static bool is_keeping_alive(const hc_admr *admr, const hc_admr_info *info)
{
    return info->keep_alives_left < admr->config.keep_alives;
}

/* So many expected packets, and longer further out, so the node at a break acts first (4.3.2). */
static hc_time patience(const hc_admr *admr, const hc_admr_info *info)
{
    hc_time gap = HC_MILLISECONDS(info->interval_ms);
    hc_time wait = admr->config.delay_per_hop * (info->hop_count + 1);
    for (uint32_t i = 0; i < admr->config.missed_packets; i++) {
        wait += gap;
        if (is_keeping_alive(admr, info) && i >= info->keep_alives_left)
            break;
        if (is_keeping_alive(admr, info) && gap < HC_MILLISECONDS(UINT32_MAX))
            gap *= HC_ADMR_KEEP_ALIVE_FACTOR;
    }
    return wait;
}

/* The silence that follows a source's last keep-alives is no break (ADMR 4.3.1). */
static bool is_due_to_expire(const hc_admr *admr, const hc_admr_info *info)
{
    return info->keep_alives_left < admr->config.missed_packets && is_keeping_alive(admr, info);
}

void hc_admr_solicit(hc_admr *admr, hc_addr source, hc_addr group)
{
    hc_admr_message message = hc_admr_new_message(admr, HC_ADMR_SOLICITATION, source, group);
    hc_admr_send(admr, HC_BROADCAST, &message);
}

/* Global repair. A receiver that gets no answer waits for the source's next flood. */
static void solicit(hc_admr *admr, hc_branch *branch)
{
    if (!is_receiver(admr, branch->entry.key) ||
        branch->solicitations == admr->config.solicitations) {
        hc_entry_remove(branch);
        return;
    }
    if (branch->solicitations == 0) {
        hc_node_report(admr->node, HC_EVENT_MEMBER_REPAIR, group_of(branch));
        hc_tally_add(&branch->global_repairs, admr->node->now, admr->config.mobility_period);
    }
    hc_admr_solicit(admr, source_of(branch), group_of(branch));
    hc_time wait = 2 * admr->config.repair_time << branch->solicitations++;
    enter(branch, HC_BRANCH_SOLICITING, hc_node_jittered_period(admr->node, wait));
}

static void send_join(hc_admr *admr, hc_branch *branch)
{
    const hc_admr_path *path = hc_admr_find_path(admr, source_of(branch), group_of(branch));
    hc_admr_message message =
        hc_admr_new_message(admr, HC_ADMR_JOIN, source_of(branch), group_of(branch));
    message.is_mobile = hc_tally_count(&branch->global_repairs, admr->node->now) >=
                        admr->config.disconnection_threshold;
    if (path) {
        message.id = path->info.id;
        branch->parent = path->previous_hop;
        hc_admr_send(admr, path->previous_hop, &message);
    }
}

static void join(hc_admr *admr, hc_branch *branch, hc_branch_phase phase)
{
    send_join(admr, branch);
    enter(branch, phase, admr->config.repair_time + 2 * HC_MILLISECONDS(branch->info.interval_ms));
}

static void notify(hc_admr *admr, hc_branch *branch)
{
    hc_admr_message message =
        hc_admr_new_message(admr, HC_ADMR_NOTIFICATION, source_of(branch), group_of(branch));
    message.parent = branch->parent;
    hc_admr_send(admr, HC_BROADCAST, &message);
    enter(branch, HC_BRANCH_NOTIFYING, admr->config.repair_delay);
}

static void reconnect(hc_admr *admr, hc_branch *branch)
{
    hc_admr_message message =
        hc_admr_new_message(admr, HC_ADMR_RECONNECT, source_of(branch), group_of(branch));
    message.ttl = (uint8_t)admr->config.repair_ttl;
    hc_node_report(admr->node, HC_EVENT_LOCAL_REPAIR, group_of(branch));
    hc_admr_send(admr, HC_BROADCAST, &message);
    enter(branch, HC_BRANCH_REPAIRING, admr->config.repair_time);
}

static void reach_deadline(void *owner, void *entry)
{
    hc_admr *admr = owner;
    hc_branch *branch = entry;
    bool receives = is_receiver(admr, branch->entry.key);
    if (is_due_to_expire(admr, &branch->info) || !(receives || branch->is_forwarder))
        hc_entry_remove(branch);
    else if (branch->phase == HC_BRANCH_CONNECTED &&
             (branch->is_forwarder || admr->config.leaves_repair))
        notify(admr, branch);
    else if (branch->phase == HC_BRANCH_NOTIFYING)
        reconnect(admr, branch);
    else if (branch->phase == HC_BRANCH_JOINING && receives)
        join(admr, branch, HC_BRANCH_REJOINING);
    else
        solicit(admr, branch);
}

static void stay_connected(hc_admr *admr, hc_branch *branch, hc_addr parent,
                           const hc_admr_info *info)
{
    branch->parent = parent;
    branch->info = *info;
    branch->solicitations = 0;
    enter(branch, HC_BRANCH_CONNECTED, patience(admr, info));
}

/* A forwarder that no child is heard to use leaves the tree (ADMR 4.5). */
bool hc_branch_note_packet(hc_admr *admr, hc_key tree, hc_addr from, const hc_admr_info *info,
                           bool is_counted)
{
    bool receives = is_receiver(admr, tree);
    hc_branch *branch = receives ? hc_table_put(&admr->branches, tree, HC_NEVER)
                                 : hc_table_find(&admr->branches, tree);
    if (!branch)
        return false;
    stay_connected(admr, branch, from, info);
    if (branch->is_forwarder && is_counted && hc_unconfirmed_add(&branch->unconfirmed, admr))
        branch->is_forwarder = false;
    if (branch->is_forwarder)
        return true;
    hc_admr_message ack = {HC_ADMR_ACK, hc_key_first(tree), hc_key_second(tree),
                           .info.previous_hop = from};
    if (!receives)
        hc_entry_remove(branch);
    else if (is_counted)
        hc_admr_send(admr, HC_BROADCAST, &ack);
    return false;
}

void hc_branch_note_source(hc_admr *admr, hc_key tree, const hc_admr_info *info)
{
    hc_branch *branch = hc_table_find(&admr->branches, tree);
    bool is_connected = branch && branch->phase == HC_BRANCH_CONNECTED;
    if (!branch && is_receiver(admr, tree))
        branch = hc_table_put(&admr->branches, tree, HC_NEVER);
    if (!branch)
        return;
    branch->info = *info;
    if (info->scope == HC_ADMR_FLOOD_MODE) {
        branch->is_forwarder = false;
        branch->solicitations = 0;
        enter(branch, HC_BRANCH_FLOODED, patience(admr, info));
    } else if (is_connected) {
        hc_entry_renew(branch, patience(admr, info));
    } else if (is_receiver(admr, tree)) {
        join(admr, branch, HC_BRANCH_JOINING);
    }
}

/* The source floods unless it gets a join, so a receiver that is connected sends one too. */
void hc_branch_note_answer(hc_admr *admr, hc_key tree, const hc_admr_info *info)
{
    hc_branch *branch = hc_table_find(&admr->branches, tree);
    if (branch && branch->phase == HC_BRANCH_CONNECTED)
        send_join(admr, branch);
    else
        hc_branch_note_source(admr, tree, info);
}

bool hc_branch_forwards_for(const hc_admr *admr, hc_addr source, hc_addr group)
{
    if (hc_addr_is_set(source))
        return hc_branch_leads_up(hc_branch_find(admr, source, group));
    for (const hc_branch *b = hc_table_first(&admr->branches); b; b = hc_entry_next(b))
        if (hc_addr_equal(group_of(b), group) && hc_branch_leads_up(b))
            return true;
    return false;
}

void hc_branch_graft(hc_admr *admr, hc_key tree, hc_addr parent, const hc_admr_info *info,
                     bool forwards, hc_branch_phase phase)
{
    hc_branch *branch = hc_table_find(&admr->branches, tree);
    bool is_new = !branch;
    if (is_new && forwards)
        branch = hc_table_put(&admr->branches, tree, HC_NEVER);
    if (!branch)
        return;
    branch->is_forwarder |= forwards;
    branch->unconfirmed.count = 0;
    if (branch->phase == HC_BRANCH_CONNECTED && !is_new)
        return;
    branch->parent = parent;
    branch->info = *info;
    enter(branch, phase, admr->config.repair_time + patience(admr, info));
}

/* The parent is in reach after all: the break, if there is one, is further up (ADMR 4.3.2). */
static void reassure(hc_admr *admr, hc_addr child, const hc_admr_message *notification)
{
    const hc_branch *branch = hc_branch_find(admr, notification->source, notification->group);
    bool is_root = hc_addr_equal(notification->source, admr->node->address) &&
                   hc_admr_is_sender(admr, notification->group);
    hc_admr_message message =
        hc_admr_new_message(admr, HC_ADMR_NOTIFICATION, notification->source, notification->group);
    message.ttl = 1;
    if (is_root)
        hc_admr_sender_confirm(admr, notification->group);
    if (is_root || (branch && branch->is_forwarder))
        hc_admr_send(admr, child, &message);
}

void hc_branch_receive_notification(hc_admr *admr, hc_addr from, const hc_admr_message *message)
{
    if (hc_addr_equal(message->parent, admr->node->address)) {
        reassure(admr, from, message);
        return;
    }
    hc_branch *branch = hc_branch_find(admr, message->source, message->group);
    if (!branch || !hc_addr_equal(from, branch->parent) ||
        hc_addr_equal(message->origin, admr->node->address) ||
        (branch->phase != HC_BRANCH_CONNECTED && branch->phase != HC_BRANCH_NOTIFYING) ||
        !hc_multicast_is_new_message(&admr->multicast, message->origin, message->id))
        return;
    hc_time next_packet = HC_MILLISECONDS(branch->info.interval_ms);
    enter(branch, HC_BRANCH_REPAIRING,
          admr->config.repair_delay + admr->config.repair_time + next_packet);
    hc_admr_message passed_on = *message;
    passed_on.parent = HC_NO_ADDRESS;
    if (branch->is_forwarder && passed_on.ttl-- > 1)
        hc_admr_send(admr, HC_BROADCAST, &passed_on);
}

void hc_branches_start(hc_admr *admr)
{
    static const hc_table_type type = {sizeof(hc_branch), reach_deadline, NULL};
    hc_table_init(&admr->branches, admr->node, &type, admr, admr->multicast.config.table_limit);
}
