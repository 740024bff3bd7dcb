/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/failures.h"

#include "unicast/hopcast-u/requests.h"
#include "unicast/hopcast-u/surveys.h"
#include "unicast/hopcast-u/targets.h"

#define MOST_EXCUSES 8
#define LOSSY_RESENDS_FACTOR 3
/* Enough to outlast the evidence against several relays. */
#define MOST_MISSES 24

typedef struct excuses {
    hc_entry entry;
    uint32_t count;
} excuses;

void hc_u_failures_start(hc_u *u)
{
    static const hc_table_type heard = {.entry_size = sizeof(hc_entry)};
    static const hc_table_type excused = {.entry_size = sizeof(excuses)};
    hc_table_init(&u->heard, u->node, &heard, u, u->config.table_limit);
    hc_table_init(&u->excused, u->node, &excused, u, u->config.table_limit);
}

/* Each frame is also an occasion to look at the radio's queue, and at the node's speed. */
void hc_u_hear(void *state, hc_addr neighbour)
{
    hc_u *u = state;
    hc_u_is_calm(u);
    hc_u_review_survey(u);
    u->frame_rate = hc_u_frame_rate(u) + 1;
    u->last_heard = u->node->now;
    if (u->config.heard_time > 0)
        hc_table_put(&u->heard, HC_KEY1(neighbour), u->config.heard_time);
}

/* The next flood may be long in coming, and must not be answered over the same link. */
static hc_time long_shun(const hc_u *u)
{
    return u->config.shun_time > 0 ? u->config.shun_time + 2 * u->waits.max_timeout : 0;
}

void hc_u_lose_link(void *state, hc_addr neighbour)
{
    hc_u_lose(state, neighbour, hc_u_is_calm(state) ? long_shun(state) : 0);
}

void hc_u_control_failed(void *state, hc_addr neighbour, hc_reader *message)
{
    hc_u *u = state;
    hc_u_message offer;
    bool is_offer = hc_u_decode(&offer, message) && offer.type == HC_U_OFFER;
    if (is_offer)
        hc_u_note_lossy_link(u, neighbour);
    if (is_offer && u->survey.is_valid && hc_u_is_lossy(u, neighbour) &&
        hc_u_offer_again(u, &offer))
        hc_node_excuse(u->node, neighbour);
    else
        hc_u_lose_link(u, neighbour);
}

/* Without congestion, only a frame that came while the packet was being tried shows that. */
static bool is_still_there(hc_u *u, hc_addr neighbour, hc_time tried_at)
{
    const hc_entry *heard = hc_table_find(&u->heard, HC_KEY1(neighbour));
    return heard && (!hc_u_is_calm(u) || heard->timer.deadline - u->config.heard_time > tried_at);
}

/* A neighbour that is heard may not hear, so its failures are not excused without end. */
static void excuse(hc_u *u, hc_addr neighbour)
{
    excuses *so_far = hc_table_put(&u->excused, HC_KEY1(neighbour), u->config.calm_time);
    if (so_far && ++so_far->count <= MOST_EXCUSES)
        hc_node_excuse(u->node, neighbour);
    else
        hc_u_lose(u, neighbour, long_shun(u));
}

/* A packet's failures at this node are counted as crossings to nobody. */
static uint32_t count_failure(hc_u *u, const hc_packet *packet)
{
    const hc_crossing *failures =
        hc_crossing_note(&u->crossings, packet, HC_NO_ADDRESS, u->config.loop_memory);
    return failures ? failures->count : UINT32_MAX;
}

/* Returns when the packet was given to the radio. */
static hc_time undo_crossing(hc_u *u, hc_addr neighbour, const hc_packet *packet)
{
    hc_crossing *tried = hc_crossing_find(&u->crossings, packet, neighbour);
    hc_time time = tried ? tried->time : u->node->now;
    if (tried)
        hc_entry_remove(tried);
    return time;
}

/*
 * Returns whether the packet is to be sent again. A queue that has built up since it was sent may
 * be due to this very link. A link that a survey has shown to be lossy is expected to fail at
 * times.
 */
static bool judge_failure(hc_u *u, hc_addr neighbour, const hc_packet *packet, hc_time tried_at)
{
    uint32_t failures = count_failure(u, packet);
    bool was_congested = !hc_u_is_calm(u) && u->congested_since <= tried_at;
    bool is_there = is_still_there(u, neighbour, tried_at);
    bool is_lossy = hc_u_is_lossy(u, neighbour);
    bool is_expected = is_lossy && u->survey.is_valid && failures <= u->config.resends;
    if (is_there)
        hc_u_note_lossy_link(u, neighbour);
    if (is_expected)
        hc_node_excuse(u->node, neighbour);
    else if (failures == 1 && is_there)
        excuse(u, neighbour);
    else
        hc_u_lose(u, neighbour, was_congested ? 0 : u->config.shun_time);
    return is_expected || (!was_congested &&
                           failures <= (is_lossy ? LOSSY_RESENDS_FACTOR : 1) * u->config.resends);
}

void hc_u_data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_u *u = state;
    hc_time tried_at = undo_crossing(u, neighbour, packet);
    if (!packet->is_untried && !judge_failure(u, neighbour, packet, tried_at)) {
        hc_node_drop(u->node, packet, HC_DROP_LINK_FAILURE);
        return;
    }
    hc_packet again = *packet;
    hc_u_mark_held(&again);
    hc_waiting_send(&u->waiting, &again);
}

void hc_u_avoid(void *state, hc_addr relay)
{
    hc_u_lose(state, relay, 0);
}

/*
 * Misses are counted as crossings to all. An honest neighbour would take a packet that is marked as
 * held for a twin, and so be missed again.
 */
void hc_u_resend_missed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_u *u = state;
    hc_packet again = *packet;
    undo_crossing(u, neighbour, packet);
    const hc_crossing *misses =
        hc_crossing_note(&u->crossings, packet, HC_BROADCAST, u->config.loop_memory);
    if (!misses || misses->count > MOST_MISSES) {
        hc_node_drop(u->node, packet, HC_DROP_NOT_NEEDED);
        return;
    }
    again.header_length = 0;
    if (!hc_addr_equal(hc_u_next_hop(hc_u_find(u, packet->destination)), neighbour))
        hc_u_mark_held(&again);
    hc_waiting_send(&u->waiting, &again);
}
