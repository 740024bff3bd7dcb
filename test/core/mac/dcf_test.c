/* SPDX-License-Identifier: GPL-2.0-only */
/* One station of the DCF, with the test in the part of the air and of all other stations. */
#include "harness/net.h"

#include "mac/dcf/frames.h"
#include "mac/dcf/timing.h"

#include <stdlib.h>
#include <string.h>

#define US HC_MICROSECONDS
#define START HC_SECONDS(1)

enum {
    SELF = 1,
    PEER,
    STRANGER,
    MOST_FRAMES = 32,
    PAYLOAD = 964,
    DATA_US = 192 + 4000, /* 1000 bytes at 2 Mb/s */
    ACK_US = 192 + 56,
    RTS_US = 192 + 160,
    CTS_US = 192 + 112,
    TIMEOUT_US = 10 + 20 + 192
};

typedef struct sent {
    hc_time start, end;
    hc_dcf_header header;
    bool is_repeat;
} sent;

typedef struct station {
    hc_node *node;
    hc_time now;
    sent frames[MOST_FRAMES];
    size_t count, fates[HC_FRAME_RECALLED + 1];
} station;

/* Every back-off is the whole window. */
static uint32_t draw(void *context)
{
    (void)context;
    return UINT32_MAX;
}

static void *allocate(void *context, size_t size)
{
    (void)context;
    return malloc(size);
}

static void release(void *context, void *memory)
{
    (void)context;
    free(memory);
}

static void transmit(void *context, const hc_emission *emission)
{
    station *s = context;
    assert_true(s->count < MOST_FRAMES);
    sent *frame = &s->frames[s->count++];
    *frame = (sent){s->now, s->now + emission->duration, .is_repeat = emission->is_repeat};
    assert_true(
        hc_dcf_decode(&frame->header, &HC_READER(emission->header, emission->header_length)));
}

static void finish(void *context, const hc_frame *frame, hc_frame_fate fate)
{
    (void)frame;
    ((station *)context)->fates[fate]++;
}

static station *station_with(const char *name, double value)
{
    static const hc_host host = {.random = draw,
                                 .allocate = allocate,
                                 .release = release,
                                 .radio = {.transmit = transmit, .finish = finish}};
    const hc_protocol *mac = hc_mac_find("fast");
    double params[16];
    for (size_t i = 0; i < hc_protocol_param_count(mac); i++) {
        hc_param param = hc_protocol_param(mac, i);
        params[i] = strcmp(param.name, name) == 0 ? value : param.initial;
    }
    station *s = calloc(1, sizeof *s);
    s->now = START;
    s->node = hc_node_new(&(hc_node_config){mac, params, SELF, &host, s}, 0);
    return s;
}

static void station_free(station *s)
{
    hc_node_free(s->node);
    free(s);
}

static void run_until(station *s, hc_time end)
{
    while (hc_node_deadline(s->node) < end) {
        s->now = hc_node_deadline(s->node);
        hc_node_advance(s->node, s->now);
    }
    s->now = end;
}

static const sent *next_frame(station *s)
{
    size_t before = s->count;
    while (s->count == before) {
        assert_true(hc_node_deadline(s->node) != HC_NEVER);
        run_until(s, hc_node_deadline(s->node) + 1);
    }
    return &s->frames[before];
}

static void send(station *s, hc_addr to)
{
    hc_node_send_frame(s->node, s->now, &(hc_frame){NULL, to, PAYLOAD});
}

/* A frame that is sensed from now on, and not received. */
static void sense(station *s, hc_time duration)
{
    hc_node_sense(s->node, s->now, s->now + duration, false);
}

