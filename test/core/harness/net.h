/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Many nodes in one process on virtual time. A test fails if a packet handle leaks or ends twice,
 * if a packet crosses a link twice, or if memory leaks.
 */
#ifndef HC_HARNESS_NET_H
#define HC_HARNESS_NET_H

#include "hopcast-core.h"

/* cmocka needs these before it. */
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

typedef struct net net;

#define NET_LINK_DELAY HC_MILLISECONDS(1)

typedef struct net_faults {
    double loss;        /* of each reception; the sender of a lost unicast is told */
    double duplication; /* of each reception */
    hc_time reordering; /* longest extra delay of a reception */
    double allocation_failure;
} net_faults;

/* Links are written "S-A A-D", or "S>A" for one direction; a lone name adds a node. */
net *net_new(const char *protocol, const char *links);
net *net_new_with(const hc_protocol *protocol, const char *links);
/* Nodes n0, n1, ... scattered in a square, connected, with about `degree` neighbours each. */
net *net_new_scattered(const char *protocol, size_t node_count, double degree, uint64_t seed);
/* Stops the nodes and fails the test if a rule was broken. */
void net_free(net *n);
/* The same, but returns the first broken rule, or NULL. */
const char *net_close(net *n);

bool net_has_param(const net *n, const char *name);
/* Only before the first packet or run. */
void net_set_param(net *n, const char *name, double value);
void net_seed(net *n, uint64_t seed);
/* From the network's own seeded stream; below `limit`. */
size_t net_random(net *n, size_t limit);

const char *net_name(const net *n, size_t index);
hc_addr net_address(const net *n, const char *name);

void net_link(net *n, const char *links);
void net_unlink(net *n, const char *links);
bool net_is_linked(const net *n, const char *from, const char *to);
/* Only this share of the frames arrives. A unicast has seven tries. */
void net_set_delivery(net *n, const char *from, const char *to, double share);
void net_set_delay(net *n, const char *links, hc_time delay);
/* Moves one node of a scattered network to a new random place. */
void net_move_one(net *n);
void net_set_faults(net *n, net_faults faults);
/* From now on data comes from HC_NO_ADDRESS, as from a neighbour that was never heard before. */
void net_hide_previous_hops(net *n);
/* What a node is told of itself. Links do not follow from it. */
void net_set_speed(net *n, const char *name, double speed);
void net_set_queue_length(net *n, const char *name, uint32_t frames);
void net_set_energy_left(net *n, const char *name, double share);
void net_place(net *n, const char *name, double x, double y);
void net_set_motion(net *n, const char *name, hc_motion motion);
/* Links those nodes, and only those, whose present places are within this range. */
void net_link_by_range(net *n, double range);
/* The node loses all its state. */
void net_reboot(net *n, const char *name);

void net_send(net *n, const char *from, const char *to);
void net_send_with_ttl(net *n, const char *from, const char *to, uint8_t ttl);
/* Sends `count` packets, and runs for `interval` after each. */
void net_stream(net *n, const char *from, const char *to, size_t count, hc_time interval);
/* Nodes are named as above, groups "G", "H", "G0", "G1" and on. A source of NULL is any source. */
void net_join(net *n, const char *member, const char *group, const char *source);
void net_leave(net *n, const char *member, const char *group, const char *source);
/* Sends a packet with the given header, but for its handle and addresses. */
void net_send_packet(net *n, const char *from, const char *to, hc_packet header);
/* The unicast protocol under a multicast one is ideal. This lets its routes be seen, as OLSR's. */
void net_show_routes(net *n);
/* Only before the start: it also senses neighbours, of whom each chooses all others as relays. */
void net_show_neighbours(net *n);
/* It gives this node one next hop for all destinations, or with NULL none, until it is righted. */
void net_mislead(net *n, const char *name, const char *next_hop);
void net_right(net *n, const char *name);
void net_set_owner(net *n, const char *name, const char *group, const char *owner);
/* The unicast protocol under a multicast one then has clusters, and every other node is ordinary.
 */
void net_set_role(net *n, const char *name, hc_cluster_role role);
/* Makes a node a clusterhead, as a multicast core does. */
void net_pin(net *n, const char *name);
bool net_is_pinned(const net *n, const char *name);
hc_standing net_standing(const net *n, const char *name);
/* Hands a control message to `to`, as if `from` had sent it. */
void net_inject(net *n, const char *from, const char *to, const uint8_t *bytes, size_t length);
void net_run_for(net *n, hc_time duration);

/* Counts since the start or the last net_reset_counts. */
void net_reset_counts(net *n);
size_t net_delivered(const net *n);
size_t net_duplicates(const net *n);
size_t net_overtaken(const net *n); /* packets delivered after a later one */
size_t net_dropped(const net *n, hc_drop_reason reason);
size_t net_events(const net *n, hc_event event);
size_t net_delivered_to(const net *n, const char *name);
/* Of data packets, each hop of a unicast copy included. */
size_t net_transmissions(const net *n);
size_t net_transmissions_by(const net *n, const char *name);
size_t net_arrivals_at(const net *n, const char *name); /* of data packets */
size_t net_unicasts(const net *n);                      /* data packets sent to one neighbour */
size_t net_tunnelled(const net *n);
size_t net_routed(const net *n); /* messages given to the unicast protocol */
size_t net_messages_by(const net *n, const char *name);
size_t net_message_bytes(const net *n);
/* Control messages sent, by their first byte; a routed one counts for each hop. */
size_t net_messages(const net *n, uint8_t type);

/* The nodes that the last delivered packet passed: "S A D". */
const char *net_last_path(const net *n);
/* The way up a tree from this node, as the nodes on it have it: "D A S". A loop fails the test. */
const char *net_trail(net *n, const char *name, const char *source, const char *group);
size_t net_route_count(const net *n);
/* The length of a node's route to an address or subnet; 0 if it has none. */
uint32_t net_route_length(const net *n, const char *name, hc_addr destination);
size_t net_routes_to(const net *n, const char *name, hc_addr destination);
/* Breaks a rule if the nodes' routes to the node of this index form a loop. Returns their number.
 */
size_t net_check_tables(net *n, size_t destination);
/* Steps of 50 ms with movement, traffic and bad air, after each of which it checks all tables. */
size_t net_churn(net *n, int steps);
/* Asks as a multicast protocol would; HC_NO_ADDRESS without a route. */
hc_addr net_ask_next_hop(net *n, const char *name, const char *destination);
/* Blocks of memory that the nodes hold, beyond one each for themselves. */
size_t net_allocations(const net *n);

#endif
