/* SPDX-License-Identifier: GPL-2.0-only */
#include "members.h"

/* Under IGMP's version 2, the kernel does not always report that it has left. */
#define LOOK_INTERVAL_S 5.0

static bool has_owner(const hcd_options *options, hc_addr group)
{
    for (size_t i = 0; i < options->owner_count; i++)
        if (options->owners[i].group == group)
            return true;
    return false;
}

static void join(hcd_router *router, hc_node *node, hcd_membership wanted)
{
    const hc_protocol_info *info = hc_protocol_describe(router->protocols->multicast.protocol);
    hcd_text group = hcd_address_text(wanted.group);
    if (info->needs_source && hc_addr_is_none(wanted.source) &&
        !has_owner(router->options, wanted.group))
        hcd_say("%s cannot join %s for any source; name one in the program, or give --owner",
                info->name, group.text);
    else if (!hc_node_join(node, router->now, wanted.group, wanted.source))
        hcd_say("%s has no room to join %s", info->name, group.text);
}

/* To leave for any source is to leave for all, so the group's other sources are joined again. */
void hcd_members_update(hcd_router *router)
{
    hc_node *node = hc_stack_node(router->stack, HC_LAYER_MULTICAST);
    hcd_memberships *joined = &router->joined, wanted;
    if (!node || !hcd_memberships_read(&wanted, &router->interface))
        return;
    for (const hcd_membership *each = joined->each; each < joined->each + joined->count; each++)
        if (!hcd_memberships_have(&wanted, *each))
            hc_node_leave(node, router->now, each->group, each->source);
    for (const hcd_membership *each = wanted.each; each < wanted.each + wanted.count; each++) {
        hcd_membership any = {each->group, HC_NO_ADDRESS};
        if (!hcd_memberships_have(joined, *each) ||
            (hcd_memberships_have(joined, any) && !hcd_memberships_have(&wanted, any)))
            join(router, node, *each);
    }
    if (wanted.count == HCD_MOST_MEMBERSHIPS && joined->count < wanted.count)
        hcd_say("it follows only %d memberships", HCD_MOST_MEMBERSHIPS);
    *joined = wanted;
}

static void look(struct ev_loop *loop, ev_timer *timer, int events)
{
    hcd_router *router = timer->data;
    router->now = hcd_now();
    hcd_members_update(router);
}

void hcd_members_start(hcd_router *router)
{
    hc_node *node = hc_stack_node(router->stack, HC_LAYER_MULTICAST);
    if (!node)
        return;
    const hcd_options *options = router->options;
    for (const hcd_owner *each = options->owners; each < options->owners + options->owner_count;
         each++)
        if (!hc_node_set_owner(node, router->now, each->group, each->owner))
            hcd_say("there is no room for the owner of %s", hcd_address_text(each->group).text);
    hcd_members_update(router);
    ev_timer_init(&router->look_at_groups, look, LOOK_INTERVAL_S, LOOK_INTERVAL_S);
    router->look_at_groups.data = router;
    ev_timer_start(EV_DEFAULT, &router->look_at_groups);
}

void hcd_members_stop(hcd_router *router)
{
    ev_timer_stop(EV_DEFAULT, &router->look_at_groups);
    router->joined.count = 0;
}
