/* SPDX-License-Identifier: GPL-2.0-only */
#include "air.h"

#include "addresses.h"
#include "filter.h"
#include "offloads.h"

#include <linux/filter.h>
#include <linux/if_packet.h>
#include <linux/sockios.h>
#include <netinet/ip.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

/* The kernel writes frames into a ring, where they wait while the daemon has no processor. */
#define SLOT_SIZE 2048
#define SLOTS 512
#define BLOCK_SIZE 65536
#define RING_SIZE ((size_t)SLOT_SIZE * SLOTS)
/* For frames that are longer than a slot. */
#define RECEIVE_BUFFER (1 << 20)
/* What the kernel charges a socket for a full frame. */
#define FRAME_MEMORY 2304

_Static_assert(sizeof(struct tpacket2_hdr) % TPACKET_ALIGNMENT == 0,
               "the sender follows a slot's header");

/* As the kernel lays it out. */
typedef struct arrival {
    struct virtio_net_hdr note;
    struct ether_header header;
    uint8_t bytes[];
} arrival;

typedef struct frame_at_hand {
    hcd_air *air;
    hcd_frame frame;
} frame_at_hand;

static void take_packet(void *context, hcd_buffer *packet)
{
    frame_at_hand *at_hand = context;
    at_hand->frame.packet = packet;
    at_hand->air->received++;
    at_hand->air->take(at_hand->air->context, &at_hand->frame);
}

static hcd_audience audience_of(const struct sockaddr_ll *sender)
{
    if (sender->sll_pkttype == PACKET_HOST)
        return HCD_FOR_THIS_NODE;
    return sender->sll_pkttype == PACKET_OTHERHOST ? HCD_FOR_ANOTHER : HCD_FOR_MANY;
}

static bool take_frame(hcd_air *air, const struct tpacket2_hdr *slot, arrival *frame)
{
    const struct sockaddr_ll *sender = (const void *)(slot + 1);
    frame_at_hand at_hand = {air,
                             {.from = {.sender = hcd_link_address_read(frame->header.ether_shost)},
                              .audience = audience_of(sender),
                              .is_ipv6 = frame->header.ether_type == htons(ETHERTYPE_IPV6)}};
    return slot->tp_len >= ETH_HLEN &&
           hcd_undo_offloads(&frame->note, frame->bytes, slot->tp_len - ETH_HLEN, take_packet,
                             &at_hand);
}

/* A frame that is longer than its slot waits whole in the socket. */
static bool take_slot(hcd_air *air, struct tpacket2_hdr *slot)
{
    size_t note_size = offsetof(arrival, header);
    if (slot->tp_snaplen == slot->tp_len)
        return take_frame(air, slot, (void *)((uint8_t *)slot + slot->tp_mac - note_size));
    _Alignas(arrival) uint8_t whole[sizeof(arrival) + IP_MAXPACKET];
    return (slot->tp_status & TP_STATUS_COPY) &&
           recv(air->input.fd, whole, sizeof whole, 0) == (ssize_t)(note_size + slot->tp_len) &&
           take_frame(air, slot, (void *)whole);
}

/* NULL if the kernel has not filled it. */
static struct tpacket2_hdr *next_slot(const hcd_air *air)
{
    struct tpacket2_hdr *slot = (void *)(air->ring + air->slot * SLOT_SIZE);
    return __atomic_load_n(&slot->tp_status, __ATOMIC_ACQUIRE) & TP_STATUS_USER ? slot : NULL;
}

/* A call without a frame is for an error, as when the interface goes down. Reading clears it. */
static void receive(struct ev_loop *loop, ev_io *watcher, int events)
{
    hcd_air *air = watcher->data;
    struct tpacket2_hdr *slot;
    if (!next_slot(air))
        recv(watcher->fd, NULL, 0, 0);
    for (size_t i = 0; i < HCD_BATCH && (slot = next_slot(air)); i++) {
        air->unreadable += !take_slot(air, slot);
        __atomic_store_n(&slot->tp_status, TP_STATUS_KERNEL, __ATOMIC_RELEASE);
        air->slot = (air->slot + 1) % SLOTS;
    }
}

static uint8_t *map_ring(int input)
{
    struct tpacket_req layout = {BLOCK_SIZE, RING_SIZE / BLOCK_SIZE, SLOT_SIZE, SLOTS};
    hcd_set_option(input, SOL_PACKET, PACKET_VERSION, TPACKET_V2);
    hcd_set_option(input, SOL_PACKET, PACKET_VNET_HDR, true);
    hcd_set_option(input, SOL_PACKET, PACKET_COPY_THRESH, true);
    hcd_check(setsockopt(input, SOL_PACKET, PACKET_RX_RING, &layout, sizeof layout), "make a ring");
    void *ring = mmap(NULL, RING_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, input, 0);
    hcd_check(ring == MAP_FAILED ? -1 : 0, "map a ring");
    return ring;
}

