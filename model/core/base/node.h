/* SPDX-License-Identifier: GPL-2.0-only */
/* A node as its protocol sees it: the time, the timers and the host's services. */
#ifndef HC_BASE_NODE_H
#define HC_BASE_NODE_H

#include "base/timer.h"
#include "base/variant.h"

/* A mechanism that is shown the node's packets, before its protocol or host acts on them. */
typedef struct hc_follower {
    void (*sent)(struct hc_follower *follower, const hc_packet *packet, hc_addr next_hop);
    void (*failed)(struct hc_follower *follower, const hc_packet *packet, hc_addr next_hop);
    /* For this node to relay, or overheard. */
    void (*heard)(struct hc_follower *follower, const hc_packet *packet, hc_addr sender,
                  bool is_for_here);
} hc_follower;

struct hc_node {
    const hc_protocol *protocol;
    const hc_host *host;
    void *context;
    hc_addr address;
    bool is_pinned;
    bool has_excused; /* the failure that it has last been told of */
    /* IP's TTL of the messages for neighbours that are being received and sent. A stack sets the
     * one, which is otherwise 0, and reads the other. */
    uint8_t message_ttl, sent_ttl;
    hc_needs needs;        /* which a protocol sets as it starts */
    hc_follower *follower; /* likewise; or NULL */
    hc_time now;
    hc_time queue_stands_since; /* or HC_NEVER */
    hc_flooded_request request; /* that a rule is being asked about */
    hc_timers timers;
    max_align_t state[];
};

/* The two halves of hc_node_new, for a host that must know the node while it starts. */
hc_node *hc_node_make(const hc_node_config *config, hc_time now);
void hc_node_start(hc_node *node);

/* Zeroed memory, or NULL, which it reports. */
void *hc_node_allocate(hc_node *node, size_t size);
void hc_node_release(hc_node *node, void *memory);

void hc_node_report(hc_node *node, hc_event event, hc_addr subject);
/* An event of the protocol's own, by its place among the names in `events`, from 0. */
void hc_node_report_own(hc_node *node, unsigned index, hc_addr subject);
void hc_node_fail(hc_node *node, const char *mistake);
hc_motion hc_node_motion(hc_node *node);
hc_link hc_node_link(hc_node *node, hc_addr neighbour);
/* Puts the failure at hand down to congestion, so the frames queued for that neighbour stay. */
void hc_node_excuse(hc_node *node, hc_addr neighbour);
/* As hc_host's doubt and hides_unicasts. */
void hc_node_doubt(hc_node *node, hc_addr address);
bool hc_node_hides_unicasts(const hc_node *node);

/* How many frames the radio has yet to send; 0 if the host does not tell. */
uint32_t hc_node_queue_length(hc_node *node);
/* Whether frames wait in the radio's queue now. */
bool hc_node_has_backlog(hc_node *node);
/*
 * Whether frames have waited in the radio's queue at each call for at least so long; never for a
 * time of 0. A burst passes sooner.
 */
bool hc_node_is_congested(hc_node *node, hc_time for_at_least);

/* As the layer below has it. */
hc_standing hc_node_standing_below(const hc_node *node, hc_addr address);

/* Uniform in [0, count). */
uint32_t hc_node_draw(hc_node *node, uint32_t count);
/* Uniform in [0, limit). */
hc_time hc_node_jitter(hc_node *node, hc_time limit);
/* A normally distributed error in each coordinate of a position. The ground has none in height. */
hc_vector hc_node_position_error(hc_node *node, double deviation_m, hc_vector position);
/* The interval give or take a tenth, so that periodic senders do not keep in step. */
hc_time hc_node_jittered_period(hc_node *node, hc_time interval);

/* The interval less up to a quarter (RFC 5148), for messages that others time out on. */
hc_time hc_node_early_period(hc_node *node, hc_time interval);

/* Not 0: after a restart, others would take the node's floods for ones that they have seen. */
uint16_t hc_node_first_sequence(hc_node *node);

void hc_node_send(hc_node *node, hc_addr to, const hc_writer *message);
void hc_node_send_routed(hc_node *node, hc_addr to, const hc_writer *message);

/* Makes `copy` a second handle to the packet. False, which it reports, without memory. */
bool hc_node_copy(hc_node *node, const hc_packet *packet, hc_packet *copy);

/* Relays a copy. The handle stays with the caller. */
void hc_node_relay_copy(hc_node *node, const hc_packet *packet, hc_addr next_hop);

/* For data_failed: takes a packet that has never left its source as a new one. False for others. */
bool hc_node_originates_anew(hc_node *node, const hc_packet *packet);

/* The ways to end a packet's handle. */
void hc_node_forward(hc_node *node, const hc_packet *packet, hc_addr next_hop);
/* Forwards a packet, which costs one of its TTL unless it is the node's own. */
void hc_node_relay(hc_node *node, const hc_packet *packet, hc_addr next_hop);
void hc_node_tunnel(hc_node *node, const hc_packet *packet, hc_addr to);
void hc_node_deliver(hc_node *node, const hc_packet *packet);
void hc_node_drop(hc_node *node, const hc_packet *packet, hc_drop_reason reason);

#endif
