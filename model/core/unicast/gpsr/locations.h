/* SPDX-License-Identifier: GPL-2.0-only */
/* How a source learns where a destination is. The paper takes that for granted. */
#ifndef HC_GPSR_LOCATIONS_H
#define HC_GPSR_LOCATIONS_H

#include "base/outbox.h"
#include "mechanisms/discovery/searches.h"
#include "unicast/gpsr/neighbours.h"

typedef enum hc_location_service {
    HC_LOCATIONS_OVER_THE_AIR,
    HC_LOCATIONS_FOR_FREE
} hc_location_service;

typedef struct hc_location_config {
    uint32_t service; /* an hc_location_service */
    hc_time refresh, lifetime, jitter;
    uint32_t max_hops;
} hc_location_config;

extern const hc_param_field hc_location_params[5];

typedef struct hc_locations {
    hc_location_config config;
    hc_search_config waits;
    hc_waiting waiting; /* packets for destinations that are not in the cache */
    hc_gpsr_neighbours *near;
    hc_table cache;  /* by node */
    hc_table seen;   /* flooded queries, by origin and ID */
    hc_table askers; /* that are yet to be answered */
    hc_outbox outbox;
    uint16_t query_id;
    void (*send)(void *owner, const hc_packet *packet);
    void *owner;
} hc_locations;

/* The parameters of a state that has these as its `locations`. */
#define HC_LOCATION_GROUPS(state)                                                                  \
    HC_PARAM_GROUP(hc_location_params, offsetof(state, locations.config)),                         \
        HC_PARAM_GROUP(hc_search_params, offsetof(state, locations.waits)),                        \
        HC_PARAM_GROUP(hc_release_params, offsetof(state, locations.waiting.release_interval)),    \
        HC_PARAM_GROUP(hc_send_buffer_params, offsetof(state, locations.waiting.buffer_config))

/* `send` is given each of the node's own packets, without a header, when its wait is over. */
void hc_locations_start(hc_locations *locations, hc_gpsr_neighbours *near,
                        void (*send)(void *owner, const hc_packet *packet), void *owner);
void hc_locations_stop(hc_locations *locations);

/* From the neighbours or the cache; NULL if it is in neither. */
const hc_vector *hc_locations_find(const hc_locations *locations, hc_addr node);
/* Keeps a neighbour's position for when it is a neighbour no more. */
void hc_locations_keep(hc_locations *locations, hc_addr neighbour);
/* Takes a packet of the node's own, and finds its destination or keeps that position fresh. */
void hc_locations_originate(hc_locations *locations, const hc_packet *packet);
/* The greedy step towards a destination whose position is known, or HC_NO_ADDRESS. */
hc_addr hc_locations_next_hop(const hc_locations *locations, hc_addr destination);

/* Sends the packets that wait for this node's position, if that is now known. */
void hc_locations_settle(hc_locations *locations, hc_addr node);

/* A query or reply, after its type. False for a malformed one. */
bool hc_locations_receive(hc_locations *locations, hc_addr from, uint8_t type, hc_reader *message);
/* The radio has given up on a message. A query or reply that is not flooded is sent anew. */
void hc_locations_resend(hc_locations *locations, hc_reader *message);

#endif
