/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/watchdog/watchdog.h"

#include "base/crossings.h"
#include "base/quality.h"

/* A neighbour that has sent another packet so lately may still have this one in its queue. */
#define BUSY_TIME HC_MILLISECONDS(50)
/* After so many waits, a packet that could still not be judged proves nothing. */
#define MOST_WAITS 4
/* A packet that takes more than this part of the wait has stood in a queue. */
#define PROMPT_DIVISOR 3
#define CALM_TIME HC_MILLISECONDS(200)
/* For so long a packet that was not heard again is kept, in case its relay is found out. */
#define KEEP_TIME HC_SECONDS(8)
#define RELAY_MEMORY HC_SECONDS(10)
#define FIRST_SEARCH_TIME HC_MILLISECONDS(500)
#define LONGEST_SEARCH_TIME HC_SECONDS(16)

const hc_param_field hc_watchdog_params[] = {
    {offsetof(hc_watchdog, is_on),
     {"Watchdog", HC_PARAM_BOOL, "", 0, 0, 1,
      "A node listens for its next hop to pass packets on, and avoids one that does not"}},
    {offsetof(hc_watchdog, wait),
     {"WatchdogWait", HC_PARAM_TIME, "s", 0.1, 0.001, 60,
      "How long it listens for a packet, and at random up to half as long again"}},
    {offsetof(hc_watchdog, verdicts.config.threshold),
     {"WatchdogEvidence", HC_PARAM_REAL, "", 9, 0.1, 1000,
      "It accuses a neighbour when the logarithm of the odds against it has reached this"}},
    {offsetof(hc_watchdog, verdicts.config.first_term),
     {"WatchdogTerm", HC_PARAM_TIME, "s", 30, 0.01, 86400,
      "After so long it forgives. Each further accusation doubles that, up to 16 times"}},
};

const hc_param_field hc_hearsay_params[] = {
    {offsetof(hc_watchdog, verdicts.config.hearsay_time),
     {"WatchdogHearsay", HC_PARAM_TIME, "s", 30, 0.1, 86400,
      "For so long it avoids a relay that another node's request for a route names"}},
};

/* A packet that a neighbour has been given. */
typedef struct handover {
    hc_entry entry;
    hc_addr neighbour;
    hc_packet packet; /* it has a handle only while it may be sent again */
    hc_time time;
    bool is_test; /* its fate is evidence */
    bool is_over; /* the wait for it; if it is still a test, it has counted as missed */
} handover;

/* Packets that follow each other closely share their fate, so only one at a time is a test. */
typedef struct relay {
    hc_entry entry;
    bool is_tested;
    hc_time busy_until;
    hc_time tested_at;
    bool is_drowned; /* the node has been sent a packet itself, just as the test was due */
} relay;

typedef struct search {
    hc_entry entry;
    hc_time time;
} search;

static hc_node *node_of(const hc_watchdog *watchdog)
{
    return watchdog->verdicts.node;
}

static bool is_calm(hc_watchdog *watchdog)
{
    hc_node *node = node_of(watchdog);
    if (hc_node_has_backlog(node))
        watchdog->calm_at = node->now + CALM_TIME;
    return node->now >= watchdog->calm_at;
}

static void end_test(hc_watchdog *watchdog, handover *h)
{
    relay *r = hc_table_find(&watchdog->relays, HC_KEY1(h->neighbour));
    if (r && h->is_test && !h->is_over)
        r->is_tested = false;
}

static void release(void *owner, void *entry)
{
    handover *h = entry;
    end_test(owner, h);
    if (h->packet.handle)
        hc_node_drop(node_of(owner), &h->packet, HC_DROP_NOT_NEEDED);
}

static void forget(hc_watchdog *watchdog, const hc_packet *packet, hc_addr neighbour)
{
    handover *h = hc_table_find(&watchdog->handovers, hc_crossing_key(packet, neighbour));
    if (h)
        hc_entry_remove(h);
}

