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

#include "hopcast-address.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Nanoseconds since an origin that the host chooses, and keeps over a restart; never negative. */
typedef int64_t hc_time;

#define HC_MILLISECONDS(n) ((hc_time)1000000 * (n))
#define HC_SECONDS(n) ((hc_time)1000000000 * (n))
#define HC_NEVER INT64_MAX

/* The UDP ports of messages for neighbours. A node may run one protocol of each kind. */
#define HC_UNICAST_PORT 49100
#define HC_MULTICAST_PORT 49101
#define HC_GATEWAY_PORT 49104
#define HC_AODV_PORT 654
#define HC_OLSR_PORT 698
#define HC_BABEL_PORT 6696
#define HC_MANET_PORT 269
/* A multicast protocol's messages over many hops, and its packets inside unicast ones. */
#define HC_ROUTED_PORT 49102
#define HC_TUNNEL_PORT 49103
/* Packets to and from a gateway, inside others; and what gateways tell each other by wire. */
#define HC_GATEWAY_TUNNEL_PORT 49105
#define HC_BINDING_PORT 49106
/* A stack's own, for neighbours: a warning of one-way links, and a packet beyond a relay's MTU. */
#define HC_ONE_WAY_PORT 49107
#define HC_OVERSIZE_PORT 49108

typedef struct hc_vector {
    double x, y, z;
} hc_vector;

typedef struct hc_motion {
    hc_vector position; /* m */
    hc_vector velocity; /* m/s */
} hc_motion;

/* A radio's own address, such as a MAC address as a 48-bit number. */
typedef uint64_t hc_link_address;

/* The link to a neighbour. */
typedef struct hc_link {
    hc_addr address;              /* the neighbour's */
    hc_link_address link_address; /* its radio's, or 0 if it has not been heard */
    double signal;                /* of its last frame, in dBm; NaN if the radio does not tell */
    /* The expected transmissions for a frame, from 1 up; INFINITY if it is broken or unknown. */
    double cost;
} hc_link;

/* What a cost is worked out from: see base/quality.h. */
typedef struct hc_link_quality hc_link_quality;

#define HC_MAX_HEADER 54
/* In the first byte of a header, if the protocol marks_queries: it is flooded to find members. */
#define HC_HEADER_IS_QUERY 0x80
/* In the IP type of service: "maximize reliability" (RFC 1349). */
#define HC_TOS_RELIABLE 0x04

/*
 * The IP header of a data packet or fragment. The payload stays with the host, behind the handle.
 * A node ends each handle that it is given exactly once: by forward, tunnel, deliver or drop.
 */
typedef struct hc_packet {
    void *handle;
    hc_addr source;
    hc_addr destination;
    uint8_t ttl;
    uint8_t protocol;
    uint16_t identification;
    uint16_t fragment_offset; /* bytes */
    bool has_more_fragments;
    uint32_t digest; /* any hash of the payload, for group packets only */
    uint8_t tos;
    /* The protocol's own header, which the host carries over one hop with the packet. */
    uint8_t header_length;
    uint8_t header[HC_MAX_HEADER];
    /* The rest is for a stack and its host. A protocol passes it on as it is. */
    uint32_t payload_at;   /* where the payload begins among the handle's bytes */
    uint16_t length;       /* of the payload */
    uint16_t whole_length; /* of the datagram that this node has cut it from, or 0 */
    bool forbids_fragments;
    bool is_own;     /* it starts from this node: it is new, or has come back from a failed link */
    bool is_untried; /* it has come back from the radio's queue, and so cannot have arrived */
} hc_packet;