/* A frame from now on. Returns whether its payload is for the layer above. */
static bool hear(station *s, hc_time duration, hc_dcf_header header)
{
    uint8_t bytes[HC_DCF_HEADER_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_dcf_encode(&header, &writer);
    hc_node_sense(s->node, s->now, s->now + duration, true);
    run_until(s, s->now + duration);
    return hc_node_receive_frame(s->node, s->now, bytes, writer.length);
}

static void answer(station *s, const sent *frame, hc_dcf_type type)
{
    run_until(s, frame->end + US(10));
    hear(s, US(type == HC_DCF_ACK ? ACK_US : CTS_US), (hc_dcf_header){type, SELF, PEER, 0, 0});
}

static void an_idle_medium_costs_difs_and_the_next_frame_a_backoff(void **state)
{
    (void)state;
    station *s = station_with("", 0);
    send(s, HC_BROADCAST);
    send(s, HC_BROADCAST);
    run_until(s, START + HC_SECONDS(1));
    assert_int_equal(s->count, 2);
    assert_int_equal(s->frames[0].start, START + US(50));
    assert_int_equal(s->frames[0].end - s->frames[0].start, US(DATA_US));
    assert_int_equal(s->frames[1].start, s->frames[0].end + US(50 + 31 * 20));
    assert_int_equal(s->fates[HC_FRAME_SENT], 2);
    station_free(s);
}

static void the_backoff_freezes_and_keeps_its_whole_slots(void **state)
{
    (void)state;
    station *s = station_with("", 0);
    sense(s, US(1000));
    run_until(s, START + US(100));
    send(s, HC_BROADCAST);
    run_until(s, START + US(1000 + 50 + 10 * 20 + 7));
    sense(s, US(3000));
    hc_time idle = s->now + US(3000);
    assert_int_equal(next_frame(s)->start, idle + US(50 + 21 * 20));
    station_free(s);
}

static void a_frame_in_the_same_slot_is_not_noticed(void **state)
{
    (void)state;
    station *s = station_with("", 0);
    send(s, HC_BROADCAST);
    run_until(s, START + US(49));
    sense(s, US(1000));
    assert_int_equal(next_frame(s)->start, START + US(50));
    station_free(s);
}

static void the_window_doubles_over_seven_attempts_and_then_starts_anew(void **state)
{
    (void)state;
    static const hc_time windows[] = {63, 127, 255, 511, 1023, 1023, 31};
    station *s = station_with("", 0);
    send(s, PEER);
    send(s, PEER);
    run_until(s, START + HC_MILLISECONDS(100));
    for (size_t i = 0; i < sizeof windows / sizeof *windows; i++) {
        assert_int_equal(s->frames[i + 1].start - s->frames[i].end,
                         US(TIMEOUT_US + 50 + windows[i] * 20));
        assert_int_equal(s->frames[i].is_repeat, i > 0);
        assert_int_equal(s->frames[i].header.sequence, s->frames[0].header.sequence);
    }
    assert_int_equal(s->fates[HC_FRAME_FAILED], 1);
    assert_false(s->frames[7].is_repeat);
    assert_int_not_equal(s->frames[7].header.sequence, s->frames[0].header.sequence);
    station_free(s);
}

static void an_ack_ends_the_exchange(void **state)
{
    (void)state;
    station *s = station_with("", 0);
    send(s, PEER);
    const sent *data = next_frame(s);
    assert_int_equal(data->header.reserves, US(10 + ACK_US));
    answer(s, data, HC_DCF_ACK);
    run_until(s, START + HC_SECONDS(1));
    assert_int_equal(s->count, 1);
    assert_int_equal(s->fates[HC_FRAME_SENT], 1);
    station_free(s);
}

static void a_repeat_is_acknowledged_but_not_passed_up(void **state)
{
    (void)state;
    station *s = station_with("", 0);
    hc_dcf_header data = {HC_DCF_DATA, SELF, PEER, US(10 + ACK_US), 7};
    for (int i = 0; i < 3; i++) {
        data.sequence = i < 2 ? 7 : 8;
        assert_int_equal(hear(s, US(DATA_US), data), i != 1);
        hc_time end = s->now;
        const sent *ack = next_frame(s);
        assert_int_equal(ack->header.type, HC_DCF_ACK);
        assert_int_equal(ack->start, end + US(10));
        assert_int_equal(ack->end - ack->start, US(ACK_US));
        run_until(s, s->now + US(1000));
    }
    assert_true(hear(s, US(DATA_US), (hc_dcf_header){HC_DCF_DATA, HC_BROADCAST, PEER, 0, 9}));
    run_until(s, START + HC_SECONDS(1));
    assert_int_equal(s->count, 3);
    station_free(s);
}

static void an_overheard_cts_holds_frames_and_answers_back(void **state)
{
    (void)state;
    station *s = station_with("", 0);
    assert_false(hear(s, US(CTS_US), (hc_dcf_header){HC_DCF_CTS, STRANGER, PEER, US(5000), 0}));
    hc_time reserved = s->now + US(5000);
    send(s, HC_BROADCAST);
    hear(s, US(RTS_US), (hc_dcf_header){HC_DCF_RTS, SELF, STRANGER, US(5000), 0});
    assert_int_equal(next_frame(s)->start, reserved + US(50 + 31 * 20));
    station_free(s);
}

static void an_rts_reserves_the_medium_only_if_a_frame_follows(void **state)
{
    (void)state;
    for (int follows = 0; follows < 2; follows++) {
        station *s = station_with("", 0);
        hear(s, US(RTS_US), (hc_dcf_header){HC_DCF_RTS, STRANGER, PEER, US(9000), 0});
        hc_time end = s->now;
        send(s, HC_BROADCAST);
        run_until(s, end + US(10 + CTS_US + 10));
        hc_node_sense(s->node, s->now, s->now + US(100), follows);
        hc_time reserved = US(follows ? 9000 : 2 * 10 + CTS_US + 192 + 2 * 20);
        assert_int_equal(next_frame(s)->start, end + reserved + US(50 + 31 * 20));
        station_free(s);
    }
}

static void a_garbled_frame_is_followed_by_eifs(void **state)
{
    (void)state;
    station *s = station_with("", 0);
    sense(s, US(1000));
    run_until(s, START + US(100));
    send(s, HC_BROADCAST);
    run_until(s, START + US(1000));
    hc_node_receive_frame(s->node, s->now, NULL, 0);
    assert_int_equal(next_frame(s)->start, START + US(1000 + 364 + 31 * 20));
    station_free(s);
}

static void with_a_strict_nav_an_rts_reserves_the_medium_though_nothing_follows(void **state)
{
    (void)state;
    station *s = station_with("StrictNav", 1);
    hear(s, US(RTS_US), (hc_dcf_header){HC_DCF_RTS, STRANGER, PEER, US(9000), 0});
    hc_time end = s->now;
    send(s, HC_BROADCAST);
    assert_int_equal(next_frame(s)->start, end + US(9000 + 50 + 31 * 20));
    station_free(s);
}

static void with_a_strict_nav_an_rts_is_not_answered_during_eifs(void **state)
{
    (void)state;
    for (int is_strict = 0; is_strict < 2; is_strict++) {
        for (int is_garbled = 0; is_garbled < 2; is_garbled++) {
            station *s = station_with("StrictNav", is_strict);
            hc_node_sense(s->node, s->now, s->now + US(1000), is_garbled);
            run_until(s, START + US(1000));
            if (is_garbled)
                hc_node_receive_frame(s->node, s->now, NULL, 0);
            hear(s, US(RTS_US), (hc_dcf_header){HC_DCF_RTS, SELF, PEER, US(9000), 0});
            run_until(s, START + HC_SECONDS(1));
            assert_int_equal(s->count, !is_strict);
            station_free(s);
        }
    }
}

static void an_intact_frame_ends_eifs(void **state)
{
    (void)state;
    station *s = station_with("", 0);
    hc_node_receive_frame(s->node, s->now, NULL, 0);
    hear(s, US(40), (hc_dcf_header){HC_DCF_ACK, STRANGER, PEER, 0, 0});
    send(s, HC_BROADCAST);
    assert_int_equal(next_frame(s)->start, START + US(40 + 50));
    station_free(s);
}

static void another_station_does_not_inherit_unanswered_rts(void **state)
{
    (void)state;
    station *s = station_with("RtsCts", 1);
    send(s, PEER);
    for (int i = 0; i < 6; i++)
        next_frame(s);
    sense(s, HC_SECONDS(1));
    run_until(s, START + HC_SECONDS(2));
    assert_int_equal(s->fates[HC_FRAME_EXPIRED], 1);
    send(s, STRANGER);
    run_until(s, START + HC_SECONDS(3));
    assert_int_equal(s->count, 6 + 7);
    station_free(s);
}

static void data_follows_a_cts_and_has_four_attempts(void **state)
{
    (void)state;
    station *s = station_with("RtsCts", 1);
    send(s, PEER);
    for (int i = 0; i < 4; i++) {
        const sent *rts = next_frame(s);
        assert_int_equal(rts->header.type, HC_DCF_RTS);
        assert_int_equal(rts->header.reserves, US(3 * 10 + CTS_US + DATA_US + ACK_US));
        answer(s, rts, HC_DCF_CTS);
        const sent *data = next_frame(s);
        assert_int_equal(data->header.type, HC_DCF_DATA);
        assert_int_equal(data->start, rts->start + US(RTS_US + 10 + CTS_US + 10));
    }
    run_until(s, START + HC_SECONDS(1));
    assert_int_equal(s->count, 8);
    assert_int_equal(s->fates[HC_FRAME_FAILED], 1);
    station_free(s);
}

static void the_queue_is_bounded_in_length_and_time(void **state)
{
    (void)state;
    station *s = station_with("QueueSize", 3);
    sense(s, HC_SECONDS(1));
    run_until(s, START + US(100));
    for (int i = 0; i < 5; i++)
        send(s, HC_BROADCAST);
    assert_int_equal(s->fates[HC_FRAME_REFUSED], 2);
    run_until(s, START + HC_SECONDS(2));
    assert_int_equal(s->fates[HC_FRAME_EXPIRED], 3);
    assert_int_equal(s->count, 0);
    send(s, PEER);
    hc_node_free(s->node);
    assert_int_equal(s->fates[HC_FRAME_ABANDONED], 1);
    free(s);
}

static void a_recall_spares_other_stations_and_the_frame_that_has_begun(void **state)
{
    (void)state;
    station *s = station_with("RetryLimit", 1);
    for (int i = 0; i < 6; i++)
        send(s, i == 2 ? STRANGER : PEER);
    next_frame(s);
    hc_node_recall_frames(s->node, s->now, PEER);
    assert_int_equal(s->fates[HC_FRAME_RECALLED], 4);
    send(s, HC_BROADCAST);
    assert_int_equal(next_frame(s)->header.to, STRANGER);
    assert_int_equal(next_frame(s)->header.to, HC_BROADCAST);
    run_until(s, 2 * START);
    send(s, PEER);
    hc_node_recall_frames(s->node, s->now, PEER);
    assert_true(hc_node_deadline(s->node) == HC_NEVER);
    assert_int_equal(s->fates[HC_FRAME_RECALLED], 5);
    assert_int_equal(s->fates[HC_FRAME_FAILED], 2);
    station_free(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_idle_medium_costs_difs_and_the_next_frame_a_backoff),
        cmocka_unit_test(the_backoff_freezes_and_keeps_its_whole_slots),
        cmocka_unit_test(a_frame_in_the_same_slot_is_not_noticed),
        cmocka_unit_test(the_window_doubles_over_seven_attempts_and_then_starts_anew),
        cmocka_unit_test(an_ack_ends_the_exchange),
        cmocka_unit_test(a_repeat_is_acknowledged_but_not_passed_up),
        cmocka_unit_test(an_overheard_cts_holds_frames_and_answers_back),
        cmocka_unit_test(an_rts_reserves_the_medium_only_if_a_frame_follows),
        cmocka_unit_test(a_garbled_frame_is_followed_by_eifs),
        cmocka_unit_test(with_a_strict_nav_an_rts_reserves_the_medium_though_nothing_follows),
        cmocka_unit_test(with_a_strict_nav_an_rts_is_not_answered_during_eifs),
        cmocka_unit_test(an_intact_frame_ends_eifs),
        cmocka_unit_test(another_station_does_not_inherit_unanswered_rts),
        cmocka_unit_test(data_follows_a_cts_and_has_four_attempts),
        cmocka_unit_test(the_queue_is_bounded_in_length_and_time),
        cmocka_unit_test(a_recall_spares_other_stations_and_the_frame_that_has_begun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
