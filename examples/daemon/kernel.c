/* SPDX-License-Identifier: GPL-2.0-only */
#include "kernel.h"

#include "addresses.h"
#include "checksums.h"
#include "filter.h"
#include "stack/ip.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/if_tun.h>
#include <netinet/ip_icmp.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

#define COMPLAINT_GAP HC_MILLISECONDS(1)
/* Of the payload of a packet that ICMP complains of (RFC 792). */
#define QUOTED_BYTES 8
/* The first byte of a group's Ethernet address. No IP header begins so. */
#define GROUP_FRAME 0x01
/* The kernel would replace an identification of 0, by another one in each fragment. */
#define IN_PLACE_OF_ZERO 0x8000

/* What the filter has taken from the ad hoc interface still has Ethernet's header. */
static void receive(struct ev_loop *loop, ev_io *watcher, int events)
{
    hcd_kernel *kernel = watcher->data;
    uint8_t bytes[ETH_HLEN + IP_MAXPACKET];
    for (size_t i = 0; i < HCD_BATCH; i++) {
        ssize_t length = read(watcher->fd, bytes, sizeof bytes);
        if (length < 0 && errno == EBADFD)
            kernel->take(kernel->context, NULL);
        if (length <= ETH_HLEN)
            return;
        size_t start = bytes[0] == GROUP_FRAME ? ETH_HLEN : 0;
        hcd_buffer *packet = hcd_buffer_new(bytes + start, (size_t)length - start);
        if (!packet)
            return;
        kernel->take(kernel->context, packet);
        hcd_buffer_discard(packet);
    }
}

