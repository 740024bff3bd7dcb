/* SPDX-License-Identifier: GPL-2.0-only */
/* The messages of flooded route discovery. The manual gives their layouts. */
#ifndef HC_DISCOVERY_MESSAGES_H
#define HC_DISCOVERY_MESSAGES_H

#include "base/wire.h"

/* As far as any TTL lets a packet go. */
#define HC_MAX_HOPS UINT8_MAX
#define HC_DISCOVERY_MESSAGE_MAX (24 + 8 * HC_MAX_HOPS)

typedef enum hc_discovery_message_type {
    HC_MESSAGE_REQUEST = 1,
    HC_MESSAGE_REPLY,
    HC_MESSAGE_ERROR,
    HC_MESSAGE_BEACON,
    HC_MESSAGE_HANDOFF
} hc_discovery_message_type;

/* The paper's Information Update Vector: what a relay adds to a request. */
typedef struct hc_relay {
    hc_addr address;
    uint32_t measure; /* in the selection rule's unit */
    bool is_receiver; /* of the group that the request is for */
} hc_relay;

/* A request, with the relays that it has passed so far. */
typedef struct hc_request {
    hc_addr source;
    hc_addr destination;
    uint16_t sequence;
    uint8_t relay_count;
    hc_relay relays[HC_MAX_HOPS - 1];
    uint32_t subject; /* only for a group: what the protocol wants to say with it */
} hc_request;

/* Orders the routes of one source and destination. */
typedef struct hc_route_version {
    uint16_t sequence; /* of the request */
    uint8_t choice;    /* counts the destination's replies to it from 1; 0 is "any version" */
} hc_route_version;

typedef struct hc_reply {
    hc_request path; /* without measures */
    uint8_t choice;
} hc_reply;

/* The path that a request for a group took to the node that answers it. */
typedef struct hc_graft {
    hc_addr end;
    uint8_t distance; /* of that node from its tree's root, where that matters */
    hc_request path;
} hc_graft;

/* A route error or a handoff: word about one route, on its way to the source. */
typedef struct hc_notice {
    hc_addr source;
    hc_addr destination;
    hc_route_version version;
} hc_notice;

/* The node so many hops along the path: the source at 0, the destination after the last relay. */
hc_addr hc_request_node_at(const hc_request *request, size_t hop);

hc_addr hc_graft_node_at(const hc_graft *graft, size_t hop);
/* False if the node is not on the path. */
bool hc_graft_find(const hc_graft *graft, hc_addr address, size_t *hop);
void hc_graft_send(hc_node *node, hc_addr to, uint8_t type, const hc_graft *graft,
                   bool with_measures);

/* Encoders write the type; decoders start after it, and return false for a malformed message. */
void hc_request_encode(const hc_request *request, bool with_measures, hc_writer *writer);
bool hc_request_decode(hc_request *request, bool with_measures, hc_reader *reader);
void hc_reply_encode(const hc_reply *reply, hc_writer *writer);
bool hc_reply_decode(hc_reply *reply, hc_reader *reader);
bool hc_graft_decode(hc_graft *graft, bool with_measures, hc_reader *reader);
void hc_notice_encode(const hc_notice *notice, hc_discovery_message_type type, hc_writer *writer);
bool hc_notice_decode(hc_notice *notice, hc_reader *reader);
void hc_beacon_encode(const hc_motion *motion, hc_writer *writer);
bool hc_beacon_decode(hc_motion *motion, hc_reader *reader);

/* The motion as a beacon would carry it. */
hc_motion hc_beacon_round(hc_motion motion);

#endif