typedef enum hc_drop_reason {
    HC_DROP_NO_ROUTE,
    HC_DROP_LINK_FAILURE,
    HC_DROP_BUFFER_FULL,
    HC_DROP_BUFFER_TIMEOUT,
    HC_DROP_TTL_EXPIRED,
    HC_DROP_NO_MEMORY,
    HC_DROP_INTERFACE_DOWN,
    HC_DROP_NOT_NEEDED, /* no loss: a duplicate, or a copy that need go no further */
    HC_DROP_LOOP,       /* it came back, and would have taken the same link again */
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
    HC_EVENT_CONGESTION,     /* a failed transmission was put down to it; subject: the neighbour */
    HC_EVENT_LOCAL_REPAIR,   /* a node began to mend a tree; subject: the group */
    HC_EVENT_MEMBER_REPAIR,  /* a member set out to rejoin; subject: the group */
    HC_EVENT_FLOOD_MODE,     /* a source fell back on flooding; subject: the group */
    HC_EVENT_LEADER_ELECTED, /* subject: the group */
    HC_EVENT_TREES_MERGED,   /* a leader gave way to another; subject: the group */
    HC_EVENT_LANDMARK_ELECTED, /* subject: the subnet */
    HC_EVENT_DIRECTION_USED,   /* a packet was forwarded by direction; subject: its destination */
    HC_EVENT_HEAD_CHANGED,     /* subject: the node if it became a clusterhead; none if it ceased */
    HC_EVENT_CODE_CHANGED,     /* a clusterhead gave up a code that a nearby cluster has too */
    HC_EVENT_TOKEN_LOST,       /* subject: the station that was polled */
    HC_EVENT_JOIN_ISSUED,      /* a request of the node's own to join a tree; subject: its number */
    HC_EVENT_JOIN_ANSWERED,    /* an acknowledgment of one has come; subject: that number */
    HC_EVENT_GRAFT_SOUGHT, /* the first request since it was last on the tree; subject: the group */
    HC_EVENT_GRAFTED,      /* it has found an upstream since; subject: the group */
    HC_EVENT_RECONFIGURATION, /* a node of a tree lost its upstream; subject: the group */
    HC_EVENT_LOOP_REMOVED,    /* subject: the group */
    HC_EVENT_PATH_SWITCHED,   /* another path has taken over; subject: the destination */
    HC_EVENT_GATEWAY_CHOSEN,  /* subject: the gateway */
    HC_EVENT_GRAFT_ABANDONED, /* it no longer needs an upstream; subject: the group */
    HC_EVENT_ONE_WAY_LINK,    /* the stack has begun to shun a neighbour; subject: the neighbour */
    HC_EVENT_DUPLICATE_DISCARDED, /* a unicast packet has come again; subject: its source */
    HC_EVENT_ACCUSATION,          /* the watchdog has begun to avoid a relay; subject: that relay */
    HC_EVENT_COUNT,
    HC_EVENT_FIRST_OWN = 64, /* from here on, those that a protocol names in its `events` */
    HC_EVENT_LAST_OWN = 127
} hc_event;

const char *hc_drop_reason_name(hc_drop_reason reason);
const char *hc_event_name(hc_event event);

typedef struct hc_route {
    hc_addr source; /* HC_NO_ADDRESS if the route serves every source */
    hc_addr destination;
    hc_addr next_hop;
    uint32_t hop_count;
    hc_time expires;
    uint8_t host_bits; /* 0, unless the destination is a subnet with so many bits for its hosts */
} hc_route;

typedef void hc_route_visitor(void *context, const hc_route *route);

/* A symmetric neighbour, as the unicast protocol has sensed it. */
typedef struct hc_sensed_neighbour {
    hc_addr address;
    uint8_t priority; /* its willingness to relay: 0 never, 64 by default, 127 always */
    bool is_selector; /* it has chosen this node as a multipoint relay */
    const hc_addr *neighbours;
    size_t neighbour_count;
} hc_sensed_neighbour;

/* The priority for a willingness of OLSR, which runs from 0 to 7 with 3 as its default. */
uint8_t hc_olsr_priority(uint32_t willingness);

typedef void hc_neighbour_visitor(void *context, const hc_sensed_neighbour *neighbour);

/* What a multicast protocol asks of the unicast protocol under it. */
typedef struct hc_underlay {
    /* Sends a message to a node any number of hops away. */
    void (*send_routed)(void *context, hc_addr to, const uint8_t *bytes, size_t length);
    /* Sends a packet, wrapped in a unicast one, to a node any number of hops away. */
    void (*tunnel)(void *context, const hc_packet *packet, hc_addr to);
    /* The neighbour that leads there, or HC_NO_ADDRESS. It starts no search; send_routed does. */
    hc_addr (*next_hop)(void *context, hc_addr destination);
    /* Shows the routes that it has for this node's packets, if it lets them be seen. */
    void (*visit_routes)(void *context, hc_route_visitor *visit, void *visitor);
    /*
     * Shows its neighbours and, if `with_links`, theirs, and this node's own priority as a
     * neighbour with its own address. False if it does not sense them, as all but OLSR.
     */
    bool (*visit_neighbours)(void *context, bool with_links, hc_neighbour_visitor *visit,
                             void *visitor);
} hc_underlay;

