/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stack asks a neighbour whether it hears by an ICMP echo request, as RFC 3561 (6.10) suggests.
 * So a neighbour that runs other software answers too. A stack answers such a request itself, and
 * needs no route for that.
 */
#ifndef HC_STACK_ECHOES_H
#define HC_STACK_ECHOES_H

#include "stack/state.h"

typedef struct hc_echo {
    bool is_reply;
    uint16_t number;
    uint32_t sent_us; /* the low bits of the asker's clock */
} hc_echo;

/* False unless the datagram is a stack's request, or the reply to one. */
bool hc_echo_read(hc_echo *echo, const hc_datagram *datagram);
void hc_echo_request(hc_stack *stack, hc_time now, hc_addr neighbour, uint16_t number);
void hc_echo_reply(hc_stack *stack, hc_echo request, hc_hop to);
/* The time since the request for this reply was sent. */
hc_time hc_echo_round_trip(hc_echo reply, hc_time now);

#endif