/* A frame of a virtual LAN belongs to another interface. */
static void take_only_ip(int input)
{
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, (uint32_t)(SKF_AD_OFF + SKF_AD_VLAN_TAG_PRESENT)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, 0, 0, 4),
        BPF_STMT(BPF_LD | BPF_H | BPF_ABS, offsetof(struct ether_header, ether_type)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, ETHERTYPE_IP, 1, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, ETHERTYPE_IPV6, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, UINT32_MAX),
        BPF_STMT(BPF_RET | BPF_K, 0),
    };
    struct sock_fprog program = {HCD_COUNT_OF(steps), steps};
    hcd_check(setsockopt(input, SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof program),
              "filter frames");
}

static void bind_to(int socket, const hcd_interface *interface, uint16_t protocol)
{
    struct sockaddr_ll place = {
        .sll_family = AF_PACKET, .sll_protocol = htons(protocol), .sll_ifindex = interface->index};
    hcd_check(bind(socket, (struct sockaddr *)&place, sizeof place), "use the interface");
}

/* Only a socket for all protocols gets a frame before the kernel's filter drops it. */
static void open_input(hcd_air *air)
{
    int input = hcd_open_socket(AF_PACKET, SOCK_RAW, 0);
    int size = RECEIVE_BUFFER;
    struct packet_mreq all = {.mr_ifindex = air->interface->index, .mr_type = PACKET_MR_PROMISC};
    take_only_ip(input);
    air->ring = map_ring(input);
    hcd_set_option(input, SOL_PACKET, PACKET_IGNORE_OUTGOING, true);
    if (setsockopt(input, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof size) < 0)
        hcd_set_option(input, SOL_SOCKET, SO_RCVBUF, size); /* in a container */
    hcd_check(setsockopt(input, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &all, sizeof all), "overhear");
    bind_to(input, air->interface, ETH_P_ALL);
    hcd_watch(&air->input, input, receive, air);
}

void hcd_air_open(hcd_air *air, const hcd_interface *interface, hcd_frame_taker *take,
                  void *context)
{
    *air = (hcd_air){.interface = interface, .take = take, .context = context, .backlog = -1};
    air->output = hcd_open_socket(AF_PACKET, SOCK_RAW, 0);
    hcd_set_option(air->output, SOL_SOCKET, SO_MARK, HCD_MARK_FOR_AIR);
    bind_to(air->output, interface, 0);
    open_input(air);
}

void hcd_air_send(hcd_air *air, hc_link_address to, uint16_t ether_type, const hcd_parts *packet)
{
    hcd_queued_frame *frame = &air->queue[air->queued];
    struct ether_header header = {.ether_type = htons(ether_type)};
    hcd_link_address_write(header.ether_dhost, to);
    hcd_link_address_write(header.ether_shost, air->interface->link_address);
    memcpy(mempcpy(frame->head, &header, sizeof header), packet->head, packet->head_length);
    hcd_buffer_retain(packet->buffer);
    frame->buffer = packet->buffer;
    frame->parts[0] = (struct iovec){frame->head, sizeof header + packet->head_length};
    frame->parts[1] = (struct iovec){packet->buffer->bytes + packet->at, packet->length};
    air->messages[air->queued].msg_hdr =
        (struct msghdr){.msg_iov = frame->parts, .msg_iovlen = HCD_COUNT_OF(frame->parts)};
    if (++air->queued == HCD_BATCH)
        hcd_air_flush(air);
}

/* The kernel stops at a frame that it refuses, as when its queue is full. That one is lost. */
void hcd_air_flush(hcd_air *air)
{
    for (unsigned next = 0; next < air->queued;) {
        int count = sendmmsg(air->output, air->messages + next, air->queued - next, 0);
        air->sent += count > 0 ? (unsigned)count : 0;
        air->unsent += count <= 0;
        next += count > 0 ? (unsigned)count : 1;
    }
    for (; air->queued > 0; air->queued--)
        hcd_buffer_discard(air->queue[air->queued - 1].buffer);
    air->backlog = -1;
}

uint32_t hcd_air_queue_length(hcd_air *air)
{
    int memory;
    if (air->backlog < 0)
        air->backlog = ioctl(air->output, SIOCOUTQ, &memory) == 0 ? memory / FRAME_MEMORY : 0;
    return (uint32_t)air->backlog;
}
