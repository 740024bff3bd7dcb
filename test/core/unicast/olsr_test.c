/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules of RFC 3626, by its sections. */
#include "harness/state.h"
#include "unicast/olsr/messages.h"

#define GAP HC_MILLISECONDS(250)
#define SETTLING HC_SECONDS(30)

static net *make(const char *links)
{
    return net_new("olsr-ll", links);
}

static uint32_t distance(const net *n, const char *from, const char *to)
{
    return net_route_length(n, from, net_address(n, to));
}

/* A packet of one message, whose body is words of 32 bits. */
static void inject(net *n, const char *from, const char *to, uint16_t sequence,
                   hc_olsr_message message, const uint32_t *words, size_t count)
{
    uint8_t inner[2048], outer[sizeof inner + 64];
    hc_writer body = HC_WRITER(inner), packet = HC_WRITER(outer);
    for (size_t i = 0; i < count; i++)
        hc_write_u32(&body, words[i]);
    message.validity_code =
        message.validity_code ? message.validity_code : hc_olsr_encode_time(HC_SECONDS(15));
    message.sequence = sequence;
    message.body = HC_READER(inner, body.length);
    hc_write_u16(&packet, (uint16_t)(HC_OLSR_PACKET_HEADER_SIZE + HC_OLSR_MESSAGE_HEADER_SIZE +
                                     body.length));
    hc_write_u16(&packet, sequence);
    hc_olsr_message_encode(&message, &packet);
    net_inject(n, from, to, outer, packet.length);
}

/* Every 2 s, of the default willingness, with a symmetric link to the receiver. */
static void inject_hello(net *n, const char *from, const char *to, uint16_t sequence)
{
    uint32_t words[] = {0x0503, 0x06000008, net_address(n, to)};
    inject(n, from, to, sequence,
           (hc_olsr_message){HC_OLSR_HELLO, .originator = net_address(n, from), .ttl = 1}, words,
           3);
}

static void count_selector(void *count, const hc_sensed_neighbour *neighbour)
{
    *(size_t *)count += neighbour->is_selector;
}

static size_t count_selectors(const net *n, size_t index)
{
    size_t count = 0;
    hc_node_visit_neighbours(n->stations[index].node, n->now, false, count_selector, &count);
    return count;
}

/* The examples of 18.3. */
static void times_have_a_mantissa_and_an_exponent(void **state)
{
    (void)state;
    const int examples[][2] = {{2, 0x05}, {6, 0x86}, {15, 0xe7}, {30, 0xe8}};
    for (size_t i = 0; i < 4; i++) {
        assert_int_equal(hc_olsr_encode_time(HC_SECONDS(examples[i][0])), examples[i][1]);
        assert_int_equal(hc_olsr_decode_time((uint8_t)examples[i][1]), HC_SECONDS(examples[i][0]));
    }
}

/* 10 */
static void routes_are_the_shortest(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        net *n = net_new_scattered("olsr-ll", 30, 6, seed);
        net_run_for(n, SETTLING);
        uint32_t hops[NET_MAX_NODES];
        net_measure_hops(n, 0, hops);
        for (size_t i = 1; i < 30; i++)
            assert_int_equal(distance(n, "n0", net_name(n, i)), hops[i]);
        net_free(n);
    }
}

/* 8.3 and 9.3: B is on the way to nobody, so it sends HELLOs alone. */
static void only_relays_send_and_pass_on_topology(void **state)
{
    (void)state;
    net *n = make("S-A A-C C-D S-B A-B");
    net_run_for(n, SETTLING);
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(70));
    assert_in_range(net_messages_by(n, "B"), 35, 47);
    assert_in_range(net_messages_by(n, "A"), 60, 80);
    net_free(n);
}

/* 7.1.1 */
static void a_one_way_link_is_not_used(void **state)
{
    (void)state;
    net *n = make("D>S S-A A-D");
    net_run_for(n, SETTLING);
    assert_int_equal(distance(n, "S", "D"), 2);
    assert_int_equal(distance(n, "D", "S"), 2);
    net_free(n);
}

static void an_unwilling_node_carries_nothing(void **state)
{
    (void)state;
    net *n = make("S-A A-D");
    net_set_param(n, "Willingness", 0);
    net_run_for(n, SETTLING);
    assert_int_equal(distance(n, "S", "A"), 1);
    assert_int_equal(distance(n, "S", "D"), 0);
    net_free(n);
}

