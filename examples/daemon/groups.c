/* SPDX-License-Identifier: GPL-2.0-only */
#include "groups.h"

#include <stdio.h>

#define LONGEST_LINE 256

static void add(hcd_memberships *memberships, hcd_membership membership)
{
    if (memberships->count < HCD_MOST_MEMBERSHIPS)
        memberships->each[memberships->count++] = membership;
}

/* Adds the sources that sockets have named. Returns the most sockets that have named the same. */
static unsigned read_sources(hcd_memberships *memberships, FILE *filters, int index, hc_addr group)
{
    unsigned most = 0;
    rewind(filters);
    for (char line[LONGEST_LINE]; fgets(line, sizeof line, filters);) {
        int device;
        unsigned named, source, sockets;
        if (sscanf(line, "%d %*s %x %x %u", &device, &named, &source, &sockets) != 4 ||
            device != index || named != group || sockets == 0)
            continue;
        add(memberships, (hcd_membership){group, source});
        most = sockets > most ? sockets : most;
    }
    return most;
}

/*
 * A line for an interface is followed by an indented one for each of its groups. The kernel does
 * not say whether a socket takes any source, so one is taken to unless all have named the same.
 */
static void read_groups(hcd_memberships *memberships, FILE *groups, FILE *filters, int index)
{
    int device = 0;
    for (char line[LONGEST_LINE]; fgets(line, sizeof line, groups);) {
        unsigned raw, sockets;
        if (line[0] != '\t' && sscanf(line, "%d", &device) == 1)
            continue;
        if (device != index || sscanf(line, "%x %u", &raw, &sockets) != 2)
            continue;
        hc_addr group = ntohl(raw);
        if (hc_is_routed_group(group) && read_sources(memberships, filters, index, group) < sockets)
            add(memberships, (hcd_membership){group, HC_NO_ADDRESS});
    }
}

bool hcd_memberships_read(hcd_memberships *memberships, const hcd_interface *interface)
{
    FILE *groups = fopen("/proc/net/igmp", "re");
    FILE *filters = fopen("/proc/net/mcfilter", "re");
    bool is_known = groups && filters;
    memberships->count = 0;
    if (is_known)
        read_groups(memberships, groups, filters, interface->index);
    if (groups)
        (void)fclose(groups);
    if (filters)
        (void)fclose(filters);
    return is_known;
}

bool hcd_memberships_have(const hcd_memberships *memberships, hcd_membership wanted)
{
    for (size_t i = 0; i < memberships->count; i++)
        if (memberships->each[i].group == wanted.group &&
            memberships->each[i].source == wanted.source)
            return true;
    return false;
}
