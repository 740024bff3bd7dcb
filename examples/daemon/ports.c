/* SPDX-License-Identifier: GPL-2.0-only */
#include "ports.h"

#include "addresses.h"

#include <errno.h>
#include <netinet/ip.h>
#include <string.h>

typedef union ttl_option {
    struct cmsghdr header;
    uint8_t bytes[CMSG_SPACE(sizeof(int))];
} ttl_option;

static void receive(struct ev_loop *loop, ev_io *watcher, int events)
{
    const hcd_ports *ports = watcher->data;
    uint8_t bytes[IP_MAXPACKET];
    struct sockaddr_in sender;
    ttl_option option;
    struct msghdr arrival = {.msg_name = &sender,
                             .msg_namelen = sizeof sender,
                             .msg_iov = &(struct iovec){bytes, sizeof bytes},
                             .msg_iovlen = 1,
                             .msg_control = &option,
                             .msg_controllen = sizeof option};
    ssize_t length = recvmsg(watcher->fd, &arrival, 0);
    hcd_buffer *buffer = length < 0 ? NULL : hcd_buffer_new(bytes, (size_t)length);
    if (!buffer)
        return;
    int ttl = 0;
    if (CMSG_FIRSTHDR(&arrival))
        memcpy(&ttl, CMSG_DATA(&option.header), sizeof ttl);
    hc_udp message = {ntohl(sender.sin_addr.s_addr), ((hcd_port *)watcher)->number, (uint8_t)ttl,
                      buffer->bytes, buffer->length};
    ports->take(ports->context, &message, buffer);
    hcd_buffer_discard(buffer);
}

static const hcd_port *find(const hcd_ports *ports, uint16_t number, int device)
{
    for (const hcd_port *port = ports->each; port < ports->each + ports->count; port++)
        if (port->number == number && port->device == device)
            return port;
    return NULL;
}

static void listen_on(hcd_ports *ports, uint16_t number, int device)
{
    int udp = hcd_open_socket(AF_INET, SOCK_DGRAM, 0);
    struct sockaddr_in any = hcd_socket_address(HC_NO_ADDRESS, number);
    struct ip_mreqn routers = {.imr_multiaddr = {htonl(HC_MANET_ROUTERS)}, .imr_ifindex = device};
    hcd_set_option(udp, SOL_SOCKET, SO_BINDTOIFINDEX, device);
    hcd_set_option(udp, IPPROTO_IP, IP_RECVTTL, true);
    hcd_set_option(udp, IPPROTO_IP, IP_MTU_DISCOVER, IP_PMTUDISC_DONT);
    if (bind(udp, (struct sockaddr *)&any, sizeof any) < 0)
        hcd_fail("cannot listen on UDP port %d: %s", number, strerror(errno));
    if (number == HC_OVERSIZE_PORT)
        hcd_check(setsockopt(udp, IPPROTO_IP, IP_ADD_MEMBERSHIP, &routers, sizeof routers),
                  "join a group");
    hcd_port *port = &ports->each[ports->count++];
    *port = (hcd_port){.number = number, .device = device};
    hcd_watch(&port->watcher, udp, receive, ports);
}

/* What is for this node alone comes through the TUN device, and what is for all comes straight. */
void hcd_ports_open(hcd_ports *ports, const hc_protocol *protocol)
{
    uint16_t numbers[HC_MOST_PORTS];
    size_t count = hc_protocol_ports(protocol, numbers);
    for (size_t i = 0; i < count; i++) {
        listen_on(ports, numbers[i], ports->kernel->index);
        if (i == 0 || numbers[i] == HC_OVERSIZE_PORT)
            listen_on(ports, numbers[i], ports->kernel->interface->index);
    }
}

bool hcd_ports_have_for_neighbours(const hcd_ports *ports, uint16_t number)
{
    return find(ports, number, ports->kernel->interface->index) != NULL;
}

bool hcd_ports_send(const hcd_ports *ports, const hc_udp *message, const hc_packet *cargo)
{
    const hcd_port *port = find(ports, message->port, ports->kernel->index);
    struct sockaddr_in receiver = hcd_socket_address(message->peer, message->port);
    struct iovec parts[] = {{(void *)message->bytes, message->length},
                            {cargo ? hcd_payload(cargo) : NULL, cargo ? cargo->length : 0}};
    int ttl = message->ttl > 0 ? message->ttl : IPDEFTTL;
    ttl_option option = {.bytes = {0}};
    option.header = (struct cmsghdr){
        .cmsg_len = CMSG_LEN(sizeof ttl), .cmsg_level = IPPROTO_IP, .cmsg_type = IP_TTL};
    memcpy(CMSG_DATA(&option.header), &ttl, sizeof ttl);
    struct msghdr departure = {.msg_name = &receiver,
                               .msg_namelen = sizeof receiver,
                               .msg_iov = parts,
                               .msg_iovlen = HCD_COUNT_OF(parts),
                               .msg_control = &option,
                               .msg_controllen = sizeof option};
    return port && sendmsg(port->watcher.fd, &departure, 0) >= 0;
}