static void of_equal_routes_the_more_willing_is_taken(void **state)
{
    (void)state;
    net *n = make("S A B D");
    const char *names[] = {"A", "B"};
    for (uint32_t i = 0; i < 2; i++) {
        hc_olsr_message hello = {HC_OLSR_HELLO, .originator = net_address(n, names[i]), .ttl = 1};
        uint32_t words[] = {0x0501 + 5 * i, 0x0600000c, net_address(n, "S"), net_address(n, "D")};
        inject(n, names[i], "S", 1, hello, words, 4);
    }
    assert_int_equal(net_ask_next_hop(n, "S", "D"), net_address(n, "B"));
    net_free(n);
}

/* 8.4.1: S chose A for 15 s, so A relays for S until then, whatever later HELLOs say. */
static void a_relay_serves_until_the_choice_expires(void **state)
{
    (void)state;
    net *n = make("S A");
    hc_addr s = net_address(n, "S");
    inject(n, "S", "A", 1, (hc_olsr_message){HC_OLSR_HELLO, .originator = s, .ttl = 1},
           (uint32_t[]){0x0503, 0x0a000008, net_address(n, "A")}, 3);
    for (uint16_t turn = 1; turn <= 2; turn++) {
        net_run_for(n, HC_SECONDS(9));
        inject_hello(n, "S", "A", turn);
        assert_int_equal(count_selectors(n, 1), turn == 1);
    }
    net_free(n);
}

/* 6.2: also as the start-up ends. */
static void no_hello_is_later_than_its_interval(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        net *n = make("S");
        net_seed(n, seed);
        for (int step = 0; step < 20; step++) {
            net_reset_counts(n);
            net_run_for(n, step == 0 ? HC_MILLISECONDS(100) * (hc_time)seed : HC_SECONDS(2));
            assert_true(step == 0 || net_messages_by(n, "S") > 0);
        }
        net_free(n);
    }
}

/* 13: without the link layer's word, the link lasts for its hold time. */
static void a_reported_break_costs_one_packet(void **state)
{
    (void)state;
    for (int is_hidden = 0; is_hidden <= 1; is_hidden++) {
        net *n = make("S-D S-A A-D");
        n->hides_failures = is_hidden;
        net_run_for(n, SETTLING);
        net_unlink(n, "S-D");
        net_stream(n, "S", "D", 40, GAP);
        assert_in_range(40 - net_delivered(n), is_hidden ? 16 : 1, is_hidden ? 24 : 1);
        net_free(n);
    }
}

static void a_reported_link_stays_lost_for_a_while(void **state)
{
    (void)state;
    for (int time = 0; time <= 6; time += 6) {
        net *n = make("S D");
        net_set_param(n, "LostLinkTime", time);
        inject_hello(n, "D", "S", 1);
        net_stream(n, "S", "D", 1, HC_SECONDS(5));
        inject_hello(n, "D", "S", 2);
        assert_int_equal(distance(n, "S", "D"), time == 0);
        net_run_for(n, HC_SECONDS(2));
        inject_hello(n, "D", "S", 3);
        assert_int_equal(distance(n, "S", "D"), 1);
        net_free(n);
    }
}

/* 14.3: by the gaps in the packets' numbers, and by silence. */
static void hysteresis_waits_for_a_steady_link(void **state)
{
    (void)state;
    net *n = make("S D");
    net_set_param(n, "Hysteresis", 1);
    const uint16_t steps[][2] = {{1, 0}, {2, 0}, {3, 1}, {5, 1}, {8, 0}, {9, 0}, {10, 1}};
    for (size_t i = 0; i < 7; i++) {
        inject_hello(n, "D", "S", steps[i][0]);
        assert_int_equal(distance(n, "S", "D"), steps[i][1]);
    }
    net_run_for(n, HC_SECONDS(4));
    assert_int_equal(distance(n, "S", "D"), 1);
    net_run_for(n, HC_SECONDS(2));
    assert_int_equal(distance(n, "S", "D"), 0);
    net_free(n);
}

