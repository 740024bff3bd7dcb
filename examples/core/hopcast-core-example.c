/* SPDX-License-Identifier: GPL-2.0-only */
/* The core without ns-3: NVSP finds the way along a row of four nodes, and carries a text there. */
#include <hopcast-core.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NODES = 4,
    MOST_FRAMES = 64,
    LONGEST_MESSAGE = 1500
};

/* A node must not be called while it calls its host, so what it sends waits here. */
typedef struct frame {
    hc_addr from, to;
    hc_packet packet; /* without a handle for a control message */
    size_t length;
    uint8_t bytes[LONGEST_MESSAGE];
} frame;

static frame frames[MOST_FRAMES];
static size_t sent, taken;
static hc_node *nodes[NODES + 1]; /* by address, from 1 */
static hc_time now;
static bool has_arrived;

static frame *add_frame(void *context, hc_addr to)
{
    frame *added = &frames[sent++ % MOST_FRAMES];
    *added = (frame){.from = (hc_addr)((hc_node **)context - nodes), .to = to};
    return added;
}

static void send_control(void *context, hc_addr to, const uint8_t *bytes, size_t length)
{
    frame *added = add_frame(context, to);
    added->length = length < LONGEST_MESSAGE ? length : LONGEST_MESSAGE;
    memcpy(added->bytes, bytes, added->length);
}

static void forward(void *context, const hc_packet *packet, hc_addr next_hop)
{
    add_frame(context, next_hop)->packet = *packet;
}

static void deliver(void *context, const hc_packet *packet)
{
    (void)context;
    printf("%.3f s: node %u has \"%s\"\n", (double)now / HC_SECONDS(1),
           (unsigned)packet->destination, (const char *)packet->handle);
    has_arrived = true;
}

static void drop(void *context, const hc_packet *packet, hc_drop_reason reason)
{
    (void)context;
    printf("\"%s\" is dropped: %s\n", (const char *)packet->handle, hc_drop_reason_name(reason));
}

static hc_motion motion(void *context)
{
    (void)context;
    return (hc_motion){0};
}

static uint32_t random_bits(void *context)
{
    (void)context;
    return (uint32_t)rand() << 16 ^ (uint32_t)rand();
}

static void *allocate(void *context, size_t size)
{
    (void)context;
    return malloc(size);
}

static void release(void *context, void *memory)
{
    (void)context;
    free(memory);
}

static void report(void *context, hc_event event, hc_addr subject)
{
    printf("%.3f s: node %d: %s %u\n", (double)now / HC_SECONDS(1),
           (int)((hc_node **)context - nodes), hc_event_name(event), (unsigned)subject);
}

/* A frame reaches the nodes on either side of its sender. */
static void carry(const frame *due)
{
    for (hc_addr at = due->from - 1; at <= due->from + 1; at += 2) {
        if (at < 1 || at > NODES || (due->to != at && due->to != HC_BROADCAST))
            continue;
        if (due->packet.handle)
            hc_node_receive_data(nodes[at], now, due->from, &due->packet);
        else
            hc_node_receive_control(nodes[at], now, due->from, due->bytes, due->length);
    }
}

int main(void)
{
    static const hc_host host = {send_control, forward,  deliver, drop,   motion,
                                 random_bits,  allocate, release, report, .copy = NULL};
    for (hc_addr address = 1; address <= NODES; address++) {
        hc_node_config config = {hc_protocol_find("nvsp"), NULL, address, &host, &nodes[address]};
        nodes[address] = hc_node_new(&config, now);
        if (!nodes[address])
            return EXIT_FAILURE;
    }
    char text[] = "hello";
    hc_node_originate(nodes[1], now, &(hc_packet){text, 1, NODES, .ttl = 64});
    for (; now < HC_SECONDS(1); now += HC_MILLISECONDS(1)) {
        for (size_t end = sent; taken < end; taken++)
            carry(&frames[taken % MOST_FRAMES]);
        for (hc_addr address = 1; address <= NODES; address++)
            if (hc_node_deadline(nodes[address]) <= now)
                hc_node_advance(nodes[address], now);
    }
    for (hc_addr address = 1; address <= NODES; address++)
        hc_node_free(nodes[address]);
    return has_arrived ? EXIT_SUCCESS : EXIT_FAILURE;
}
