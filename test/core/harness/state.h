/* SPDX-License-Identifier: GPL-2.0-only */
/* What the harness's own files share. */
#ifndef HC_HARNESS_STATE_H
#define HC_HARNESS_STATE_H

#include "net.h"

#include "base/quality.h"

#define NET_MAX_NODES 128
#define NET_MAX_PARAMS 64
#define NET_TRIES 7
#define NET_NAME_SIZE 8
#define NET_NEAR_THE_WRAP 0xfff8U

typedef struct station {
    net *net;
    char name[NET_NAME_SIZE];
    hc_addr address;
    hc_node *node;           /* of a whole stack, the top layer's */
    struct machine *machine; /* only for a whole stack */
    hc_time boot_time;
    hc_motion motion;
    hc_time motion_time;
    hc_cluster_role role;
    uint32_t queue_length;
    double energy_used; /* a share of its battery */
    bool is_pinned;
    bool is_misled;
    hc_addr false_next_hop;
    hc_link_quality *qualities; /* by station, once the node has asked for one */
} station;

/* One handle to a packet. Following `parent` retraces the packet's way. */
typedef struct handle {
    size_t datagram;
    station *at;
    const struct handle *parent;
    hc_time made, ended;
    bool has_ended;
    struct handle *next;
} handle;

/* How a whole stack's IP gets a packet. */
typedef enum medium {
    NET_BY_AIR,
    NET_BY_WIRE,
    NET_FROM_SOCKET, /* its own node sends it */
    NET_DELIVERED,
    NET_INJECTED
} medium;

/* A reception, or word to a sender that its unicast failed. */
typedef struct arrival {
    hc_time time;
    hc_addr to;
    uint8_t ttl;          /* of a message */
    uint32_t routed_hops; /* 0 unless the unicast protocol carried it */
    station *at;
    hc_addr peer;
    bool is_failure;
    bool is_acknowledgment; /* only for whole stacks */
    bool is_data;
    bool is_overheard;
    hc_packet packet; /* with the sender's handle */
    medium medium;
    hc_link_address link_sender, link_receiver; /* only for whole stacks */
    struct arrival *next;
    size_t length;
    uint8_t bytes[];
} arrival;

typedef struct counts {
    size_t delivered, duplicates, overtaken, transmissions, unicasts, tunnelled, routed,
        message_bytes;
    size_t delivered_to[NET_MAX_NODES], transmissions_by[NET_MAX_NODES], messages_by[NET_MAX_NODES];
    size_t arrivals_at[NET_MAX_NODES];
    size_t dropped[HC_DROP_REASON_COUNT];
    size_t events[HC_EVENT_LAST_OWN + 1];
    size_t messages[UINT8_MAX + 1];
} counts;

/* What the stations run: one node each, or whole stacks. */
typedef struct net_driver {
    void (*boot)(station *s);
    void (*halt)(station *s); /* for good */
    hc_time (*deadline)(const station *s);
    void (*advance)(station *s);
    void (*arrive)(net *n, const arrival *due);
} net_driver;

struct net {
    const net_driver *driver;
    struct internet *internet; /* only for whole stacks */
    const hc_protocol *protocol;
    double params[NET_MAX_PARAMS];
    station stations[NET_MAX_NODES];
    size_t station_count;
    char trail[NET_MAX_NODES * NET_NAME_SIZE];
    hc_time delay[NET_MAX_NODES][NET_MAX_NODES]; /* 0 where there is no link */
    float (*loss)[NET_MAX_NODES];                /* of each link, beyond the faults; or NULL */
    double range;                                /* of a scattered network, in metres */
    net_faults faults;
    double lost_acknowledgments; /* of the unicasts that arrive; their senders hear of a failure */
    size_t allocations_to_failure; /* that one fails, and no other; 0 for none */
    bool starts_near_the_wrap;     /* of each sequence number, and of the identifications */
    bool tolerates_loops;
    bool overhears; /* whatever the protocol's parameters say */
    uint64_t random_state;
    bool hides_previous_hops, hides_failures;
    bool shows_routes, shows_neighbours, has_clusters;
    bool has_started;
    hc_time now;
    arrival *arrivals; /* earliest first */
    handle *handles;
    size_t datagram_count, newest_delivered;
    bool (*was_delivered)[NET_MAX_NODES]; /* by datagram and node */
    size_t allocations;
    counts counts;
    char last_path[NET_MAX_NODES * NET_NAME_SIZE];
    const char *violation;
};

extern const hc_host net_host;

station *net_station(const net *n, const char *name);
size_t net_index(const station *s);
/* Uniform in [0, 1). */
double net_uniform(net *n);
void net_violate(net *n, const char *rule);
handle *net_new_handle(station *at, size_t datagram, const handle *parent);
/* The fewest hops from one node to each; 0 for itself and for one that cannot be reached. */
void net_measure_hops(const net *n, size_t from, uint32_t hops[NET_MAX_NODES]);
/* Boots the stations, unless that has been done. */
void net_start(net *n);
/* Queues a copy of the event, and of its bytes unless they are NULL. */
void net_schedule(net *n, const arrival *event, const uint8_t *bytes);
/* Puts a frame on the air, where the faults befall it. */
void net_transmit(station *sender, hc_addr to, arrival frame, const uint8_t *bytes);
/* The host's function. NULL for a neighbour that is no station. */
hc_link_quality *net_quality(void *context, hc_addr neighbour);
void net_note_quality(const arrival *due);
/* Hands a due arrival to its node. */
void net_arrive(net *n, const arrival *due);

#endif
