/* SPDX-License-Identifier: GPL-2.0-only */
/* The stamp on hopcast-m's packets, and its three messages. The manual gives their layouts. */
#ifndef HC_HOPCAST_M_MESSAGES_H
#define HC_HOPCAST_M_MESSAGES_H

#include "base/wire.h"

#define HC_M_STAMP_SIZE (14 + HC_ADDRESS_SIZE)
#define HC_M_MESSAGE_MAX 32

/* Why a node sends a packet. */
typedef enum hc_m_cause {
    HC_M_RELAYED,
    HC_M_REPAIRED,
    HC_M_FLOODED = HC_HEADER_IS_QUERY
} hc_m_cause;

typedef struct hc_m_stamp {
    uint8_t cause;
    bool is_congested; /* the packet has met a standing queue */
    uint32_t epoch;    /* the source's clock when it made the stream, in ms */
    uint16_t number;
    uint16_t age_ms;
    uint8_t history;     /* how many numbers came before this one, up to 255 */
    uint8_t hops;        /* of the sender from the source */
    uint8_t lease;       /* of the sender; 0 if it is no forwarder */
    uint16_t promise_ms; /* within which a higher number will come; 0 if none will */
    hc_addr keeps;       /* a forwarder that the sender needs, or none */
} hc_m_stamp;

typedef enum hc_m_type {
    HC_M_PULSE = 1, /* a number without a packet */
    HC_M_KEEP,
    HC_M_ASK
} hc_m_type;

typedef struct hc_m_ask {
    hc_addr origin;
    uint16_t serial;
    uint8_t reach; /* hops that it may still go, this one included */
    uint32_t epoch;
    uint16_t oldest_ms; /* the greatest age that is of use */
    uint16_t newest;    /* the origin's highest number */
    uint32_t missing;   /* bit i is the number newest - i; none means any higher number */
} hc_m_ask;

typedef struct hc_m_message {
    uint8_t type;
    hc_addr source, group;
    hc_m_stamp pulse;
    uint8_t ttl;       /* of a pulse */
    hc_addr forwarder; /* of a keep */
    hc_m_ask ask;
} hc_m_message;

void hc_m_stamp_encode(const hc_m_stamp *stamp, hc_writer *writer);
bool hc_m_stamp_decode(hc_m_stamp *stamp, hc_reader *reader);
void hc_m_encode(const hc_m_message *message, hc_writer *writer);
bool hc_m_decode(hc_m_message *message, hc_reader *reader);

#endif
