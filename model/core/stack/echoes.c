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
#define MICROSECOND 1000

bool hc_echo_read(hc_echo *echo, const hc_datagram *datagram)
{
    const hc_packet *packet = &datagram->packet;
    if (packet->protocol != HC_ICMP_PROTOCOL || packet->length != ECHO_SIZE ||
        packet->fragment_offset != 0)
        return false;
    hc_reader reader = HC_READER(datagram->payload, ECHO_SIZE);
    uint8_t type = hc_read_u8(&reader);
    hc_read_u8(&reader);  /* the code */
    hc_read_u16(&reader); /* the checksum */
    uint16_t identifier = hc_read_u16(&reader);
    echo->number = hc_read_u16(&reader);
    uint32_t mark = hc_read_u32(&reader);
    echo->sent_us = hc_read_u32(&reader);
    echo->is_reply = type == ECHO_REPLY;
    return identifier == IDENTIFIER && mark == MARK && (echo->is_reply || type == ECHO_REQUEST);
}

static void send_echo(const hc_stack *stack, hc_echo echo, hc_hop to)
{
    uint8_t bytes[ECHO_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_write_u8(&writer, echo.is_reply ? ECHO_REPLY : ECHO_REQUEST);
    hc_write_u8(&writer, 0);
    hc_write_u16(&writer, 0);
    hc_write_u16(&writer, IDENTIFIER);
    hc_write_u16(&writer, echo.number);
    hc_write_u32(&writer, MARK);
    hc_write_u32(&writer, echo.sent_us);
    hc_rewrite_u16(&writer, CHECKSUM_AT, hc_ip_checksum(bytes, sizeof bytes));
    if (hc_stack_is_running(stack))
        stack->host->send_icmp(stack->context, bytes, sizeof bytes, to);
}

void hc_echo_request(hc_stack *stack, hc_time now, hc_addr neighbour, uint16_t number)
{
    send_echo(stack, (hc_echo){false, number, (uint32_t)(now / MICROSECOND)},
              hc_links_hop(&stack->links, neighbour));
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
