/* SPDX-License-Identifier: GPL-2.0-only */
/* The messages that a misbehaving node forges, in the wire format of each family of protocols. */
#ifndef HC_MISBEHAVIOUR_LIES_H
#define HC_MISBEHAVIOUR_LIES_H

#include "../../core/hopcast-stack.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What UDP carries in one frame. */
#define HC_LONGEST_LIE 1472
/* So many fit into a HELLO of OLSR, with their qualities. */
#define HC_MOST_CLAIMED 160

/* A host starts it zeroed, but for the address, and keeps the time up to date. */
typedef struct hc_liar {
    hc_addr address;
    hc_time now;
    uint32_t serial;
    hc_time quiet_until;
    hc_addr claimed[HC_MOST_CLAIMED];
    size_t claimed_count;
} hc_liar;

/* A host starts it with a length of 0, which is no message. */
typedef struct hc_lie {
    size_t length;
    uint8_t ttl;
    uint8_t bytes[HC_LONGEST_LIE];
} hc_lie;

/* Any of the functions may be NULL. */
typedef struct hc_lies {
    uint16_t port;
    /* For a black hole. These two may give a message for the neighbour that has sent the frame. */
    void (*answer)(hc_liar *liar, hc_addr from, const hc_udp *message, hc_lie *lie);
    void (*overhear)(hc_liar *liar, const hc_datagram *data, hc_lie *lie);
    /* True to withhold a message of its own protocol, perhaps for a lie in its place. */
    bool (*censor)(hc_liar *liar, const hc_udp *message, hc_lie *lie);
    /* Its data packets carry the queries, and the first copy to arrive becomes the route. */
    bool rushes_queries;
    /* For a flooder: a request to the whole network. */
    void (*request)(hc_liar *liar, hc_addr target, hc_lie *lie);
} hc_lies;

/* Those of the protocol's family, or NULL. */
const hc_lies *hc_lies_for(const hc_protocol *protocol);

/* The hop header of a query that has been relieved of its data. It is the whole of IP's payload. */
void hc_lie_bare_query(const hc_packet *query, hc_addr sender, hc_lie *lie);

#ifdef __cplusplus
}
#endif

#endif
