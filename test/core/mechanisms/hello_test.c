/* SPDX-License-Identifier: GPL-2.0-only */
/* HELLOs in the format of RFC 5444: ours, other people's, and broken ones. */
#include "harness/net.h"
#include "mechanisms/nhdp/hello.h"

#include <string.h>

static hc_hello_result decode(hc_hello *hello, const uint8_t *bytes, size_t length)
{
    hc_reader reader = HC_READER(bytes, length);
    return hc_hello_decode(hello, &reader);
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
        sent.links[i] = (hc_hello_link){1 + i * 0x00800101, (uint8_t)(i % 3), i % 128, false};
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
    };
    static hc_hello hello;
    for (size_t i = 0; i < sizeof changes / sizeof changes[0]; i++) {
        uint8_t bytes[sizeof foreign];
        memcpy(bytes, foreign, sizeof bytes);
        bytes[changes[i][0]] = changes[i][1];
        assert_int_equal(decode(&hello, bytes, sizeof bytes), HC_HELLO_MALFORMED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_are_coded_as_rfc_5497_has_them),
        cmocka_unit_test(the_largest_hello_reads_back_and_no_part_of_it_does),
        cmocka_unit_test(a_hello_that_uses_the_formats_other_options_is_understood),
        cmocka_unit_test(each_broken_rule_makes_it_malformed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
