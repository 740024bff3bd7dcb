/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/hopcast-u/surveys.h"

#include "base/geometry.h"
#include "base/quality.h"
#include "unicast/hopcast-u/links.h"

#define HEADER_SIZE 3
#define ENTRY_SIZE (HC_ADDRESS_SIZE + 1)
/* So many fit into a frame. */
#define MOST_NEIGHBOURS 256
#define SPOILT_FLAG 0x01
#define REPORTS_FLAG 0x02
#define MOST_DELAYED_SHARE 0.75
/* With less of the interval than this for each neighbour, probes spoil each other. */
#define ROOM_FOR_A_PROBE (HC_MILLISECONDS(5) / 2)
/* Each survey doubles the pause before the next, since links that stay as they are need none. */
#define FIRST_PAUSE HC_SECONDS(30)
#define LONGEST_PAUSE HC_SECONDS(240)
/* A node rests so long, and for so many surveys' time. Or a survey would come back without end. */
#define REST HC_SECONDS(10)
#define SURVEYS_OF_REST 4
/* Among so many frames a second, a failure is likelier to come of collisions. */
#define BUSY_FRAME_RATE 25

typedef struct neighbour {
    hc_entry entry;
    uint32_t heard;  /* of its probes */
    uint32_t latest; /* the number of the last of them, from 1 */
    bool has_reported;
    uint8_t reported; /* the share of this node's probes that it has heard, of 255 */
} neighbour;

static bool is_moving(hc_u *u)
{
    return hc_vector_length(hc_node_motion(u->node).velocity) > 0;
}

static bool is_under_way(const hc_u *u)
{
    return hc_timer_is_armed(&u->survey.next);
}

/* Neighbours begin at about the same time, so one has sent about as many as this node. */
static double heard_share(const hc_u_survey *survey, const neighbour *n)
{
    uint32_t sent = n->latest + 1 >= survey->sent ? n->latest : survey->sent - 1;
    return n->heard < sent ? (double)n->heard / sent : 1;
}

/* What is measured among moving nodes is soon wrong, and in full air it is only collisions. */
static bool is_spoilt_here(hc_u *u)
{
    const hc_u_survey *survey = &u->survey;
    return is_moving(u) || survey->delayed > MOST_DELAYED_SHARE * u->config.survey_probes ||
           (hc_time)survey->neighbours.count * ROOM_FOR_A_PROBE > u->config.survey_interval;
}

static void send_probe(hc_u *u)
{
    hc_u_survey *survey = &u->survey;
    survey->delayed += hc_node_queue_length(u->node) > 0 ? 1 : 0;
    bool is_spoilt = is_spoilt_here(u);
    bool reports = 2 * ++survey->sent > u->config.survey_probes;
    survey->is_spoilt |= is_spoilt;
    uint8_t bytes[HEADER_SIZE + ENTRY_SIZE * MOST_NEIGHBOURS];
    hc_writer probe = HC_WRITER(bytes);
    hc_write_u8(&probe, HC_U_PROBE);
    hc_write_u8(&probe, (is_spoilt ? SPOILT_FLAG : 0) | (reports ? REPORTS_FLAG : 0));
    hc_write_u8(&probe, (uint8_t)survey->sent);
    for (const neighbour *n = hc_table_first(&survey->neighbours); n && reports && !is_spoilt;
         n = hc_entry_next(n)) {
        hc_write_address(&probe, hc_entry_address(&n->entry));
        hc_write_u8(&probe, (uint8_t)(heard_share(survey, n) * UINT8_MAX));
    }
    hc_node_send(u->node, HC_BROADCAST, &probe);
}

static void take_results(hc_u *u, const neighbour *n)
{
    hc_u_survey *survey = &u->survey;
    double heard = heard_share(survey, n);
    double reported = n->has_reported ? (double)n->reported / UINT8_MAX : heard;
    hc_link_take_survey(u->node, hc_entry_address(&n->entry),
                        &(hc_link_survey){survey->serial, survey->sent, heard, reported});
    survey->has_lossy_link |= hc_u_is_lossy(u, hc_entry_address(&n->entry));
}

