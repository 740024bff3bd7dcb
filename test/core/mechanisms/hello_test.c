/* SPDX-License-Identifier: GPL-2.0-only */
/* HELLOs in the format of RFC 5444: ours, other people's, and broken ones. */
#include "harness/net.h"
#include "mechanisms/nhdp/hello.h"

#include <string.h>

#define SELF 0x0a000063

static hc_hello_result decode(hc_hello *hello, const uint8_t *bytes, size_t length)
{
    hc_reader reader = HC_READER(bytes, length);
    return hc_hello_decode(hello, &reader, SELF);
}

static void times_are_coded_as_rfc_5497_has_them(void **state)
{
    (void)state;
    assert_int_equal(hc_manet_encode_time(HC_SECONDS(2)), 88); /* 2^11 units */
    assert_int_equal(hc_manet_encode_time(HC_SECONDS(6)), 100);
    assert_int_equal(hc_manet_encode_time(HC_SECONDS(6) + 1), 101);
    assert_int_equal(hc_manet_decode_time(101), HC_MILLISECONDS(6500));
    assert_int_equal(hc_manet_decode_time(UINT8_MAX), HC_SECONDS(3932160));
}

static void the_largest_hello_reads_back_and_no_part_of_it_does(void **state)
{
    (void)state;
    static hc_hello sent = {HC_SECONDS(6),      HC_SECONDS(2), HC_SMF_TYPE_ECDS, 9,
                            HC_HELLO_MAX_LINKS, {{0}}};
    static hc_hello read;
    for (uint32_t i = 0; i < HC_HELLO_MAX_LINKS; i++)
        sent.links[i] = (hc_hello_link){1 + i * 0x00200101, (uint8_t)(i % 3), i % 128, false, 0, 0};
    uint8_t bytes[HC_HELLO_MAX_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_hello_encode(&sent, 7, &writer);
    assert_false(writer.failed);
    assert_int_equal(decode(&read, bytes, writer.length), HC_HELLO_FOUND);
    assert_int_equal(read.validity, sent.validity);
    assert_int_equal(read.priority, 9);
    assert_int_equal(read.link_count, HC_HELLO_MAX_LINKS);
    for (size_t i = 0; i < HC_HELLO_MAX_LINKS; i++) {
        assert_int_equal(read.links[i].address, sent.links[i].address);
        assert_int_equal(read.links[i].status, sent.links[i].status);
        assert_int_equal(read.links[i].priority, sent.links[i].priority);
    }
    for (size_t length = 2; length < writer.length; length++)
        assert_int_equal(decode(&read, bytes, length), HC_HELLO_MALFORMED);
}

/* clang-format off */
static const uint8_t foreign[] = {
    0x0c, 0, 1, 0, 2, 9, 0,            /* 0: a sequence number, and a TLV of the packet */
    5, 0x03, 0, 6, 0, 0,               /* 7: a message of another type */
    0, 0xf3, 0, 52,                    /* 13: a HELLO with every header field */
    10, 0, 0, 9, 1, 0, 0, 77,          /* 17 */
    0, 8, 1, 0x10, 1, 100,             /* 25: validity 6 s */
    128, 0x90, 1, 0,                   /* 31: S-MPR, with no priority */
    3, 0xd0, 1, 10, 1, 1,              /* 35: three addresses 10.x.y.1, with one prefix length */
    0, 1, 0, 2, 0, 3, 32,              /* 41 */
    0, 15,                             /* 48 */
    3, 0x30, 0, 1, 1, 1,               /* 50: the first two are symmetric */
    128, 0xd8, 1, 1, 0, 1, 0x80,       /* 56: the second is a relay; a long length */
    99, 0,                             /* 63: an unknown TLV */
};
/* clang-format on */

static void a_hello_that_uses_the_formats_other_options_is_understood(void **state)
{
    (void)state;
    static hc_hello hello;
    assert_int_equal(decode(&hello, foreign, sizeof foreign), HC_HELLO_FOUND);
    assert_int_equal(hello.validity, HC_SECONDS(6));
    assert_int_equal(hello.priority, HC_PRIORITY_DEFAULT);
    assert_int_equal(hello.link_count, 2);
    assert_int_equal(hello.links[1].address, 0x0a000201);
    assert_true(hello.links[1].is_mpr && !hello.links[0].is_mpr);

    uint8_t bytes[sizeof foreign];
    memcpy(bytes, foreign, sizeof bytes);
    bytes[50] = 4; /* the same two, as neighbours on another interface */
    assert_int_equal(decode(&hello, bytes, sizeof bytes), HC_HELLO_FOUND);
    assert_int_equal(hello.links[1].status, HC_LINK_SYMMETRIC);
    assert_int_equal(decode(&hello, foreign, 13), HC_HELLO_ABSENT);
}

static void each_broken_rule_makes_it_malformed(void **state)
{
    (void)state;
    const uint8_t changes[][2] = {
        {0, 0x1c},  /* another version */
        {6, 0x10},  /* a packet's TLV that is longer than its block */
        {10, 3},    /* a message smaller than its header */
        {21, 2},    /* a hop limit */
        {22, 1},    /* a hop count */
        {27, 7},    /* no validity time */
        {29, 9},    /* a TLV longer than its block */
        {35, 0},    /* no addresses */
        {36, 0xf0}, /* both kinds of tail */
        {36, 0xd8}, /* both kinds of prefix length */
        {37, 5},    /* a head longer than an address */
        {47, 33},   /* a prefix longer than an address */
        {51, 0x70}, /* both kinds of index */
        {51, 0x34}, /* one byte for two values */
        {52, 2},    /* a range that runs backwards */
        {53, 3},    /* an index beyond the block */
        {64, 0x08}, /* a long length without a value */
        {64, 0x04}, /* several values without a value */
    };
    static hc_hello hello;
    for (size_t i = 0; i < sizeof changes / sizeof changes[0]; i++) {
        uint8_t bytes[sizeof foreign];
        memcpy(bytes, foreign, sizeof bytes);
        bytes[changes[i][0]] = changes[i][1];
        assert_int_equal(decode(&hello, bytes, sizeof bytes), HC_HELLO_MALFORMED);
    }
}

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})
#define VALID_FOR_6_S 0, 4, 1, 0x10, 1, 100
/* A block of the one address 10.0.0.`host`, with one TLV of one byte. */
#define LISTED(host, type, value) 1, 0, 10, 0, 0, host, 0, 4, type, 0x10, 1, value

