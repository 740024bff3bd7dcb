/* SPDX-License-Identifier: GPL-2.0-only */
/* SMF's relay sets, and the neighbour sensing under them. Later names have higher addresses. */
#include "harness/state.h"
#include "mechanisms/nhdp/hello.h"

#include <string.h>

#define SETTLING_TIME HC_SECONDS(12)

static const char *const protocols[] = {"smf-cf", "smf-smpr", "smf-nsmpr", "smf-ecds",
                                        "smf-mprcds"};

static void flood_from(net *n, const char *source)
{
    net_reset_counts(n);
    net_stream(n, source, "G", 1, HC_MILLISECONDS(500));
}

/* The nodes that transmit a packet of this source, in the order of their addresses. */
static const char *relays_for(net *n, const char *source)
{
    static char names[NET_MAX_NODES * NET_NAME_SIZE];
    char *end = names;
    flood_from(n, source);
    for (size_t i = 0; i < n->station_count; i++) {
        const char *name = net_name(n, i);
        size_t count = net_transmissions_by(n, name);
        assert_true(count <= 1);
        if (count == 1 && strcmp(name, source) != 0) {
            memcpy(end, name, strlen(name));
            end += strlen(name);
        }
    }
    *end = '\0';
    return names;
}

static net *settled(const char *protocol, const char *links)
{
    net *n = net_new(protocol, links);
    net_run_for(n, SETTLING_TIME);
    return n;
}

static void every_relay_set_reaches_every_node(void **state)
{
    (void)state;
    size_t transmissions[5] = {0};
    for (size_t p = 0; p < 5; p++) {
        for (uint64_t seed = 1; seed <= 300; seed++) {
            size_t count = 6 + seed % 23;
            double degree = seed % 25 == 0 ? 35 : 5.0 + (double)(seed % 7);
            net *n = net_new_scattered(protocols[p], count, degree, seed);
            for (size_t i = 0; i < count; i++)
                net_join(n, net_name(n, i), "G", NULL);
            net_run_for(n, SETTLING_TIME);
            for (int i = 0; i < 2; i++) {
                flood_from(n, net_name(n, net_random(n, count)));
                assert_int_equal(net_delivered(n), count);
                assert_int_equal(net_duplicates(n), 0);
                transmissions[p] += net_transmissions(n);
            }
            net_free(n);
        }
    }
    for (size_t p = 1; p < 5; p++)
        assert_true(transmissions[p] < (p == 2 ? transmissions[0] : transmissions[2]));
}

static void flooding_needs_no_hello_and_a_source_ignores_its_echo(void **state)
{
    (void)state;
    net *n = settled("smf-cf", "S-A A-B B-S");
    assert_int_equal(net_messages(n, 0), 0);
    assert_string_equal(relays_for(n, "S"), "AB");
    assert_int_equal(net_transmissions_by(n, "S"), 1);
    net_free(n);
}

/* Greed alone would take B first, which reaches most. The sole providers leave it nothing. */
static void sole_providers_are_chosen_first(void **state)
{
    (void)state;
    net *n = settled("smf-smpr", "S-A S-B S-C A-p A-q A-r B-q B-r B-s B-t C-s C-t C-u");
    net_reset_counts(n);
    net_send_with_ttl(n, "S", "G", 2);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_transmissions(n), 3);
    assert_int_equal(net_transmissions_by(n, "B"), 0);
    net_free(n);
}

static void of_the_rest_the_widest_reach_is_chosen(void **state)
{
    (void)state;
    net *n = settled("smf-smpr", "S-A S-B S-C A-p A-q B-p C-q p-q");
    assert_string_equal(relays_for(n, "S"), "A");
    net_free(n);
}

static net *with_priority(const char *protocol, const char *links, const char *name, int priority)
{
    net *n = net_new(protocol, links);
    net_run_for(n, 0);
    size_t index;
    hc_protocol_find_param(n->protocol, "RouterPriority", &index);
    n->params[index] = priority;
    net_reboot(n, name);
    net_run_for(n, SETTLING_TIME);
    return n;
}

static void priority_comes_before_reach(void **state)
{
    (void)state;
    const char *links = "S-A S-B S-C A-p A-q B-p C-q p-q A-B A-C B-C";
    net *n = with_priority("smf-smpr", links, "A", 63);
    assert_memory_equal(relays_for(n, "S"), "BC", 2);
    net_free(n);
    n = with_priority("smf-smpr", "S-A A-D", "A", 0);
    assert_string_equal(relays_for(n, "S"), "");
    net_free(n);
    n = with_priority("smf-smpr", "S-A", "A", 127);
    assert_string_equal(relays_for(n, "S"), "A");
    net_free(n);
}

/* X is the relay of P, on the way to Y, but not of S. */
static void smpr_relays_for_its_selectors_and_nsmpr_for_anyone(void **state)
{
    (void)state;
    const char *links = "S-X S-P S-Y X-P X-Y";
    net *n = settled("smf-smpr", links);
    assert_string_equal(relays_for(n, "S"), "");
    assert_string_equal(relays_for(n, "P"), "X");
    net_free(n);
    n = settled("smf-nsmpr", links);
    assert_string_equal(relays_for(n, "S"), "X");
    net_free(n);
}

