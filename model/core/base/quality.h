/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a link costs: the expected transmissions until a frame and its acknowledgment both arrive.
 *
 * The host keeps one record a link, for all layers. The signal gives a first guess. Numbered
 * broadcasts, or probes, then measure both directions, and the radio's own tries correct that on
 * the links that are in use. What is lost while the node's queue stands counts little.
 */
#ifndef HC_BASE_QUALITY_H
#define HC_BASE_QUALITY_H

#include "base/node.h"

/* A count in which each new trial makes the older ones weigh less. */
typedef struct hc_trials {
    float successes, trials;
} hc_trials;

/* A host starts it zeroed. */
struct hc_link_quality {
    /* The host keeps these three up to date. */
    hc_time heard;
    float margin_db; /* of the last signal over the weakest that the radio takes; NaN if unknown */
    float fading_margin; /* the mean signal as a multiple of that, while signals fade; or 0 */

    hc_trials probes, tries;
    float reported;    /* the share of this node's probes that the neighbour hears */
    float cost;        /* as protocols have it; 0 before the first news */
    float surprise;    /* at the failures since the last success: minus the log of their chance */
    uint16_t sequence; /* of the last probe */
    hc_time interval;  /* the longest until the next probe */
    hc_time broken_at; /* plus 1; or 0 */
};

/* For a host: the radio is done with a frame. */
void hc_quality_note_frame(hc_link_quality *link, hc_time now, uint32_t tries, bool has_arrived,
                           bool is_congested);
/* For a host: the link is broken until the neighbour is heard again. */
void hc_quality_break(hc_link_quality *link, hc_time now);
/* As hc_link.cost. If the node `measures_links`, a link has none until probes have crossed it. */
double hc_quality_cost(const hc_link_quality *link, hc_time now, bool measures_links);

/* The rest is for a protocol. Under a host that keeps no records, each link is perfect. */

/* A numbered broadcast has come. The neighbour's next will be sent within the interval. */
void hc_link_note_probe(hc_node *node, hc_addr neighbour, uint16_t sequence, hc_time interval);
/* The share of the neighbour's probes that arrive, which the neighbour needs to be told. */
double hc_link_heard_share(hc_node *node, hc_addr neighbour);
/* Whether that rests on more than one probe, and so is no mere guess. */
bool hc_link_is_measured(hc_node *node, hc_addr neighbour);
/* The neighbour has told its hc_link_heard_share of this node. */
void hc_link_take_report(hc_node *node, hc_addr neighbour, double share);

/* What a protocol has found of a link by a burst of probes that it has counted itself. */
typedef struct hc_link_survey {
    uint16_t serial;        /* of the burst */
    uint32_t count;         /* of its probes */
    double heard, reported; /* their shares in the two directions */
} hc_link_survey;

void hc_link_take_survey(hc_node *node, hc_addr neighbour, const hc_link_survey *survey);

/* The share of the radio's latest tries on this link that have failed; 0 before the first. */
double hc_link_retry_share(hc_node *node, hc_addr neighbour);
/* Whether a frame or an acknowledgment has come from the neighbour after that time. */
bool hc_link_is_heard_since(hc_node *node, hc_addr neighbour, hc_time time);

/* The cost that this burst and the tries since show, even of a broken link. 0 without either. */
double hc_link_surveyed_cost(hc_node *node, hc_addr neighbour, uint16_t serial);
/* The cost that the mean signal shows while signals fade. Otherwise 0. */
double hc_link_fading_cost(hc_node *node, hc_addr neighbour);

/* From 1 up, or INFINITY for a link that must not be used. It asks a variant's link_cost. */
double hc_link_cost(hc_node *node, hc_addr neighbour);
/*
 * For data_failed, control_failed and lose: whether the failure is no more than is to be expected
 * of this link. The frames that are queued for it then stay.
 */
bool hc_link_outlasts_failure(hc_node *node, hc_addr neighbour);

#endif
