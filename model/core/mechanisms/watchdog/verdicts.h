/* SPDX-License-Identifier: GPL-2.0-only */
/* Whom a node takes for a bad relay, by its own evidence or by what others' requests say. */
#ifndef HC_WATCHDOG_VERDICTS_H
#define HC_WATCHDOG_VERDICTS_H

#include "base/table.h"

#define HC_MOST_ACCUSED 12

/* The relays that a request for a route is not to cross. */
typedef struct hc_accused {
    uint8_t count;
    hc_addr nodes[HC_MOST_ACCUSED];
} hc_accused;

void hc_accused_encode(const hc_accused *accused, hc_writer *writer);
/* Takes all that is left. False if that is no list of nodes. */
bool hc_accused_decode(hc_accused *accused, hc_reader *reader);

typedef struct hc_verdict_config {
    double threshold;
    hc_time first_term, hearsay_time;
} hc_verdict_config;

typedef struct hc_verdicts {
    hc_verdict_config config;
    hc_node *node;
    hc_table records; /* by node */
    /* Of the node's latest tries, and of its packets, which have stood in some queue. */
    double retry_share, delayed_share;
    hc_time noted; /* when those were last brought up to date */
    void (*avoid)(void *owner, hc_addr relay);
    void *owner;
} hc_verdicts;

/* The node calls `avoid` as it begins to avoid a relay. Zeroed verdicts avoid nobody. */
void hc_verdicts_start(hc_verdicts *verdicts, hc_node *node, uint32_t limit,
                       void (*avoid)(void *owner, hc_addr relay), void *owner);
void hc_verdicts_stop(hc_verdicts *verdicts);

/* Whether a packet that has just been missed is likely enough to have been dropped. */
bool hc_verdicts_doubt(const hc_verdicts *verdicts, hc_addr neighbour, bool was_test);
bool hc_verdicts_know_to_relay(const hc_verdicts *verdicts, hc_addr neighbour);
/* For each packet that a neighbour has been given. */
void hc_verdicts_note_air(hc_verdicts *verdicts, hc_addr neighbour, bool is_delayed);
/* For any packet of another node that a neighbour is heard to send. */
void hc_verdicts_note_relaying(hc_verdicts *verdicts, hc_addr neighbour);
/* For the packets that are tests. */
void hc_verdicts_note_pass(hc_verdicts *verdicts, hc_addr neighbour);
void hc_verdicts_note_miss(hc_verdicts *verdicts, hc_addr neighbour);
/* A packet that has counted as missed was only late. */
void hc_verdicts_withdraw_miss(hc_verdicts *verdicts, hc_addr neighbour);

/* Whether the way to `end` must not lead over this node. It may always be the end itself. */
bool hc_verdicts_forbid(const hc_verdicts *verdicts, hc_addr relay, hc_addr end);
/* Adds those that the node itself has found out, for as long as there is room. */
void hc_verdicts_tell(const hc_verdicts *verdicts, hc_accused *accused);
void hc_verdicts_hear(hc_verdicts *verdicts, const hc_accused *accused);

#endif
