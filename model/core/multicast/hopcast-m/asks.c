/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/asks.h"

#include "multicast/hopcast-m/copies.h"

#define WHOLE_NETWORK 64
#define NEAR_SEARCHES 2
#define WAIT_DOUBLINGS 2
#define GAP_ASKS 3
#define MOST_ANSWERS 4

static hc_time answer_time(const hc_m_stream *s)
{
    return 2 * s->m->config.answer_window;
}

static hc_time first_wide_wait(const hc_m_stream *s)
{
    return s->m->config.longest_wait >> WAIT_DOUBLINGS;
}

/* A node nearer the source asks first, and its answer then mends all that hang on it. */
static hc_time patience(const hc_m_stream *s)
{
    hc_time step = s->m->config.ask_wait;
    return step * s->hops + hc_node_jitter(s->m->node, step);
}

static bool is_missing(const hc_m_stream *s, uint32_t place)
{
    return hc_m_numbers_have(&s->wanted, place) && !hc_m_numbers_have(&s->had, place) &&
           !hc_m_numbers_have(&s->given_up, place);
}

/* One more than the place of the oldest number that is missing; 0 if none is. */
static uint32_t end_of_gaps(const hc_m_stream *s)
{
    uint32_t end = hc_m_window(s);
    while (end > 0 && !is_missing(s, end - 1))
        end--;
    return end;
}

static bool has_gap(const hc_m_stream *s)
{
    return end_of_gaps(s) > 0;
}

static uint16_t oldest_of_use_ms(const hc_m_stream *s)
{
    hc_time since = hc_m_member_since(s);
    if (s->lease > 0 && s->needed_since < since)
        since = s->needed_since;
    return hc_m_to_ms(s->m->node->now - since + answer_time(s));
}

static void ask(hc_m_stream *s, uint8_t reach, uint16_t newest, uint32_t numbers)
{
    hc_m *m = s->m;
    hc_m_ask own = {.origin = m->node->address,
                    .serial = ++m->serial,
                    .reach = reach,
                    .epoch = s->epoch,
                    .oldest_ms = oldest_of_use_ms(s),
                    .newest = newest,
                    .missing = numbers};
    hc_m_send(s, 0, HC_BROADCAST, (hc_m_message){.type = HC_M_ASK, .ask = own});
}

static uint8_t reach_of_next_search(const hc_m_stream *s)
{
    return s->searches < NEAR_SEARCHES ? (uint8_t)(s->searches + 1) : WHOLE_NETWORK;
}

/* After each search of the whole network the wait doubles. */
static hc_time wait_after_search(const hc_m_stream *s)
{
    hc_time reach = reach_of_next_search(s);
    if (reach < WHOLE_NETWORK)
        return reach * reach * answer_time(s);
    uint32_t doublings = s->searches - NEAR_SEARCHES;
    return first_wide_wait(s) << (doublings < WAIT_DOUBLINGS ? doublings : WAIT_DOUBLINGS);
}

static void await_answer(hc_m_stream *s)
{
    hc_node *node = s->m->node;
    hc_timer_arm(&s->search, node->now + hc_node_jittered_period(node, wait_after_search(s)));
    s->searches++;
}

/* A forwarder that finds nothing near gives up. Only members search the whole network. */
static void search(void *stream)
{
    hc_m_stream *s = stream;
    hc_node *node = s->m->node;
    uint8_t reach = reach_of_next_search(s);
    if (reach == WHOLE_NETWORK)
        s->lease = 0;
    if (!hc_m_wants(s) || s->due == HC_NEVER)
        return;
    if (!hc_m_is_calm(s->m) && node->now < s->due + s->m->config.calm_time) {
        hc_timer_arm(&s->search, s->due + s->m->config.calm_time + patience(s));
        return;
    }
    if (s->searches == 0)
        hc_node_report(node, HC_EVENT_LOCAL_REPAIR, hc_m_group_of(s));
    else if (reach == WHOLE_NETWORK)
        hc_node_report(node, HC_EVENT_MEMBER_REPAIR, hc_m_group_of(s));
    ask(s, reach, s->newest, 0);
    await_answer(s);
}

