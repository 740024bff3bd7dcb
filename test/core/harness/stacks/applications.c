/* SPDX-License-Identifier: GPL-2.0-only */
/* Applications send numbered datagrams, and check each byte of those that they get. */
#include "state.h"

#include "base/wire.h"

#include <stdlib.h>
#include <string.h>

#define NUMBER_SIZE 4

typedef struct sent_datagram {
    hc_packet header;
    bool has_reached[NET_MAX_NODES];
} sent_datagram;

/* No stretch of it is like another, so a fragment in the wrong place shows. The number is last. */
static void write_payload(uint8_t *bytes, const hc_packet *header, uint32_t number)
{
    static const uint8_t like_a_hop_header[] = {STACKS_UDP, 2, 10, 0, 0, 99, 1, 1};
    hc_writer writer = {.bytes = bytes, .capacity = header->length};
    if (header->protocol == STACKS_UDP) {
        hc_write_u16(&writer, STACKS_PORT);
        hc_write_u16(&writer, STACKS_PORT);
        hc_write_u16(&writer, header->length);
        hc_write_u16(&writer, 0);
    } else {
        memcpy(bytes, like_a_hop_header, writer.length = sizeof like_a_hop_header);
    }
    for (uint32_t noise = number; writer.length + NUMBER_SIZE < header->length; writer.length++) {
        noise = noise * 1664525 + 1013904223;
        bytes[writer.length] = (uint8_t)(noise >> 24);
    }
    hc_write_u32(&writer, number);
}

void stacks_send_packet(net *n, const char *from, hc_packet header)
{
    net_start(n);
    assert_in_range(header.length, STACKS_SMALL, UINT16_MAX - HC_IP_HEADER_SIZE);
    internet *all = n->internet;
    station *s = net_station(n, from);
    hc_packet sent = ip_new_header(s, header.destination, header.protocol, header.ttl);
    sent.length = header.length;
    sent.tos = header.tos;
    size_t number = all->sent_count++;
    if ((number & (number - 1)) == 0) /* it doubles */
        all->sent = realloc(all->sent, 2 * (number + 1) * sizeof *all->sent);
    all->sent[number] = (sent_datagram){.header = sent};
    buffer *b = buffer_of_packet(n, sent, NULL, 0, NULL);
    write_payload(b->bytes + HC_IP_HEADER_SIZE, &sent, (uint32_t)number);
    medium_loop_back(s, b, NET_FROM_SOCKET);
    buffer_let_go(b);
}

void stacks_send(net *n, const char *from, const char *to, uint16_t length)
{
    hc_packet header = {
        .destination = net_address(n, to), .protocol = STACKS_UDP, .length = length};
    if (!hc_is_group(header.destination) && net_station(n, to)->machine->router)
        header.destination = stacks_wired_address(n, to);
    stacks_send_packet(n, from, header);
}

size_t stacks_flow(net *n, const char *from, const char *to, size_t count, uint16_t length)
{
    bool is_multicast = hc_protocol_layer(n->protocol) == HC_LAYER_MULTICAST;
    size_t before = n->counts.delivered;
    if (is_multicast)
        net_join(n, to, "G", from);
    net_run_for(n, HC_SECONDS(30));
    for (size_t i = 0; i < count; i++) {
        stacks_send(n, from, is_multicast ? "G" : to, length);
        net_run_for(n, HC_MILLISECONDS(250));
    }
    net_run_for(n, HC_SECONDS(5));
    return n->counts.delivered - before;
}

/* NULL unless the datagram is just as one that was sent. */
static sent_datagram *find_original(const internet *all, const hc_datagram *datagram)
{
    const hc_packet *got = &datagram->packet;
    if (got->length < STACKS_SMALL)
        return NULL;
    hc_reader end = HC_READER(datagram->payload + got->length - NUMBER_SIZE, NUMBER_SIZE);
    uint32_t number = hc_read_u32(&end);
    if (number >= all->sent_count)
        return NULL;
    const hc_packet *sent = &all->sent[number].header;
    uint8_t *expected = malloc(sent->length);
    write_payload(expected, sent, number);
    bool is_same = got->source == sent->source && got->destination == sent->destination &&
                   got->protocol == sent->protocol && got->tos == sent->tos &&
                   (got->identification == sent->identification || all->repeats_identifications) &&
                   got->length == sent->length &&
                   memcmp(datagram->payload, expected, sent->length) == 0;
    free(expected);
    return is_same ? &all->sent[number] : NULL;
}

void application_receive(station *s, const hc_datagram *datagram)
{
    net *n = s->net;
    sent_datagram *original = find_original(n->internet, datagram);
    if (!original) {
        if (!n->internet->tolerates_damage)
            net_violate(n, "an application got what was not sent");
        return;
    }
    bool *has_reached = &original->has_reached[net_index(s)];
    ++*(*has_reached ? &n->counts.duplicates : &n->counts.delivered);
    *has_reached = true;
    n->counts.delivered_to[net_index(s)]++;
    n->internet->last_delivered = datagram->packet;
}

hc_packet stacks_last_delivered(const net *n)
{
    return n->internet->last_delivered;
}
