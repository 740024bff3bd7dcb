/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/olsr/messages.h"

#include <math.h>

#define TIME_STEPS 16
#define TIME_UNIT (HC_SECONDS(1) / 16)
#define LINK_HEADER_SIZE 4

/* A link code has the neighbour type above the two bits of the link type (6.1.1). */
enum {
    UNSPEC_LINK,
    ASYM_LINK,
    SYM_LINK,
    LOST_LINK,
    LINK_TYPES
};

enum {
    NOT_NEIGH,
    SYM_NEIGH,
    MPR_NEIGH,
    NEIGHBOUR_TYPES
};

hc_time hc_olsr_decode_time(uint8_t code)
{
    return (TIME_UNIT / TIME_STEPS * (TIME_STEPS + code / TIME_STEPS)) << (code % TIME_STEPS);
}

uint8_t hc_olsr_encode_time(hc_time time)
{
    for (unsigned exponent = 0; exponent < TIME_STEPS; exponent++)
        for (unsigned code = exponent; code <= UINT8_MAX; code += TIME_STEPS)
            if (hc_olsr_decode_time((uint8_t)code) >= time)
                return (uint8_t)code;
    return UINT8_MAX;
}

uint8_t hc_olsr_priority(uint32_t willingness)
{
    static const uint8_t priorities[] = {
        HC_PRIORITY_NEVER, 21, 43, HC_PRIORITY_DEFAULT, 80, 96, 112, HC_PRIORITY_ALWAYS};
    return priorities[willingness < HC_OLSR_WILL_ALWAYS ? willingness : HC_OLSR_WILL_ALWAYS];
}

uint8_t hc_olsr_encode_cost(double cost)
{
    return (uint8_t)(isinf(cost) ? 0 : fmax(round(UINT8_MAX / sqrt(cost)), 1));
}

double hc_olsr_decode_cost(uint8_t quality)
{
    return quality == 0 ? INFINITY : (double)(UINT8_MAX * UINT8_MAX) / (quality * quality);
}

void hc_olsr_write_quality(hc_writer *body, uint8_t heard_share, uint8_t quality)
{
    double out = heard_share > 0 ? ceil((double)(quality * quality) / heard_share) : 0;
    hc_write_u8(body, heard_share);
    hc_write_u8(body, (uint8_t)fmin(out, UINT8_MAX));
    hc_write_u16(body, 0);
}

uint8_t hc_olsr_read_quality(hc_reader *body, uint8_t *heard_share)
{
    *heard_share = hc_read_u8(body);
    uint8_t out = hc_read_u8(body);
    hc_read_u16(body);
    return (uint8_t)round(sqrt(*heard_share * out));
}

void hc_olsr_message_encode(const hc_olsr_message *message, hc_writer *writer)
{
    hc_write_u8(writer, message->type);
    hc_write_u8(writer, message->validity_code);
    hc_write_u16(writer, (uint16_t)(HC_OLSR_MESSAGE_HEADER_SIZE + message->body.left));
    hc_write_address(writer, message->originator);
    hc_write_u8(writer, message->ttl);
    hc_write_u8(writer, message->hop_count);
    hc_write_u16(writer, message->sequence);
    for (size_t i = 0; i < message->body.left; i++)
        hc_write_u8(writer, message->body.bytes[i]);
}

bool hc_olsr_message_decode(hc_olsr_message *message, hc_reader *packet)
{
    message->type = hc_read_u8(packet);
    message->validity_code = hc_read_u8(packet);
    size_t size = hc_read_u16(packet);
    message->originator = hc_read_address(packet);
    message->ttl = hc_read_u8(packet);
    message->hop_count = hc_read_u8(packet);
    message->sequence = hc_read_u16(packet);
    if (size < HC_OLSR_MESSAGE_HEADER_SIZE)
        return false;
    message->body = hc_read_part(packet, size - HC_OLSR_MESSAGE_HEADER_SIZE);
    bool has_addresses = message->type == HC_OLSR_HELLO || message->type == HC_OLSR_TC ||
                         message->type == HC_OLSR_LQ_HELLO || message->type == HC_OLSR_LQ_TC;
    return !packet->failed && hc_is_node_address(message->originator) &&
           (!has_addresses || (message->body.left > 0 && size % HC_ADDRESS_SIZE == 0));
}

