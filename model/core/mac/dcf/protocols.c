/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/dcf/protocols.h"

#include "mac/dcf/sender.h"

#define MOST_SENDERS 1024

typedef struct sender {
    hc_entry entry;
    uint16_t sequence;
} sender;

static const hc_param_field params[] = {
    {offsetof(hc_dcf_config, bit_rate),
     {"BitRate", HC_PARAM_REAL, "b/s", 2e6, 1e6, 54e6, "The rate of unicast frames"}},
    {offsetof(hc_dcf_config, broadcast_rate),
     {"BroadcastRate", HC_PARAM_REAL, "b/s", 0, 0, 54e6,
      "The rate of broadcasts, or 0 for the same"}},
    {offsetof(hc_dcf_config, has_rts),
     {"RtsCts", HC_PARAM_BOOL, "", 0, 0, 1, "RTS and CTS come before each unicast frame"}},
    {offsetof(hc_dcf_config, retry_limit),
     {"RetryLimit", HC_PARAM_COUNT, "attempts", 7, 1, 1e4,
      "How often an RTS, or a frame without one, is sent"}},
    {offsetof(hc_dcf_config, long_retry_limit),
     {"LongRetryLimit", HC_PARAM_COUNT, "attempts", 4, 1, 1e4,
      "How often a frame is sent after a CTS"}},
    {offsetof(hc_dcf_config, queue_limit),
     {"QueueSize", HC_PARAM_COUNT, "frames", 500, 1, 1e6, "How many frames may wait"}},
    {offsetof(hc_dcf_config, queue_timeout),
     {"QueueTimeout", HC_PARAM_TIME, "s", 0.5, 0.001, 86400, "How long a frame may wait"}},
    {offsetof(hc_dcf_config, has_strict_nav),
     {"StrictNav", HC_PARAM_BOOL, "", 0, 0, 1,
      "As in ns-2, a frame that cannot be read reserves the medium for EIFS more, and the "
      "reservation of an RTS is never ended early"}},
    {offsetof(hc_dcf_config, capture_ratio),
     {"CaptureRatio", HC_PARAM_REAL, "", 0, 0, 1e9,
      "Above 0, frames collide by the rule of ns-2, whose ratio of powers is 10"}},
    {offsetof(hc_dcf_config, standard),
     {"Standard", HC_PARAM_CHOICE, "b-or-g a p", HC_DCF_B_OR_G, 0, HC_DCF_P,
      "Which standard of 802.11 it follows; between b and g, the rate decides"}},
};

static double answer_rate(const hc_dcf *dcf, hc_dcf_type type)
{
    double rate = dcf->config.bit_rate;
    return type == HC_DCF_CTS ? dcf->timing.lowest_rate : hc_dcf_answer_rate(&dcf->timing, rate);
}

static void send_answer(void *context)
{
    hc_dcf *dcf = context;
    hc_dcf_emit(dcf, &dcf->answer, answer_rate(dcf, dcf->answer.type), HC_DCF_ANSWER_SIZE, NULL);
}

static void answer(hc_dcf *dcf, hc_dcf_type type, const hc_dcf_header *to)
{
    hc_time own =
        dcf->timing.sifs + hc_dcf_airtime(&dcf->timing, answer_rate(dcf, type), HC_DCF_ANSWER_SIZE);
    dcf->answer =
        (hc_dcf_header){type, to->from, dcf->node->address, hc_later(to->reserves - own, 0), 0};
    hc_timer_arm(&dcf->answer_timer, dcf->node->now + dcf->timing.sifs);
}

static void start(void *state, hc_node *node)
{
    static const hc_table_type senders = {.entry_size = sizeof(sender)};
    hc_dcf *dcf = state;
    dcf->node = node;
    dcf->timing = hc_dcf_timing_of((hc_dcf_standard)dcf->config.standard, dcf->config.bit_rate);
    dcf->backoff = (hc_backoff){.slot = dcf->timing.slot, .difs = dcf->timing.difs};
    hc_table_init(&dcf->senders, node, &senders, dcf, MOST_SENDERS);
    hc_timer_init(&dcf->answer_timer, &node->timers, send_answer, dcf);
    hc_dcf_sender_start(dcf);
}

static void stop(void *state)
{
    hc_dcf_sender_stop(state);
    hc_table_clear(&((hc_dcf *)state)->senders);
}

