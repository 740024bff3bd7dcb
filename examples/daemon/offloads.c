/* SPDX-License-Identifier: GPL-2.0-only */
#include "offloads.h"

#include "checksums.h"
#include "stack/ip.h"

#include <net/ethernet.h>
#include <netinet/ip.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <string.h>

#define WORD_SIZE 4
/* TCP's flag "congestion window reduced" (RFC 3168). */
#define TH_CWR 0x80

/* Segments of TCP or datagrams of UDP that the kernel has made into one. */
typedef struct merged {
    hc_packet header;
    const uint8_t *transport;
    size_t transport_size; /* of its header */
    size_t segment_size;
} merged;

static bool read_merged(merged *whole, const uint8_t *bytes, size_t length)
{
    if (!hc_ip_read(&whole->header, bytes, length))
        return false;
    whole->transport = bytes + whole->header.payload_at;
    whole->transport_size = sizeof(struct udphdr);
    struct tcphdr tcp;
    if (whole->header.protocol == IPPROTO_TCP && whole->header.length >= sizeof tcp) {
        memcpy(&tcp, whole->transport, sizeof tcp);
        whole->transport_size = (size_t)tcp.th_off * WORD_SIZE;
        if (whole->transport_size < sizeof tcp)
            return false;
    } else if (whole->header.protocol != IPPROTO_UDP) {
        return false;
    }
    return whole->segment_size > 0 && whole->transport_size <= whole->header.length;
}

/* These two return where the checksum belongs. */
static size_t mend_tcp(uint8_t *bytes, size_t offset, bool is_last)
{
    struct tcphdr tcp;
    memcpy(&tcp, bytes, sizeof tcp);
    tcp.th_seq = htonl(ntohl(tcp.th_seq) + (uint32_t)offset);
    tcp.th_flags &= (uint8_t) ~((is_last ? 0 : TH_FIN | TH_PUSH) | (offset > 0 ? TH_CWR : 0));
    tcp.th_sum = 0;
    memcpy(bytes, &tcp, sizeof tcp);
    return offsetof(struct tcphdr, th_sum);
}

static size_t mend_udp(uint8_t *bytes, uint16_t length)
{
    struct udphdr udp;
    memcpy(&udp, bytes, sizeof udp);
    udp.uh_ulen = htons(length);
    udp.uh_sum = 0;
    memcpy(bytes, &udp, sizeof udp);
    return offsetof(struct udphdr, uh_sum);
}

static hcd_buffer *cut_segment(const merged *whole, size_t offset)
{
    size_t left = whole->header.length - whole->transport_size - offset;
    size_t size = left < whole->segment_size ? left : whole->segment_size;
    hc_packet header = whole->header;
    header.length = (uint16_t)(whole->transport_size + size);
    header.identification = (uint16_t)(header.identification + offset / whole->segment_size);
    hcd_buffer *segment = hcd_buffer_new(NULL, HC_IP_HEADER_SIZE + (size_t)header.length);
    if (!segment)
        return NULL;
    uint8_t *transport = segment->bytes + HC_IP_HEADER_SIZE;
    hc_ip_write(segment->bytes, &header);
    memcpy(mempcpy(transport, whole->transport, whole->transport_size),
           whole->transport + whole->transport_size + offset, size);
    size_t field_at = header.protocol == IPPROTO_TCP ? mend_tcp(transport, offset, size == left)
                                                     : mend_udp(transport, header.length);
    uint32_t pseudo_header =
        hcd_pseudo_header(segment->bytes + offsetof(struct ip, ip_src), 2 * sizeof(struct in_addr),
                          header.protocol, header.length);
    hcd_checksum_write(pseudo_header, transport, header.length, field_at);
    return segment;
}

static bool hand_on(hcd_buffer *packet, hcd_packet_taker *take, void *context)
{
    if (!packet)
        return false;
    take(context, packet);
    hcd_buffer_discard(packet);
    return true;
}

/* The field already has the sum of the pseudo-header. */
static bool finish_checksum(const struct virtio_net_hdr *note, uint8_t *bytes, size_t length)
{
    size_t start = (size_t)note->csum_start - ETH_HLEN;
    if (note->csum_start < ETH_HLEN || start + note->csum_offset + sizeof(uint16_t) > length)
        return false;
    hcd_checksum_write(0, bytes + start, length - start, note->csum_offset);
    return true;
}

bool hcd_undo_offloads(const struct virtio_net_hdr *note, uint8_t *bytes, size_t length,
                       hcd_packet_taker *take, void *context)
{
    if (note->gso_type == VIRTIO_NET_HDR_GSO_NONE)
        return (!(note->flags & VIRTIO_NET_HDR_F_NEEDS_CSUM) ||
                finish_checksum(note, bytes, length)) &&
               hand_on(hcd_buffer_new(bytes, length), take, context);
    merged whole = {.segment_size = note->gso_size};
    if (!read_merged(&whole, bytes, length))
        return false;
    for (size_t offset = 0; whole.transport_size + offset < whole.header.length;
         offset += whole.segment_size)
        if (!hand_on(cut_segment(&whole, offset), take, context))
            return false;
    return true;
}
