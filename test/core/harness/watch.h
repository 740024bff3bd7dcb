/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stopwatch for the networks of net.h. Times are in seconds, and exact: it goes from one event to
 * the next. It serves one network at a time.
 */
#ifndef HC_HARNESS_WATCH_H
#define HC_HARNESS_WATCH_H

#include "net.h"

typedef enum tally_kind {
    TALLY_MESSAGES,
    TALLY_MESSAGES_BY,
    TALLY_MESSAGE_BYTES,
    TALLY_PACKETS_BY,
    TALLY_DELIVERED_TO,
    TALLY_EVENTS,
    TALLY_DROPS,
    TALLY_ROUTES,
    TALLY_TRAIL,
    TALLY_ALLOCATIONS
} tally_kind;

/* A number that can be read off a network. */
typedef struct tally {
    tally_kind kind;
    int which;
    const char *name, *other;
} tally;

#define MESSAGES(type) ((tally){TALLY_MESSAGES, .which = (type)})
#define MESSAGES_BY(node) ((tally){TALLY_MESSAGES_BY, .name = (node)})
#define MESSAGE_BYTES ((tally){.kind = TALLY_MESSAGE_BYTES})
#define PACKETS_BY(node) ((tally){TALLY_PACKETS_BY, .name = (node)})
#define DELIVERED_TO(node) ((tally){TALLY_DELIVERED_TO, .name = (node)})
#define EVENTS(event) ((tally){TALLY_EVENTS, .which = (event)})
#define DROPS(reason) ((tally){TALLY_DROPS, .which = (reason)})
#define ROUTES(from, to) ((tally){TALLY_ROUTES, .name = (from), .other = (to)})
/* The length of the node's net_trail for the source S and the group G. */
#define TRAIL(node) ((tally){TALLY_TRAIL, .name = (node)})
#define ALLOCATIONS ((tally){.kind = TALLY_ALLOCATIONS})

double watch_read(net *n, tally t);

/* G under a multicast protocol, and otherwise D. */
const char *watch_destination(const net *n);
/* From now on S sends there at these gaps while the watch runs; at 0 it stops. */
void watch_traffic(net *n, double gap);
void watch_run(net *n, double seconds);

/* Each of these runs the network. The first gives infinity if nothing changes for a minute. */
double time_to_change(net *n, tally t);
double time_to_last_change(net *n, tally t, double within);
double rise_within(net *n, tally t, double seconds);
/* From the next change of one tally to the following change of another. */
double time_between(net *n, tally first, tally second);
/* Of the next 40 gaps between changes. */
double mean_gap(net *n, tally t);
double longest_gap(net *n, tally t);

#endif
