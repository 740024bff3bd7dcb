/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The protocol core of hopcast.
 *
 * One hc_node is one protocol on one network node. It does no I/O and reads no clock: its host
 * calls it with the time and an event, and it answers through the host's table of functions.
 * Time never runs backwards between calls, and a host function never calls into its own node.
 */
#ifndef HOPCAST_CORE_H
#define HOPCAST_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Nanoseconds since an origin that the host chooses; never negative. */
typedef int64_t hc_time;

#define HC_MILLISECONDS(n) ((hc_time)1000000 * (n))
#define HC_SECONDS(n) ((hc_time)1000000000 * (n))
#define HC_NEVER INT64_MAX

/* An IPv4 address in host byte order. */
typedef uint32_t hc_addr;

#define HC_NO_ADDRESS ((hc_addr)0)
#define HC_BROADCAST ((hc_addr)0xffffffff)

typedef struct hc_vector {
    double x, y, z;
} hc_vector;

typedef struct hc_motion {
    hc_vector position; /* m */
    hc_vector velocity; /* m/s */
} hc_motion;

/*
 * The IP header of a data packet or fragment. The payload stays with the host, behind the handle.
 * A node ends each handle that it is given exactly once, by forward, deliver or drop.
 */
typedef struct hc_packet {
    void *handle;
    hc_addr source;
    hc_addr destination;
    uint8_t ttl;
} hc_packet;

typedef enum hc_drop_reason {
    HC_DROP_NO_ROUTE,
    HC_DROP_LINK_FAILURE,
    HC_DROP_BUFFER_FULL,
    HC_DROP_BUFFER_TIMEOUT,
    HC_DROP_TTL_EXPIRED,
    HC_DROP_NO_MEMORY,
    HC_DROP_INTERFACE_DOWN,
    HC_DROP_REASON_COUNT
} hc_drop_reason;

/* What happens inside a node and cannot be seen on the air. */
typedef enum hc_event {
    HC_EVENT_TABLE_OVERFLOW,    /* a table or queue was at its limit and refused an entry */
    HC_EVENT_NO_MEMORY,         /* the host refused an allocation */
    HC_EVENT_MALFORMED_MESSAGE, /* subject: the sender */
    HC_EVENT_ROUTE_REQUESTED,   /* subject: the destination */
    HC_EVENT_ROUTE_FOUND,       /* subject: the destination */
    HC_EVENT_ROUTE_BROKEN,      /* subject: the destination */
    HC_EVENT_COUNT
} hc_event;

const char *hc_drop_reason_name(hc_drop_reason reason);
const char *hc_event_name(hc_event event);

/* What a node asks of its host. Pointers that a function is given last only for that call. */
typedef struct hc_host {
    /* Transmits a message to one neighbour, or to HC_BROADCAST. It travels one hop. */
    void (*send_control)(void *context, hc_addr to, const uint8_t *bytes, size_t length);
    /* Transmits a packet with the TTL that it now has. */
    void (*forward)(void *context, const hc_packet *packet, hc_addr next_hop);
    void (*deliver)(void *context, const hc_packet *packet);
    void (*drop)(void *context, const hc_packet *packet, hc_drop_reason reason);
    /* This node's own position and velocity. */
    hc_motion (*motion)(void *context);
    /* 32 uniformly random bits. */
    uint32_t (*random)(void *context);
    /* As malloc and free; allocate may return NULL. */
    void *(*allocate)(void *context, size_t size);
    void (*release)(void *context, void *memory);
    void (*report)(void *context, hc_event event, hc_addr subject);
} hc_host;

typedef enum hc_param_type {
    HC_PARAM_TIME, /* in seconds */
    HC_PARAM_COUNT,
    HC_PARAM_REAL,
    HC_PARAM_BOOL
} hc_param_type;

typedef struct hc_param {
    const char *name;
    hc_param_type type;
    const char *unit;
    double initial, min, max;
    const char *help;
} hc_param;

/* Whether the value is within the bounds, and whole where the type needs that. */
bool hc_param_accepts(const hc_param *param, double value);

/* A protocol, or a named variant of one: the same logic with other defaults. */
typedef struct hc_protocol hc_protocol;

typedef struct hc_protocol_info {
    const char *name;       /* as users type it: "nvsp-slow-first" */
    const char *class_name; /* as an identifier: "NvspSlowFirst" */
    const char *summary;
    uint16_t port; /* the UDP port of its control messages */
} hc_protocol_info;

size_t hc_protocol_count(void);
const hc_protocol *hc_protocol_at(size_t index);
/* NULL for an unknown name. */
const hc_protocol *hc_protocol_find(const char *name);
const hc_protocol_info *hc_protocol_describe(const hc_protocol *protocol);
size_t hc_protocol_param_count(const hc_protocol *protocol);
hc_param hc_protocol_param(const hc_protocol *protocol, size_t index);
/* False if the protocol has no parameter of that name. */
bool hc_protocol_find_param(const hc_protocol *protocol, const char *name, size_t *index);

typedef struct hc_node hc_node;

typedef struct hc_node_config {
    const hc_protocol *protocol;
    const double *params; /* a value for each of the protocol's parameters; NULL for defaults */
    hc_addr address;
    const hc_host *host; /* must outlive the node */
    void *context;       /* passed to every host function */
} hc_node_config;

/* NULL if a parameter is not acceptable or there is no memory. */
hc_node *hc_node_new(const hc_node_config *config, hc_time now);
/* Drops the packets that the node holds. Accepts NULL. */
void hc_node_free(hc_node *node);

/* When to call hc_node_advance next, or HC_NEVER. Any call may change it. */
hc_time hc_node_deadline(const hc_node *node);
void hc_node_advance(hc_node *node, hc_time now);

/* A packet of this node's own applications. */
void hc_node_originate(hc_node *node, hc_time now, const hc_packet *packet);
/* `from` is the link-layer sender, or HC_NO_ADDRESS if the host does not know its address. */
void hc_node_receive_data(hc_node *node, hc_time now, hc_addr from, const hc_packet *packet);
void hc_node_receive_control(hc_node *node, hc_time now, hc_addr from, const uint8_t *bytes,
                             size_t length);

/* The link layer gave up on a packet for this neighbour. It comes back under a new handle. */
void hc_node_data_failed(hc_node *node, hc_time now, hc_addr neighbour, const hc_packet *packet);
/* The link layer gave up on a control message for this neighbour. */
void hc_node_control_failed(hc_node *node, hc_time now, hc_addr neighbour, const uint8_t *bytes,
                            size_t length);

typedef struct hc_route {
    hc_addr source; /* HC_NO_ADDRESS if the route serves every source */
    hc_addr destination;
    hc_addr next_hop;
    uint32_t hop_count;
    hc_time expires;
} hc_route;

typedef void hc_route_visitor(void *context, const hc_route *route);

/* Shows each usable route to the visitor. */
void hc_node_visit_routes(const hc_node *node, hc_route_visitor *visit, void *context);

#ifdef __cplusplus
}
#endif

#endif