static void end(hc_u *u)
{
    hc_u_survey *survey = &u->survey;
    survey->ended = u->node->now;
    survey->has_had_company |= survey->neighbours.count > 0;
    survey->is_valid = !survey->is_spoilt && survey->neighbours.count > 0;
    survey->has_lossy_link = false;
    survey->serial++;
    for (const neighbour *n = hc_table_first(&survey->neighbours); n && survey->is_valid;
         n = hc_entry_next(n))
        take_results(u, n);
    hc_table_clear(&survey->neighbours);
}

static void go_on(void *owner)
{
    hc_u *u = owner;
    if (u->survey.sent == u->config.survey_probes) {
        end(u);
        return;
    }
    send_probe(u);
    hc_time interval = u->config.survey_interval;
    hc_timer_arm(&u->survey.next, u->node->now + interval / 2 + hc_node_jitter(u->node, interval));
}

static void begin(hc_u *u)
{
    hc_u_survey *survey = &u->survey;
    if (u->config.survey_probes == 0)
        return;
    if (survey->pause < LONGEST_PAUSE)
        survey->pause = survey->pause > 0 ? 2 * survey->pause : FIRST_PAUSE;
    survey->sent = survey->delayed = 0;
    survey->is_spoilt = false;
    hc_timer_arm(&survey->next, u->node->now + hc_node_jitter(u->node, u->config.survey_interval));
}

static bool has_rested(const hc_u *u, hc_time time)
{
    time += SURVEYS_OF_REST * (hc_time)u->config.survey_probes * u->config.survey_interval;
    return !is_under_way(u) && (u->survey.ended == 0 || u->node->now >= u->survey.ended + time);
}

void hc_u_review_survey(hc_u *u)
{
    if (u->survey.is_valid && is_moving(u))
        u->survey.is_valid = u->survey.has_lossy_link = false;
}

static bool is_quiet(hc_u *u)
{
    return hc_u_is_calm(u) && hc_u_frame_rate(u) < BUSY_FRAME_RATE;
}

void hc_u_suspect_losses(hc_u *u)
{
    if (has_rested(u, u->survey.pause) && !is_moving(u) && is_quiet(u))
        begin(u);
}

void hc_u_note_lossy_link(hc_u *u, hc_addr neighbour)
{
    bool signal_tells = u->config.weighs_signals && hc_link_fading_cost(u->node, neighbour) > 0;
    if (!signal_tells && !(u->survey.is_valid && hc_u_is_lossy(u, neighbour)))
        hc_u_suspect_losses(u);
}

bool hc_u_receive_probe(hc_u *u, hc_addr from, hc_reader *message)
{
    uint8_t flags = hc_read_u8(message);
    uint8_t number = hc_read_u8(message);
    if (message->failed || message->left % ENTRY_SIZE != 0 || number == 0)
        return false;
    if (has_rested(u, REST))
        begin(u);
    neighbour *n =
        is_under_way(u) ? hc_table_put(&u->survey.neighbours, HC_KEY1(from), HC_NEVER) : NULL;
    if (!n)
        return true;
    u->survey.is_spoilt |= (flags & SPOILT_FLAG) != 0;
    n->has_reported |= (flags & REPORTS_FLAG) != 0;
    n->heard++;
    n->latest = number;
    while (message->left > 0) {
        bool is_own = hc_addr_equal(hc_read_address(message), u->node->address);
        uint8_t listed = hc_read_u8(message);
        n->reported = is_own ? listed : n->reported;
    }
    return true;
}

void hc_u_surveys_start(hc_u *u)
{
    static const hc_table_type type = {.entry_size = sizeof(neighbour)};
    hc_table_init(&u->survey.neighbours, u->node, &type, u, MOST_NEIGHBOURS);
    hc_timer_init(&u->survey.next, &u->node->timers, go_on, u);
}

void hc_u_surveys_stop(hc_u *u)
{
    hc_timer_cancel(&u->survey.next);
    hc_table_clear(&u->survey.neighbours);
}
