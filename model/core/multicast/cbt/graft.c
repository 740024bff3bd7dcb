/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/cbt/graft.h"

#include "multicast/cbt/cores.h"
#include "multicast/cbt/data.h"

#define QUIT_ATTEMPTS 3
/* In the key of a quit: it is a child that is to be told. */
#define DISMISSAL 1
/* After so many requests in vain, the wait between them doubles, up to so many times. */
#define QUICK_REQUESTS 16
#define MOST_DOUBLINGS 3
#define REQUEST_HOLD_TIME HC_SECONDS(5)
/* Of a message's hops, so that it cannot go on failing for ever. */
#define FAILURE_COST 8

typedef struct request {
    hc_entry entry;
    hc_addr from;
    uint16_t number;
} request;

/* A request or an ACK that has found no way on, and is tried again until its sender would. */
typedef struct stalled {
    hc_entry entry;
    hc_cbt_message message;
    hc_time expires;
} stalled;

typedef struct quit {
    hc_entry entry;
    unsigned attempts;
} quit;

static void repeat_quit(void *owner, void *entry)
{
    hc_cbt *cbt = owner;
    quit *pending = entry;
    hc_key key = pending->entry.key;
    if (++pending->attempts < QUIT_ATTEMPTS)
        hc_entry_renew(pending, cbt->config.join_timeout);
    else
        hc_entry_remove(pending);
    const hc_cbt_branch *branch = hc_cbt_find(cbt, hc_key_first(key));
    if (key.c != DISMISSAL)
        hc_cbt_send(cbt->node, hc_key_second(key),
                    &(hc_cbt_message){HC_CBT_QUIT_REQUEST, .group = hc_key_first(key)});
    else if (!branch || hc_junction_directions(&branch->junction, hc_key_second(key)) == 0)
        hc_send_tree_message(cbt->node, hc_key_second(key), HC_FOREST_GONE,
                             HC_KEY2(HC_NO_ADDRESS, hc_key_first(key)));
}

/* Not at once, for the link layer has only just given it up. */
void hc_graft_dismiss(hc_cbt *cbt, hc_addr group, hc_addr child)
{
    hc_table_put_new(&cbt->quits, HC_KEY3(group, child, DISMISSAL), cbt->config.join_timeout / 2);
}

void hc_graft_dismiss_everywhere(hc_cbt *cbt, hc_addr neighbour)
{
    for (hc_cbt_branch *b = hc_table_first(&cbt->forest.junctions); b; b = hc_entry_next(b))
        if (hc_junction_directions(&b->junction, neighbour) == HC_DOWNSTREAM)
            hc_graft_dismiss(cbt, hc_cbt_group(b), neighbour);
}

static void send_quit(hc_cbt *cbt, hc_addr group, hc_addr to)
{
    quit *pending = hc_table_put(&cbt->quits, HC_KEY2(group, to), HC_NEVER);
    if (pending) {
        pending->attempts = 0;
        repeat_quit(cbt, pending);
    }
}

static void end_quit(hc_cbt *cbt, hc_addr group, hc_addr neighbour)
{
    quit *pending = hc_table_find(&cbt->quits, HC_KEY2(group, neighbour));
    if (pending)
        hc_entry_remove(pending);
}

void hc_graft_quit(hc_cbt *cbt, hc_cbt_branch *branch)
{
    hc_addr upstream = hc_cbt_upstream(branch);
    if (hc_addr_is_none(upstream))
        return;
    hc_junction_unlink(&branch->junction, upstream);
    send_quit(cbt, hc_cbt_group(branch), upstream);
}

/* Keeps a request or an ACK for a while, in case a way opens for it. */
static void stall(hc_cbt *cbt, const hc_cbt_message *message)
{
    hc_key key = HC_KEY3(message->group, message->origin, message->type);
    stalled *held = hc_table_put(&cbt->stalled, key, HC_CBT_RETRY_INTERVAL);
    if (held && (held->expires == 0 || held->message.number != message->number))
        held->expires = cbt->node->now + 2 * cbt->config.join_timeout;
    if (held)
        held->message = *message;
}