/* The destination passes nothing on, and nobody need pass on a packet whose TTL is spent. */
static void note_sent(hc_follower *follower, const hc_packet *packet, hc_addr neighbour)
{
    hc_watchdog *watchdog = (hc_watchdog *)follower;
    if (hc_addr_equal(neighbour, packet->destination) || packet->ttl <= 1)
        return;
    forget(watchdog, packet, neighbour);
    relay *r = hc_table_put(&watchdog->relays, HC_KEY1(neighbour), RELAY_MEMORY);
    hc_time wait = watchdog->wait + hc_node_jitter(node_of(watchdog), watchdog->wait / 2);
    handover *h =
        r ? hc_table_put(&watchdog->handovers, hc_crossing_key(packet, neighbour), wait) : NULL;
    if (!h)
        return;
    h->neighbour = neighbour;
    h->time = node_of(watchdog)->now;
    h->is_test = is_calm(watchdog) && !r->is_tested;
    if (h->is_test)
        *r = (relay){r->entry, true, r->busy_until, h->time, false};
    h->packet = (hc_packet){.destination = packet->destination};
    if (watchdog->method->resend)
        hc_node_copy(node_of(watchdog), packet, &h->packet);
}

static void note_failed(hc_follower *follower, const hc_packet *packet, hc_addr neighbour)
{
    forget((hc_watchdog *)follower, packet, neighbour);
}

static void note_passed_on(hc_watchdog *watchdog, handover *h)
{
    hc_verdicts *verdicts = &watchdog->verdicts;
    hc_time delay = node_of(watchdog)->now - h->time;
    hc_verdicts_note_air(verdicts, h->neighbour, delay > watchdog->wait / PROMPT_DIVISOR);
    if (h->is_test && h->is_over)
        hc_verdicts_withdraw_miss(verdicts, h->neighbour);
    else if (h->is_test)
        hc_verdicts_note_pass(verdicts, h->neighbour);
    hc_entry_remove(h);
}

/* The packets of a burst follow each other, and the next collides here with the relay's frame. */
static void note_own_reception(hc_watchdog *watchdog, hc_addr sender)
{
    hc_time lately = node_of(watchdog)->now - watchdog->wait / 2;
    for (relay *r = hc_table_first(&watchdog->relays); r; r = hc_entry_next(r))
        r->is_drowned |=
            r->tested_at > lately && !hc_addr_equal(hc_entry_address(&r->entry), sender);
}

static void note_heard(hc_follower *follower, const hc_packet *packet, hc_addr neighbour,
                       bool is_for_here)
{
    hc_watchdog *watchdog = (hc_watchdog *)follower;
    if (is_for_here)
        note_own_reception(watchdog, neighbour);
    if (hc_addr_is_set(neighbour) && !hc_addr_equal(packet->source, neighbour))
        hc_verdicts_note_relaying(&watchdog->verdicts, neighbour);
    relay *r = hc_table_find(&watchdog->relays, HC_KEY1(neighbour));
    if (!r)
        return;
    r->busy_until = node_of(watchdog)->now + BUSY_TIME;
    search *ended = hc_table_find(&watchdog->searches, HC_KEY2(neighbour, packet->destination));
    if (ended) /* what it has held is still to come */
        hc_entry_renew(ended, FIRST_SEARCH_TIME);
    handover *h = hc_table_find(&watchdog->handovers, hc_crossing_key(packet, neighbour));
    if (h)
        note_passed_on(watchdog, h);
}

/* Without an acknowledgment or another frame since, the packet may not have reached it. */
static bool may_yet_come(hc_watchdog *watchdog, const handover *h)
{
    hc_node *node = node_of(watchdog);
    const relay *r = hc_table_find(&watchdog->relays, HC_KEY1(h->neighbour));
    return !hc_link_is_heard_since(node, h->neighbour, h->time) || (r && node->now < r->busy_until);
}

/* The protocol may hand the packet over again, so this comes last. */
static void resend(hc_watchdog *watchdog, handover *h)
{
    hc_packet packet = h->packet;
    h->packet.handle = NULL;
    if (packet.handle)
        watchdog->method->resend(watchdog->owner, h->neighbour, &packet);
}

