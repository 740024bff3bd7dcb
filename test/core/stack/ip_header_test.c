/* SPDX-License-Identifier: GPL-2.0-only */
/* IPv4's header as the stack reads and writes it, and what it finds behind one. */
#include "harness/stacks.h"
#include "stack/ip.h"

#include <string.h>

enum {
    TOTAL = 0x73
};

/* Its words add up to 0x2479c, which folds to 0x479e, whose complement is 0xb861. */
static const uint8_t known[HC_IP_HEADER_SIZE] = {0x45, 0,    0,   TOTAL, 0, 0, 0x40, 0,   64, 17,
                                                 0xb8, 0x61, 192, 168,   0, 1, 192,  168, 0,  199};
static const hc_packet known_fields = {.source = 0xc0a80001,
                                       .destination = 0xc0a800c7,
                                       .ttl = 64,
                                       .protocol = STACKS_UDP,
                                       .length = TOTAL - HC_IP_HEADER_SIZE,
                                       .forbids_fragments = true};

/* The known packet, to port 258, with one byte changed. */
static bool read_with(hc_datagram *datagram, size_t at, uint8_t value, size_t length)
{
    static uint8_t bytes[TOTAL + 1];
    memset(bytes, 0, sizeof bytes);
    memcpy(bytes, known, sizeof known);
    memcpy(bytes + sizeof known, (uint8_t[]){0, 7, 1, 2, 0, 0, 3, 4}, HC_UDP_HEADER_SIZE);
    bytes[at] = value;
    return hc_datagram_read(datagram, bytes, bytes, length);
}

static void writes_a_header_with_its_known_checksum(void **state)
{
    (void)state;
    uint8_t header[HC_IP_HEADER_SIZE];
    hc_ip_write(header, &known_fields);
    assert_memory_equal(header, known, sizeof known);
}

static void reads_each_field(void **state)
{
    (void)state;
    hc_datagram d;
    assert_true(read_with(&d, 1, HC_TOS_RELIABLE, TOTAL + 1)); /* a link may pad a frame */
    assert_int_equal(d.packet.source, known_fields.source);
    assert_int_equal(d.packet.destination, known_fields.destination);
    assert_int_equal(d.packet.ttl, known_fields.ttl);
    assert_int_equal(d.packet.tos, HC_TOS_RELIABLE);
    assert_int_equal(d.packet.length, known_fields.length);
    assert_true(d.packet.forbids_fragments && !d.packet.has_more_fragments);
    assert_ptr_equal(d.payload, (uint8_t *)d.packet.handle + HC_IP_HEADER_SIZE);
    assert_int_equal(d.port, 0x0102);
    assert_int_equal(d.sender, HC_NO_ADDRESS);
}

static void a_fragment_s_place_is_written_and_read(void **state)
{
    (void)state;
    uint8_t bytes[HC_IP_HEADER_SIZE];
    hc_packet packet = {.identification = 0xabcd, .fragment_offset = 2960, .has_more_fragments = 1};
    hc_ip_write(bytes, &packet);
    assert_memory_equal(bytes + 4, ((uint8_t[]){0xab, 0xcd, 0x21, 0x72}), 4);
    assert_true(hc_ip_read(&packet, bytes, sizeof bytes));
    assert_int_equal(packet.identification, 0xabcd);
    assert_int_equal(packet.fragment_offset, 2960);
    assert_true(packet.has_more_fragments && !packet.forbids_fragments);
}

static void passes_over_options(void **state)
{
    (void)state;
    hc_datagram d;
    assert_true(read_with(&d, 0, 0x46, TOTAL));
    assert_int_equal(d.packet.payload_at, HC_IP_HEADER_SIZE + 4);
    assert_int_equal(d.packet.length, known_fields.length - 4);
    assert_int_equal(d.port, 0x0304);
}

static void refuses_what_is_no_ipv4_packet(void **state)
{
    (void)state;
    hc_datagram d;
    assert_false(read_with(&d, 0, 0x65, TOTAL));
    assert_false(read_with(&d, 0, 0x44, TOTAL));
    assert_false(read_with(&d, 3, HC_IP_HEADER_SIZE - 1, TOTAL));
    for (size_t length = 0; length < TOTAL; length++)
        assert_false(read_with(&d, 0, 0x45, length));
}

static void refuses_a_fragment_that_ends_beyond_any_datagram(void **state)
{
    (void)state;
    uint8_t bytes[HC_IP_HEADER_SIZE + 8] = {0};
    hc_packet packet = {.fragment_offset = 65528, .length = 8};
    hc_ip_write(bytes, &packet);
    assert_false(hc_ip_read(&packet, bytes, sizeof bytes));
}

static void only_a_whole_header_of_udp_has_a_port(void **state)
{
    (void)state;
    hc_datagram d;
    assert_true(read_with(&d, 9, 6, TOTAL) && d.port == 0); /* TCP */
    assert_true(read_with(&d, 7, 1, TOTAL) && d.port == 0); /* a later fragment */
    assert_true(read_with(&d, 3, HC_IP_HEADER_SIZE + 7, TOTAL) && d.port == 0);
    hc_datagram_init(&d, &known_fields, (uint8_t[HC_UDP_HEADER_SIZE]){0, 0, 0, 9});
    assert_int_equal(d.port, 9);
}

static void the_digest_of_a_group_s_packet_heeds_each_byte(void **state)
{
    (void)state;
    uint8_t payload[19] = {0};
    hc_packet packet = {.destination = 0xe1000001, .length = sizeof payload};
    hc_datagram first, other;
    hc_datagram_init(&first, &packet, payload);
    hc_datagram_prepare(&first);
    for (size_t i = 0; i < sizeof payload; payload[i++] = 0) {
        payload[i] = 1;
        hc_datagram_init(&other, &packet, payload);
        hc_datagram_prepare(&other);
        assert_int_not_equal(other.packet.digest, first.packet.digest);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_a_header_with_its_known_checksum),
        cmocka_unit_test(reads_each_field),
        cmocka_unit_test(a_fragment_s_place_is_written_and_read),
        cmocka_unit_test(passes_over_options),
        cmocka_unit_test(refuses_what_is_no_ipv4_packet),
        cmocka_unit_test(refuses_a_fragment_that_ends_beyond_any_datagram),
        cmocka_unit_test(only_a_whole_header_of_udp_has_a_port),
        cmocka_unit_test(the_digest_of_a_group_s_packet_heeds_each_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
