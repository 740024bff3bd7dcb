/* SPDX-License-Identifier: GPL-2.0-only */
/* AODV's messages (5). */
#ifndef HC_AODV_MESSAGES_H
#define HC_AODV_MESSAGES_H

#include "mechanisms/watchdog/verdicts.h"

#define HC_AODV_MOST_UNREACHABLE 64
#define HC_AODV_MESSAGE_MAX (4 + 8 * HC_AODV_MOST_UNREACHABLE)

/* What a perfect hop adds to the cost in a message. */
#define HC_AODV_HOP_COST 256

typedef enum hc_aodv_type {
    HC_AODV_RREQ = 1,
    HC_AODV_RREP,
    HC_AODV_RERR,
    HC_AODV_RREP_ACK,
    HC_AODV_PROBE /* of aodv-etx */
} hc_aodv_type;

/* The flags, by the type of message. */
enum {
    HC_AODV_GRATUITOUS = 0x20,
    HC_AODV_DESTINATION_ONLY = 0x10,
    HC_AODV_UNKNOWN_SEQUENCE = 0x08,
    HC_AODV_WANTS_ACK = 0x40,
    HC_AODV_NO_DELETE = 0x80
};

/* A node, and how fresh the news of it is. */
typedef struct hc_aodv_node {
    hc_addr address;
    uint32_t sequence;
} hc_aodv_node;

typedef struct hc_aodv_request {
    uint8_t flags;
    uint8_t hop_count;
    uint32_t id;
    hc_aodv_node destination, originator;
    uint32_t cost; /* of the path so far, plus 1, where links are weighed; otherwise 0 */
    hc_accused accused;
} hc_aodv_request;

typedef struct hc_aodv_reply {
    uint8_t flags;
    uint8_t hop_count;
    hc_aodv_node destination;
    hc_addr originator;
    uint32_t lifetime_ms;
    uint32_t cost; /* as in a request */
} hc_aodv_reply;

typedef struct hc_aodv_error {
    uint8_t flags;
    uint8_t count;
    hc_aodv_node unreachable[UINT8_MAX];
} hc_aodv_error;

void hc_aodv_request_encode(const hc_aodv_request *request, hc_writer *writer);
void hc_aodv_reply_encode(const hc_aodv_reply *reply, hc_writer *writer);
void hc_aodv_error_encode(const hc_aodv_error *error, hc_writer *writer);

/* These start after the type, and pass over extensions (9) other than our own. */
bool hc_aodv_request_decode(hc_aodv_request *request, hc_reader *reader);
bool hc_aodv_reply_decode(hc_aodv_reply *reply, hc_reader *reader);
bool hc_aodv_error_decode(hc_aodv_error *error, hc_reader *reader);
/* Takes the extension that names the accused, if that comes next. */
bool hc_aodv_accused_decode(hc_accused *accused, hc_reader *reader);

/* By signed subtraction, so that the numbers may wrap (6.1). */
static inline bool hc_aodv_is_newer(uint32_t a, uint32_t b)
{
    return a != b && a - b <= INT32_MAX;
}

#endif
