/* SPDX-License-Identifier: GPL-2.0-only */
#include "routes.h"

#include "addresses.h"
#include "system.h"

#include <errno.h>
#include <libmnl/libmnl.h>
#include <linux/rtnetlink.h>
#include <string.h>

/* Shows in `ip route` whose they are. No other daemon has this number. */
#define ROUTE_PROTOCOL 104
#define YIELDING_METRIC 4096
#define REQUEST_SIZE 256
#define ANSWER_SIZE 32768

typedef union request {
    struct nlmsghdr header;
    char bytes[REQUEST_SIZE];
} request;

/* False, with errno set, if the kernel refuses. */
static bool ask(const struct nlmsghdr *message, mnl_cb_t take_answer, void *context)
{
    struct mnl_socket *kernel = mnl_socket_open2(NETLINK_ROUTE, SOCK_CLOEXEC);
    if (!kernel)
        return false;
    _Alignas(struct nlmsghdr) char answer[ANSWER_SIZE];
    int state =
        mnl_socket_sendto(kernel, message, message->nlmsg_len) < 0 ? MNL_CB_ERROR : MNL_CB_OK;
    while (state == MNL_CB_OK) {
        ssize_t length = mnl_socket_recvfrom(kernel, answer, sizeof answer);
        state = length < 0 ? MNL_CB_ERROR
                           : mnl_cb_run(answer, (size_t)length, 0, 0, take_answer, context);
    }
    int cause = errno;
    mnl_socket_close(kernel);
    errno = cause;
    return state == MNL_CB_STOP;
}

static struct rtmsg *begin(request *room, uint16_t type, uint16_t flags)
{
    *room = (request){.bytes = {0}};
    struct nlmsghdr *message = mnl_nlmsg_put_header(room);
    message->nlmsg_type = type;
    message->nlmsg_flags = NLM_F_REQUEST | flags;
    struct rtmsg *route = mnl_nlmsg_put_extra_header(message, sizeof *route);
    route->rtm_family = AF_INET;
    return route;
}

void hcd_routes_add(const hcd_kernel_route *route)
{
    request room;
    struct rtmsg *fields = begin(&room, RTM_NEWROUTE, NLM_F_CREATE | NLM_F_APPEND | NLM_F_ACK);
    fields->rtm_dst_len = (uint8_t)(HC_ADDRESS_BITS - route->network.host_bits);
    fields->rtm_table = RT_TABLE_MAIN;
    fields->rtm_protocol = ROUTE_PROTOCOL;
    fields->rtm_scope = RT_SCOPE_LINK;
    fields->rtm_type = RTN_UNICAST;
    mnl_attr_put_u32(&room.header, RTA_DST, htonl(route->network.address));
    mnl_attr_put_u32(&room.header, RTA_OIF, (uint32_t)route->device);
    mnl_attr_put_u32(&room.header, RTA_PREFSRC, htonl(route->source));
    mnl_attr_put_u32(&room.header, RTA_PRIORITY, route->yields ? YIELDING_METRIC : 0);
    if (!ask(&room.header, NULL, NULL) && errno != EEXIST)
        hcd_say("cannot add a route to %s: %s", hcd_network_text(route->network).text,
                strerror(errno));
}

typedef struct search {
    int device;
    bool has_found;
    request found;
} search;

static int note_device(const struct nlattr *attribute, void *device)
{
    if (mnl_attr_get_type(attribute) == RTA_OIF)
        *(int *)device = (int)mnl_attr_get_u32(attribute);
    return MNL_CB_OK;
}

static int note_if_ours(const struct nlmsghdr *message, void *context)
{
    search *wanted = context;
    const struct rtmsg *route = mnl_nlmsg_get_payload(message);
    int device = 0;
    mnl_attr_parse(message, sizeof *route, note_device, &device);
    if (route->rtm_protocol != ROUTE_PROTOCOL || device != wanted->device ||
        message->nlmsg_len > sizeof wanted->found)
        return MNL_CB_OK;
    memcpy(&wanted->found, message, message->nlmsg_len);
    wanted->has_found = true;
    return MNL_CB_STOP;
}

/* Routes cannot be removed in the middle of a listing, so each takes a listing of its own. */
void hcd_routes_clear(int device)
{
    for (;;) {
        request listing;
        search wanted = {.device = device};
        begin(&listing, RTM_GETROUTE, NLM_F_DUMP);
        if (!ask(&listing.header, note_if_ours, &wanted))
            break;
        if (!wanted.has_found)
            return;
        wanted.found.header.nlmsg_type = RTM_DELROUTE;
        wanted.found.header.nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK;
        if (!ask(&wanted.found.header, NULL, NULL))
            break;
    }
    hcd_say("cannot remove a route: %s", strerror(errno));
}
