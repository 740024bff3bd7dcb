/* SPDX-License-Identifier: GPL-2.0-only */
/* The token MAC on an air of its own: half duplex, with codes and collisions. */
#include "harness/net.h"

#include "mac/token/frames.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST = 16,
    PAYLOAD = 1200
};

typedef struct radio {
    struct air *air;
    hc_node *node;
    uint8_t code;
    hc_time tuned, sending_until, sending_since;
    uint8_t sent_code, header[HC_TOKEN_HEADER_MAX];
    size_t header_length;
    bool is_spoilt_at[MOST];
    size_t received, polled, lost_stations, fates[HC_FRAME_ABANDONED + 1], events[HC_EVENT_COUNT];
    hc_addr relays_to;
} radio;

typedef struct air {
    radio radios[MOST];
    size_t count, collisions, hello_collisions, given, allocations;
    bool is_linked[MOST][MOST];
    double params[32], loss, allocation_failure;
    hc_time now;
    uint64_t random;
} air;

static uint32_t draw(void *context)
{
    air *a = ((radio *)context)->air;
    a->random = a->random * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(a->random >> 32);
}

static bool hears(const radio *r, const radio *sender)
{
    return r->air->is_linked[r - r->air->radios][sender - r->air->radios];
}

static void transmit(void *context, const hc_emission *emission)
{
    radio *r = context;
    air *a = r->air;
    assert_true(r->sending_until <= a->now);
    r->sending_since = a->now;
    r->sending_until = a->now + emission->duration;
    r->sent_code = r->code;
    r->header_length = emission->header_length;
    memcpy(r->header, emission->header, emission->header_length);
    memset(r->is_spoilt_at, 0, sizeof r->is_spoilt_at);
    if (r->header[0] == HC_TOKEN_POLL)
        a->radios[emission->to - 1].polled++;
    for (radio *other = a->radios; other < a->radios + a->count; other++) {
        if (other == r || other->sending_until <= a->now)
            continue;
        other->is_spoilt_at[r - a->radios] = r->is_spoilt_at[other - a->radios] = true;
        for (size_t i = 0; i < a->count && other->sent_code == r->code; i++) {
            if (hears(&a->radios[i], r) && hears(&a->radios[i], other)) {
                other->is_spoilt_at[i] = r->is_spoilt_at[i] = true;
                ++*(r->code == 0 ? &a->hello_collisions : &a->collisions);
            }
        }
    }
}

static void tune(void *context, uint8_t code)
{
    radio *r = context;
    r->code = code;
    r->tuned = r->air->now;
}

static hc_time busy_until(void *context)
{
    const radio *r = context;
    hc_time until = 0;
    for (const radio *other = r->air->radios; other < r->air->radios + r->air->count; other++)
        if (hears(r, other) && other->sent_code == r->code && other->sending_until > until)
            until = other->sending_until;
    return until;
}

static void finish(void *context, const hc_frame *frame, hc_frame_fate fate)
{
    (void)frame;
    ((radio *)context)->fates[fate]++;
    ((radio *)context)->air->given--;
}

static void lose(void *context, hc_addr station)
{
    (void)station;
    ((radio *)context)->lost_stations++;
}

static void report(void *context, hc_event event, hc_addr subject)
{
    (void)subject;
    ((radio *)context)->events[event]++;
}

static void *allocate(void *context, size_t size)
{
    air *a = ((radio *)context)->air;
    if (draw(context) < a->allocation_failure * UINT32_MAX)
        return NULL;
    a->allocations++;
    return malloc(size);
}

static void release(void *context, void *memory)
{
    ((radio *)context)->air->allocations--;
    free(memory);
}

static void set_links(air *a, const char *links, bool is_linked)
{
    for (; *links; links += 2 + (links[2] == ' ')) {
        size_t x = (size_t)(links[0] - 'A'), y = (size_t)(links[1] - 'A');
        a->is_linked[x][y] = a->is_linked[y][x] = is_linked;
        a->count = x >= a->count ? x + 1 : a->count;
        a->count = y >= a->count ? y + 1 : a->count;
    }
}

static void send(air *a, size_t from, hc_addr to, size_t count)
{
    for (a->given += count; count > 0; count--)
        hc_node_send_frame(a->radios[from].node, a->now, &(hc_frame){NULL, to, PAYLOAD});
}

