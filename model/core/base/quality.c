/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/quality.h"

#include "base/rules.h"

#include <math.h>

/* About so many of the last probes, and of the last tries, make the estimate. */
#define PROBE_MEMORY 64
#define TRY_MEMORY 64
/* With each probe the tries fade too, so that a link that is no longer used can recover. */
#define TRIES_KEPT_AT_A_PROBE 0.98F
#define CONGESTED_WEIGHT 0.25F
/* The first guess weighs as one probe. It is a half at the weakest signal, and all 10 dB above. */
#define GUESS_WEIGHT 1.0F
#define GUESS_WITHOUT_SIGNAL 0.75F
#define WEAKEST_GUESS 0.5F
#define GUESS_PER_DB 0.05F
/* A cost is changed only by more than this share. */
#define HYSTERESIS 0.1F
/* A link is given up above the one cost, and taken into use below the other. */
#define WORST_COST 30.0F
#define WORST_NEW_COST 20.0F
/* A run of losses that is less likely than this shows a break. */
#define UNLIKELY_SILENCE 0.001
#define UNLIKELY_FAILURES 1e-6 /* since a busy link has thousands of chances a minute */
#define FEWEST_MISSED_PROBES 3

static void add_trial(hc_trials *count, float memory, bool is_success, float weight)
{
    float kept = 1 - weight / memory;
    count->successes = count->successes * kept + (is_success ? weight : 0);
    count->trials = count->trials * kept + weight;
}

static float guess(const hc_link_quality *link)
{
    return isnan(link->margin_db) ? GUESS_WITHOUT_SIGNAL
                                  : fminf(WEAKEST_GUESS + GUESS_PER_DB * link->margin_db, 1);
}

static bool is_probed(const hc_link_quality *link)
{
    return link->probes.trials > 0;
}

static float heard_share(const hc_link_quality *link)
{
    return is_probed(link) ? link->probes.successes / link->probes.trials : 0;
}

/* That one try succeeds. A pair of probes, one each way, weighs as half a try. */
static float chance(const hc_link_quality *link)
{
    float weight = is_probed(link) ? link->probes.trials / 2 : GUESS_WEIGHT;
    float expected =
        is_probed(link) ? heard_share(link) * link->reported : guess(link) * guess(link);
    return (weight * expected + link->tries.successes) / (weight + link->tries.trials);
}

static void review(hc_link_quality *link)
{
    float worst = link->cost > 0 && isfinite(link->cost) ? WORST_COST : WORST_NEW_COST;
    float cost = chance(link) * worst > 1 ? 1 / chance(link) : INFINITY;
    if (isinf(cost) || isinf(link->cost) || fabsf(cost - link->cost) > HYSTERESIS * link->cost)
        link->cost = cost;
}

void hc_quality_break(hc_link_quality *link, hc_time now)
{
    link->broken_at = now + 1;
    link->surprise = 0;
}

/* Only probes can tell that a link is weak. Without them, any failure is a break. */
void hc_quality_note_frame(hc_link_quality *link, hc_time now, uint32_t tries, bool has_arrived,
                           bool is_congested)
{
    link->surprise = has_arrived ? 0 : link->surprise - (float)tries * logf(1 - chance(link));
    bool is_excused = is_congested && now - link->heard <= link->interval;
    if (has_arrived) {
        link->broken_at = 0;
        link->heard = now;
    } else if (!is_probed(link) || (link->surprise > -log(UNLIKELY_FAILURES) && !is_excused)) {
        hc_quality_break(link, now);
    }
    for (uint32_t i = 1; i <= tries; i++)
        add_trial(&link->tries, TRY_MEMORY, has_arrived && i == tries,
                  is_congested ? CONGESTED_WEIGHT : 1);
    review(link);
}

static bool has_fallen_silent(const hc_link_quality *link, hc_time now)
{
    hc_time missed = link->interval > 0 ? (now - link->heard) / link->interval : 0;
    return missed >= FEWEST_MISSED_PROBES &&
           pow(1 - heard_share(link), (double)missed) < UNLIKELY_SILENCE;
}

static bool is_broken(const hc_link_quality *link, hc_time now)
{
    return link->broken_at > link->heard || has_fallen_silent(link, now);
}

double hc_quality_cost(const hc_link_quality *link, hc_time now, bool measures_links)
{
    if (!link || is_broken(link, now) || (measures_links && !is_probed(link)))
        return INFINITY;
    return link->cost > 0 ? link->cost : 1 / chance(link);
}

static hc_link_quality *find(hc_node *node, hc_addr neighbour)
{
    return node->host->quality ? node->host->quality(node->context, neighbour) : NULL;
}

double hc_link_retry_share(hc_node *node, hc_addr neighbour)
{
    const hc_link_quality *link = find(node, neighbour);
    return link && link->tries.trials > 0 ? 1 - link->tries.successes / link->tries.trials : 0;
}