/* A packet of one HELLO, from its TLV block on. */
static hc_hello_result decode_body(hc_hello *hello, const uint8_t *body, size_t length)
{
    uint8_t bytes[UINT8_MAX] = {0, 0, 0x03, 0, (uint8_t)(4 + length)};
    memcpy(bytes + 5, body, length);
    return decode(hello, bytes, 5 + length);
}

/* RFC 5444, 5.3 and C.1 */
static void each_form_of_an_address_block_is_read(void **state)
{
    (void)state;
    const struct {
        const uint8_t *bytes;
        size_t length;
        hc_addr first, last;
    } forms[] = {
        {BYTES(2, 0x00, 1, 2, 3, 4, 5, 6, 7, 8, 0, 0), 0x01020304, 0x05060708},
        {BYTES(2, 0x80, 2, 1, 2, 3, 4, 5, 6, 0, 0), 0x01020304, 0x01020506},
        {BYTES(2, 0x40, 1, 9, 1, 2, 3, 4, 5, 6, 0, 0), 0x01020309, 0x04050609},
        {BYTES(2, 0xc0, 1, 1, 2, 8, 9, 2, 3, 0, 0), 0x01020809, 0x01030809},
        {BYTES(2, 0xa0, 1, 1, 2, 2, 3, 0, 0), 0x01020000, 0x01030000},
        {BYTES(2, 0x28, 2, 1, 2, 3, 4, 16, 24, 0, 0), 0x01020000, 0x03040000},
        {BYTES(1, 0xc7, 0, 0, 1, 2, 3, 4, 0, 0), 0x01020304, 0x01020304}, /* reserved bits */
        {BYTES(1, 0x80, 4, 1, 2, 3, 4, 0, 0), 0x01020304, 0x01020304},
        {BYTES(1, 0x40, 4, 1, 2, 3, 4, 0, 0), 0x01020304, 0x01020304},
    };
    for (size_t i = 0; i < sizeof forms / sizeof forms[0]; i++) {
        hc_reader reader = HC_READER(forms[i].bytes, forms[i].length);
        hc_address_block block;
        assert_true(hc_manet_read_block(&reader, &block) && hc_reader_is_done(&reader));
        assert_int_equal(block.addresses[0], forms[i].first);
        assert_int_equal(block.addresses[block.count - 1], forms[i].last);
    }
}

/* RFC 5444, 5.5 */
static void a_malformed_message_spoils_no_other(void **state)
{
    (void)state;
    static hc_hello hello;
    assert_int_equal(decode(&hello, BYTES(0, 5, 0x03, 0, 6, 0, 9, 0, 0x03, 0, 10, VALID_FOR_6_S)),
                     HC_HELLO_FOUND);
    assert_int_equal(decode(&hello, BYTES(0, 0, 0x03, 0, 10, VALID_FOR_6_S, 5, 0x03, 0)),
                     HC_HELLO_FOUND);
}

