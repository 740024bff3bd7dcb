/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The token MAC (CGSR II.B and II.C). Every frame but a HELLO is sent on the code of the cluster
 * whose token allows it, so within a cluster nothing collides.
 */
#ifndef HC_TOKEN_STATE_H
#define HC_TOKEN_STATE_H

#include "mac/token/frames.h"
#include "mechanisms/clusters/clusters.h"

#define HC_COMMON_CODE 0
/* A timer waits this much longer than a frame that it waits for. */
#define HC_TOKEN_MARGIN ((hc_time)1000)

typedef struct hc_token_config {
    double bit_rate;
    uint32_t token_bits, ack_bits;
    bool has_priorities, schedules_codes;
    uint32_t top_priority;
    uint32_t code_count;
    hc_time interval;
    uint32_t slot_count;
    uint32_t allowed_losses;
    hc_time visit_time;
    uint32_t retry_limit, queue_limit;
} hc_token_config;

typedef struct hc_queued {
    hc_frame frame;
    uint16_t sequence;
    bool was_sent;
    uint32_t owed; /* to so many stations */
    struct hc_queued *next;
} hc_queued;

/* What is owed to one station, or has come from it, of one kind of payload. */
typedef struct hc_lane {
    hc_queued *first;
    uint32_t attempts; /* at the first */
    uint64_t last_turn;
    bool has_received;
    uint16_t last_received;
} hc_lane;

typedef struct hc_station {
    hc_cluster_neighbour neighbour;
    hc_time heard;
    bool is_pair;
    bool is_linked; /* some token lets the node send to it */
    hc_lane unicasts, broadcasts;
    hc_queued *last_unicast;
    /* At a head: how often it is polled, and when next, in the rounds of its polling. */
    uint32_t priority;
    uint64_t due;
} hc_station;

typedef struct hc_token hc_token;

/* Slots and codes that others have, as the HELLOs of one phase show them. */
typedef struct hc_survey {
    hc_bits heard_slots, taken_slots, used_codes, clashing_codes;
    bool was_missed; /* a neighbour did not hear the node's last HELLO */
} hc_survey;

struct hc_token {
    hc_token_config config;
    hc_node *node;
    hc_clusters clusters;
    hc_time token_time, ack_time, slot_time;

    hc_timer phase_timer;
    hc_time phase_start; /* of the present discovery phase, or else of the next */
    bool is_discovering;
    uint8_t slot;
    bool has_new_slot;
    hc_survey survey, last_survey;
    hc_bits codes_nearby, clashes; /* as the last phase left them */

    hc_timer step_timer;
    void (*step)(hc_token *mac); /* NULL while the MAC waits for nothing */
    hc_timer ack_timer;
    hc_addr ack_to;
    uint8_t code;
    hc_addr host; /* the head whose code it is on or, on a visit, the station that it visits */

    uint32_t queued;
    hc_queued *last_broadcast;
    uint16_t sequence;
    uint64_t turns;
    hc_token_header sent; /* the payload that awaits its acknowledgments */

    hc_addr polled;
    uint64_t round;
    hc_time next_visit;

    hc_addr upstream; /* the host on whose code data came last, and when */
    hc_time upstream_heard;
};

#define HC_EACH_STATION(s, mac)                                                                    \
    for (hc_station * (s) = hc_table_first(&(mac)->clusters.neighbours); (s);                      \
         (s) = hc_entry_next(s))

static inline hc_addr hc_station_address(const hc_station *station)
{
    return hc_entry_address(&station->neighbour.entry);
}

static inline hc_station *hc_token_find(const hc_token *mac, hc_addr address)
{
    return hc_table_find(&mac->clusters.neighbours, HC_KEY1(address));
}

static inline bool hc_token_is_head(const hc_token *mac)
{
    return hc_is_head(&mac->clusters.own);
}

/* The time that so many bits take on the air. */
hc_time hc_token_airtime(const hc_token *mac, double bits);
/* Whether something that takes so long would be over before the next discovery phase. */
bool hc_token_has_time(const hc_token *mac, hc_time duration);
/* Makes this the one thing that the MAC waits to do. */
void hc_token_after(hc_token *mac, hc_time delay, void (*step)(hc_token *mac));
void hc_token_rest(hc_token *mac);
void hc_token_tune(hc_token *mac, uint8_t code);
/* Sends a POLL, RETURN or ACK. */
void hc_token_signal(hc_token *mac, hc_token_type type, hc_addr to);

#endif