static void a_route_ends_with_its_neighbours_entry(void **state)
{
    (void)state;
    net *n = make("S D");
    inject_hello(n, "D", "S", 1);
    assert_int_equal(distance(n, "S", "D"), 1);
    inject(n, "D", "S", 2,
           (hc_olsr_message){HC_OLSR_HELLO, hc_olsr_encode_time(HC_SECONDS(1)), net_address(n, "D"),
                             .ttl = 1},
           (uint32_t[]){0x0503}, 1);
    net_run_for(n, HC_SECONDS(8));
    assert_int_equal(distance(n, "S", "D"), 0);
    net_free(n);
}

/* 9.5 and 19: the numbers wrap, and a stranger's word does not count. */
static void only_a_newer_advertisement_replaces_one(void **state)
{
    (void)state;
    net *n = make("S-A A-B X Y");
    net_run_for(n, SETTLING);
    hc_olsr_message tc = {HC_OLSR_TC, .originator = net_address(n, "B"), .ttl = 9};
    inject(n, "A", "S", 1, tc, (uint32_t[]){0xffff0000, net_address(n, "X")}, 2);
    inject(n, "A", "S", 2, tc, (uint32_t[]){0xfffe0000, net_address(n, "Y")}, 2);
    inject(n, "Y", "S", 3, tc, (uint32_t[]){0x00010000, net_address(n, "Y")}, 2);
    assert_int_equal(distance(n, "S", "X"), 3);
    inject(n, "A", "S", 3, tc, (uint32_t[]){0x00010000, net_address(n, "Y")}, 2);
    assert_int_equal(distance(n, "S", "X"), 0);
    assert_int_equal(distance(n, "S", "Y"), 3);
    net_run_for(n, HC_SECONDS(16));
    assert_int_equal(distance(n, "S", "Y"), 0);
    net_free(n);
}

static void a_reported_link_stays_without_link_feedback(void **state)
{
    (void)state;
    for (int is_heeded = 0; is_heeded <= 1; is_heeded++) {
        net *n = net_new("olsr-ll", "S-D");
        net_set_param(n, "LinkFeedback", is_heeded);
        net_run_for(n, HC_SECONDS(20));
        net_unlink(n, "S-D");
        net_stream(n, "S", "D", 1, HC_MILLISECONDS(100));
        assert_int_equal(net_route_length(n, "S", net_address(n, "D")), !is_heeded);
        net_free(n);
    }
}

/* Three HELLOs are lost, of the many that the link would be held for. */
static void the_thresholds_of_hysteresis_can_be_set(void **state)
{
    (void)state;
    for (int is_lenient = 0; is_lenient <= 1; is_lenient++) {
        net *n = net_new("olsr-ll", "S-D");
        net_set_param(n, "Hysteresis", 1);
        net_set_param(n, "HoldIntervals", 20);
        net_set_param(n, "HysteresisScaling", is_lenient ? 0.3 : 0.5);
        net_set_param(n, "HysteresisLow", is_lenient ? 0.15 : 0.3);
        net_run_for(n, HC_SECONDS(40));
        net_unlink(n, "S-D");
        net_run_for(n, HC_SECONDS(6));
        assert_int_equal(net_route_length(n, "S", net_address(n, "D")), is_lenient);
        net_free(n);
    }
}

/* 3.4.1: both relays pass each on, though neither reads it. */
static void mid_hna_and_long_messages_are_passed_on(void **state)
{
    (void)state;
    static const uint32_t words[500] = {0};
    const uint8_t mid = 3, hna = 4;
    const size_t cases[][2] = {{mid, 100}, {hna, 100}, {hna, 500}};
    for (size_t i = 0; i < 3; i++) {
        net *n = make("S-A A-B B-D");
        net_run_for(n, SETTLING);
        net_reset_counts(n);
        hc_olsr_message message = {(uint8_t)cases[i][0], .originator = 0x0b000001, .ttl = 9};
        inject(n, "S", "A", 1, message, words, cases[i][1]);
        net_run_for(n, HC_SECONDS(1));
        size_t size = cases[i][1] * sizeof words[0];
        assert_in_range(net_message_bytes(n), 2 * size, 3 * size);
        net_free(n);
    }
}