static void reserve(hc_dcf *dcf, hc_time until)
{
    dcf->nav_until = hc_later(dcf->nav_until, until);
    hc_dcf_defer(dcf, dcf->node->now, until);
}

/* Unlike the standard's EIFS, that of ns-2 also keeps a station from answering an RTS. */
static void note_unreadable(hc_dcf *dcf, hc_time end)
{
    if (dcf->config.has_strict_nav)
        reserve(dcf, end + dcf->timing.eifs_extra + dcf->timing.difs);
}

static void sense(void *state, hc_time until, bool is_locked)
{
    hc_dcf *dcf = state;
    hc_time now = dcf->node->now;
    hc_dcf_defer(dcf, now + HC_DETECTION_TIME, until);
    if (!is_locked) {
        note_unreadable(dcf, until);
        return;
    }
    if (now < dcf->rts_deadline)
        reserve(dcf, dcf->rts_nav_until);
    bool awaits = dcf->phase == HC_DCF_AWAITING_ACK || dcf->phase == HC_DCF_AWAITING_CTS;
    if (awaits && now >= dcf->sent_until &&
        now < dcf->sent_until + dcf->timing.sifs + dcf->timing.slot)
        hc_timer_arm(&dcf->timer, hc_later(dcf->timer.deadline, until + HC_DCF_MARGIN));
}

/* Virtual carrier sense. An RTS that nothing follows does not hold the medium (10.3.2.4). */
static void overhear(hc_dcf *dcf, const hc_dcf_header *header)
{
    hc_time now = dcf->node->now;
    if (header->type != HC_DCF_RTS || dcf->config.has_strict_nav) {
        reserve(dcf, now + header->reserves);
        return;
    }
    double lowest = dcf->timing.lowest_rate;
    dcf->rts_nav_until = now + header->reserves;
    dcf->rts_deadline = now + 2 * (dcf->timing.sifs + dcf->timing.slot) +
                        hc_dcf_airtime(&dcf->timing, lowest, HC_DCF_ANSWER_SIZE);
    reserve(dcf, dcf->rts_deadline + dcf->timing.preamble);
}

/* A frame comes again if its ACK was lost. */
static bool is_new(hc_dcf *dcf, const hc_dcf_header *header)
{
    sender *known = hc_table_find(&dcf->senders, HC_KEY1(header->from));
    if (known && known->sequence == header->sequence)
        return false;
    known = hc_table_put(&dcf->senders, HC_KEY1(header->from), 2 * dcf->config.queue_timeout);
    if (known)
        known->sequence = header->sequence;
    return true;
}

static bool receive_frame(void *state, hc_reader *reader)
{
    hc_dcf *dcf = state;
    hc_time now = dcf->node->now;
    hc_dcf_header header;
    bool is_intact = hc_dcf_decode(&header, reader);
    /* A garbled frame starts EIFS, and an intact one ends it (10.3.2.3.7). */
    dcf->backoff.quiet_from =
        hc_later(dcf->backoff.busy_until, is_intact ? now : now + dcf->timing.eifs_extra);
    hc_dcf_defer(dcf, now, now);
    if (!is_intact)
        note_unreadable(dcf, now);
    if (!is_intact || hc_is_broadcast(header.to))
        return is_intact && header.type == HC_DCF_DATA;
    if (!hc_addr_equal(header.to, dcf->node->address)) {
        overhear(dcf, &header);
    } else if (header.type == HC_DCF_DATA) {
        answer(dcf, HC_DCF_ACK, &header);
        return is_new(dcf, &header);
    } else if (header.type != HC_DCF_RTS) {
        hc_dcf_take_answer(dcf, &header);
    } else if (dcf->nav_until <= now) {
        answer(dcf, HC_DCF_CTS, &header);
    }
    return false;
}

static const hc_behaviour behaviour = {
    .state_size = sizeof(hc_dcf),
    .start = start,
    .stop = stop,
    .send_frame = hc_dcf_send_frame,
    .recall_frames = hc_dcf_recall_frames,
    .receive_frame = receive_frame,
    .sense = sense,
};

static const hc_param_group groups[] = {HC_PARAM_GROUP(params, offsetof(hc_dcf, config)), {0}};

const hc_protocol hc_dcf_mac = {
    .info = {"fast", "FastNetDevice",
             .summary = "The DCF of 802.11, without ns-3's work for each receiver"},
    .behaviour = &behaviour,
    .groups = groups,
};