/* RFC 5497, 6: the receiver is one hop away. */
static void a_time_may_depend_on_the_hop_count(void **state)
{
    (void)state;
    static hc_hello hello;
    for (uint8_t hops = 0; hops <= 1; hops++) {
        assert_int_equal(decode_body(&hello, BYTES(0, 6, 1, 0x10, 3, 88, hops, 100)),
                         HC_HELLO_FOUND);
        assert_int_equal(hello.validity, HC_SECONDS(hops == 1 ? 2 : 6));
    }
    assert_int_equal(decode_body(&hello, BYTES(0, 5, 1, 0x10, 2, 88, 1)), HC_HELLO_MALFORMED);
}

/* RFC 6130, 11.1 */
static void tlvs_may_stand_on_different_copies_of_an_address(void **state)
{
    (void)state;
    static hc_hello hello;
    assert_int_equal(decode_body(&hello, BYTES(VALID_FOR_6_S, LISTED(7, 3, HC_LINK_SYMMETRIC), 1, 0,
                                               10, 0, 0, 7, 0, 5, 128, 0x90, 1, 1, 0x80)),
                     HC_HELLO_FOUND);
    assert_int_equal(hello.link_count, 1);
    assert_true(hello.links[0].is_mpr && hello.links[0].status == HC_LINK_SYMMETRIC);
}

/* RFC 6130, 12.5 and 12.6 */
static void a_neighbour_on_another_interface_is_two_hops_away_and_no_link(void **state)
{
    (void)state;
    static hc_hello hello;
    assert_int_equal(decode_body(&hello, BYTES(VALID_FOR_6_S, LISTED(7, 3, HC_LINK_HEARD),
                                               LISTED(7, 4, HC_LINK_SYMMETRIC),
                                               LISTED(SELF & 0xff, 4, HC_LINK_SYMMETRIC))),
                     HC_HELLO_FOUND);
    assert_int_equal(hello.link_count, 1);
    assert_int_equal(hello.links[0].status, HC_LINK_SYMMETRIC);
}

/* RFC 5444, C.2, has several values without a range. RFC 7188, 4.2 and 4.3.1, has the rest. */
static void longer_values_are_cut_and_unknown_ones_ignored(void **state)
{
    (void)state;
    static hc_hello hello;
    assert_int_equal(decode_body(&hello, BYTES(VALID_FOR_6_S, 2, 0x80, 3, 10, 0, 0, 7, 8, 0, 7, 3,
                                               0x14, 4, 9, 9, HC_LINK_HEARD, 9)),
                     HC_HELLO_FOUND);
    assert_int_equal(hello.link_count, 1);
    assert_int_equal(hello.links[0].address, 0x0a000008);
    assert_int_equal(hello.links[0].status, HC_LINK_HEARD);
}

/* RFC 6130, 12.1 */
static void a_hello_that_contradicts_itself_is_invalid(void **state)
{
    (void)state;
    const struct {
        const uint8_t *bytes;
        size_t length;
    } bodies[] = {
        {BYTES(0, 12, 1, 0x10, 1, 100, 0, 0x10, 1, 88, 0, 0x10, 1, 88)},
        {BYTES(VALID_FOR_6_S, LISTED(7, 2, 0), LISTED(7, 2, 1))},
        {BYTES(VALID_FOR_6_S, LISTED(SELF & 0xff, 2, 0))},
        {BYTES(VALID_FOR_6_S, LISTED(7, 2, 0), LISTED(7, 3, 1))},
        {BYTES(VALID_FOR_6_S, LISTED(7, 2, 0), LISTED(7, 4, 1))},
        {BYTES(VALID_FOR_6_S, LISTED(7, 3, 0), LISTED(7, 3, 1))},
        {BYTES(VALID_FOR_6_S, LISTED(7, 4, 0), LISTED(7, 4, 1))},
    };
    static hc_hello hello;
    for (size_t i = 0; i < sizeof bodies / sizeof bodies[0]; i++)
        assert_int_equal(decode_body(&hello, bodies[i].bytes, bodies[i].length),
                         HC_HELLO_MALFORMED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_are_coded_as_rfc_5497_has_them),
        cmocka_unit_test(the_largest_hello_reads_back_and_no_part_of_it_does),
        cmocka_unit_test(a_hello_that_uses_the_formats_other_options_is_understood),
        cmocka_unit_test(each_broken_rule_makes_it_malformed),
        cmocka_unit_test(each_form_of_an_address_block_is_read),
        cmocka_unit_test(a_malformed_message_spoils_no_other),
        cmocka_unit_test(a_time_may_depend_on_the_hop_count),
        cmocka_unit_test(tlvs_may_stand_on_different_copies_of_an_address),
        cmocka_unit_test(a_neighbour_on_another_interface_is_two_hops_away_and_no_link),
        cmocka_unit_test(longer_values_are_cut_and_unknown_ones_ignored),
        cmocka_unit_test(a_hello_that_contradicts_itself_is_invalid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
