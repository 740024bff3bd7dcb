/* SPDX-License-Identifier: GPL-2.0-only */
/* What a protocol gives the registry: its behaviour and its parameters. */
#ifndef HC_BASE_PROTOCOL_H
#define HC_BASE_PROTOCOL_H

#include "base/wire.h"
#include "hopcast-core.h"

#define HC_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A parameter and the field that holds it: an hc_time, uint32_t, double or bool, by its type;
 * a choice or an address is a uint32_t. */
typedef struct hc_param_field {
    size_t offset;
    hc_param param;
} hc_param_field;

/* The parameters of one mechanism, whose configuration lies at `offset` in a protocol's state. */
typedef struct hc_param_group {
    const hc_param_field *fields;
    size_t count;
    size_t offset;
} hc_param_group;

#define HC_PARAM_GROUP(fields, offset)                                                             \
    {                                                                                              \
        fields, HC_COUNT_OF(fields), offset                                                        \
    }

typedef struct hc_param_default {
    const char *name;
    double value;
} hc_param_default;

/* Returns false, having changed nothing, for a malformed message. */
typedef bool hc_message_handler(void *state, hc_addr from, hc_reader *message);

/* The state is zeroed, and holds the parameters, before `start`. */
typedef struct hc_behaviour {
    size_t state_size;
    bool needs_link_failures;
    void (*start)(void *state, hc_node *node);
    void (*stop)(void *state);
    void (*originate)(void *state, const hc_packet *packet);
    void (*receive_data)(void *state, hc_addr from, const hc_packet *packet);

    /* A protocol leaves out those of the following that it has no use for. */
    hc_message_handler *receive_control;
    hc_message_handler *receive_manet;
    bool (*receive_routed)(void *state, hc_addr origin, uint32_t hop_count, hc_reader *message);
    void (*receive_tunnelled)(void *state, const hc_packet *packet);
    /* The link layer gave up on a neighbour. It stands in for each of the next two that is absent.
     */
    void (*lose)(void *state, hc_addr neighbour);
    void (*data_failed)(void *state, hc_addr neighbour, const hc_packet *packet);
    void (*control_failed)(void *state, hc_addr neighbour, hc_reader *message);
    void (*visit_routes)(const void *state, hc_route_visitor *visit, void *context);
    void (*visit_neighbours)(void *state, bool with_links, hc_neighbour_visitor *visit,
                             void *context);
    /* For a protocol whose routes last only while they are used, or that finds one quickly. */
    hc_addr (*next_hop)(void *state, hc_addr destination);
    bool (*join)(void *state, hc_addr group, hc_addr source);
    void (*leave)(void *state, hc_addr group, hc_addr source);
    hc_addr (*upstream)(const void *state, hc_trail *trail);
    void (*hear)(void *state, hc_addr neighbour);
    void (*overhear)(void *state, hc_addr from, const hc_packet *packet);
    void (*note_arrival)(void *state, hc_addr from, const hc_packet *packet);
    bool (*set_owner)(void *state, hc_addr group, hc_addr owner);
    hc_standing (*standing)(const void *state, hc_addr address);

    /* A MAC has these in place of originate and receive_data. */
    void (*send_frame)(void *state, const hc_frame *frame);
    void (*recall_frames)(void *state, hc_addr station); /* optional */
    bool (*receive_frame)(void *state, hc_reader *header);
    void (*sense)(void *state, hc_time until, bool is_locked);
} hc_behaviour;

/* The rules of hc_variant that a protocol asks, through base/rules.h. */
typedef enum hc_rule {
    HC_RULES_OF_REQUESTS = 1 << 0, /* accepts_request, relays_request and request_delay */
    HC_RULE_PREFERS_PATH = 1 << 1,
    HC_RULE_RELAY_COST = 1 << 2,
    HC_RULE_PREFERS_RELAY = 1 << 3,
    HC_RULE_WILLINGNESS = 1 << 4,
    HC_RULE_RELAYS_PACKET = 1 << 5,
    HC_RULE_PREFERS_NEXT_HOP = 1 << 6,
    HC_RULE_LINK_COST = 1 << 7,
    HC_RULE_ACCUSES = 1 << 8,
    HC_RULE_CHOOSES_NEXT_HOP = 1 << 9
} hc_rule;

struct hc_protocol {
    hc_protocol_info info;
    const hc_behaviour *behaviour;
    const void *variant;              /* whatever tells apart protocols of one behaviour */
    const hc_param_group *groups;     /* up to an empty one */
    const hc_param_default *defaults; /* changed defaults, up to an empty one; or NULL */
    unsigned rules;                   /* those of hc_rule that a variant may replace */
    /* A variant has these two. The registry sets them for a plug-in's. */
    const hc_protocol *base;
    const struct hc_variant *changes;
};

/* Writes the values, or the defaults for NULL, into the state. False if one is not acceptable. */
bool hc_protocol_configure(const hc_protocol *protocol, const double *values, void *state);

#endif