typedef enum hc_cluster_role {
    HC_ROLE_NONE,   /* there are no clusters */
    HC_ROLE_ABSENT, /* it is no neighbour */
    HC_ROLE_UNDECIDED,
    HC_ROLE_ORDINARY,
    HC_ROLE_GATEWAY,
    HC_ROLE_HEAD
} hc_cluster_role;

/* A node's place among the clusters. */
typedef struct hc_standing {
    hc_cluster_role role;
    hc_addr head; /* its own, which may be itself; or HC_NO_ADDRESS */
} hc_standing;

/* A payload for a MAC to send, to a station or HC_BROADCAST. It ends the handle once, by finish. */
typedef struct hc_frame {
    void *handle;
    hc_addr to;
    uint32_t length; /* bytes */
} hc_frame;

typedef enum hc_frame_fate {
    HC_FRAME_SENT,
    HC_FRAME_FAILED,    /* its receiver did not acknowledge it */
    HC_FRAME_REFUSED,   /* the queue was full */
    HC_FRAME_EXPIRED,   /* it waited too long */
    HC_FRAME_ABANDONED, /* the MAC was stopped */
    HC_FRAME_RECALLED   /* it was taken from the queue, since its receiver was lost */
} hc_frame_fate;

/* What a MAC puts on the air. */
typedef struct hc_emission {
    const uint8_t *header;
    size_t header_length;
    hc_addr to;              /* as the header has it, or HC_BROADCAST for several */
    const hc_frame *payload; /* or NULL */
    bool is_repeat;          /* the payload has been on the air before */
    hc_time duration;
    /* For a radio that has bit errors: b/s, from the end of the preamble on. */
    double rate;
    hc_time preamble;
} hc_emission;

/* How long a frame is on the air before others notice it. */
#define HC_DETECTION_TIME ((hc_time)4000)

#define HC_CODE_COUNT 64

/* What a MAC asks of its radio, which is half duplex and on one code at a time, at first 0. */
typedef struct hc_radio {
    void (*tune)(void *context, uint8_t code);
    void (*transmit)(void *context, const hc_emission *emission);
    /* When the last frame that can now be sensed on the radio's code ends. */
    hc_time (*busy_until)(void *context);
    void (*finish)(void *context, const hc_frame *frame, hc_frame_fate fate);
    /* The MAC can no longer reach this station. */
    void (*lose)(void *context, hc_addr station);
} hc_radio;

/* What a node asks of its host. Pointers that a function is given last only for that call. */
typedef struct hc_host {
    /* Transmits a message to one neighbour, HC_BROADCAST or HC_MANET_ROUTERS, over one hop. */
    void (*send_control)(void *context, hc_addr to, const uint8_t *bytes, size_t length);
    /* Transmits a packet, with the TTL that it now has, to a neighbour or HC_BROADCAST. */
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
    /* The rest is needed by multicast protocols only. A second handle to a payload, or NULL. */
    void *(*copy)(void *context, const hc_packet *packet);
    hc_underlay underlay;
    /* Optional: as hc_node_standing and hc_node_pin, for the layer below this node's protocol. */
    hc_standing (*standing)(void *context, hc_addr node);
    void (*pin)(void *context, bool is_pinned);
    /* Needed by MACs only, which ask for nothing else but random, allocate, release and report. */
    hc_radio radio;
    /*
     * Optional: where another node is, for GPSR's free location service. It is the one way in which
     * a node learns what did not come over the air. False for an address that nobody has.
     */
    bool (*locate)(void *context, hc_addr node, hc_vector *position);
    /* Optional: how many frames this node's own radio has yet to send. */
    uint32_t (*queue_length)(void *context);
    /* Optional: the link to a neighbour; for HC_NO_ADDRESS, the one that a packet has just crossed.
     */
    hc_link (*link)(void *context, hc_addr neighbour);
    /* Optional: the protocol has made a mistake that spoils the run. The words follow its name. */
    void (*fail)(void *context, const char *mistake);
    /* Optional: the link to this neighbour may be one-way; for the node itself, any link from it.
     */
    void (*doubt)(void *context, hc_addr address);
    /* Optional: true if a frame for one neighbour may not reach all that hear a broadcast. */
    bool (*hides_unicasts)(void *context);
    /* Optional: the record of the link to a neighbour, or NULL if that has not been heard. */
    hc_link_quality *(*quality)(void *context, hc_addr neighbour);
    /* Optional: the share of this node's own battery that is left, from 0 to 1. */
    double (*energy_left)(void *context);
    /* Optional: false if the node must take no route to this subnet, or to this one address. */
    bool (*accepts_route)(void *context, hc_addr destination, uint8_t host_bits);
    /* Optional: the last 64 bits of this node's link-local IPv6 address; or 0. */
    uint64_t (*interface_id)(void *context);
} hc_host;

