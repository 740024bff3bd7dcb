/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/cbt/branch.h"

#include "multicast/cbt/cores.h"
#include "multicast/cbt/graft.h"

#define REVIEW_INTERVAL HC_MILLISECONDS(100)

/* An ordinary node that becomes a gateway can do all that it did. */
static bool has_changed_type(hc_cluster_role before, hc_cluster_role now)
{
    return now != before && !(before < HC_ROLE_GATEWAY && now != HC_ROLE_HEAD);
}

/* The unicast protocol senses the neighbours and their roles, so this costs no message. */
static void watch_links(hc_cbt *cbt, hc_cbt_branch *branch)
{
    for (hc_tree_link *link = hc_table_first(&branch->junction.links), *next; link; link = next) {
        next = hc_entry_next(link);
        hc_cluster_role before = link->role;
        link->role = hc_node_standing_below(cbt->node, hc_entry_address(&link->entry)).role;
        bool is_upstream = link->directions == HC_UPSTREAM;
        bool has_left = link->role == HC_ROLE_ABSENT;
        bool has_changed =
            is_upstream && cbt->config.rejoins_on_role && has_changed_type(before, link->role);
        if (before <= HC_ROLE_ABSENT || !(has_left || has_changed))
            continue;
        if (is_upstream)
            hc_node_report(cbt->node, HC_EVENT_RECONFIGURATION, hc_cbt_group(branch));
        else
            hc_graft_dismiss(cbt, hc_cbt_group(branch), hc_entry_address(&link->entry));
        if (has_left)
            hc_entry_remove(link);
        else
            hc_graft_quit(cbt, branch);
    }
}

/* A member that hears of no core turns to the group's owner or, without one, becomes the core. */
static hc_addr find_core(hc_cbt *cbt, hc_cbt_branch *branch)
{
    hc_node *node = cbt->node;
    hc_addr group = hc_cbt_group(branch);
    bool asks_directory = branch->is_member || hc_cores_is_here(cbt, group);
    hc_addr core = asks_directory || hc_addr_is_none(cbt->config.directory)
                       ? hc_cores_find(cbt, group)
                       : HC_NO_ADDRESS;
    if (hc_addr_is_set(core) || !branch->is_member) {
        branch->claims_at = 0;
    } else if (branch->claims_at == 0) {
        branch->claims_at =
            node->now + cbt->config.core_wait + hc_node_jitter(node, cbt->config.core_wait);
    } else if (node->now >= branch->claims_at) {
        core = hc_multicast_owner(&cbt->multicast, group);
        core = hc_addr_is_set(core) ? core : node->address;
    }
    return hc_addr_is_set(core) ? core : branch->core;
}

static void follow_core(hc_cbt *cbt, hc_cbt_branch *branch)
{
    hc_addr core = find_core(cbt, branch);
    if (!hc_addr_equal(core, branch->core)) {
        hc_junction_part(&branch->junction, HC_DOWNSTREAM);
        hc_graft_quit(cbt, branch);
        branch->core = core;
        branch->next_request = 0;
    }
    if (!hc_addr_equal(core, cbt->node->address))
        return;
    hc_cores_claim(cbt, hc_cbt_group(branch));
    if (branch->requests > 0)
        hc_node_report(cbt->node, HC_EVENT_GRAFT_ABANDONED, hc_cbt_group(branch));
    branch->requests = 0;
}

static void review(void *owner, void *entry)
{
    hc_cbt *cbt = owner;
    hc_cbt_branch *branch = entry;
    watch_links(cbt, branch);
    follow_core(cbt, branch);
    if (!branch->is_member &&
        hc_addr_is_none(hc_junction_first(&branch->junction, HC_DOWNSTREAM)) &&
        !hc_graft_holds_ack(cbt, branch)) {
        if (branch->requests > 0)
            hc_node_report(cbt->node, HC_EVENT_GRAFT_ABANDONED, hc_cbt_group(branch));
        hc_graft_quit(cbt, branch);
        hc_cores_release(cbt, hc_cbt_group(branch));
        hc_entry_remove(branch);
        return;
    }
    if (hc_addr_is_none(hc_cbt_upstream(branch)))
        hc_graft_request(cbt, branch);
    else if (cbt->node->now >= branch->next_probe)
        hc_graft_probe(cbt, branch, false);
    hc_entry_renew(branch, REVIEW_INTERVAL);
}

void hc_cbt_review(hc_cbt *cbt, hc_addr group)
{
    hc_cbt_branch *branch = hc_cbt_find(cbt, group);
    if (branch)
        review(cbt, branch);
}

static void note_break(void *owner, void *junction, unsigned directions)
{
    hc_cbt *cbt = owner;
    if (directions == HC_UPSTREAM)
        hc_node_report(cbt->node, HC_EVENT_RECONFIGURATION, hc_cbt_group(junction));
    review(cbt, junction);
}

void hc_cbt_branches_start(hc_cbt *cbt)
{
    static const hc_forest_type type = {{sizeof(hc_cbt_branch), review, hc_junction_release},
                                        note_break};
    hc_forest_start(&cbt->forest, &cbt->multicast, &type, cbt);
}
