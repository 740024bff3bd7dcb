/* SPDX-License-Identifier: GPL-2.0-only */
/* Babel's encoding (RFC 8966, 4). The bytes here are written from the RFC's figures. */
#include "harness/babel.h"

#include "base/protocol.h"

#define ID "06 0a 0000 0000000000000007 "
/* Of an update: its interval, seqno and metric. */
#define FINITE " 0640 0001 0100 "
#define INFINITE " 0640 0001 ffff "
#define TO_FAR "08 0e 01 00 20 00" FINITE "c0a80101 "
#define IPV6_HOST "20010db800000000 0000000000000009 "

/* What A says, and where that makes S send packets for 192.168.1.1. */
static const struct {
    const char *what, *tlvs, *way;
    uint64_t router_id;
} bodies[] = {
    {"a plain update", ID TO_FAR, "A", 7},
    {"padding, an unknown type and an acknowledgment",
     "00 01 02 0000 c8 01 ff 03 02 1234" ID TO_FAR, "A", 7},
    {"no router-id", TO_FAR, "", 0},
    {"a router-id of zeros", ID "06 0a 0000 0000000000000000" TO_FAR, "", 0},
    {"a router-id of ones", ID "06 0a 0000 ffffffffffffffff" TO_FAR, "", 0},
    {"a router-id from IPv4", "08 0e 01 40 20 00" FINITE "c0a80101", "A", 0xc0a80101},
    {"a router-id from IPv6", "08 1a 02 40 80 00" FINITE IPV6_HOST TO_FAR, "A", 9},
    {"a router-id from compressed IPv6",
     "08 1a 02 80 80 00" FINITE IPV6_HOST "08 0b 02 40 80 0f" FINITE "05" TO_FAR, "A", 5},
    {"a router-id from a link-local address", "08 12 03 40 80 00" FINITE "0000000000000004" TO_FAR,
     "A", 4},
    {"omitted octets", ID "08 0e 01 80 20 00" FINITE "c0a80177 08 0b 01 00 20 03" FINITE "01", "A",
     7},
    {"omitted octets without the flag",
     ID "08 0e 01 00 20 00" FINITE "c0a80177 08 0b 01 00 20 03" FINITE "01", "", 0},
    {"a default prefix of another encoding",
     ID "08 0e 02 80 20 00" FINITE "c0a80101 08 0b 01 00 20 03" FINITE "01", "", 0},
    {"a next hop", ID "07 06 01 00 0a000003" TO_FAR, "B", 7},
    {"next hops of other families", ID "07 0a 03 00 0000000000000003 07 06 09 00 0a000003" TO_FAR,
     "A", 7},
    {"the receiver as next hop", ID "07 06 01 00 0a000001" TO_FAR, "", 0},
    {"sub-TLVs", ID "08 15 01 00 20 00" FINITE "c0a80101 00 01 01 00 7f 01 80", "A", 7},
    {"a mandatory sub-TLV", ID "08 11 01 00 20 00" FINITE "c0a80101 00 80 00", "", 0},
    {"state from TLVs with mandatory sub-TLVs",
     "06 0c 0000 0000000000000006 80 00  07 08 01 00 0a000003 80 00  08 10 01 80 20 00" FINITE
     "c0a80177 80 00  08 0b 01 00 20 03" FINITE "01",
     "B", 6},
    {"an unknown encoding", ID "08 0e 09 00 20 00" FINITE "c0a80101", "", 0},
    {"an interval of 0", ID "08 0e 01 00 20 00 0000 0001 0100 c0a80101", "", 0},
    {"a wildcard that is finite", ID "08 0a 00 00 00 00" FINITE, "", 0},
    {"a wildcard retraction", ID TO_FAR "08 0a 00 00 00 00" INFINITE, "", 0},
    {"a wildcard with a length", ID TO_FAR "08 0a 00 00 08 00" INFINITE, "A", 7},
    {"a wildcard that omits", ID TO_FAR "08 0a 00 00 00 01" INFINITE, "A", 7},
};

static net *begin(void)
{
    net *n = net_new("babel", BABEL_PUPPETS);
    babel_begin_among_friends(n);
    return n;
}

static void each_body_is_read_as_the_rfc_says(void **state)
{
    (void)state;
    for (size_t i = 0; i < HC_COUNT_OF(bodies); i++) {
        net *n = begin();
        babel_say(n, "A", bodies[i].tlvs);
        if (*babel_way(n, BABEL_FAR) != *bodies[i].way ||
            babel_await(n, 1, HC_BABEL_UPDATE).last.router_id != bodies[i].router_id ||
            net_events(n, HC_EVENT_MALFORMED_MESSAGE) > 0)
            fail_msg("%s", bodies[i].what);
        net_free(n);
    }
}