static void end_frame(air *a, radio *sender)
{
    radio sent = *sender;
    sender->header_length = 0;
    for (size_t i = 0; i < a->count; i++) {
        radio *r = &a->radios[i];
        if (hears(r, sender) && !sent.is_spoilt_at[i] && r->code == sent.sent_code &&
            r->tuned <= sent.sending_since && draw(r) >= a->loss * UINT32_MAX &&
            hc_node_receive_frame(r->node, a->now, sent.header, sent.header_length)) {
            r->received++;
            send(a, i, r->relays_to, r->relays_to != HC_NO_ADDRESS);
        }
    }
}

/* Frames end before timers of the same moment fire. */
static void run_for(air *a, hc_time duration)
{
    for (hc_time end = a->now + duration;;) {
        radio *next = NULL;
        hc_time first = 2 * end + 2;
        for (radio *r = a->radios; r < a->radios + a->count; r++) {
            hc_time deadline = hc_node_deadline(r->node);
            hc_time order = r->header_length > 0 && r->sending_until <= deadline
                                ? 2 * r->sending_until
                                : 2 * deadline + 1;
            next = order < first ? r : next;
            first = order < first ? order : first;
        }
        a->now = next ? first / 2 : end;
        if (!next)
            return;
        if (first % 2 == 0)
            end_frame(a, next);
        else
            hc_node_advance(next->node, a->now);
    }
}

/* Stations are A, B, C and on, with the numbers from 1, and links are written "AB BC". */
static air *settled(const char *links, const char *name, double value, const char *other,
                    double other_value)
{
    static const hc_host host = {.random = draw,
                                 .allocate = allocate,
                                 .release = release,
                                 .report = report,
                                 .radio = {tune, transmit, busy_until, finish, lose}};
    const hc_protocol *mac = hc_mac_find("token");
    air *a = calloc(1, sizeof *a);
    set_links(a, links, true);
    for (size_t i = 0; i < hc_protocol_param_count(mac); i++) {
        hc_param param = hc_protocol_param(mac, i);
        a->params[i] = strcmp(param.name, name) == 0    ? value
                       : strcmp(param.name, other) == 0 ? other_value
                                                        : param.initial;
    }
    for (size_t i = 0; i < a->count; i++) {
        a->radios[i].air = a;
        a->radios[i].node =
            hc_node_new(&(hc_node_config){mac, a->params, (hc_addr)i + 1, &host, &a->radios[i]}, 0);
    }
    run_for(a, HC_SECONDS(4));
    a->collisions = a->hello_collisions = 0;
    for (size_t i = 0; i < a->count; i++) {
        a->radios[i].polled = a->radios[i].lost_stations = 0;
        memset(a->radios[i].events, 0, sizeof a->radios[i].events);
    }
    return a;
}

static air *plain(const char *links)
{
    return settled(links, "", 0, "", 0);
}

static void air_free(air *a)
{
    for (size_t i = 0; i < a->count; i++)
        hc_node_free(a->radios[i].node);
    assert_int_equal(a->given, 0);
    assert_int_equal(a->allocations, 0);
    free(a);
}

static void a_gateway_loses_tokens_and_an_ordinary_member_none(void **state)
{
    (void)state;
    air *a = plain("AC BC AD");
    run_for(a, HC_SECONDS(5));
    size_t lost =
        a->radios[0].events[HC_EVENT_TOKEN_LOST] + a->radios[1].events[HC_EVENT_TOKEN_LOST];
    assert_in_range(lost, a->radios[2].polled * 3 / 10, a->radios[2].polled * 7 / 10);
    assert_true(a->radios[3].polled > 800);
    assert_int_equal(a->radios[2].lost_stations + a->radios[3].lost_stations, 0);
    air_free(a);
    a = plain("AB AC");
    run_for(a, HC_SECONDS(5));
    assert_int_equal(a->radios[0].events[HC_EVENT_TOKEN_LOST], 0);
    air_free(a);
}

static void pts_polls_a_busy_member_more_often(void **state)
{
    (void)state;
    for (int is_on = 0; is_on <= 1; is_on++) {
        air *a = settled("AB AC AD", "Pts", is_on, "QueueSize", 1000);
        send(a, 1, 1, 1000);
        run_for(a, HC_SECONDS(4));
        double ratio = (double)a->radios[1].polled / (double)a->radios[2].polled;
        assert_float_equal(ratio, (is_on ? 8 : 1), 0.4);
        run_for(a, HC_SECONDS(16));
        a->radios[1].polled = a->radios[2].polled = 0;
        run_for(a, HC_SECONDS(1));
        assert_in_range(a->radios[1].polled, a->radios[2].polled - 5, a->radios[2].polled + 5);
        air_free(a);
    }
}