/* An ask has room for one mask, so the oldest gaps come first. */
static void ask_for_oldest_gaps(hc_m_stream *s)
{
    uint32_t end = end_of_gaps(s), mask = 0;
    uint32_t first = end > HC_M_MASK_PLACES ? end - HC_M_MASK_PLACES : 0;
    hc_m_numbers asked = {0};
    for (uint32_t place = first; place < end; place++) {
        if (is_missing(s, place)) {
            mask |= 1U << (place - first);
            hc_m_numbers_add(&asked, place);
        }
    }
    if (s->gap_asks == 0)
        s->asked = asked;
    ask(s, 1, (uint16_t)(s->newest - first), mask);
}

static void ask_for_gap(void *stream)
{
    hc_m_stream *s = stream;
    hc_node *node = s->m->node;
    if (has_gap(s) && !hc_m_is_calm(s->m)) {
        hc_timer_arm(&s->gap, s->m->calm_at + patience(s));
        return;
    }
    if (s->gap_asks == GAP_ASKS) {
        hc_m_numbers_add_all(&s->given_up, &s->asked);
        s->gap_asks = 0;
    }
    if (!has_gap(s) || !hc_m_wants(s) || s->fills_the_air) {
        s->wanted = (hc_m_numbers){0};
        s->gap_asks = 0;
        return;
    }
    ask_for_oldest_gaps(s);
    hc_timer_arm(&s->gap,
                 node->now + hc_node_jittered_period(node, (2 << s->gap_asks++) * answer_time(s)));
}

static void notice_gap(hc_m_stream *s, hc_time delay)
{
    if (has_gap(s) && s->m->config.fills_gaps && !hc_timer_is_armed(&s->gap))
        hc_timer_arm(&s->gap, s->m->node->now + delay);
}

void hc_m_follow(hc_m_stream *s)
{
    hc_time now = s->m->node->now;
    if (s->due != HC_NEVER && s->m->config.watches && !hc_timer_is_armed(&s->search) &&
        hc_m_wants(s))
        hc_timer_arm(&s->search, (s->due > now ? s->due : now) + patience(s));
}

void hc_m_note_progress(hc_m_stream *s, uint16_t steps, uint32_t history)
{
    uint32_t skipped = steps - 1U < history ? steps - 1U : history;
    for (uint32_t place = 1; place <= skipped && place < hc_m_window(s) && hc_m_wants(s); place++)
        hc_m_numbers_add(&s->wanted, place);
    s->searches = 0;
    hc_timer_cancel(&s->search);
    hc_m_follow(s);
    if (has_gap(s))
        notice_gap(s, patience(s));
}

/* Forwarders answer first, for they add nothing to the tree. */
static hc_time answer_delay(const hc_m_stream *s)
{
    hc_time third = s->m->config.answer_window / 3;
    if (s->lease > 0 || hc_m_is_own(s))
        return hc_node_jitter(s->m->node, third);
    return third + hc_node_jitter(s->m->node, 2 * third);
}

/* The answer to a neighbour's ask may serve this node too. */
static void wait_for_other(hc_m_stream *s, hc_timer *own_ask)
{
    hc_time answered = s->m->node->now + answer_time(s);
    if (own_ask->deadline < answered)
        hc_timer_arm(own_ask, answered + hc_node_jitter(s->m->node, s->m->config.ask_wait));
}