typedef enum hc_param_type {
    HC_PARAM_TIME, /* in seconds */
    HC_PARAM_COUNT,
    HC_PARAM_REAL,
    HC_PARAM_BOOL,
    HC_PARAM_CHOICE, /* the place of a word in `unit`, where they stand with spaces between */
    HC_PARAM_ADDRESS /* an hc_addr */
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
    /* For a multicast protocol, the unicast protocol that suits it best; otherwise NULL. */
    const char *unicast;
    /* The longest header that it gives a packet. Sources must fragment to leave room. */
    uint8_t header_room;
    bool needs_source; /* a join must name the source, unless the group's owner is named */
    /* Optional: the names of its messages, for the first bytes 1, 2 and on, up to a NULL. */
    const char *const *messages;
    bool heeds_reliability; /* it acts on HC_TOS_RELIABLE */
    bool is_standard;       /* its messages are an RFC's, and other implementations may hear them */
    const char *const *events; /* optional: the names of its own events, up to a NULL */
    bool marks_queries; /* it sets HC_HEADER_IS_QUERY on data that does a message's work as well */
    /* The most hops that it can bridge, unless a parameter MaxHops or NetDiameter says; or 0. */
    uint8_t reach;
    /* Optional: the link-local IPv4 group, as a number, to which its broadcasts go. */
    uint32_t group;
    /* Optional: the end of the group in ff02::/96 on which others' daemons speak it over IPv6. */
    uint32_t ipv6_group;
} hc_protocol_info;

size_t hc_protocol_count(void);
const hc_protocol *hc_protocol_at(size_t index);
/* NULL for an unknown name. */
const hc_protocol *hc_protocol_find(const char *name);
/* A MAC runs as a node too, with a station number for its address. NULL for an unknown name. */
const hc_protocol *hc_mac_find(const char *name);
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

/* What a node's protocol, as its parameters have it, asks of the host. */
typedef struct hc_needs {
    bool overhearing; /* the packets that neighbours send to others */
    bool position;
    /* What its user should be told, as a sentence that follows the protocol's name; or NULL. */
    const char *caveat;
    bool no_link_feedback; /* it ignores failed frames */
    bool measures_links;   /* it sends probes, and uses no link that they have not crossed */
    bool uses_position;    /* it runs without one, but then lacks what sets it apart */
} hc_needs;

hc_needs hc_node_needs(const hc_node *node);

/* When to call hc_node_advance next, or HC_NEVER. Any call may change it. */
hc_time hc_node_deadline(const hc_node *node);
void hc_node_advance(hc_node *node, hc_time now);

/* A packet of this node's own applications. */
void hc_node_originate(hc_node *node, hc_time now, const hc_packet *packet);
/* `from` is the link-layer sender, or HC_NO_ADDRESS if the host does not know its address. */
void hc_node_receive_data(hc_node *node, hc_time now, hc_addr from, const hc_packet *packet);
void hc_node_receive_control(hc_node *node, hc_time now, hc_addr from, const uint8_t *bytes,
                             size_t length);

/* An RFC 5444 packet that was sent to HC_MANET_ROUTERS. */
void hc_node_receive_manet(hc_node *node, hc_time now, hc_addr from, const uint8_t *bytes,
                           size_t length);
/* What another node's underlay.send_routed sent; `hop_count` is 0 if the host cannot tell. */
void hc_node_receive_routed(hc_node *node, hc_time now, hc_addr origin, uint32_t hop_count,
                            const uint8_t *bytes, size_t length);
/* What another node's underlay.tunnel sent, unwrapped. */
void hc_node_receive_tunnelled(hc_node *node, hc_time now, const hc_packet *packet);

/*
 * Membership of a group, for one source or, with HC_NO_ADDRESS, for any. Joining twice is joining
 * once, and leaving for any source leaves for all. False if the node cannot join: it is no group
 * that is routed, the protocol has no multicast, or there is no room.
 */
bool hc_node_join(hc_node *node, hc_time now, hc_addr group, hc_addr source);
void hc_node_leave(hc_node *node, hc_time now, hc_addr group, hc_addr source);

/* Names a group's owner, for protocols in which it has one. It must come before a join. */
bool hc_node_set_owner(hc_node *node, hc_time now, hc_addr group, hc_addr owner);