/* The gateway C relays from A to B, and is in the clusters of D and E as well. */
static void gcs_speeds_up_a_gateway_and_starves_no_third_cluster(void **state)
{
    (void)state;
    size_t relayed[2];
    for (int is_on = 0; is_on <= 1; is_on++) {
        air *a = settled("AE BE CE DE CF DG", "Gcs", is_on, "QueueSize", 1000);
        a->radios[4].relays_to = 2;
        send(a, 0, 5, 1000);
        run_for(a, HC_SECONDS(4));
        relayed[is_on] = a->radios[1].received;
        a->radios[4].relays_to = HC_NO_ADDRESS;
        send(a, 2, 5, 3);
        run_for(a, HC_SECONDS(2));
        assert_int_equal(a->radios[2].fates[HC_FRAME_SENT], 3);
        air_free(a);
    }
    assert_true(relayed[1] > relayed[0] * 3 / 2);
}

static void a_pair_and_two_cores_carry_frames_both_ways(void **state)
{
    (void)state;
    for (int are_cores = 0; are_cores <= 1; are_cores++) {
        air *a = plain("AC CD DB");
        hc_node_pin(a->radios[2].node, are_cores);
        hc_node_pin(a->radios[3].node, are_cores);
        run_for(a, HC_SECONDS(2));
        assert_int_equal(hc_node_standing(a->radios[3].node, 4).role,
                         are_cores ? HC_ROLE_HEAD : HC_ROLE_GATEWAY);
        send(a, 2, 4, 20);
        send(a, 3, 3, 20);
        run_for(a, HC_SECONDS(3));
        assert_int_equal(a->radios[2].received, 20);
        assert_int_equal(a->radios[3].received, 20);
        air_free(a);
    }
}

static void each_frame_arrives_once_through_losses(void **state)
{
    (void)state;
    air *a = settled("AC AD AE BE", "AllowedHelloLosses", 9, "", 0);
    a->loss = 0.2;
    send(a, 0, HC_BROADCAST, 30);
    send(a, 0, 5, 30);
    send(a, 4, HC_BROADCAST, 30);
    run_for(a, HC_SECONDS(6));
    const size_t expected[] = {30, 30, 30, 30, 60};
    for (size_t i = 0; i < 5; i++)
        assert_int_equal(a->radios[i].received, expected[i]);
    assert_int_equal(a->given, 0);
    air_free(a);
}

static void broadcasts_and_unicasts_take_turns(void **state)
{
    (void)state;
    air *a = plain("AB AC");
    send(a, 0, HC_BROADCAST, 50);
    send(a, 0, 2, 50);
    run_for(a, HC_MILLISECONDS(240));
    assert_true(a->radios[2].received > 10);
    assert_in_range(a->radios[1].received, 2 * a->radios[2].received - 1,
                    2 * a->radios[2].received + 1);
    air_free(a);
}

static void a_broadcast_has_one_try_at_a_fellow_member_that_is_away(void **state)
{
    (void)state;
    air *a = plain("AC AD CD BD");
    send(a, 2, HC_BROADCAST, 100);
    run_for(a, HC_SECONDS(3));
    assert_int_equal(a->radios[0].received, 100);
    assert_in_range(a->radios[3].received, 20, 95);
    air_free(a);
}

static void frames_for_a_station_that_has_left_fail_and_hold_up_no_others(void **state)
{
    (void)state;
    air *a = plain("AB AC");
    set_links(a, "AB", false);
    send(a, 0, 2, 5);
    send(a, 0, 3, 5);
    send(a, 1, 1, 2);
    run_for(a, HC_MILLISECONDS(150));
    assert_int_equal(a->radios[2].received, 5);
    assert_int_equal(a->radios[1].lost_stations, 1); /* a head's silence is noticed sooner */
    run_for(a, HC_MILLISECONDS(200));
    assert_int_equal(a->radios[0].fates[HC_FRAME_FAILED], 5);
    assert_int_equal(a->radios[1].fates[HC_FRAME_FAILED], 2);
    assert_int_equal(a->radios[0].lost_stations, 1);
    send(a, 0, 2, 1);
    assert_int_equal(a->radios[0].fates[HC_FRAME_FAILED], 6);
    air_free(a);
}