/* X hears S, which has not chosen it, and only then its selector P. */
static void smpr_declines_for_good_after_a_neighbours_copy_but_not_a_strangers(void **state)
{
    (void)state;
    net *n = settled("smf-smpr", "S-Y S-X S-P X-P X-Y P-Q");
    assert_string_equal(relays_for(n, "S"), "P");
    net_free(n);
    n = settled("smf-smpr", "S>X S-P P-X X-Y");
    assert_string_equal(relays_for(n, "S"), "XP");
    net_free(n);
}

static void ecds_lets_a_path_of_higher_nodes_stand_in(void **state)
{
    (void)state;
    net *n = net_new("smf-ecds", "A-B B-C C-D D-A");
    net_set_param(n, "PriorityByDegree", 0);
    net_run_for(n, SETTLING_TIME);
    assert_string_equal(relays_for(n, "B"), "CD"); /* D, two hops from B, bypasses it */
    assert_string_equal(relays_for(n, "A"), "CD");
    net_free(n);
}

static void ecds_ranks_by_degree(void **state)
{
    (void)state;
    net *n = settled("smf-ecds", "A-B A-C A-D A-E B-C C-D D-E");
    assert_string_equal(relays_for(n, "B"), "A");
    net_free(n);
}

/* By the letter of RFC 6621, A.4, N would stand down because of H, and C would never hear it. */
static void ecds_compares_with_neighbours_only(void **state)
{
    (void)state;
    net *n = net_new("smf-ecds", "C B A N K N-A N-B N-C A-B A-C B-K");
    net_set_param(n, "PriorityByDegree", 0);
    net_run_for(n, SETTLING_TIME);
    assert_string_equal(relays_for(n, "K"), "BN");
    net_free(n);
}

/* Its neighbour b has chosen a as a relay, but its best neighbour, f, has not. */
static void mprcds_keeps_the_relays_of_the_best_neighbour(void **state)
{
    (void)state;
    const char *links = "a b c d e f g a-b a-e a-f b-c c-f d-f d-g e-f";
    net *n = settled("smf-nsmpr", links);
    assert_string_equal(relays_for(n, "g"), "acdf");
    net_free(n);
    n = settled("smf-mprcds", links);
    assert_string_equal(relays_for(n, "g"), "cdf");
    net_free(n);
}

/* No one has chosen g. By the letter of RFC 6621, C.1, it would stand down, and c hear nothing. */
static void mprcds_keeps_a_best_node_that_joins_two_others(void **state)
{
    (void)state;
    net *n = settled("smf-mprcds", "a b c d e f g a-b a-c a-d a-e a-g b-c b-g d-e e-f e-g");
    assert_string_equal(relays_for(n, "f"), "beg");
    net_free(n);
}

static void a_borrowed_neighbourhood_needs_no_hello_and_ranks_by_address(void **state)
{
    (void)state;
    net *n = net_new("smf-ecds", "A-B B-C C-D D-A");
    net_show_neighbours(n);
    assert_string_equal(relays_for(n, "A"), "CD");
    net_unlink(n, "C-D");
    assert_string_equal(relays_for(n, "C"), "AB");
    net_run_for(n, SETTLING_TIME);
    assert_int_equal(net_messages(n, 0), 0);
    net_free(n);
}

static void a_node_that_stops_drops_what_it_was_about_to_relay(void **state)
{
    (void)state;
    net *n = net_new("smf-cf", "S-A");
    net_stream(n, "S", "G", 1, NET_LINK_DELAY);
    net_reboot(n, "A");
    assert_int_equal(net_dropped(n, HC_DROP_INTERFACE_DOWN), 1);
    net_free(n);
}

static void a_one_way_link_makes_no_neighbour(void **state)
{
    (void)state;
    net *n = settled("smf-smpr", "S-A A-D D>S");
    assert_string_equal(relays_for(n, "S"), "A");
    net_free(n);
}

static void a_link_is_given_up_after_three_intervals_and_the_other_end_is_told(void **state)
{
    (void)state;
    net *n = settled("smf-smpr", "S-A A-D S-D");
    net_unlink(n, "S>D");
    net_run_for(n, HC_SECONDS(3));
    assert_string_equal(relays_for(n, "S"), "");
    net_run_for(n,
                HC_MILLISECONDS(6500)); /* D gives up by 6 s, says so by 8, and S chooses by 10 */
    assert_string_equal(relays_for(n, "S"), "A");
    net_free(n);
}

