/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/asking.h"

#include "unicast/hopcast-u/requests.h"
#include "unicast/hopcast-u/surveys.h"
#include "unicast/hopcast-u/targets.h"

/* How many times longer a congested node waits for an answer from nearby. */
#define CONGESTED_PATIENCE 6
/* For so many retries on each hop it waits too, where links are lossy. */
#define LOSSY_PATIENCE 3
/* A wait varies by less than this part. */
#define JITTER_DIVISOR 8
/* Floods that find nothing may have died at a weak link. */
#define FLOODS_BEFORE_A_SURVEY 3
/* Between the floods of a source whose route is from before the survey, or has grown so much. */
#define OUTDATED_PAUSE HC_SECONDS(1)
#define GROWN_PAUSE HC_SECONDS(5)
#define GROWTH 1.25

static uint8_t repeats_after(uint32_t failures)
{
    return 2 * failures < HC_U_MOST_REPEATS ? (uint8_t)(2 * failures) : HC_U_MOST_REPEATS;
}

static void ask_nearby(hc_u *u, hc_search *search, const hc_u_target *t)
{
    uint32_t reach = search->ring.ttl;
    hc_time wait = reach * (u->config.answer_window + u->config.jitter);
    if (u->survey.is_valid || t->retries_beyond > 0)
        wait += LOSSY_PATIENCE * u->config.retry_delay * reach;
    hc_search_wait(search, hc_u_is_calm(u) ? wait : CONGESTED_PATIENCE * wait);
    hc_u_send_request(u, (hc_u_message){.destination = search->destination,
                                        .reach = (uint8_t)reach,
                                        .bound = t->distance,
                                        .echoes = (uint8_t)u->config.flood_echoes});
}

/*
 * Only the destination answers. A thin flood can miss it, so the second is a full one. The flood of
 * a node that hears nobody is a single frame, and need not come more and more rarely.
 */
static void ask_everywhere(hc_u *u, hc_search *search)
{
    bool is_first = search->ring.full_floods++ == 0;
    bool is_alone =
        u->node->now - u->last_heard > search->timeout + search->timeout / JITTER_DIVISOR;
    if (search->ring.full_floods >= FLOODS_BEFORE_A_SURVEY && !u->survey.has_had_company)
        hc_u_suspect_losses(u);
    hc_search_wait(search, is_first || is_alone
                               ? u->waits.first_timeout
                               : hc_search_next_timeout(&u->waits, search->timeout));
    hc_u_send_request(u, (hc_u_message){.destination = search->destination,
                                        .reach = HC_U_FAR,
                                        .echoes = is_first ? (uint8_t)u->config.flood_echoes : 0,
                                        .repeats = repeats_after(search->ring.full_floods - 1)});
}

void hc_u_ask_for_better(hc_u *u, hc_u_target *t)
{
    if (!u->survey.is_valid)
        return;
    hc_time since = (u->node->now - t->asked) / (1 + t->unanswered);
    bool is_outdated = t->found < u->survey.ended && since > OUTDATED_PAUSE;
    bool has_grown = hc_u_cost(hc_u_route(t).length) > GROWTH * t->found_cost + HC_U_PARTS &&
                     since > GROWN_PAUSE;
    if ((!is_outdated && !has_grown) || !hc_u_is_calm(u))
        return;
    t->asked = u->node->now;
    hc_u_send_request(u, (hc_u_message){.destination = hc_entry_address(&t->entry),
                                        .reach = HC_U_FAR,
                                        .repeats = repeats_after(t->unanswered++)});
}

bool hc_u_ask(void *owner, hc_search *search, bool is_first)
{
    hc_u *u = owner;
    const hc_u_target *t = hc_u_find(u, search->destination);
    if (is_first)
        search->ring = (hc_ring){0};
    if (t && t->distance > 0 && search->ring.full_floods == 0 &&
        ++search->ring.ttl <= u->config.near_reach)
        ask_nearby(u, search, t);
    else
        ask_everywhere(u, search);
    return true;
}
