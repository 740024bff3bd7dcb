/* SPDX-License-Identifier: GPL-2.0-only */
/* The header on hopcast-u's packets, and its two messages. The manual gives their layouts. */
#ifndef HC_HOPCAST_U_MESSAGES_H
#define HC_HOPCAST_U_MESSAGES_H

#include "mechanisms/watchdog/verdicts.h"

#define HC_U_HEADER_SIZE (2 + HC_ADDRESS_SIZE)
#define HC_U_MESSAGE_MAX (24 + HC_MOST_ACCUSED * HC_ADDRESS_SIZE)
/* More hops than any route has. */
#define HC_U_FAR 64
/* Retries are counted in such parts of a transmission, up to the most. */
#define HC_U_PARTS 4
#define HC_U_MOST_RETRIES 127
#define HC_U_MOST_REPEATS 4

typedef struct hc_u_header {
    bool was_held;    /* on its way, for a search or after a failure */
    uint8_t distance; /* of the sender from the destination, in hops */
    hc_addr via;      /* the sender's next hop */
    uint8_t retries;  /* that are expected on those hops */
} hc_u_header;

typedef enum hc_u_type {
    HC_U_REQUEST = 1,
    HC_U_OFFER,
    HC_U_PROBE
} hc_u_type;

typedef struct hc_u_message {
    uint8_t type;
    hc_addr destination;
    hc_addr origin; /* of the request; none in an offer of a shortcut */
    uint16_t serial;
    /* A request: */
    uint8_t hops;   /* of the sender from the origin */
    uint8_t reach;  /* the most hops that it may go */
    uint8_t bound;  /* a way counts if its next node is fewer hops from the destination than this */
    uint8_t echoes; /* after which a node stays out of it; 0 for never */
    hc_accused accused;
    /* An offer: */
    hc_addr to;
    uint8_t distance;
    hc_addr via;
    /* Both: */
    uint8_t retries; /* that are expected on the request's hops, or over the offer's distance */
    uint8_t repeats; /* of a request, by each node that has a lossy link */
} hc_u_message;

void hc_u_header_write(hc_packet *packet, const hc_u_header *header);
/* A packet has no header on its last hop, and reads as if it had. */
bool hc_u_header_read(const hc_packet *packet, hc_u_header *header);
void hc_u_mark_held(hc_packet *packet);
void hc_u_encode(const hc_u_message *message, hc_writer *writer);
bool hc_u_decode(hc_u_message *message, hc_reader *reader);

#endif