void hcd_kernel_open(hcd_kernel *kernel, const hcd_interface *interface,
                     void (*take)(void *context, hcd_buffer *packet), void *context)
{
    *kernel = (hcd_kernel){.interface = interface, .take = take, .context = context};
    struct ifreq request = {.ifr_name = "hopcast%d", .ifr_flags = IFF_TUN | IFF_NO_PI};
    int device =
        hcd_check(open("/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC), "open /dev/net/tun");
    hcd_check(ioctl(device, TUNSETIFF, &request), "make a TUN device");
    memcpy(kernel->name, request.ifr_name, sizeof kernel->name);
    kernel->index = (int)if_nametoindex(kernel->name);
    kernel->raw = hcd_open_socket(AF_INET, SOCK_RAW, IPPROTO_RAW);
    hcd_set_option(kernel->raw, IPPROTO_IP, IP_TRANSPARENT, true); /* for others' addresses */
    hcd_watch(&kernel->device, device, receive, kernel);
}

void hcd_kernel_set_mtu(const hcd_kernel *kernel, uint32_t mtu)
{
    struct ifreq size = {.ifr_mtu = (int)mtu};
    struct ifreq state = {.ifr_flags = IFF_UP | IFF_NOARP | IFF_MULTICAST};
    memcpy(size.ifr_name, kernel->name, sizeof size.ifr_name);
    memcpy(state.ifr_name, kernel->name, sizeof state.ifr_name);
    if (ioctl(kernel->raw, SIOCSIFMTU, &size) < 0 || ioctl(kernel->raw, SIOCSIFFLAGS, &state) < 0)
        hcd_say("cannot set up %s with an MTU of %u: %s", kernel->name, mtu, strerror(errno));
}

void hcd_kernel_give(const hcd_kernel *kernel, const hc_packet *packet)
{
    uint8_t header[HC_IP_HEADER_SIZE];
    hc_ip_write(header, packet);
    struct iovec parts[] = {{header, sizeof header}, {hcd_payload(packet), packet->length}};
    (void)!writev(kernel->device.fd, parts, HCD_COUNT_OF(parts));
}

static struct cmsghdr *put_option(struct cmsghdr *option, int level, int type, const void *value,
                                  size_t size)
{
    *option = (struct cmsghdr){.cmsg_len = CMSG_LEN(size), .cmsg_level = level, .cmsg_type = type};
    memcpy(CMSG_DATA(option), value, size);
    return (void *)((uint8_t *)option + CMSG_SPACE(size));
}

static void send_raw(const hcd_kernel *kernel, hc_addr to, struct in_pktinfo way, int mark,
                     const hcd_parts *packet)
{
    _Alignas(struct cmsghdr)
        uint8_t options[CMSG_SPACE(sizeof way) + CMSG_SPACE(sizeof mark)] = {0};
    struct cmsghdr *second = put_option((void *)options, IPPROTO_IP, IP_PKTINFO, &way, sizeof way);
    put_option(second, SOL_SOCKET, SO_MARK, &mark, sizeof mark);
    struct sockaddr_in address = hcd_socket_address(to, 0);
    struct iovec parts[] = {{(void *)packet->head, packet->head_length},
                            {packet->buffer->bytes + packet->at, packet->length}};
    struct msghdr message = {.msg_name = &address,
                             .msg_namelen = sizeof address,
                             .msg_iov = parts,
                             .msg_iovlen = HCD_COUNT_OF(parts),
                             .msg_control = options,
                             .msg_controllen = sizeof options};
    sendmsg(kernel->raw, &message, 0);
}

/*
 * The kernel loops a copy back if it has members for this group and source, and the filter keeps
 * the original off the air.
 */
void hcd_kernel_give_to_members(const hcd_kernel *kernel, const hc_packet *packet)
{
    uint8_t header[HC_IP_HEADER_SIZE];
    hc_packet fields = *packet;
    if (fields.identification == 0)
        fields.identification = IN_PLACE_OF_ZERO;
    hc_ip_write(header, &fields);
    struct in_pktinfo way = {.ipi_ifindex = kernel->interface->index,
                             .ipi_spec_dst = {htonl(packet->source)}};
    send_raw(
        kernel, packet->destination, way, HCD_MARK_FOR_MEMBERS,
        &(hcd_parts){header, sizeof header, packet->handle, packet->payload_at, packet->length});
}

void hcd_kernel_send_by_arp(const hcd_kernel *kernel, hc_addr neighbour, const hcd_parts *packet)
{
    send_raw(kernel, neighbour, (struct in_pktinfo){.ipi_ifindex = kernel->interface->index},
             HCD_MARK_FOR_AIR, packet);
}

/* RFC 1812, 4.3.2.7 */
static bool may_complain_of(const hc_packet *packet)
{
    return !hc_is_group(packet->destination) && packet->fragment_offset == 0 &&
           (packet->protocol != IPPROTO_ICMP ||
            (packet->length > 0 && ICMP_INFOTYPE(hcd_payload(packet)[0])));
}

void hcd_kernel_report_expiry(hcd_kernel *kernel, hc_time now, const hc_packet *packet)
{
    if (now < kernel->next_complaint || !may_complain_of(packet))
        return;
    kernel->next_complaint = now + COMPLAINT_GAP;
    size_t quoted = packet->length < QUOTED_BYTES ? packet->length : QUOTED_BYTES;
    hcd_buffer *icmp = hcd_buffer_new(NULL, ICMP_MINLEN + HC_IP_HEADER_SIZE + quoted);
    if (!icmp)
        return;
    memcpy(icmp->bytes, &(struct icmphdr){.type = ICMP_TIME_EXCEEDED}, ICMP_MINLEN);
    hc_ip_write(icmp->bytes + ICMP_MINLEN, packet);
    memcpy(icmp->bytes + ICMP_MINLEN + HC_IP_HEADER_SIZE, hcd_payload(packet), quoted);
    hcd_checksum_write(0, icmp->bytes, icmp->length, offsetof(struct icmphdr, checksum));
    uint8_t header[HC_IP_HEADER_SIZE];
    hc_ip_write(header, &(hc_packet){.source = kernel->interface->address,
                                     .destination = packet->source,
                                     .ttl = IPDEFTTL,
                                     .protocol = IPPROTO_ICMP,
                                     .length = (uint16_t)icmp->length});
    send_raw(kernel, packet->source, (struct in_pktinfo){0}, 0,
             &(hcd_parts){header, sizeof header, icmp, 0, icmp->length});
    hcd_buffer_discard(icmp);
}
