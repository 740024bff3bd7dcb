/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/watchdog/verdicts.h"

#include "base/quality.h"
#include "base/rules.h"

#include <math.h>

/*
 * A node that has lately been heard to relay is weighed against one that drops this share, and any
 * other against one that drops all.
 */
#define DROPPED_SHARE 0.5
#define RELAY_MEMORY HC_SECONDS(10)
/* Flows with one period can collide again and again, so a share of misses is always expected. */
#define FEWEST_MISSES 0.1
#define MOST_MISSES 0.9
/* Of that share, the part that can explain a relay which is never heard at all. */
#define MISSES_OF_A_SILENT_NODE 0.45
/* A missed packet is worth a second copy in so little trouble, or at so much of the evidence. */
#define LITTLE_TROUBLE 0.05
#define DOUBTFUL_SHARE 0.2
#define SILENT_RUN 3
/* Trouble is forgotten with this time constant, once no packet tells of any. */
#define TROUBLE_MEMORY HC_SECONDS(5)
/* A relay that passes some packets on may be honest, or the only way. It is avoided more briefly.
 */
#define MILD_DIVISOR 8
/* What one packet adds to the node's own averages. */
#define PACKET_WEIGHT 0.05
#define LONGEST_TERM_IN_FIRST_TERMS 16

typedef struct record {
    hc_entry entry;
    hc_conduct conduct;
    double last_miss;     /* what it has added to the evidence */
    hc_time relays_until; /* as it has been heard to */
    hc_time term, accused_until, avoided_until;
} record;

void hc_accused_encode(const hc_accused *accused, hc_writer *writer)
{
    for (size_t i = 0; i < accused->count; i++)
        hc_write_address(writer, accused->nodes[i]);
}

bool hc_accused_decode(hc_accused *accused, hc_reader *reader)
{
    for (accused->count = 0; reader->left > 0 && !reader->failed; accused->count++) {
        hc_addr node = hc_read_address(reader);
        if (accused->count == HC_MOST_ACCUSED || !hc_is_node_address(node))
            return false;
        accused->nodes[accused->count] = node;
    }
    return !reader->failed;
}

void hc_verdicts_start(hc_verdicts *verdicts, hc_node *node, uint32_t limit,
                       void (*avoid)(void *owner, hc_addr relay), void *owner)
{
    static const hc_table_type type = {.entry_size = sizeof(record)};
    verdicts->node = node;
    verdicts->avoid = avoid;
    verdicts->owner = owner;
    hc_table_init(&verdicts->records, node, &type, verdicts, limit);
}

void hc_verdicts_stop(hc_verdicts *verdicts)
{
    hc_table_clear(&verdicts->records);
}

/* A record outlasts the longest term, so that the next is no shorter. */
static record *put(hc_verdicts *verdicts, hc_addr node)
{
    const hc_verdict_config *config = &verdicts->config;
    return hc_table_put(&verdicts->records, HC_KEY1(node),
                        config->first_term * 2 * LONGEST_TERM_IN_FIRST_TERMS +
                            config->hearsay_time);
}

/* What spoils the node's own frames, collisions or a weak link, spoils what it overhears too. */
static double trouble(const hc_verdicts *verdicts, hc_addr neighbour)
{
    double kept = exp((double)(verdicts->noted - verdicts->node->now) / (double)TROUBLE_MEMORY);
    return fmax(hc_link_retry_share(verdicts->node, neighbour), kept * verdicts->retry_share) +
           kept * verdicts->delayed_share;
}

static bool is_known_to_relay(const hc_verdicts *verdicts, const record *r)
{
    return verdicts->node->now < r->relays_until;
}

bool hc_verdicts_know_to_relay(const hc_verdicts *verdicts, hc_addr neighbour)
{
    const record *r = hc_table_find(&verdicts->records, HC_KEY1(neighbour));
    return r && is_known_to_relay(verdicts, r);
}

/* While a relay passes nothing on, copies of all packets would only fill the node's own queue. */
bool hc_verdicts_doubt(const hc_verdicts *verdicts, hc_addr neighbour, bool was_test)
{
    const record *r = hc_table_find(&verdicts->records, HC_KEY1(neighbour));
    if (!r ||
        !(was_test || (is_known_to_relay(verdicts, r) && r->conduct.missed_in_a_row < SILENT_RUN)))
        return false;
    return trouble(verdicts, neighbour) <= LITTLE_TROUBLE ||
           verdicts->node->now < r->avoided_until ||
           r->conduct.evidence >= DOUBTFUL_SHARE * verdicts->config.threshold;
}

void hc_verdicts_note_air(hc_verdicts *verdicts, hc_addr neighbour, bool is_delayed)
{
    double retries = hc_link_retry_share(verdicts->node, neighbour);
    verdicts->noted = verdicts->node->now;
    verdicts->retry_share += PACKET_WEIGHT * (retries - verdicts->retry_share);
    verdicts->delayed_share += PACKET_WEIGHT * ((is_delayed ? 1 : 0) - verdicts->delayed_share);
}