void hc_graft_salvage(hc_cbt *cbt, hc_addr neighbour, hc_cbt_message message)
{
    request *seen = hc_table_find(&cbt->requests, HC_KEY2(message.group, message.origin));
    if (seen && hc_addr_equal(seen->from, neighbour))
        seen->from = HC_NO_ADDRESS;
    if (message.hops_left > FAILURE_COST) {
        message.hops_left -= FAILURE_COST;
        stall(cbt, &message);
    }
}

bool hc_graft_holds_ack(const hc_cbt *cbt, const hc_cbt_branch *branch)
{
    for (const stalled *held = hc_table_first(&cbt->stalled); held; held = hc_entry_next(held))
        if (held->message.type == HC_CBT_JOIN_ACK &&
            hc_addr_equal(held->message.group, hc_cbt_group(branch)))
            return true;
    return false;
}

/* A child that lies on the way to the core is to be a child no longer. */
static bool pass_request(hc_cbt *cbt, const hc_cbt_message *message)
{
    hc_addr next_hop = hc_cores_way_to(cbt, message->group, message->core);
    hc_cbt_branch *branch = hc_cbt_find(cbt, message->group);
    if (hc_addr_is_none(next_hop))
        return false;
    if (branch && hc_addr_equal(branch->core, message->core))
        hc_junction_unlink(&branch->junction, next_hop);
    hc_cbt_send(cbt->node, next_hop, message);
    return true;
}

void hc_graft_request(hc_cbt *cbt, hc_cbt_branch *branch)
{
    hc_node *node = cbt->node;
    if (node->now < branch->next_request)
        return;
    hc_addr head = hc_node_standing_below(node, node->address).head;
    hc_cbt_message message = {.type = HC_CBT_JOIN_REQUEST,
                              .hops_left = HC_CBT_MAX_HOPS,
                              .number = ++cbt->number,
                              .group = hc_cbt_group(branch),
                              .core = branch->core,
                              .origin = node->address,
                              .head = hc_addr_is_set(head) ? head : node->address};
    if (!pass_request(cbt, &message))
        return;
    hc_node_report(node, HC_EVENT_JOIN_ISSUED, HC_FROM_IPV4(message.number));
    if (branch->requests++ == 0)
        hc_node_report(node, HC_EVENT_GRAFT_SOUGHT, message.group);
    uint32_t doublings = branch->requests > QUICK_REQUESTS ? branch->requests - QUICK_REQUESTS : 0;
    branch->next_request =
        node->now +
        (cbt->config.join_timeout << (doublings < MOST_DOUBLINGS ? doublings : MOST_DOUBLINGS));
}

/*
 * By the routing table to the joiner's head, and from there to the joiner; or back the way that
 * its latest request came, if that is the rule, the joiner is a neighbour, or the table has no
 * route.
 */
static hc_addr way_to_joiner(hc_cbt *cbt, hc_cbt_message *ack)
{
    hc_node *node = cbt->node;
    const request *seen = hc_table_find(&cbt->requests, HC_KEY2(ack->group, ack->origin));
    hc_addr back = seen ? seen->from : HC_NO_ADDRESS;
    if (cbt->config.graft == HC_GRAFT_BY_REQUEST || hc_addr_equal(back, ack->origin))
        return back;
    ack->flag |= hc_addr_equal(ack->head, node->address);
    hc_addr next_hop =
        node->host->underlay.next_hop(node->context, ack->flag ? ack->origin : ack->head);
    return hc_addr_is_set(next_hop) ? next_hop : back;
}

static bool pass_ack(hc_cbt *cbt, hc_cbt_branch *branch, hc_cbt_message ack)
{
    hc_addr next_hop = way_to_joiner(cbt, &ack);
    if (hc_addr_is_none(next_hop) ||
        (hc_junction_directions(&branch->junction, next_hop) == 0 &&
         !hc_junction_link(&branch->junction, next_hop, HC_DOWNSTREAM)))
        return false;
    hc_cbt_send(cbt->node, next_hop, &ack);
    hc_cbt_replay(cbt, ack.group, next_hop);
    return true;
}

