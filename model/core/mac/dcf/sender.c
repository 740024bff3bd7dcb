/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/dcf/sender.h"

#define LARGEST_WINDOW 1023

static void enter(hc_dcf *dcf, hc_dcf_phase phase, hc_time end)
{
    dcf->phase = phase;
    hc_timer_arm(&dcf->timer, end);
}

static void contend(hc_dcf *dcf)
{
    if (dcf->oldest)
        enter(dcf, HC_DCF_CONTENDING, hc_later(hc_backoff_end(&dcf->backoff), dcf->node->now));
    else
        enter(dcf, HC_DCF_IDLE, HC_NEVER);
}

static void draw_backoff(hc_dcf *dcf)
{
    dcf->backoff.slots = hc_node_draw(dcf->node, dcf->window + 1);
    dcf->backoff.counts_from = dcf->node->now;
}

static void finish_oldest(hc_dcf *dcf, hc_frame_fate fate)
{
    hc_dcf_queued *done = dcf->oldest;
    dcf->oldest = done->next;
    dcf->queued--;
    dcf->sequence++;
    dcf->was_sent = false;
    dcf->node->host->radio.finish(dcf->node->context, &done->frame, fate);
    hc_node_release(dcf->node, done);
}

/* A back-off follows every exchange, also if nothing more is queued. */
static void end_exchange(hc_dcf *dcf, hc_frame_fate fate)
{
    finish_oldest(dcf, fate);
    dcf->window = dcf->timing.least_window;
    dcf->short_attempts = dcf->long_attempts = 0;
    draw_backoff(dcf);
    contend(dcf);
}

/* As in ns-3, the window and the count of attempts outlast a frame that expires. */
static void expire(hc_dcf *dcf)
{
    while (dcf->oldest && dcf->oldest->expires <= dcf->node->now)
        finish_oldest(dcf, HC_FRAME_EXPIRED);
}

