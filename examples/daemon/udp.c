/* SPDX-License-Identifier: GPL-2.0-only */
#include "udp.h"

#include "checksums.h"

#include <netinet/in.h>
#include <netinet/udp.h>
#include <string.h>

hcd_buffer *hcd_udp_build(const hc_udp *message, const hc_packet *cargo, hcd_ends ends)
{
    size_t length = HC_UDP_HEADER_SIZE + message->length + (cargo ? cargo->length : 0);
    hcd_buffer *buffer =
        HC_IP_HEADER_SIZE + length <= UINT16_MAX ? hcd_buffer_new(NULL, length) : NULL;
    if (!buffer)
        return NULL;
    struct udphdr header = {.uh_sport = htons(message->port),
                            .uh_dport = htons(message->port),
                            .uh_ulen = htons((uint16_t)length)};
    uint8_t *end = mempcpy(buffer->bytes, &header, sizeof header);
    if (message->length > 0)
        end = mempcpy(end, message->bytes, message->length);
    if (cargo)
        memcpy(end, hcd_payload(cargo), cargo->length);
    hcd_checksum_write(hcd_pseudo_header(ends.bytes, ends.size, IPPROTO_UDP, length), buffer->bytes,
                       length, offsetof(struct udphdr, uh_sum));
    return buffer;
}

bool hcd_udp_is_sound(const uint8_t *bytes, size_t length, hcd_ends ends)
{
    struct udphdr header;
    if (length < sizeof header)
        return false;
    memcpy(&header, bytes, sizeof header);
    uint32_t pseudo_header = hcd_pseudo_header(ends.bytes, ends.size, IPPROTO_UDP, length);
    return ntohs(header.uh_ulen) == length &&
           (header.uh_sum == 0 || hcd_checksum(pseudo_header, bytes, length) == 0);
}