static uint8_t link_code(const hc_hello_link *link)
{
    if (link->status == HC_LINK_SYMMETRIC)
        return (link->is_mpr ? MPR_NEIGH : SYM_NEIGH) * LINK_TYPES + SYM_LINK;
    return link->status == HC_LINK_HEARD ? ASYM_LINK : LOST_LINK;
}

size_t hc_olsr_link_size(bool has_qualities)
{
    return HC_ADDRESS_SIZE + (has_qualities ? HC_OLSR_QUALITY_SIZE : 0);
}

static void write_links(const hc_hello *hello, uint8_t code, bool has_qualities, hc_writer *body)
{
    size_t count = 0;
    for (size_t i = 0; i < hello->link_count; i++)
        count += link_code(&hello->links[i]) == code;
    if (count == 0)
        return;
    hc_write_u8(body, code);
    hc_write_u8(body, 0);
    hc_write_u16(body, (uint16_t)(LINK_HEADER_SIZE + count * hc_olsr_link_size(has_qualities)));
    for (const hc_hello_link *link = hello->links; link < hello->links + hello->link_count;
         link++) {
        if (link_code(link) != code)
            continue;
        hc_write_address(body, link->address);
        if (has_qualities)
            hc_olsr_write_quality(body, link->heard_share, link->quality);
    }
}

void hc_olsr_hello_encode(const hc_hello *hello, uint32_t willingness, bool has_qualities,
                          hc_writer *body)
{
    hc_write_u16(body, 0);
    hc_write_u8(body, hc_olsr_encode_time(hello->interval));
    hc_write_u8(body, (uint8_t)willingness);
    for (unsigned code = 0; code < NEIGHBOUR_TYPES * LINK_TYPES; code++)
        write_links(hello, (uint8_t)code, has_qualities, body);
}

static void add_link(hc_hello *hello, hc_hello_link link, uint8_t code, hc_addr self)
{
    hc_addr address = link.address;
    unsigned link_type = code % LINK_TYPES, neighbour_type = code / LINK_TYPES;
    bool is_told =
        hc_addr_equal(address, self) ? link_type != UNSPEC_LINK : neighbour_type != NOT_NEIGH;
    bool is_lost = hc_addr_equal(address, self) && link_type == LOST_LINK;
    bool is_valid = neighbour_type < NEIGHBOUR_TYPES && code != SYM_LINK;
    link.status = is_lost ? HC_LINK_LOST : HC_LINK_SYMMETRIC;
    link.priority = HC_PRIORITY_DEFAULT;
    link.is_mpr = neighbour_type == MPR_NEIGH;
    if (is_told && is_valid && hello->link_count < HC_HELLO_MAX_LINKS)
        hello->links[hello->link_count++] = link;
}

bool hc_olsr_hello_decode(hc_hello *hello, const hc_olsr_message *message, hc_addr self)
{
    hc_reader body = message->body;
    bool has_qualities = message->type == HC_OLSR_LQ_HELLO;
    hc_read_u16(&body);
    hello->validity = hc_olsr_decode_time(message->validity_code);
    hello->interval = hc_olsr_decode_time(hc_read_u8(&body));
    hello->priority = hc_olsr_priority(hc_read_u8(&body));
    hello->link_count = 0;
    while (body.left > 0 && !body.failed) {
        uint8_t code = hc_read_u8(&body);
        hc_read_u8(&body);
        size_t size = hc_read_u16(&body);
        if (size < LINK_HEADER_SIZE ||
            (size - LINK_HEADER_SIZE) % hc_olsr_link_size(has_qualities) != 0)
            return false;
        for (size_t at = LINK_HEADER_SIZE; at < size && !body.failed;
             at += hc_olsr_link_size(has_qualities)) {
            hc_hello_link link = {.address = hc_read_address(&body)};
            if (has_qualities)
                link.quality = hc_olsr_read_quality(&body, &link.heard_share);
            add_link(hello, link, code, self);
        }
    }
    return !body.failed;
}
