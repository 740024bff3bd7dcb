/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stack asks a neighbour whether it hears by an ICMP echo request, as RFC 3561 (6.10) suggests.
 * So a neighbour that runs other software answers too. A stack answers such a request itself, and
 * needs no route for that.
 */
#ifndef HC_STACK_ECHOES_H
#define HC_STACK_ECHOES_H

#include "stack/state.h"

#define HC_ECHO_MOST_TAGS 16

typedef struct hc_echo {
    bool is_reply;
    uint16_t number;
    uint32_t sent_us; /* the low bits of the asker's clock */
    /* The rest is for a real network. See receipts.h. */
    bool is_from_daemon; /* a reply that no kernel has made */
    uint8_t tag_count;
    uint16_t tags[HC_ECHO_MOST_TAGS];
} hc_echo;

/* False unless the datagram is a stack's request, or the reply to one. */
bool hc_echo_read(hc_echo *echo, const hc_datagram *datagram);
/* The request needs only its number and any tags. */
void hc_echo_request(hc_stack *stack, hc_time now, hc_addr neighbour, hc_echo request);
void hc_echo_reply(hc_stack *stack, hc_echo request, hc_hop to);
/* The time since the request for this reply was sent. */
hc_time hc_echo_round_trip(hc_echo reply, hc_time now);

#endif