/* A relay that is never heard at all gains nothing by that excuse. */
static bool is_drowned(const hc_watchdog *watchdog, const handover *h)
{
    const relay *r = hc_table_find(&watchdog->relays, HC_KEY1(h->neighbour));
    return r && r->is_drowned && hc_verdicts_know_to_relay(&watchdog->verdicts, h->neighbour);
}

static void stop_waiting(hc_watchdog *watchdog, handover *h, bool is_missed)
{
    end_test(watchdog, h);
    h->is_over = true;
    h->is_test &= is_missed && !is_drowned(watchdog, h);
    hc_entry_renew(h, KEEP_TIME);
    if (h->is_test)
        hc_verdicts_note_miss(&watchdog->verdicts, h->neighbour);
    if (is_missed && hc_verdicts_doubt(&watchdog->verdicts, h->neighbour, h->is_test))
        resend(watchdog, h);
}

static void reach_deadline(void *owner, void *entry)
{
    hc_watchdog *watchdog = owner;
    handover *h = entry;
    bool is_excused =
        !is_calm(watchdog) ||
        hc_table_find(&watchdog->searches, HC_KEY2(h->neighbour, h->packet.destination));
    if (hc_verdicts_forbid(&watchdog->verdicts, h->neighbour, h->packet.destination) &&
        h->packet.handle) {
        stop_waiting(watchdog, h, false);
        resend(watchdog, h);
    } else if (h->is_over) {
        hc_entry_remove(h);
    } else if (!is_excused && !may_yet_come(watchdog, h)) {
        stop_waiting(watchdog, h, true);
    } else if (!is_excused && node_of(watchdog)->now - h->time < MOST_WAITS * watchdog->wait) {
        hc_entry_renew(h, watchdog->wait / 2);
    } else {
        stop_waiting(watchdog, h, false);
    }
}

/* The packets that the relay has been given are sent again, as their deadlines come. */
static void avoid(void *owner, hc_addr neighbour)
{
    hc_watchdog *watchdog = owner;
    for (handover *h = hc_table_first(&watchdog->handovers); h; h = hc_entry_next(h))
        if (hc_addr_equal(h->neighbour, neighbour) && h->is_over && h->packet.handle)
            hc_entry_renew(h, 0);
    watchdog->method->avoid(watchdog->owner, neighbour);
}

/* A search that goes on waits longer and longer between its requests. */
void hc_watchdog_note_search(hc_watchdog *watchdog, hc_addr neighbour, hc_addr destination)
{
    search *s = hc_table_find(&watchdog->relays, HC_KEY1(neighbour))
                    ? hc_table_put(&watchdog->searches, HC_KEY2(neighbour, destination), HC_NEVER)
                    : NULL;
    if (!s)
        return;
    if (s->time < LONGEST_SEARCH_TIME)
        s->time = s->time > 0 ? 2 * s->time : FIRST_SEARCH_TIME;
    hc_entry_renew(s, s->time);
}

void hc_watchdog_start(hc_watchdog *watchdog, hc_node *node, uint32_t limit,
                       const hc_watchdog_method *method, void *owner)
{
    static const hc_table_type handovers = {sizeof(handover), reach_deadline, release};
    static const hc_table_type relays = {.entry_size = sizeof(relay)};
    static const hc_table_type searches = {.entry_size = sizeof(search)};
    if (!watchdog->is_on)
        return;
    watchdog->follower = (hc_follower){note_sent, note_failed, note_heard};
    watchdog->method = method;
    watchdog->owner = owner;
    node->follower = &watchdog->follower;
    node->needs.overhearing = true;
    hc_verdicts_start(&watchdog->verdicts, node, limit, avoid, watchdog);
    hc_table_init(&watchdog->handovers, node, &handovers, watchdog, limit);
    hc_table_init(&watchdog->relays, node, &relays, watchdog, limit);
    hc_table_init(&watchdog->searches, node, &searches, watchdog, limit);
}

void hc_watchdog_stop(hc_watchdog *watchdog)
{
    if (!watchdog->is_on)
        return;
    hc_table_clear(&watchdog->handovers);
    hc_table_clear(&watchdog->relays);
    hc_table_clear(&watchdog->searches);
    hc_verdicts_stop(&watchdog->verdicts);
}
