/* SPDX-License-Identifier: GPL-2.0-only */
#include "interface.h"

#include "addresses.h"

#include <errno.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <net/if_arp.h>
#include <netpacket/packet.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static uint32_t read_mtu(const char *name)
{
    struct ifreq request = {0};
    (void)snprintf(request.ifr_name, sizeof request.ifr_name, "%s", name);
    int any = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    bool is_known = ioctl(any, SIOCGIFMTU, &request) == 0;
    close(any);
    return is_known ? (uint32_t)request.ifr_mtu : ETH_DATA_LEN;
}

static void take_link(hcd_interface *interface, const struct ifaddrs *entry)
{
    const struct sockaddr_ll *link = (const void *)entry->ifa_addr;
    if (link->sll_ifindex != interface->index)
        return;
    (void)snprintf(interface->name, sizeof interface->name, "%s", entry->ifa_name);
    interface->exists = true;
    interface->is_up = entry->ifa_flags & IFF_UP;
    interface->is_ethernet = link->sll_hatype == ARPHRD_ETHER;
    interface->link_address = hcd_link_address_read(link->sll_addr);
    interface->mtu = read_mtu(interface->name);
}

static void take_address(hcd_interface *interface, const struct ifaddrs *entry)
{
    const struct sockaddr_in *address = (const void *)entry->ifa_addr;
    const struct sockaddr_in *mask = (const void *)entry->ifa_netmask;
    if (hc_addr_is_set(interface->address))
        return;
    interface->address = ntohl(address->sin_addr.s_addr);
    interface->host_bits = (uint8_t)__builtin_popcount(~mask->sin_addr.s_addr);
}

static void take_link_local(hcd_interface *interface, const struct ifaddrs *entry)
{
    const struct sockaddr_in6 *address = (const void *)entry->ifa_addr;
    if (IN6_IS_ADDR_LINKLOCAL(&address->sin6_addr))
        interface->link_local = address->sin6_addr;
}

/* The list has all links before their addresses. */
bool hcd_interface_read(hcd_interface *interface)
{
    struct ifaddrs *all;
    if (getifaddrs(&all) < 0)
        return false;
    *interface = (hcd_interface){.index = interface->index};
    for (const struct ifaddrs *entry = all; entry; entry = entry->ifa_next) {
        int family = entry->ifa_addr ? entry->ifa_addr->sa_family : AF_UNSPEC;
        bool is_named = strcmp(entry->ifa_name, interface->name) == 0;
        if (family == AF_PACKET)
            take_link(interface, entry);
        else if (family == AF_INET && is_named)
            take_address(interface, entry);
        else if (family == AF_INET6 && is_named)
            take_link_local(interface, entry);
    }
    freeifaddrs(all);
    return true;
}

/* What has changed is read anew, so news that overflows the socket is no loss. */
static void take_news(struct ev_loop *loop, ev_io *watcher, int events)
{
    hcd_interface_watch *watch = watcher->data;
    char ignored;
    while (recv(watcher->fd, &ignored, sizeof ignored, 0) >= 0 || errno == ENOBUFS)
        continue;
    watch->on_change(watch->context);
}

void hcd_interface_watch_start(hcd_interface_watch *watch, void (*on_change)(void *context),
                               void *context)
{
    struct sockaddr_nl topics = {.nl_family = AF_NETLINK,
                                 .nl_groups =
                                     RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR};
    int news = hcd_open_socket(AF_NETLINK, SOCK_RAW, NETLINK_ROUTE);
    hcd_check(bind(news, (struct sockaddr *)&topics, sizeof topics), "watch the interface");
    watch->on_change = on_change;
    watch->context = context;
    hcd_watch(&watch->news, news, take_news, watch);
}
