/* SPDX-License-Identifier: GPL-2.0-only */
#include "stack/echoes.h"

#include "stack/ip.h"

#define ECHO_REQUEST 8
#define ECHO_REPLY 0
#define CHECKSUM_AT 2
/* The identifier and the first bytes of data, which tell it from a user's ping: "hopcst". */
#define IDENTIFIER 0x686f
#define MARK 0x70637374
#define ECHO_SIZE 16
#define TAG_SIZE 2
#define LONGEST_ECHO (ECHO_SIZE + TAG_SIZE * HC_ECHO_MOST_TAGS)
/* ICMP's code in a reply from a stack on a real network. */
#define DAEMON_CODE 1
#define MICROSECOND 1000

bool hc_echo_read(hc_echo *echo, const hc_datagram *datagram)
{
    const hc_packet *packet = &datagram->packet;
    if (packet->protocol != HC_ICMP_PROTOCOL || packet->length < ECHO_SIZE ||
        packet->length > LONGEST_ECHO || packet->fragment_offset != 0)
        return false;
    hc_reader reader = HC_READER(datagram->payload, packet->length);
    uint8_t type = hc_read_u8(&reader);
    echo->is_from_daemon = hc_read_u8(&reader) == DAEMON_CODE;
    hc_read_u16(&reader); /* the checksum */
    uint16_t identifier = hc_read_u16(&reader);
    echo->number = hc_read_u16(&reader);
    uint32_t mark = hc_read_u32(&reader);
    echo->sent_us = hc_read_u32(&reader);
    for (echo->tag_count = 0; reader.left >= TAG_SIZE; echo->tag_count++)
        echo->tags[echo->tag_count] = hc_read_u16(&reader);
    echo->is_reply = type == ECHO_REPLY;
    return identifier == IDENTIFIER && mark == MARK && (echo->is_reply || type == ECHO_REQUEST);
}

static void send_echo(const hc_stack *stack, hc_echo echo, hc_hop to)
{
    uint8_t bytes[LONGEST_ECHO];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_u8(&writer, echo.is_reply ? ECHO_REPLY : ECHO_REQUEST);
    hc_write_u8(&writer, echo.is_reply && stack->device.is_real ? DAEMON_CODE : 0);
    hc_write_u16(&writer, 0);
    hc_write_u16(&writer, IDENTIFIER);
    hc_write_u16(&writer, echo.number);
    hc_write_u32(&writer, MARK);
    hc_write_u32(&writer, echo.sent_us);
    for (size_t i = 0; i < echo.tag_count; i++)
        hc_write_u16(&writer, echo.tags[i]);
    hc_rewrite_u16(&writer, CHECKSUM_AT, hc_ip_checksum(bytes, writer.length));
    if (hc_stack_is_running(stack))
        stack->host->send_icmp(stack->context, bytes, writer.length, to);
}

void hc_echo_request(hc_stack *stack, hc_time now, hc_addr neighbour, hc_echo request)
{
    request.sent_us = (uint32_t)(now / MICROSECOND);
    send_echo(stack, request, hc_links_hop(&stack->links, neighbour));
}

void hc_echo_reply(hc_stack *stack, hc_echo request, hc_hop to)
{
    request.is_reply = true;
    send_echo(stack, request, to);
}

hc_time hc_echo_round_trip(hc_echo reply, hc_time now)
{
    return (hc_time)((uint32_t)(now / MICROSECOND) - reply.sent_us) * MICROSECOND;
}