/* A forwarder that lacks them too asks in its turn, so a gap is filled along a new branch. */
static void fill_gap(hc_m_stream *s, const hc_m_ask *ask)
{
    hc_time delay = answer_delay(s), since = s->m->node->now - HC_MILLISECONDS(ask->oldest_ms);
    uint32_t answers = 0;
    for (uint32_t back = HC_M_MASK_PLACES; back-- > 0;) {
        uint16_t number = (uint16_t)(ask->newest - back), place = (uint16_t)(s->newest - number);
        if (!(ask->missing >> back & 1))
            continue;
        hc_m_copy *copy = hc_m_find_copy(s, number);
        if (hc_m_can_send(s, copy) && copy->born >= since && answers < MOST_ANSWERS)
            hc_m_plan(copy, HC_M_REPAIRED, delay + answers++ * s->m->config.answer_window, true);
        else if (s->lease > 0 && place < hc_m_window(s))
            hc_m_numbers_add(&s->wanted, place);
    }
    if (since < s->needed_since)
        s->needed_since = since;
    wait_for_other(s, &s->gap);
    notice_gap(s, answer_time(s));
}

/* The node then owes the answer to those behind it. */
static void pass_on(hc_m_stream *s, hc_m_ask ask)
{
    hc_m *m = s->m;
    hc_time wait = ask.reach > NEAR_SEARCHES ? first_wide_wait(s) : 2 * answer_time(s);
    ask.reach--;
    s->owes_until = m->node->now + wait;
    hc_m_send(s, hc_node_jitter(m->node, m->config.flood_jitter), HC_BROADCAST,
              (hc_m_message){.type = HC_M_ASK, .ask = ask});
}

/* Another's search stands in for the node's own, if it goes at least as far. */
static void share_search(hc_m_stream *s, const hc_m_ask *ask)
{
    if (hc_timer_is_armed(&s->search) && ask->reach > NEAR_SEARCHES &&
        reach_of_next_search(s) == WHOLE_NETWORK && s->lease == 0)
        await_answer(s);
    else
        wait_for_other(s, &s->search);
}

/* What is overdue here as well is no news. */
static bool has_news(const hc_m_stream *s, const hc_m_ask *ask)
{
    bool is_higher = s->epoch == ask->epoch ? hc_sequence_is_newer(s->newest, ask->newest)
                                            : hc_m_is_later_epoch(s->epoch, ask->epoch);
    return is_higher && s->m->node->now - first_wide_wait(s) < s->due;
}

/* An answer that the asker cannot hear still silences the nodes that it could hear. */
static void note_answered(hc_m_stream *s, hc_addr from)
{
    hc_time now = s->m->node->now;
    if (hc_addr_equal(from, s->answered) && now - s->answered_at < s->m->config.longest_wait)
        hc_node_doubt(s->m->node, from);
    s->answered = from;
    s->answered_at = now;
}

static void answer_search(hc_m_stream *s, hc_addr from, const hc_m_ask *ask)
{
    hc_m_copy *copy = hc_m_find_copy(s, s->newest);
    if (has_news(s, ask) && hc_m_can_send(s, copy)) {
        hc_m_plan(copy, HC_M_REPAIRED, answer_delay(s), true);
        note_answered(s, from);
        return;
    }
    share_search(s, ask);
    if (ask->reach > 1 && !hc_m_is_own(s))
        pass_on(s, *ask);
}

void hc_m_receive_ask(hc_m_stream *s, hc_addr from, const hc_m_ask *ask)
{
    hc_m *m = s->m;
    if (hc_addr_equal(ask->origin, m->node->address) ||
        !hc_multicast_is_new_message(&m->multicast, ask->origin, ask->serial))
        return;
    if (ask->missing == 0)
        answer_search(s, from, ask);
    else if (hc_m_is_calm(m) && ask->epoch == s->epoch)
        fill_gap(s, ask);
}

void hc_m_asks_start(hc_m_stream *s)
{
    hc_timers *timers = &s->m->node->timers;
    hc_timer_init(&s->search, timers, search, s);
    hc_timer_init(&s->gap, timers, ask_for_gap, s);
}

void hc_m_asks_stop(hc_m_stream *s)
{
    hc_timer_cancel(&s->search);
    hc_timer_cancel(&s->gap);
}
