/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The links of hard-state trees, and the watch over them. A broadcast is not acknowledged, so a
 * neighbour that has not been heard when it should is sent a CHECK, which the link layer does
 * acknowledge. That finds a lost leaf as well as a lost parent, and takes no collision for a break.
 */
#include "base/multicast.h"
#include "mechanisms/trees/cadence.h"

/* The first bytes of its messages. A protocol's own are below these. */
#define HC_FOREST_CHECK 0x10
#define HC_FOREST_GONE 0x11 /* "I am no neighbour of yours on this tree" */
#ifndef HC_BASE_FOREST_H
#define HC_BASE_FOREST_H

enum {
    HC_UPSTREAM = 1,
    HC_DOWNSTREAM = 2
};

typedef struct hc_forest_config {
    hc_time link_timeout;
    hc_time idle_timeout;
} hc_forest_config;

extern const hc_param_field hc_forest_params[2];

/* A node's place on one tree. Its key is the source, or HC_NO_ADDRESS, and then the group. */
typedef struct hc_junction {
    hc_entry entry;
    struct hc_forest *forest;
    hc_table links; /* by neighbour */
    hc_cadence cadence;
    bool is_starved; /* no data can come, yet the source may be sending: the checks do not thin out
                      */
} hc_junction;

/* Its deadline is the next CHECK. */
typedef struct hc_tree_link {
    hc_entry entry;
    unsigned directions;
    hc_time patience;
    hc_cluster_role role; /* the neighbour's, for a protocol that watches it */
} hc_tree_link;

typedef struct hc_forest_type {
    /* Its entries start with an hc_junction. Its on_remove is, or calls, hc_junction_release. */
    hc_table_type junctions;
    /* A link with these directions is gone. This may remove the junction, but no other. */
    void (*on_break)(void *owner, void *junction, unsigned directions);
} hc_forest_type;

typedef struct hc_forest {
    hc_forest_config config;
    const hc_forest_type *type;
    hc_table junctions;
} hc_forest;

void hc_forest_start(hc_forest *forest, const hc_multicast *multicast, const hc_forest_type *type,
                     void *owner);
void hc_forest_stop(hc_forest *forest);

void *hc_forest_find(const hc_forest *forest, hc_addr source, hc_addr group);
/* A new one has no deadline. NULL if there is no room. */
void *hc_forest_put(hc_forest *forest, hc_addr source, hc_addr group);

/* Takes a CHECK or GONE, after its type. False for other types and malformed messages. */
bool hc_forest_receive(hc_forest *forest, hc_addr from, uint8_t type, hc_reader *message);
/* Breaks every link to this neighbour. */
void hc_forest_lose(hc_forest *forest, hc_addr neighbour);

/* Starts a message about one tree, and sends one that has no more in it. */
void hc_write_tree_message(hc_writer *writer, uint8_t type, hc_key tree);
void hc_send_tree_message(hc_node *node, hc_addr to, uint8_t type, hc_key tree);
hc_key hc_read_tree(hc_reader *reader);

void hc_junction_release(void *owner, void *junction);

/* Adds the link, or turns it. False if there is no room. */
bool hc_junction_link(hc_junction *junction, hc_addr neighbour, unsigned directions);
void hc_junction_unlink(hc_junction *junction, hc_addr neighbour);
/* Tells the neighbours in this direction that the node is GONE, and forgets them. */
void hc_junction_part(hc_junction *junction, unsigned direction);

/* 0 if there is no such link. */
unsigned hc_junction_directions(const hc_junction *junction, hc_addr neighbour);
/* The oldest link's neighbour in this direction, or HC_NO_ADDRESS. */
hc_addr hc_junction_first(const hc_junction *junction, unsigned direction);

/* A copy of a packet has come from this neighbour or, with HC_NO_ADDRESS, from the node itself. */
void hc_junction_note_data(hc_junction *junction, hc_addr from, const hc_packet *packet,
                           bool is_new);

/*
 * For a tree with one source: delivers a packet, and relays it if there is a link down. It may come
 * from any neighbour. The junction may be NULL. Ends the handle.
 */
void hc_junction_receive_data(hc_junction *junction, hc_multicast *multicast, hc_addr from,
                              const hc_packet *packet);

#endif
