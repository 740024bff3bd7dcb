/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_MAODV_MESSAGES_H
#define HC_MAODV_MESSAGES_H

/* MAODV's messages, in the layouts of the draft (MAODV 5-8, 10) and of AODV. */
#include "base/wire.h"

#define HC_MAODV_MESSAGE_MAX 48

typedef enum hc_maodv_type {
    HC_MAODV_RREQ = 1,
    HC_MAODV_RREP,
    HC_MAODV_RERR,
    HC_MAODV_MACT,
    HC_MAODV_GRPH
} hc_maodv_type;

/* The flags, by the type of message. */
enum {
    HC_RREQ_JOIN = 0x80,
    HC_RREQ_MERGE = 0x40,
    HC_RREP_MERGE = 0x80,
    HC_MACT_JOIN = 0x80,
    HC_MACT_PRUNE = 0x40,
    HC_MACT_LEAD = 0x20,
    HC_MACT_UPDATE = 0x10,
    HC_MACT_REBOOT = 0x08,
    HC_GRPH_UPDATE = 0x80,
    HC_GRPH_OFF_TREE = 0x40
};

typedef struct hc_maodv_message {
    uint8_t type;
    uint8_t flags;
    uint8_t ttl; /* of an RREQ */
    uint8_t hop_count;
    hc_addr group;
    uint32_t sequence;    /* the group's */
    hc_addr origin;       /* of the RREQ that an RREP or MACT belongs to */
    uint32_t id;          /* of an RREQ */
    uint32_t lifetime_ms; /* of an RREP */
    hc_addr leader;       /* or HC_NO_ADDRESS; an RREQ with one goes there by unicast */
    bool has_distance;    /* an RREQ with one is a repair, an RREP with one answers a join */
    uint8_t distance;     /* from the leader */
} hc_maodv_message;

void hc_maodv_encode(const hc_maodv_message *message, hc_addr sender, hc_writer *writer);
/* It starts after the type, which the caller has put into the message. */
bool hc_maodv_decode(hc_maodv_message *message, hc_reader *reader);

#endif
