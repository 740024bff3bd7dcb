/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A whole node: its unicast protocol, a multicast protocol over that, gateways, and what they know
 * of their links.
 *
 * A stack stands between a host's IPv4 and its radio. The host keeps what is standard: the headers
 * of IP and UDP, reassembly, and routes by wire. Every other byte on the air is the stack's. As
 * with an hc_node, time never runs backwards, and a host function never calls into its own stack:
 * what send_udp, deliver and inject lead to must wait until the call at hand has returned.
 *
 * Payloads stay with the host, behind handles. Whatever the one side shows the other is only lent
 * for that call. To keep a payload for longer, the stack calls `retain`, and later `discard`.
 */
#ifndef HOPCAST_STACK_H
#define HOPCAST_STACK_H

#include "hopcast-core.h"

#ifdef __cplusplus
extern "C" {
#endif

#define HC_IP_HEADER_SIZE 20
#define HC_UDP_HEADER_SIZE 8
#define HC_ICMP_PROTOCOL 1
/* The IP protocol of a hop header: one of the two that RFC 3692 sets aside for experiments. */
#define HC_HOP_PROTOCOL 253
/*
 * On a real network, a host gives each message that fits one frame this IP identification, and
 * forbids fragments (RFC 6864). Over IPv6 it is the flow label. That tells it from others' daemons.
 */
#define HC_OWN_MARK 0x686f
/* A hop header without the protocol's own part. */
#define HC_HOP_HEADER_SIZE (2 + HC_ADDRESS_SIZE)
/* So many bytes of a packet tell what it is, up to the first byte of UDP's payload. */
#define HC_DATAGRAM_HEAD                                                                           \
    (3 * HC_IP_HEADER_SIZE + HC_HOP_HEADER_SIZE + HC_MAX_HEADER + HC_UDP_HEADER_SIZE + 1)

/* An IPv4 packet or fragment that a host shows to a stack. */
typedef struct hc_datagram {
    hc_packet packet;
    const uint8_t *payload; /* where packet.payload_at leads; a group's packet needs all of it */
    uint16_t port;          /* the destination, if the payload begins with a header of UDP; or 0 */
    /* The neighbour that put it on the air, where a header says so; or HC_NO_ADDRESS. */
    hc_addr sender;
} hc_datagram;

/* For a host whose IP has read the header already. */
void hc_datagram_init(hc_datagram *datagram, const hc_packet *packet, const uint8_t *payload);
/*
 * From the bytes behind a handle, which begin with IP's header. It reads no more of them than
 * HC_DATAGRAM_HEAD. False if they are no IPv4 packet.
 */
bool hc_datagram_read(hc_datagram *datagram, void *handle, const uint8_t *bytes, size_t length);
/* Takes off a hop header, if there is one, and returns its size. It too reads only the head. */
size_t hc_datagram_unwrap(hc_datagram *datagram);
/* Of a message that is a stack's own and no protocol's; otherwise NULL. It reads only the head. */
const char *hc_datagram_name_own_message(const hc_datagram *datagram);
/*
 * Must come before hc_stack_receive, and only once, which serves all the stacks that receive a
 * frame. The other calls do without it.
 */
void hc_datagram_prepare(hc_datagram *datagram);

/* How a frame has arrived. */
typedef struct hc_reception {
    hc_link_address sender; /* 0 for what has not come over the air */
    double power;           /* mW, or 0 if the radio does not tell */
} hc_reception;

/* Where a frame is to go. */
typedef struct hc_hop {
    hc_addr address;              /* a neighbour, HC_BROADCAST or a group */
    hc_link_address link_address; /* of a neighbour that has been heard; otherwise 0 */
} hc_hop;

/* A UDP datagram that has one port at both ends. */
typedef struct hc_udp {
    hc_addr peer; /* the destination of one that is sent, and the source of one that arrives */
    uint16_t port;
    uint8_t ttl; /* 0 for IP's default, or if the TTL that arrives says nothing of the way */
    const uint8_t *bytes;
    size_t length;
} hc_udp;

/* A stack runs up to one protocol of each kind. */
typedef enum hc_layer_kind {
    HC_LAYER_MULTICAST,
    HC_LAYER_UNICAST,
    HC_LAYER_GATEWAYS,
    HC_LAYER_COUNT
} hc_layer_kind;

hc_layer_kind hc_protocol_layer(const hc_protocol *protocol);

#define HC_MOST_PORTS 4

/*
 * The UDP ports on which a host must listen for this protocol. Returns their number. The first is
 * for neighbours, and so for the ad hoc interface alone.
 */
size_t hc_protocol_ports(const hc_protocol *protocol, uint16_t ports[HC_MOST_PORTS]);
/* Whether hopcast's protocols, or others' AODV, OLSR or DSDV, talk to neighbours on this port. */
bool hc_is_neighbour_port(uint16_t port);

/* Where the host's own addresses and routes lead. */
typedef enum hc_way {
    HC_WAY_HERE, /* the address is one of its own */
    HC_WAY_WIRE, /* a route of its own leads there, past the ad hoc protocol */
    HC_WAY_AIR
} hc_way;

/* A unicast protocol that the host runs itself, under the stack's multicast one. All optional. */
typedef struct hc_host_unicast {
    /* As in hc_underlay. */
    hc_addr (*next_hop)(void *context, hc_addr destination);
    void (*visit_routes)(void *context, hc_route_visitor *visit, void *visitor);
    bool (*visit_neighbours)(void *context, bool with_links, hc_neighbour_visitor *visit,
                             void *visitor);
    /* A message has come from this neighbour, so there is no need to ask for its link address. */
    void (*meet)(void *context, hc_hop neighbour);
    /* The link to this neighbour has failed. */
    void (*lose)(void *context, hc_addr neighbour);
    /* Its message to another subnet's broadcast address, to be taken as one to the own subnet's. */
    void (*take_broadcast)(void *context, const hc_udp *message);
} hc_host_unicast;

/* What a stack asks of its host. A packet's payload is `length` bytes from `payload_at`. */
typedef struct hc_stack_host {
    /*
     * Puts a packet on the air, with the TTL that it has, and with `prefix` between IP's header and
     * the payload. The packet's length leaves the prefix out. IP cuts what is beyond the MTU.
     */
    void (*send_packet)(void *context, const hc_packet *packet, const uint8_t *prefix,
                        size_t prefix_length, hc_hop to);
    /*
     * Puts a message on the air, for neighbours. IP's destination is its peer. The payload of
     * `cargo`, unless that is NULL, follows the bytes. IP may cut it.
     */
    void (*send_message)(void *context, const hc_udp *message, const hc_packet *cargo, hc_hop to);
    /* The same for a whole ICMP message to one neighbour, with a TTL of 1. */
    void (*send_icmp)(void *context, const uint8_t *bytes, size_t length, hc_hop to);
    /*
     * Sends as an application would, to an address any number of hops away. The payload of `cargo`,
     * unless that is NULL, follows the bytes. It comes back whole to hc_stack_send. False if IP has
     * no route.
     */
    bool (*send_udp)(void *context, const hc_udp *datagram, const hc_packet *cargo);
    /* Gives IP a packet or fragment for this node's applications. */
    void (*deliver)(void *context, const hc_packet *packet);
    /* Gives IP a packet that has left a gateway's tunnel, as if it had come over the air. */
    void (*inject)(void *context, const hc_packet *packet);
    /* Has IP forward a packet for which find_way says HC_WAY_WIRE. IP lowers the TTL. */
    void (*send_by_wire)(void *context, const hc_packet *packet);
    /* A packet is lost. */
    void (*drop)(void *context, hc_layer_kind layer, const hc_packet *packet,
                 hc_drop_reason reason);
    void (*retain)(void *handle);
    void (*discard)(void *handle);

    hc_way (*find_way)(void *context, hc_addr destination);
    /* Of the ad hoc interface, in bytes. */
    uint32_t (*mtu)(void *context);
    /* A neighbour has given up this address, so its link address must not be used for it. */
    void (*forget)(void *context, hc_addr neighbour);

    /* As in hc_host. Each layer may have random numbers of its own. */
    uint32_t (*random)(void *context, hc_layer_kind layer);
    void (*report)(void *context, hc_layer_kind layer, hc_event event, hc_addr subject);
    void *(*allocate)(void *context, size_t size);
    void (*release)(void *context, void *memory);
    hc_motion (*motion)(void *context);

    /* The rest is optional. These three are as in hc_host. */
    bool (*locate)(void *context, hc_addr node, hc_vector *position);
    uint32_t (*queue_length)(void *context);
    double (*energy_left)(void *context);
    /* For a radio whose MAC forms clusters: this node's role there, and hc_node_pin. */
    hc_cluster_role (*role)(void *context);
    void (*pin)(void *context, bool is_pinned);
    /* As in hc_host, with the protocol's name. */
    void (*fail)(void *context, const char *protocol, const char *mistake);
    hc_host_unicast unicast;
    /* As in hc_host. A host that has the second also carries messages to and from stand-ins. */
    bool (*accepts_route)(void *context, hc_addr destination, uint8_t host_bits);
    uint64_t (*interface_id)(void *context);
} hc_stack_host;

typedef struct hc_stack hc_stack;

typedef struct hc_stack_config {
    const hc_stack_host *host; /* must outlive the stack */
    void *context;             /* passed to the host's functions */
    /* The most neighbours that it remembers. The one that has been silent longest makes room. */
    uint32_t link_limit;
} hc_stack_config;

/* It runs no protocol yet. NULL if there is no memory. */
hc_stack *hc_stack_new(const hc_stack_config *config, hc_time now);
/* Stops all layers. Accepts NULL. */
void hc_stack_free(hc_stack *stack);

/* How the ad hoc interface's device differs from WiFi at one rate. */
typedef struct hc_device {
    /* It reports no frame's fate. The stack then needs hc_stack_overhear, if that is to be had. */
    bool is_silent;
    bool hides_unicasts; /* as in hc_host */
    bool checks_links; /* its MAC knows who hears it, and its failures say nothing of one-way links
                        */
    /*
     * The network is a real one. Other software may speak a standard protocol there, and IP numbers
     * a flow's packets from several counters.
     */
    bool is_real;
} hc_device;

typedef struct hc_layer_config {
    const hc_protocol *protocol;
    const double *params; /* as in hc_node_config */
    hc_addr address;      /* of the ad hoc interface */
    uint8_t host_bits;    /* of its subnet */
    hc_device device;
} hc_layer_config;

/* Starts a protocol, in place of any of its kind. False where hc_node_new would give NULL. */
bool hc_stack_start(hc_stack *stack, hc_time now, const hc_layer_config *config);
/* The layer forgets all, and drops what it holds. The links stay known. */
void hc_stack_stop(hc_stack *stack, hc_layer_kind layer);
/*
 * A running layer's node, or NULL. Use it to join groups, to make a gateway and to look at routes.
 * Packets, messages and deadlines go through the stack.
 */
hc_node *hc_stack_node(const hc_stack *stack, hc_layer_kind layer);
/* As hc_node_pin. It outlasts a stop. */
void hc_stack_pin(hc_stack *stack, hc_layer_kind layer, bool is_pinned);

/* When to call hc_stack_advance next, or HC_NEVER. Any call may change it. */
hc_time hc_stack_deadline(const hc_stack *stack);
void hc_stack_advance(hc_stack *stack, hc_time now);

/*
 * A packet of this node's applications, or from another interface, that is not for this node. The
 * host need not cut it first. It sends broadcasts and what is for 224.0.0.0/24 by itself. False if
 * no layer runs that could take it.
 */
bool hc_stack_send(hc_stack *stack, hc_time now, const hc_datagram *datagram);

/*
 * Each packet from the air comes here first. If this returns false, the packet is IP's: to deliver,
 * or to route by hc_stack_relay or the host's own unicast protocol.
 */
bool hc_stack_receive(hc_stack *stack, hc_time now, const hc_reception *from,
                      const hc_datagram *datagram);
/* A packet from the air for another node. False as for hc_stack_send. */
bool hc_stack_relay(hc_stack *stack, hc_time now, const hc_reception *from,
                    const hc_datagram *datagram);
/* What has arrived on one of hc_protocol_ports. The handle has just the datagram's bytes. */
void hc_stack_receive_udp(hc_stack *stack, hc_time now, const hc_reception *from,
                          const hc_udp *datagram, void *handle);
/*
 * Spares a host the way through its IP and UDP, after hc_stack_receive. True if the packet was a
 * whole message from a neighbour for a running layer.
 */
bool hc_stack_take_message(hc_stack *stack, hc_time now, const hc_reception *from,
                           const hc_datagram *datagram);
/* A frame for another node. It is wanted if hc_node_needs says so of the unicast layer. */
void hc_stack_overhear(hc_stack *stack, hc_time now, const hc_reception *from,
                       const hc_datagram *datagram);

/*
 * The link layer has given up on a frame. `receiver` is 0 if its link address was never found, and
 * `datagram` is as it went on the air, or NULL if the frame's packet is not at hand. True if the
 * link is lost: the host should then take the receiver's frames out of its queue, for the next
 * call.
 */
bool hc_stack_frame_failed(hc_stack *stack, hc_time now, hc_link_address receiver,
                           const hc_datagram *datagram);
void hc_stack_frame_recalled(hc_stack *stack, hc_time now, hc_link_address receiver,
                             const hc_datagram *datagram);
/* A frame has arrived at its last try. This calls only queue_length, and may come at any time. */
void hc_stack_frame_acknowledged(hc_stack *stack, hc_time now, hc_link_address receiver,
                                 uint32_t tries);
/* A neighbour has given up this address. The stack notices that itself when it hears the new. */
void hc_stack_retire(hc_stack *stack, hc_time now, hc_addr neighbour);
/*
 * After the stack has taken a message on a real network: whether that lacked HC_OWN_MARK. A foreign
 * neighbour is asked for no acknowledgment, so only the protocol's own timers end its link.
 */
void hc_stack_set_foreign(hc_stack *stack, hc_link_address neighbour, bool is_foreign);
hc_link hc_stack_link(const hc_stack *stack, hc_time now, hc_addr neighbour);

typedef void hc_link_visitor(void *context, const hc_link *link, hc_time heard, bool is_foreign);

/* Shows each neighbour that the stack remembers, however long it has been silent. */
void hc_stack_visit_links(const hc_stack *stack, hc_time now, hc_link_visitor *visit,
                          void *context);

#ifdef __cplusplus
}
#endif

#endif