void hc_verdicts_note_relaying(hc_verdicts *verdicts, hc_addr neighbour)
{
    record *r = put(verdicts, neighbour);
    if (r)
        r->relays_until = verdicts->node->now + RELAY_MEMORY;
}

void hc_verdicts_note_pass(hc_verdicts *verdicts, hc_addr neighbour)
{
    record *r = put(verdicts, neighbour);
    if (!r)
        return;
    r->conduct.passed++;
    r->conduct.missed_in_a_row = 0;
    r->conduct.evidence = fmax(r->conduct.evidence + log(1 - DROPPED_SHARE), 0);
}

static void avoid_until(hc_verdicts *verdicts, record *r, hc_time until)
{
    bool is_news = r->avoided_until <= verdicts->node->now && until > verdicts->node->now;
    r->avoided_until = until > r->avoided_until ? until : r->avoided_until;
    if (is_news)
        verdicts->avoid(verdicts->owner, hc_entry_address(&r->entry));
}

static void accuse(hc_verdicts *verdicts, record *r)
{
    hc_time first = verdicts->config.first_term;
    if (r->term < LONGEST_TERM_IN_FIRST_TERMS * first)
        r->term = r->term > 0 ? 2 * r->term : first;
    r->accused_until =
        verdicts->node->now + r->term / (is_known_to_relay(verdicts, r) ? MILD_DIVISOR : 1);
    r->conduct = (hc_conduct){0};
    hc_node_report(verdicts->node, HC_EVENT_ACCUSATION, hc_entry_address(&r->entry));
    avoid_until(verdicts, r, r->accused_until);
}

/* The evidence is a running sum of the logarithms of likelihood ratios, as in Page's CUSUM. */
void hc_verdicts_note_miss(hc_verdicts *verdicts, hc_addr neighbour)
{
    hc_node *node = verdicts->node;
    record *r = put(verdicts, neighbour);
    if (!r || node->now < r->accused_until)
        return;
    double expected = fmin(FEWEST_MISSES + trouble(verdicts, neighbour), MOST_MISSES);
    r->last_miss = is_known_to_relay(verdicts, r)
                       ? log((expected + (1 - expected) * DROPPED_SHARE) / expected)
                       : -log(expected * MISSES_OF_A_SILENT_NODE);
    r->conduct.evidence += r->last_miss;
    r->conduct.expected_misses = expected;
    r->conduct.missed++;
    r->conduct.missed_in_a_row++;
    bool is_guilty = r->conduct.evidence >= verdicts->config.threshold;
    if (HC_RULE(node, accuses)) {
        hc_link link = hc_node_link(node, neighbour);
        is_guilty = node->protocol->changes->accuses(node, &link, &r->conduct, is_guilty);
    }
    if (is_guilty)
        accuse(verdicts, r);
}

void hc_verdicts_withdraw_miss(hc_verdicts *verdicts, hc_addr neighbour)
{
    record *r = hc_table_find(&verdicts->records, HC_KEY1(neighbour));
    if (!r || r->conduct.missed == 0)
        return;
    r->conduct.missed--;
    r->conduct.evidence -= r->last_miss;
    hc_verdicts_note_pass(verdicts, neighbour);
}

bool hc_verdicts_forbid(const hc_verdicts *verdicts, hc_addr relay, hc_addr end)
{
    const record *r = hc_table_find(&verdicts->records, HC_KEY1(relay));
    return r && verdicts->node->now < r->avoided_until && !hc_addr_equal(relay, end);
}

static bool is_among(const hc_accused *accused, hc_addr node)
{
    for (size_t i = 0; i < accused->count; i++)
        if (hc_addr_equal(accused->nodes[i], node))
            return true;
    return false;
}

void hc_verdicts_tell(const hc_verdicts *verdicts, hc_accused *accused)
{
    for (const record *r = hc_table_first(&verdicts->records);
         r && accused->count < HC_MOST_ACCUSED; r = hc_entry_next(r))
        if (verdicts->node->now < r->accused_until &&
            !is_among(accused, hc_entry_address(&r->entry)))
            accused->nodes[accused->count++] = hc_entry_address(&r->entry);
}

void hc_verdicts_hear(hc_verdicts *verdicts, const hc_accused *accused)
{
    hc_node *node = verdicts->node;
    for (size_t i = 0; node && i < accused->count; i++) {
        hc_addr relay = accused->nodes[i];
        record *r = hc_addr_equal(relay, node->address) ? NULL : put(verdicts, relay);
        if (r)
            avoid_until(verdicts, r,
                        node->now + verdicts->config.hearsay_time /
                                        (is_known_to_relay(verdicts, r) ? MILD_DIVISOR : 1));
    }
}