static bool is_on_tree(const hc_cbt *cbt, const hc_cbt_branch *branch, hc_addr core)
{
    return branch && hc_addr_equal(branch->core, core) &&
           (hc_addr_is_set(hc_cbt_upstream(branch)) || hc_cores_is_here(cbt, hc_cbt_group(branch)));
}

/* The group's branch, if it is, or is free to be, on this core's tree. */
static hc_cbt_branch *put_branch(hc_cbt *cbt, const hc_cbt_message *message)
{
    hc_cbt_branch *branch = hc_forest_put(&cbt->forest, HC_NO_ADDRESS, message->group);
    if (branch && hc_addr_is_none(branch->core))
        branch->core = message->core;
    return branch && hc_addr_equal(branch->core, message->core) ? branch : NULL;
}

/* The first node on the tree turns a request into an ACK. False if there is no way on. */
static bool pass_on(hc_cbt *cbt, hc_cbt_message *message)
{
    hc_cbt_branch *branch = hc_cores_is_here(cbt, message->group)
                                ? put_branch(cbt, message)
                                : hc_cbt_find(cbt, message->group);
    bool is_own = hc_addr_equal(message->origin, cbt->node->address);
    if (is_own && (!branch || is_on_tree(cbt, branch, message->core)))
        return true; /* it is no longer needed */
    if (is_on_tree(cbt, branch, message->core))
        message->type = HC_CBT_JOIN_ACK;
    if (message->type == HC_CBT_JOIN_REQUEST)
        return pass_request(cbt, message);
    return branch && hc_addr_equal(branch->core, message->core) && pass_ack(cbt, branch, *message);
}

static void relay(hc_cbt *cbt, hc_cbt_message message)
{
    if (!hc_addr_equal(message.origin, cbt->node->address) && message.hops_left-- > 0 &&
        !pass_on(cbt, &message))
        stall(cbt, &message);
}

static void retry(void *owner, void *entry)
{
    hc_cbt *cbt = owner;
    stalled *held = entry;
    hc_addr group = held->message.group;
    if (cbt->node->now >= held->expires || pass_on(cbt, &held->message))
        hc_entry_remove(held);
    else
        hc_entry_renew(held, HC_CBT_RETRY_INTERVAL);
    cbt->on_retry(cbt, group);
}

/* A request from the upstream shows that it is off the tree. */
static void receive_request(hc_cbt *cbt, hc_addr from, hc_cbt_message message)
{
    hc_key key = HC_KEY2(message.group, message.origin);
    request *seen = hc_table_find(&cbt->requests, key);
    if (hc_addr_equal(message.origin, cbt->node->address) ||
        (seen && seen->number == message.number))
        return;
    seen = hc_table_put(&cbt->requests, key, REQUEST_HOLD_TIME);
    if (!seen)
        return;
    seen->from = from;
    seen->number = message.number;
    if (hc_addr_equal(message.core, cbt->node->address))
        hc_cores_claim(cbt, message.group);
    hc_cbt_branch *branch = hc_cbt_find(cbt, message.group);
    if (hc_addr_equal(hc_cbt_upstream(branch), from)) {
        hc_junction_unlink(&branch->junction, from);
        hc_node_report(cbt->node, HC_EVENT_RECONFIGURATION, message.group);
    }
    relay(cbt, message);
}

void hc_graft_probe(hc_cbt *cbt, hc_cbt_branch *branch, bool goes_all_the_way)
{
    hc_node *node = cbt->node;
    branch->next_probe = node->now + hc_node_jittered_period(node, cbt->config.probe_interval);
    if (hc_addr_is_set(hc_junction_first(&branch->junction, HC_DOWNSTREAM)))
        hc_cbt_send(node, hc_cbt_upstream(branch),
                    &(hc_cbt_message){HC_CBT_PROBE, goes_all_the_way, HC_CBT_MAX_HOPS,
                                      .group = hc_cbt_group(branch), .origin = node->address});
}

