/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/datagram.h"

#include "stack/ip.h"

#include <string.h>

#define IP_PROTOCOL_UDP 17

static uint16_t find_port(const hc_datagram *datagram)
{
    const hc_packet *packet = &datagram->packet;
    if (packet->protocol != IP_PROTOCOL_UDP || packet->fragment_offset != 0 ||
        packet->length < HC_UDP_HEADER_SIZE)
        return 0;
    hc_reader header = HC_READER(datagram->payload, HC_UDP_HEADER_SIZE);
    hc_read_u16(&header); /* the source's */
    return hc_read_u16(&header);
}

void hc_datagram_init(hc_datagram *datagram, const hc_packet *packet, const uint8_t *payload)
{
    *datagram = (hc_datagram){.packet = *packet, .payload = payload};
    datagram->port = find_port(datagram);
}

bool hc_datagram_read(hc_datagram *datagram, void *handle, const uint8_t *bytes, size_t length)
{
    if (!hc_ip_read(&datagram->packet, bytes, length))
        return false;
    datagram->packet.handle = handle;
    datagram->payload = bytes + datagram->packet.payload_at;
    datagram->port = find_port(datagram);
    datagram->sender = HC_NO_ADDRESS;
    return true;
}

void hc_datagram_skip(hc_datagram *datagram, size_t count)
{
    datagram->payload += count;
    datagram->packet.payload_at += (uint32_t)count;
    datagram->packet.length = (uint16_t)(datagram->packet.length - count);
    datagram->port = find_port(datagram);
}

static uint64_t stir(uint64_t sum, uint64_t word)
{
    sum = (sum ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return sum ^ sum >> 32;
}

void hc_datagram_digest(hc_datagram *datagram)
{
    if (!hc_is_routed_group(datagram->packet.destination))
        return;
    size_t length = datagram->packet.length, at = 0;
    uint64_t sum = length, word;
    for (; at + sizeof word <= length; at += sizeof word) {
        memcpy(&word, datagram->payload + at, sizeof word);
        sum = stir(sum, word);
    }
    for (; at < length; at++)
        sum = stir(sum, datagram->payload[at]);
    datagram->packet.digest = (uint32_t)sum;
}

void hc_datagram_prepare(hc_datagram *datagram)
{
    if (hc_is_routed_group(datagram->packet.destination))
        hc_datagram_unwrap(datagram);
    hc_datagram_digest(datagram);
}

hc_udp hc_datagram_udp(const hc_datagram *datagram)
{
    const hc_packet *packet = &datagram->packet;
    return (hc_udp){packet->source, datagram->port, packet->ttl,
                    datagram->payload + HC_UDP_HEADER_SIZE,
                    (size_t)packet->length - HC_UDP_HEADER_SIZE};
}
