/* SPDX-License-Identifier: GPL-2.0-only */
/* What every multicast protocol needs: membership, duplicate detection, and delivery once. */
#ifndef HC_BASE_MULTICAST_H
#define HC_BASE_MULTICAST_H

#include "base/outbox.h"

typedef struct hc_multicast_config {
    hc_time jitter;
    hc_time fragment_wait;
    hc_time hold_time;
    uint32_t history_limit;
    uint32_t table_limit;
} hc_multicast_config;

/* The last is FragmentWait, which is only for a protocol that rebroadcasts data. */
extern const hc_param_field hc_multicast_params[5];

/* The node has seen a packet, or a flooded message. */
typedef struct hc_sighting {
    hc_entry entry;
    hc_time expires;
    bool was_offered;  /* to the node's applications */
    bool was_declined; /* by a variant, while the base would not relay it either */
    uint8_t dealt_ttl; /* of the copy that settled whether to relay it; 0 while that is open */
} hc_sighting;

/* Its key is the group, then the source or HC_NO_ADDRESS. */
typedef struct hc_membership {
    hc_entry entry;
    hc_time since;
} hc_membership;

typedef struct hc_multicast {
    hc_multicast_config config;
    hc_node *node;
    hc_table memberships;
    hc_table owners;  /* by group */
    hc_table history; /* oldest first, so that one timer serves all its entries */
    hc_timer sweep;
    hc_outbox outbox;
} hc_multicast;

void hc_multicast_start(hc_multicast *multicast, hc_node *node);
void hc_multicast_stop(hc_multicast *multicast);

/* These three fit hc_behaviour, for a state that starts with an hc_multicast. */
bool hc_multicast_join(void *state, hc_addr group, hc_addr source);
void hc_multicast_leave(void *state, hc_addr group, hc_addr source);

bool hc_multicast_set_owner(void *state, hc_addr group, hc_addr owner);

/* HC_NO_ADDRESS if none has been named. */
hc_addr hc_multicast_owner(const hc_multicast *multicast, hc_addr group);

bool hc_multicast_is_member(const hc_multicast *multicast, hc_addr group, hc_addr source);

/* HC_NEVER if it is none. */
hc_time hc_multicast_member_since(const hc_multicast *multicast, hc_addr group, hc_addr source);

/* Whether the node is a member of the group for any source at all. It looks at each membership. */
bool hc_multicast_has_group(const hc_multicast *multicast, hc_addr group);

/* The record of a flooded message, new if this is its first copy. NULL without memory. */
hc_sighting *hc_multicast_sight_message(hc_multicast *multicast, hc_addr origin, uint32_t number);

/* The record of a packet, likewise. */
hc_sighting *hc_multicast_sight(hc_multicast *multicast, const hc_packet *packet);

void hc_multicast_deliver_copy(hc_multicast *multicast, const hc_packet *packet);
/* Delivers a copy, if the node is a member and has not had its chance at this packet before. */
void hc_multicast_offer(hc_multicast *multicast, hc_sighting *sighting, const hc_packet *packet,
                        bool is_member);

/*
 * Records a packet from another node, and offers it by the node's memberships. NULL for an echo of
 * the node's own packet, and without memory. The handle stays with the caller.
 */
hc_sighting *hc_multicast_accept(hc_multicast *multicast, const hc_packet *packet);
/* Delivers a copy of the node's own packet, if it is a member. The handle stays with the caller. */
void hc_multicast_loop_back(hc_multicast *multicast, const hc_packet *packet);

/* True only for the first copy of a flooded message. */
bool hc_multicast_is_new_message(hc_multicast *multicast, hc_addr origin, uint32_t number);

/* Whether this is the first copy that could be relayed, which it notes in the sighting. */
static inline bool hc_sighting_take(hc_sighting *sighting, const hc_packet *packet)
{
    if (sighting->dealt_ttl != 0 || packet->ttl <= 1)
        return false;
    sighting->dealt_ttl = packet->ttl;
    return true;
}

/* The same for a tree, where the first copy settles it even if its TTL is spent. False for NULL. */
static inline bool hc_sighting_take_first(hc_sighting *sighting)
{
    if (!sighting || sighting->dealt_ttl != 0)
        return false;
    sighting->dealt_ttl = UINT8_MAX;
    return true;
}

/* Rebroadcasts after the jitter; a fragment first waits for the rest of its datagram. */
void hc_multicast_relay(hc_multicast *multicast, const hc_packet *packet);
void hc_multicast_relay_after(hc_multicast *multicast, hc_time delay, const hc_packet *packet);
void hc_multicast_relay_message(hc_multicast *multicast, const hc_writer *message);
/* A broadcast waits for the jitter, and a message to one neighbour goes at once. */
void hc_multicast_send(hc_multicast *multicast, hc_addr to, const hc_writer *message);

#endif