static void the_queue_and_the_attempts_are_bounded(void **state)
{
    (void)state;
    air *a = settled("AC BC", "QueueSize", 100, "RetryLimit", 1);
    send(a, 0, 3, 130);
    assert_int_equal(a->radios[0].fates[HC_FRAME_REFUSED], 30);
    run_for(a, HC_SECONDS(3));
    assert_in_range(a->radios[0].fates[HC_FRAME_FAILED], 1, 90);
    assert_int_equal(a->radios[0].fates[HC_FRAME_FAILED] + a->radios[2].received, 100);
    air_free(a);
}

static void nearby_clusters_find_different_codes_and_collide_on_one(void **state)
{
    (void)state;
    for (int codes = 1; codes <= 3; codes += 2) {
        air *a = settled("AD BD CD AE BF CG", "Codes", codes, "", 0);
        run_for(a, HC_SECONDS(6));
        a->collisions = 0;
        run_for(a, HC_SECONDS(2));
        assert_in_range(a->collisions, codes == 1 ? 100 : 0, codes == 1 ? 100000 : 0);
        air_free(a);
    }
}

static void a_crowd_finds_slots_of_its_own(void **state)
{
    (void)state;
    char links[MOST * MOST * 3] = "";
    for (char x = 'A'; x <= (char)'L'; x++)
        for (char y = 'A'; y < x; y++)
            strncat(links, (char[]){x, y, ' ', 0}, 4);
    air *a = settled(links, "DiscoverySlots", 24, "", 0);
    run_for(a, HC_SECONDS(10));
    size_t lost = 0;
    for (size_t i = 0; i < a->count; i++)
        lost += a->radios[i].lost_stations + a->radios[i].events[HC_EVENT_HEAD_CHANGED];
    assert_int_equal(lost, 0);
    assert_in_range(a->hello_collisions / 10, 0, 20); /* of 110 by chance alone */
    air_free(a);
}

static void it_recovers_from_changing_links_and_failed_allocations(void **state)
{
    (void)state;
    air *a = plain("AB BC CD DE EF");
    a->loss = 0.1;
    a->allocation_failure = 0.2;
    for (int i = 0; i < 300; i++) {
        uint32_t x = draw(a->radios) % 6, y = (x + 1 + draw(a->radios) % 5) % 6;
        set_links(a, (char[]){(char)('A' + x), (char)('A' + y), 0}, draw(a->radios) % 2);
        send(a, x, i % 2 ? y + 1 : HC_BROADCAST, 3);
        run_for(a, HC_MILLISECONDS(50));
    }
    a->loss = a->allocation_failure = 0;
    memset(a->is_linked, 0, sizeof a->is_linked);
    set_links(a, "AB BC CD DE EF", true);
    run_for(a, HC_SECONDS(4));
    a->radios[5].received = 0;
    for (size_t i = 1; i < 5; i++)
        a->radios[i].relays_to = (hc_addr)i + 2;
    send(a, 0, 2, 10);
    run_for(a, HC_SECONDS(3));
    assert_int_equal(a->radios[5].received, 10);
    air_free(a);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gateway_loses_tokens_and_an_ordinary_member_none),
        cmocka_unit_test(pts_polls_a_busy_member_more_often),
        cmocka_unit_test(gcs_speeds_up_a_gateway_and_starves_no_third_cluster),
        cmocka_unit_test(a_pair_and_two_cores_carry_frames_both_ways),
        cmocka_unit_test(each_frame_arrives_once_through_losses),
        cmocka_unit_test(broadcasts_and_unicasts_take_turns),
        cmocka_unit_test(a_broadcast_has_one_try_at_a_fellow_member_that_is_away),
        cmocka_unit_test(frames_for_a_station_that_has_left_fail_and_hold_up_no_others),
        cmocka_unit_test(the_queue_and_the_attempts_are_bounded),
        cmocka_unit_test(nearby_clusters_find_different_codes_and_collide_on_one),
        cmocka_unit_test(a_crowd_finds_slots_of_its_own),
        cmocka_unit_test(it_recovers_from_changing_links_and_failed_allocations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