static bool graft(hc_cbt *cbt, hc_cbt_branch *branch, hc_addr upstream)
{
    if (!hc_junction_link(&branch->junction, upstream, HC_UPSTREAM))
        return false;
    end_quit(cbt, hc_cbt_group(branch), upstream);
    if (branch->requests > 0)
        hc_node_report(cbt->node, HC_EVENT_GRAFTED, hc_cbt_group(branch));
    branch->requests = 0;
    branch->next_request = 0;
    hc_graft_probe(cbt, branch, true);
    return true;
}

/* A node has one upstream. It quits any other that an ACK comes from, and still passes that on. */
static void receive_ack(hc_cbt *cbt, hc_addr from, const hc_cbt_message *ack)
{
    hc_cbt_branch *branch = put_branch(cbt, ack);
    if (hc_addr_equal(ack->origin, cbt->node->address))
        hc_node_report(cbt->node, HC_EVENT_JOIN_ANSWERED, HC_FROM_IPV4(ack->number));
    if (!branch) {
        send_quit(cbt, ack->group, from);
        return;
    }
    unsigned directions = hc_junction_directions(&branch->junction, from);
    if (is_on_tree(cbt, branch, ack->core)) {
        if (directions == 0) {
            hc_node_report(cbt->node, HC_EVENT_LOOP_REMOVED, ack->group);
            send_quit(cbt, ack->group, from);
        }
    } else if (directions == HC_DOWNSTREAM || !graft(cbt, branch, from)) {
        /* It is from the node's own subtree, which is no way to the core. */
        hc_junction_unlink(&branch->junction, from);
        hc_send_tree_message(cbt->node, from, HC_FOREST_GONE, branch->junction.entry.key);
        return;
    }
    relay(cbt, *ack);
}

/* A routine probe stops at a higher address, so round a loop only that of the highest goes. */
static void receive_probe(hc_cbt *cbt, hc_cbt_branch *branch, hc_cbt_message probe)
{
    hc_addr upstream = hc_cbt_upstream(branch);
    if (hc_addr_is_none(upstream))
        return;
    if (hc_addr_equal(probe.origin, cbt->node->address)) {
        hc_node_report(cbt->node, HC_EVENT_LOOP_REMOVED, probe.group);
        hc_junction_part(&branch->junction, HC_DOWNSTREAM);
        hc_graft_quit(cbt, branch);
    } else if ((probe.flag || hc_addr_less(cbt->node->address, probe.origin)) &&
               probe.hops_left-- > 0) {
        hc_cbt_send(cbt->node, upstream, &probe);
    }
}

void hc_graft_receive(hc_cbt *cbt, hc_addr from, hc_cbt_message message)
{
    hc_cbt_branch *branch = hc_cbt_find(cbt, message.group);
    bool is_from_child = branch && hc_junction_directions(&branch->junction, from) == HC_DOWNSTREAM;
    if (message.type == HC_CBT_JOIN_REQUEST) {
        receive_request(cbt, from, message);
    } else if (message.type == HC_CBT_JOIN_ACK) {
        receive_ack(cbt, from, &message);
    } else if (message.type == HC_CBT_QUIT_REQUEST) {
        if (is_from_child)
            hc_junction_unlink(&branch->junction, from);
        hc_cbt_send(cbt->node, from, &(hc_cbt_message){HC_CBT_QUIT_ACK, .group = message.group});
    } else if (message.type == HC_CBT_QUIT_ACK) {
        end_quit(cbt, message.group, from);
    } else if (is_from_child) {
        receive_probe(cbt, branch, message);
    }
}

void hc_graft_start(hc_cbt *cbt, void (*on_retry)(hc_cbt *cbt, hc_addr group))
{
    static const hc_table_type requests = {.entry_size = sizeof(request)};
    static const hc_table_type quits = {sizeof(quit), repeat_quit, NULL};
    hc_table_init(&cbt->requests, cbt->node, &requests, cbt, cbt->multicast.config.table_limit);
    static const hc_table_type held = {sizeof(stalled), retry, NULL};
    hc_table_init(&cbt->stalled, cbt->node, &held, cbt, cbt->multicast.config.table_limit);
    cbt->on_retry = on_retry;
    hc_table_init(&cbt->quits, cbt->node, &quits, cbt, cbt->multicast.config.table_limit);
}