hc_time hc_dcf_emit(hc_dcf *dcf, const hc_dcf_header *header, double rate, size_t size,
                    const hc_frame *payload)
{
    uint8_t bytes[HC_DCF_HEADER_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_dcf_encode(header, &writer);
    hc_emission emission = {.header = bytes,
                            .header_length = writer.length,
                            .to = header->to,
                            .payload = payload,
                            .is_repeat = payload && dcf->was_sent,
                            .duration = hc_dcf_airtime(&dcf->timing, rate, size),
                            .rate = rate,
                            .preamble = dcf->timing.preamble};
    dcf->node->host->radio.transmit(dcf->node->context, &emission);
    hc_time end = dcf->node->now + emission.duration;
    hc_dcf_defer(dcf, dcf->node->now, end);
    return end;
}

static hc_time answer_time(const hc_dcf *dcf, double rate)
{
    return dcf->timing.sifs + hc_dcf_airtime(&dcf->timing, rate, HC_DCF_ANSWER_SIZE);
}

/* By then the answer's preamble must have come. */
static void await(hc_dcf *dcf, hc_dcf_phase phase, hc_time end)
{
    dcf->sent_until = end;
    enter(dcf, phase, end + dcf->timing.sifs + dcf->timing.slot + dcf->timing.preamble);
}

static void send_data(hc_dcf *dcf)
{
    const hc_dcf_config *config = &dcf->config;
    const hc_frame *frame = &dcf->oldest->frame;
    bool is_broadcast = hc_is_broadcast(frame->to);
    double rate =
        is_broadcast && config->broadcast_rate > 0 ? config->broadcast_rate : config->bit_rate;
    hc_dcf_header header = {
        HC_DCF_DATA, frame->to, dcf->node->address,
        is_broadcast ? 0 : answer_time(dcf, hc_dcf_answer_rate(&dcf->timing, rate)), dcf->sequence};
    hc_time end = hc_dcf_emit(dcf, &header, rate, HC_DCF_DATA_SIZE + frame->length, frame);
    dcf->was_sent = true;
    if (is_broadcast)
        enter(dcf, HC_DCF_BROADCASTING, end);
    else
        await(dcf, HC_DCF_AWAITING_ACK, end);
}

static void send_rts(hc_dcf *dcf)
{
    const hc_frame *frame = &dcf->oldest->frame;
    double rate = dcf->config.bit_rate, lowest = dcf->timing.lowest_rate;
    hc_time rest = answer_time(dcf, lowest) + dcf->timing.sifs +
                   hc_dcf_airtime(&dcf->timing, rate, HC_DCF_DATA_SIZE + frame->length) +
                   answer_time(dcf, hc_dcf_answer_rate(&dcf->timing, rate));
    if (!hc_addr_equal(frame->to, dcf->rts_receiver))
        dcf->short_attempts = dcf->long_attempts = 0;
    dcf->rts_receiver = frame->to;
    hc_dcf_header header = {HC_DCF_RTS, frame->to, dcf->node->address, rest, 0};
    await(dcf, HC_DCF_AWAITING_CTS, hc_dcf_emit(dcf, &header, lowest, HC_DCF_RTS_SIZE, NULL));
}

static void begin_exchange(hc_dcf *dcf)
{
    dcf->backoff.slots = 0;
    dcf->phase = HC_DCF_IDLE;
    expire(dcf);
    if (dcf->oldest && dcf->config.has_rts && !hc_is_broadcast(dcf->oldest->frame.to))
        send_rts(dcf);
    else if (dcf->oldest)
        send_data(dcf);
}

/* Data that an RTS has cleared has a limit of its own. */
static void retry(hc_dcf *dcf)
{
    const hc_dcf_config *config = &dcf->config;
    bool is_long = config->has_rts && dcf->phase == HC_DCF_AWAITING_ACK;
    hc_backoff_freeze(&dcf->backoff, dcf->node->now, dcf->node->now);
    if (is_long ? ++dcf->long_attempts >= config->long_retry_limit
                : ++dcf->short_attempts >= config->retry_limit) {
        end_exchange(dcf, HC_FRAME_FAILED);
        return;
    }
    dcf->window = dcf->window < LARGEST_WINDOW ? 2 * dcf->window + 1 : LARGEST_WINDOW;
    draw_backoff(dcf);
    contend(dcf);
}

static void end_phase(void *context)
{
    hc_dcf *dcf = context;
    if (dcf->phase == HC_DCF_CONTENDING)
        begin_exchange(dcf);
    else if (dcf->phase == HC_DCF_CLEARED)
        send_data(dcf);
    else if (dcf->phase == HC_DCF_BROADCASTING)
        end_exchange(dcf, HC_FRAME_SENT);
    else
        retry(dcf);
}

/* A frame that began too shortly before the station's own cannot stop it: the two collide. */
void hc_dcf_defer(hc_dcf *dcf, hc_time since, hc_time until)
{
    hc_backoff_freeze(&dcf->backoff, since, until);
    if (dcf->phase == HC_DCF_CONTENDING && dcf->timer.deadline > since)
        hc_timer_arm(&dcf->timer, hc_backoff_end(&dcf->backoff));
}

void hc_dcf_take_answer(hc_dcf *dcf, const hc_dcf_header *answer)
{
    if (!dcf->oldest || !hc_addr_equal(answer->from, dcf->oldest->frame.to))
        return;
    if (answer->type == HC_DCF_ACK && dcf->phase == HC_DCF_AWAITING_ACK) {
        end_exchange(dcf, HC_FRAME_SENT);
    } else if (answer->type == HC_DCF_CTS && dcf->phase == HC_DCF_AWAITING_CTS) {
        dcf->short_attempts = 0;
        enter(dcf, HC_DCF_CLEARED, dcf->node->now + dcf->timing.sifs);
    }
}

/* A frame that finds the medium idle, and no back-off running, waits for DIFS alone. */
static void wake_up(hc_dcf *dcf)
{
    hc_time now = dcf->node->now;
    hc_backoff_count(&dcf->backoff, now);
    if (dcf->backoff.slots == 0 && dcf->backoff.busy_until > now)
        draw_backoff(dcf);
    else if (dcf->backoff.slots == 0)
        dcf->backoff.counts_from = now + dcf->timing.difs;
    contend(dcf);
}

void hc_dcf_send_frame(void *state, const hc_frame *frame)
{
    hc_dcf *dcf = state;
    if (dcf->phase == HC_DCF_CONTENDING && dcf->queued >= dcf->config.queue_limit)
        expire(dcf);
    hc_dcf_queued *queued =
        dcf->queued < dcf->config.queue_limit ? hc_node_allocate(dcf->node, sizeof *queued) : NULL;
    if (!queued) {
        dcf->node->host->radio.finish(dcf->node->context, frame, HC_FRAME_REFUSED);
        return;
    }
    queued->frame = *frame;
    queued->expires = dcf->node->now + dcf->config.queue_timeout;
    *(dcf->oldest ? &dcf->newest->next : &dcf->oldest) = queued;
    dcf->newest = queued;
    dcf->queued++;
    if (dcf->phase == HC_DCF_IDLE)
        wake_up(dcf);
}

/* Once the oldest frame has begun, the counts of attempts are its own. */
void hc_dcf_recall_frames(void *state, hc_addr station)
{
    hc_dcf *dcf = state;
    bool has_begun = dcf->phase > HC_DCF_CONTENDING || dcf->was_sent || dcf->short_attempts > 0;
    dcf->newest = has_begun ? dcf->oldest : NULL;
    for (hc_dcf_queued **link = dcf->newest ? &dcf->newest->next : &dcf->oldest; *link;) {
        hc_dcf_queued *queued = *link;
        if (!hc_addr_equal(queued->frame.to, station)) {
            dcf->newest = queued;
            link = &queued->next;
            continue;
        }
        *link = queued->next;
        dcf->queued--;
        dcf->node->host->radio.finish(dcf->node->context, &queued->frame, HC_FRAME_RECALLED);
        hc_node_release(dcf->node, queued);
    }
    if (!dcf->oldest && dcf->phase == HC_DCF_CONTENDING)
        contend(dcf);
}

void hc_dcf_sender_start(hc_dcf *dcf)
{
    dcf->window = dcf->timing.least_window;
    dcf->sequence = hc_node_first_sequence(dcf->node);
    hc_timer_init(&dcf->timer, &dcf->node->timers, end_phase, dcf);
}

void hc_dcf_sender_stop(hc_dcf *dcf)
{
    while (dcf->oldest)
        finish_oldest(dcf, HC_FRAME_ABANDONED);
}