double hc_link_surveyed_cost(hc_node *node, hc_addr neighbour, uint16_t serial)
{
    hc_link_quality *link = find(node, neighbour);
    if (link && is_probed(link) && link->sequence != serial)
        link->probes = link->tries = (hc_trials){0};
    return link && (is_probed(link) || link->tries.trials > 0)
               ? 1 / fmaxf(chance(link), 1 / WORST_COST)
               : 0;
}

/*
 * Under Rayleigh fading the signals that arrive exceed the weakest by their mean m, and a frame
 * arrives with the chance exp(-weakest / m). So must its acknowledgment.
 */
double hc_link_fading_cost(hc_node *node, hc_addr neighbour)
{
    const hc_link_quality *link = find(node, neighbour);
    if (!link || link->fading_margin == 0)
        return 0;
    return link->fading_margin > 1 ? fminf(expf(2 / (link->fading_margin - 1)), WORST_COST)
                                   : WORST_COST;
}

bool hc_link_is_heard_since(hc_node *node, hc_addr neighbour, hc_time time)
{
    const hc_link_quality *link = find(node, neighbour);
    return !node->host->quality || (link && link->heard > time);
}

/*
 * A long gap is a break that has ended, or a restart, and says nothing of the link while it works.
 * The first probe proves only that some arrive, so the guess stands in for it.
 */
void hc_link_note_probe(hc_node *node, hc_addr neighbour, uint16_t sequence, hc_time interval)
{
    hc_link_quality *link = find(node, neighbour);
    if (!link || (is_probed(link) && sequence == link->sequence))
        return;
    uint32_t missed = (uint16_t)(sequence - link->sequence - 1);
    if (!is_probed(link) || missed >= PROBE_MEMORY) {
        link->probes = (hc_trials){GUESS_WEIGHT * guess(link), GUESS_WEIGHT};
        link->tries = (hc_trials){0};
    } else {
        float weight = hc_node_has_backlog(node) ? CONGESTED_WEIGHT : 1;
        while (missed-- > 0)
            add_trial(&link->probes, PROBE_MEMORY, false, weight);
        add_trial(&link->probes, PROBE_MEMORY, true, 1);
    }
    link->tries.successes *= TRIES_KEPT_AT_A_PROBE;
    link->tries.trials *= TRIES_KEPT_AT_A_PROBE;
    link->sequence = sequence;
    link->interval = interval;
    review(link);
}

double hc_link_heard_share(hc_node *node, hc_addr neighbour)
{
    const hc_link_quality *link = find(node, neighbour);
    if (!node->host->quality)
        return 1;
    return link && !has_fallen_silent(link, node->now) ? heard_share(link) : 0;
}

bool hc_link_is_measured(hc_node *node, hc_addr neighbour)
{
    const hc_link_quality *link = find(node, neighbour);
    return !node->host->quality || (link && link->probes.trials > GUESS_WEIGHT);
}

void hc_link_take_report(hc_node *node, hc_addr neighbour, double share)
{
    hc_link_quality *link = find(node, neighbour);
    if (!link)
        return;
    link->reported = (float)fmin(share, 1);
    if (share == 0)
        link->tries = (hc_trials){0};
    review(link);
}

void hc_link_take_survey(hc_node *node, hc_addr neighbour, const hc_link_survey *survey)
{
    hc_link_quality *link = find(node, neighbour);
    if (!link)
        return;
    link->probes = (hc_trials){(float)(survey->heard * survey->count), (float)survey->count};
    link->reported = (float)survey->reported;
    link->sequence = survey->serial;
    link->tries = (hc_trials){0};
    review(link);
}

/* A rule replaces the estimate, but cannot bring back a link that is broken, or that probes do not
 * cross. */
double hc_link_cost(hc_node *node, hc_addr neighbour)
{
    const hc_link_quality *record = find(node, neighbour);
    if (!HC_RULE(node, link_cost))
        return node->host->quality ? hc_quality_cost(record, node->now, node->needs.measures_links)
                                   : 1;
    if (node->host->quality &&
        (!record || is_broken(record, node->now) ||
         (node->needs.measures_links && isinf(hc_quality_cost(record, node->now, true)))))
        return INFINITY;
    hc_link link = hc_node_link(node, neighbour);
    double cost = node->protocol->changes->link_cost(node, &link);
    if (cost >= 1)
        return cost;
    hc_node_fail(node, "gives a link a cost that is not 1 or more. A perfect hop costs 1.");
    return 1;
}

bool hc_link_outlasts_failure(hc_node *node, hc_addr neighbour)
{
    const hc_link_quality *link = find(node, neighbour);
    node->has_excused = isfinite(hc_quality_cost(link, node->now, true));
    return node->has_excused;
}