static void a_copy_with_a_larger_ttl_is_relayed_again_on_request(void **state)
{
    (void)state;
    for (int again = 0; again <= 1; again++) {
        net *n = net_new("smf-cf", "S-A A-B S-B B-C C-D");
        net_set_param(n, "RelayLargerTtl", again);
        net_set_delay(n, "S>B", HC_MILLISECONDS(100));
        net_join(n, "D", "G", NULL);
        net_send_with_ttl(n, "S", "G", 3);
        net_run_for(n, HC_SECONDS(1));
        assert_int_equal(net_delivered(n), again);
        net_join(n, "C", "G", NULL);
        net_send_with_ttl(n, "S", "G", 2); /* a spent copy does not stand in the way */
        net_run_for(n, HC_SECONDS(1));
        assert_int_equal(net_delivered_to(n, "C"), 1);
        net_free(n);
    }
}

static void fragments_are_relayed_together_or_after_their_wait(void **state)
{
    (void)state;
    net *n = net_new("smf-cf", "S-A");
    hc_packet fragment = {.ttl = 9, .has_more_fragments = true};
    for (int i = 0; i < 3; i++) {
        assert_int_equal(net_transmissions_by(n, "A"), 0);
        fragment.fragment_offset = (uint16_t)(2272 * i);
        fragment.has_more_fragments = i < 2;
        net_send_packet(n, "S", "G", fragment);
        net_run_for(n, HC_MILLISECONDS(i < 2 ? 40 : 11));
    }
    assert_int_equal(net_transmissions_by(n, "A"), 3);
    net_send_packet(n, "S", "G",
                    (hc_packet){.ttl = 9, .identification = 1, .has_more_fragments = true});
    net_run_for(n, HC_MILLISECONDS(61));
    assert_int_equal(net_transmissions_by(n, "A"), 4);
    net_free(n);
}

/* The mean length of a node's HELLOs over the next two seconds, while no other node is heard. */
static size_t hello_size(net *n)
{
    net_reset_counts(n);
    net_run_for(n, HC_SECONDS(2));
    return net_message_bytes(n) / net_messages_by(n, "A");
}

/* A HELLO for A from a node outside the network, which may have chosen A as its relay. */
static void hear_stranger(net *n, hc_addr from, bool lists_a)
{
    static hc_hello hello = {.validity = HC_SECONDS(6), .type = HC_SMF_TYPE_SMPR};
    hello.link_count = lists_a;
    hello.links[0] = (hc_hello_link){net_address(n, "A"), HC_LINK_HEARD, .is_mpr = true};
    uint8_t bytes[HC_HELLO_MAX_SIZE];
    hc_writer packet = HC_WRITER(bytes);
    hc_hello_encode(&hello, from, &packet);
    hc_node_receive_manet(net_station(n, "A")->node, n->now, from, bytes, packet.length);
}

/* RFC 6130, 12.5 */
static void a_link_that_was_only_heard_is_listed_as_lost_too(void **state)
{
    (void)state;
    net *n = settled("smf-smpr", "A");
    size_t empty = hello_size(n);
    hear_stranger(n, 0x0b000001, false);
    net_run_for(n, HC_SECONDS(9));
    assert_true(hello_size(n) > empty);
    net_run_for(n, HC_SECONDS(2));
    assert_int_equal(hello_size(n), empty);
    net_free(n);
}

static void a_node_lists_a_thousand_neighbours(void **state)
{
    (void)state;
    net *n = settled("smf-smpr", "A");
    for (hc_addr i = 1; i <= 1000; i++)
        hear_stranger(n, 0x0b000000 + i, true);
    assert_int_equal(net_events(n, HC_EVENT_TABLE_OVERFLOW), 0);
    assert_in_range(hello_size(n), 3000, 4200);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_relay_set_reaches_every_node),
        cmocka_unit_test(flooding_needs_no_hello_and_a_source_ignores_its_echo),
        cmocka_unit_test(sole_providers_are_chosen_first),
        cmocka_unit_test(of_the_rest_the_widest_reach_is_chosen),
        cmocka_unit_test(priority_comes_before_reach),
        cmocka_unit_test(smpr_relays_for_its_selectors_and_nsmpr_for_anyone),
        cmocka_unit_test(smpr_declines_for_good_after_a_neighbours_copy_but_not_a_strangers),
        cmocka_unit_test(ecds_lets_a_path_of_higher_nodes_stand_in),
        cmocka_unit_test(ecds_ranks_by_degree),
        cmocka_unit_test(ecds_compares_with_neighbours_only),
        cmocka_unit_test(mprcds_keeps_the_relays_of_the_best_neighbour),
        cmocka_unit_test(mprcds_keeps_a_best_node_that_joins_two_others),
        cmocka_unit_test(a_borrowed_neighbourhood_needs_no_hello_and_ranks_by_address),
        cmocka_unit_test(a_node_that_stops_drops_what_it_was_about_to_relay),
        cmocka_unit_test(a_one_way_link_makes_no_neighbour),
        cmocka_unit_test(a_link_is_given_up_after_three_intervals_and_the_other_end_is_told),
        cmocka_unit_test(a_copy_with_a_larger_ttl_is_relayed_again_on_request),
        cmocka_unit_test(fragments_are_relayed_together_or_after_their_wait),
        cmocka_unit_test(a_link_that_was_only_heard_is_listed_as_lost_too),
        cmocka_unit_test(a_node_lists_a_thousand_neighbours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