static void a_node_has_a_thousand_neighbours(void **state)
{
    (void)state;
    net *n = make("A");
    net_run_for(n, SETTLING);
    for (hc_addr from = 0x0b000001; from <= 0x0b000000 + 1000; from++) {
        uint8_t bytes[28];
        hc_writer packet = HC_WRITER(bytes);
        const uint32_t words[] = {sizeof bytes << 16, 0x01860018,         from, 0x01000001, 0x0503,
                                  0x0a000008,         net_address(n, "A")};
        for (size_t i = 0; i < 7; i++)
            hc_write_u32(&packet, words[i]);
        hc_node_receive_control(n->stations[0].node, n->now, from, bytes, sizeof bytes);
    }
    assert_int_equal(net_route_count(n), 1000);
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(5));
    assert_true(net_message_bytes(n) > (size_t)3 * 4000); /* two HELLOs and a TC message */
    assert_int_equal(net_events(n, HC_EVENT_TABLE_OVERFLOW), 0);
    net_free(n);
}

/* One packet of a stream to D fails on the link S-A, which then works again. */
static net *after_one_failure(const char *links, hc_time gap)
{
    net *n = make(links);
    net_set_param(n, "Resend", 1);
    net_run_for(n, SETTLING);
    net_stream(n, "S", "D", 40, gap);
    net_unlink(n, "S-A");
    net_stream(n, "S", "D", 1, gap);
    net_link(n, "S-A");
    return n;
}

static void a_busy_node_keeps_its_only_link_after_a_failure(void **state)
{
    (void)state;
    const struct {
        const char *links;
        hc_time gap;
        uint32_t distance;
    } cases[] = {
        {"S-A A-D", GAP / 10, 2}, {"S-A A-D", GAP, 0}, {"S-A A-D S-X X-Y Y-D", GAP / 10, 3}};
    for (size_t i = 0; i < 3; i++) {
        net *n = after_one_failure(cases[i].links, cases[i].gap);
        assert_int_equal(distance(n, "S", "D"), cases[i].distance);
        assert_int_equal(net_events(n, HC_EVENT_CONGESTION), i == 0);
        net_free(n);
    }
}

/* HELLOs alone would hold it for over 4 s. */
static void such_a_link_ends_once_its_neighbour_is_overdue(void **state)
{
    (void)state;
    net *n = after_one_failure("S-A A-D", GAP / 10);
    net_unlink(n, "S-A");
    net_stream(n, "S", "D", 122, GAP / 10);
    assert_int_equal(distance(n, "S", "D"), 0);
    net_free(n);
}

static void one_segment_of_tcp_makes_a_node_busy(void **state)
{
    (void)state;
    net *n = make("S-A A-D");
    net_run_for(n, SETTLING);
    net_unlink(n, "S-A");
    net_send_packet(n, "S", "D", (hc_packet){.ttl = 64, .protocol = 6});
    net_run_for(n, GAP);
    assert_int_equal(net_dropped(n, HC_DROP_LINK_FAILURE), 1);
    assert_int_equal(distance(n, "S", "D"), 2);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_have_a_mantissa_and_an_exponent),
        cmocka_unit_test(routes_are_the_shortest),
        cmocka_unit_test(only_relays_send_and_pass_on_topology),
        cmocka_unit_test(a_one_way_link_is_not_used),
        cmocka_unit_test(an_unwilling_node_carries_nothing),
        cmocka_unit_test(of_equal_routes_the_more_willing_is_taken),
        cmocka_unit_test(a_relay_serves_until_the_choice_expires),
        cmocka_unit_test(no_hello_is_later_than_its_interval),
        cmocka_unit_test(a_reported_break_costs_one_packet),
        cmocka_unit_test(a_reported_link_stays_lost_for_a_while),
        cmocka_unit_test(hysteresis_waits_for_a_steady_link),
        cmocka_unit_test(a_route_ends_with_its_neighbours_entry),
        cmocka_unit_test(only_a_newer_advertisement_replaces_one),
        cmocka_unit_test(a_reported_link_stays_without_link_feedback),
        cmocka_unit_test(the_thresholds_of_hysteresis_can_be_set),
        cmocka_unit_test(mid_hna_and_long_messages_are_passed_on),
        cmocka_unit_test(a_node_has_a_thousand_neighbours),
        cmocka_unit_test(a_busy_node_keeps_its_only_link_after_a_failure),
        cmocka_unit_test(such_a_link_ends_once_its_neighbour_is_overdue),
        cmocka_unit_test(one_segment_of_tcp_makes_a_node_busy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
