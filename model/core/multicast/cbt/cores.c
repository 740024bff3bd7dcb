/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/cbt/cores.h"

#define HOLD_INTERVALS 3
#define LOOKUPS_A_SECOND 4
/* The first announcement may find the network unready, so the intervals double from this one. */
#define FIRST_INTERVAL HC_SECONDS(1)

typedef struct core {
    hc_entry entry;
    hc_addr address;
    bool is_named;
} core;

/* Its deadline is the next announcement. */
typedef struct office {
    hc_entry entry;
    hc_time interval;
} office;

static void pin_if_core(hc_cbt *cbt)
{
    if (cbt->node->host->pin)
        cbt->node->host->pin(cbt->node->context, cbt->offices.count > 0);
}

static void leave_office(hc_cbt *cbt, hc_addr group)
{
    office *held = hc_table_find(&cbt->offices, HC_KEY1(group));
    if (held) {
        hc_entry_remove(held);
        pin_if_core(cbt);
    }
}

/* One that the user named is before one that chose itself, and then the lower address. */
static bool is_preferred(const hc_cbt_message *claim, const core *known)
{
    return claim->flag != known->is_named ? claim->flag : hc_addr_less(claim->core, known->address);
}

/* False if a better core is known. The directory's word is taken as it is. */
static bool note(hc_cbt *cbt, const hc_cbt_message *claim)
{
    core *known = hc_table_find(&cbt->cores, HC_KEY1(claim->group));
    if (known && !hc_addr_equal(known->address, claim->core) && claim->type != HC_CBT_ANSWER &&
        !is_preferred(claim, known))
        return false;
    known = hc_table_put(&cbt->cores, HC_KEY1(claim->group),
                         HOLD_INTERVALS * cbt->config.announce_interval);
    if (!known)
        return false;
    known->address = claim->core;
    known->is_named = claim->flag;
    if (!hc_addr_equal(claim->core, cbt->node->address))
        leave_office(cbt, claim->group);
    return true;
}

static hc_cbt_message own_claim(hc_cbt *cbt, hc_addr group)
{
    bool has_directory = hc_addr_is_set(cbt->config.directory);
    return (hc_cbt_message){
        .type = has_directory ? HC_CBT_REGISTER : HC_CBT_ANNOUNCE,
        .flag = hc_addr_equal(hc_multicast_owner(&cbt->multicast, group), cbt->node->address),
        .hops_left = HC_CBT_MAX_HOPS,
        .number = ++cbt->number,
        .group = group,
        .core = cbt->node->address};
}

static void announce(void *owner, void *entry)
{
    hc_cbt *cbt = owner;
    office *held = entry;
    hc_cbt_message claim = own_claim(cbt, hc_entry_address(&held->entry));
    hc_time longest = cbt->config.announce_interval;
    held->interval = held->interval < longest ? held->interval : longest;
    hc_entry_renew(held, hc_node_jittered_period(cbt->node, held->interval));
    held->interval *= 2;
    note(cbt, &claim);
    if (claim.type == HC_CBT_ANNOUNCE)
        hc_cbt_send(cbt->node, HC_BROADCAST, &claim);
    else if (!hc_addr_equal(cbt->config.directory, cbt->node->address))
        hc_cbt_send(cbt->node, cbt->config.directory, &claim);
}

bool hc_cores_is_here(const hc_cbt *cbt, hc_addr group)
{
    return hc_table_find(&cbt->offices, HC_KEY1(group)) != NULL;
}

void hc_cores_claim(hc_cbt *cbt, hc_addr group)
{
    hc_cbt_message claim = own_claim(cbt, group);
    if (hc_cores_is_here(cbt, group) || !note(cbt, &claim))
        return;
    office *held = hc_table_put(&cbt->offices, HC_KEY1(group),
                                hc_node_jitter(cbt->node, cbt->multicast.config.jitter));
    if (!held)
        return;
    held->interval = FIRST_INTERVAL;
    hc_node_report(cbt->node, HC_EVENT_LEADER_ELECTED, group);
    pin_if_core(cbt);
}

void hc_cores_release(hc_cbt *cbt, hc_addr group)
{
    if (!hc_addr_equal(hc_multicast_owner(&cbt->multicast, group), cbt->node->address))
        leave_office(cbt, group);
}

static bool may_look_up(hc_cbt *cbt, hc_addr at)
{
    return hc_addr_is_set(at) && !hc_addr_equal(at, cbt->node->address) &&
           hc_rate_limit_take(&cbt->lookups, cbt->node->now, LOOKUPS_A_SECOND);
}

hc_addr hc_cores_find(hc_cbt *cbt, hc_addr group)
{
    const core *known = hc_table_find(&cbt->cores, HC_KEY1(group));
    bool is_fresh =
        known && known->entry.timer.deadline - cbt->node->now > cbt->config.announce_interval;
    if (!is_fresh && may_look_up(cbt, cbt->config.directory))
        hc_cbt_send(cbt->node, cbt->config.directory,
                    &(hc_cbt_message){HC_CBT_QUERY, .group = group});
    return known ? known->address : HC_NO_ADDRESS;
}

hc_addr hc_cores_way_to(hc_cbt *cbt, hc_addr group, hc_addr core_address)
{
    hc_node *node = cbt->node;
    if (hc_addr_equal(core_address, node->address) || !hc_is_node_address(core_address))
        return HC_NO_ADDRESS;
    hc_addr next_hop = node->host->underlay.next_hop(node->context, core_address);
    bool is_table_driven = hc_node_standing_below(node, node->address).role != HC_ROLE_NONE;
    if (hc_addr_is_none(next_hop) && !is_table_driven && may_look_up(cbt, core_address))
        hc_cbt_send(node, core_address,
                    &(hc_cbt_message){HC_CBT_KNOCK, .group = group, .core = core_address});
    return next_hop;
}

static void answer(hc_cbt *cbt, hc_addr to, hc_addr group)
{
    const core *known = hc_table_find(&cbt->cores, HC_KEY1(group));
    if (known)
        hc_cbt_send(cbt->node, to,
                    &(hc_cbt_message){HC_CBT_ANSWER, known->is_named, .group = group,
                                      .core = known->address});
}

static void relay(hc_cbt *cbt, hc_cbt_message announcement)
{
    uint8_t bytes[HC_CBT_MESSAGE_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    if (announcement.hops_left-- <= 1)
        return;
    hc_cbt_encode(&announcement, &writer);
    hc_multicast_relay_message(&cbt->multicast, &writer);
}

void hc_cores_receive(hc_cbt *cbt, hc_addr origin, const hc_cbt_message *message)
{
    if (message->type == HC_CBT_ANNOUNCE) {
        if (!hc_addr_equal(message->core, cbt->node->address) &&
            hc_multicast_is_new_message(&cbt->multicast, message->core, message->number) &&
            note(cbt, message))
            relay(cbt, *message);
    } else if (message->type == HC_CBT_ANSWER) {
        note(cbt, message);
    } else if (message->type == HC_CBT_QUERY ||
               (message->type == HC_CBT_REGISTER && !note(cbt, message))) {
        answer(cbt, origin, message->group);
    }
}

void hc_cores_start(hc_cbt *cbt)
{
    static const hc_table_type cores = {.entry_size = sizeof(core)};
    static const hc_table_type offices = {sizeof(office), announce, NULL};
    hc_table_init(&cbt->cores, cbt->node, &cores, cbt, cbt->multicast.config.table_limit);
    hc_table_init(&cbt->offices, cbt->node, &offices, cbt, cbt->multicast.config.table_limit);
    pin_if_core(cbt);
}
