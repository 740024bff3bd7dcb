/* SPDX-License-Identifier: GPL-2.0-only */
/* The messages of the core-based tree. All have one layout. */
#ifndef HC_CBT_MESSAGES_H
#define HC_CBT_MESSAGES_H

#include "base/node.h"

typedef enum hc_cbt_type {
    HC_CBT_JOIN_REQUEST = 1,
    HC_CBT_JOIN_ACK,
    HC_CBT_QUIT_REQUEST,
    HC_CBT_QUIT_ACK,
    HC_CBT_PROBE,    /* goes up the tree, to find a loop that has no core in it */
    HC_CBT_ANNOUNCE, /* flooded by a core */
    /* The unicast protocol carries the rest. */
    HC_CBT_REGISTER, /* from a core to the directory */
    HC_CBT_QUERY,
    HC_CBT_ANSWER,
    HC_CBT_KNOCK /* makes an on-demand protocol look for a route */
} hc_cbt_type;

#define HC_CBT_MESSAGE_SIZE (5 + 4 * HC_ADDRESS_SIZE)

typedef struct hc_cbt_message {
    hc_cbt_type type;
    /* A core was named by the user; a probe goes all the way; an ACK has passed `head`. */
    bool flag;
    uint8_t hops_left;
    uint16_t number; /* of a request or an announcement */
    hc_addr group;
    hc_addr core;
    hc_addr origin; /* who joins or probes */
    hc_addr head;   /* the joiner's, or the joiner itself */
} hc_cbt_message;

void hc_cbt_encode(const hc_cbt_message *message, hc_writer *writer);
/* Reads what follows the type. False if it is malformed. */
bool hc_cbt_decode(hc_cbt_message *message, uint8_t type, hc_reader *reader);

/* To a neighbour or, for the types that it carries, through the unicast protocol. */
void hc_cbt_send(hc_node *node, hc_addr to, const hc_cbt_message *message);

#endif