/* A walk up the tree that carries a source's packets to a group. It is for measurement only. */
typedef struct hc_trail {
    hc_addr source; /* a node may change it to the name of that tree */
    hc_addr group;
    uint32_t hop_count;  /* so far */
    bool is_from_source; /* the walk began there, and not at a member */
    bool is_unused;      /* the source may say that it sends nothing over this tree yet */
} hc_trail;

bool hc_protocol_has_trees(const hc_protocol *protocol);
/* The next node of the walk. HC_NO_ADDRESS at the root, off the tree, and without trees. */
hc_addr hc_node_upstream(const hc_node *node, hc_trail *trail);

/* A frame that was for another protocol has come from this neighbour, so it is still there. */
void hc_node_hear(hc_node *node, hc_time now, hc_addr neighbour);

/* A unicast packet has reached this node, its destination. Its handle stays with the host. */
void hc_node_note_arrival(hc_node *node, hc_time now, hc_addr from, const hc_packet *packet);

/* A packet that a neighbour has sent to another node. Its handle stays with the host. */
void hc_node_overhear(hc_node *node, hc_time now, hc_addr from, const hc_packet *packet);

/* Whether it relies on the next two calls to learn of a broken link. */
bool hc_protocol_needs_link_failures(const hc_protocol *protocol);
/* The link layer gave up on a packet for this neighbour. It comes back under a new handle. */
void hc_node_data_failed(hc_node *node, hc_time now, hc_addr neighbour, const hc_packet *packet);
/* The link layer gave up on a control message for this neighbour. */
void hc_node_control_failed(hc_node *node, hc_time now, hc_addr neighbour, const uint8_t *bytes,
                            size_t length);

/* Of the node itself or a neighbour. */
hc_standing hc_node_standing(const hc_node *node, hc_addr address);
/* A pinned node is a clusterhead whoever its neighbours are, as a multicast core must be. */
void hc_node_pin(hc_node *node, bool is_pinned);

/* For a MAC: a payload to send. */
void hc_node_send_frame(hc_node *node, hc_time now, const hc_frame *frame);
/* For a MAC: ends the queued frames for this station that it has not begun to send. */
void hc_node_recall_frames(hc_node *node, hc_time now, hc_addr station);
/*
 * For a MAC that senses the carrier: a frame begins, which the radio has locked on to or only
 * senses. This makes no deadline earlier.
 */
void hc_node_sense(hc_node *node, hc_time now, hc_time until, bool is_locked);
/*
 * For a MAC: a frame has just ended; a garbled one has a length of 0. True if its payload is for
 * the layer above.
 */
bool hc_node_receive_frame(hc_node *node, hc_time now, const uint8_t *header, size_t length);

/*
 * What a unicast protocol answers to hc_underlay's next_hop. The route counts as in use. This sends
 * nothing, and makes no deadline earlier.
 */
hc_addr hc_node_next_hop(hc_node *node, hc_time now, hc_addr destination);

bool hc_protocol_senses_neighbours(const hc_protocol *protocol);
/* What such a protocol answers to hc_underlay's visit_neighbours. It makes no deadline earlier. */
void hc_node_visit_neighbours(hc_node *node, hc_time now, bool with_links,
                              hc_neighbour_visitor *visit, void *context);

/* Shows each usable route to the visitor. */
void hc_node_visit_routes(const hc_node *node, hc_route_visitor *visit, void *context);

/* A subnet beyond a gateway. */
typedef struct hc_network {
    hc_addr address;
    uint8_t host_bits; /* up to 32, for all addresses */
} hc_network;

#define HC_MAX_NETWORKS 16

/*
 * Gateways are found by a node of this protocol, which runs beside the unicast one and takes no
 * packets. Its hc_node_next_hop is where the host should tunnel a packet to: a gateway, for an
 * address beyond one; and on a gateway, the peer that serves an ad hoc node. It needs
 * underlay.send_routed, to reach the peers.
 */
const hc_protocol *hc_gateway_protocol(void);
/* The ad hoc nodes' own subnet, which lies beyond no gateway, even one with a default route. */
void hc_gateway_set_home(hc_node *node, hc_time now, hc_network home);
/* Makes such a node a gateway to these networks, or with none an ordinary node again. */
void hc_gateway_announce(hc_node *node, hc_time now, const hc_network *networks, size_t count);
/* A wired address that is to be told which nodes this gateway serves. False without room. */
bool hc_gateway_add_peer(hc_node *node, hc_time now, hc_addr peer);

#ifdef __cplusplus
}
#endif

#endif