static void a_malformed_packet_changes_nothing(void **state)
{
    (void)state;
    static const char *const packets[] = {
        "2b 02 001c" ID TO_FAR,
        "2a 03 001c" ID TO_FAR,
        "2a 02 001d" ID TO_FAR,
        "2a 02 001f" ID TO_FAR "01 02 00",
        "2a 02 0020" ID TO_FAR "04 02 0000",
        "2a 02 0025" ID TO_FAR "09 07 01 21 c0a8010100",
        "2a 02 0022" ID TO_FAR "09 04 00 00 02 05",
        "2a 02",
    };
    net *n = begin();
    for (size_t i = 0; i < HC_COUNT_OF(packets); i++) {
        babel_say_packet(n, "A", packets[i]);
        assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), i + 1);
    }
    assert_string_equal(babel_way(n, BABEL_FAR), "");
    net_free(n);
}

static void the_trailer_is_ignored(void **state)
{
    (void)state;
    net *n = begin();
    babel_say_packet(n, "A", "2a 02 001c" ID TO_FAR "00 08 0a 00 00 00 00" INFINITE "ff");
    assert_string_equal(babel_way(n, BABEL_FAR), "A");
    net_free(n);
}

static void an_acknowledgment_comes_by_unicast_and_in_time(void **state)
{
    (void)state;
    net *n = begin();
    babel_say(n, "A", "02 06 0000 beef 0001");
    assert_true(babel_has_sent(n, "A", "2a 02 0004 03 02 beef"));
    babel_say(n, "B", "02 06 0000 0001 0064  02 06 0000 0002 0064  02 08 0000 0003 0064 80 00");
    watch_run(n, 0.2);
    assert_true(babel_has_sent(n, "B", "2a 02 0008 03 02 0001 03 02 0002"));
    net_free(n);
}

static void updates_share_a_router_id_and_omit_what_they_can(void **state)
{
    (void)state;
    net *n = begin();
    babel_say(n, "A", ID TO_FAR "08 0d 01 00 17 00" FINITE "c0a805  08 0a 01 00 00 00" FINITE);
    watch_run(n, 0.21);
    assert_true(babel_has_sent(n, "all",
                               "06 0a 0000 0000000000000007"
                               "08 0e 01 80 20 00 0640 0001 0200 c0a80101"
                               "08 0b 01 80 17 02 0640 0001 0200 04"
                               "08 0a 01 80 00 00 0640 0001 0200"));
    net_free(n);
}

static void ihus_and_requests_have_the_rfcs_bytes(void **state)
{
    (void)state;
    net *n = begin();
    babel_advertise(n, "A", 1, 256);
    watch_run(n, 110);
    assert_true(babel_has_sent(n, "all", "05 0a 01 00 0100 04b0 0a000002"));
    assert_true(babel_has_sent(n, "A", "2a 02 0008 09 06 01 20 c0a80101"));
    babel_request(n, "B", 2, 9);
    watch_run(n, 0.2);
    assert_true(babel_has_sent(n, "A", "0a 12 01 20 0002 08 00 0000000000000007 c0a80101"));
    net_free(n);
}

static void a_long_table_is_split_and_paced(void **state)
{
    (void)state;
    net *n = begin();
    for (unsigned i = 1; i <= 300; i++)
        babel_say(n, "A", "06 0a 0000 %016x 08 0e 01 00 20 00" FINITE "%08x", i, BABEL_FAR + i);
    watch_run(n, 0.3);
    for (unsigned i = 1; i <= 300; i++)
        assert_int_equal(babel_find(n, HC_BABEL_UPDATE, BABEL_FAR + i).last.router_id, i);
    assert_in_range(babel_longest_packet(), 1372, 1400);
    assert_true(babel_shortest_gap() > 0.004);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_body_is_read_as_the_rfc_says),
        cmocka_unit_test(a_malformed_packet_changes_nothing),
        cmocka_unit_test(the_trailer_is_ignored),
        cmocka_unit_test(an_acknowledgment_comes_by_unicast_and_in_time),
        cmocka_unit_test(updates_share_a_router_id_and_omit_what_they_can),
        cmocka_unit_test(ihus_and_requests_have_the_rfcs_bytes),
        cmocka_unit_test(a_long_table_is_split_and_paced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
