/* SPDX-License-Identifier: GPL-2.0-only */
/* Clustering, and the routes over it. */
#include "harness/net.h"

#include <stdio.h>
#include <string.h>

enum {
    NODES = 24,
    GRAPHS = 100
};

static bool is_head(const net *n, const char *name)
{
    return net_standing(n, name).role == HC_ROLE_HEAD;
}

static void assert_heads(const net *n, const char *names, const char *expected)
{
    char found[64] = "";
    for (const char *name = names; *name; name++)
        if (is_head(n, (char[]){*name, 0}))
            strncat(found, name, 1);
    assert_string_equal(found, expected);
}

static size_t count_shared_heads(const net *n, const char *a, const char *b)
{
    size_t count = 0;
    for (size_t i = 0; i < NODES; i++) {
        const char *head = net_name(n, i);
        count += is_head(n, head) && net_is_linked(n, a, head) && net_is_linked(n, b, head);
    }
    return count;
}

static void assert_clusters_are_sound(const net *n)
{
    for (size_t i = 0; i < NODES; i++) {
        const char *name = net_name(n, i);
        assert_int_equal(count_shared_heads(n, name, name) == 0, is_head(n, name));
    }
}

/* Each hop has a head at one end, or joins two gateways that have no head in common. */
static void assert_alternates(const net *n, const char *path)
{
    char copy[NODES * 8];
    snprintf(copy, sizeof copy, "%s", path);
    const char *from = strtok(copy, " ");
    for (const char *to = strtok(NULL, " "), *next; to; from = to, to = next) {
        next = strtok(NULL, " ");
        if (!is_head(n, from) && !is_head(n, to))
            assert_int_equal(count_shared_heads(n, from, to), 0);
        if (next && !is_head(n, to))
            assert_int_equal(net_standing(n, to).role, HC_ROLE_GATEWAY);
    }
}

static void assert_every_pair_has_a_route(net *n, bool alternates)
{
    assert_int_equal(net_route_count(n), NODES * (NODES - 1));
    net_reset_counts(n);
    for (size_t i = 0; i < NODES; i++) {
        for (size_t step = 1; step < NODES; step++) {
            size_t delivered = net_delivered(n);
            net_send(n, net_name(n, i), net_name(n, (i + step) % NODES));
            for (int hop = 0; hop < NODES && net_delivered(n) == delivered; hop++)
                net_run_for(n, NET_LINK_DELAY);
            assert_int_equal(net_delivered(n), delivered + 1);
            if (alternates)
                assert_alternates(n, net_last_path(n));
        }
    }
}

/* Both schemes with both ranks, on sparse and dense graphs, every other one after a stir. */
static void once_settled_clusters_are_sound_and_routes_alternate(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 2 * (uint64_t)GRAPHS; seed++) {
        net *n = net_new_scattered("cgsr", NODES, seed % 3 == 0 ? 9 : 5.5, seed);
        net_set_param(n, "Clustering", (double)(seed % 2));
        net_set_param(n, "Rank", (double)(seed / 2 % 2));
        for (int i = 0; i < 6 && seed >= GRAPHS; i++) {
            net_run_for(n, HC_MILLISECONDS(500));
            net_move_one(n);
        }
        net_run_for(n, HC_SECONDS(10));
        assert_clusters_are_sound(n);
        assert_every_pair_has_a_route(n, true);
        assert_int_equal(net_events(n, HC_EVENT_HEAD_CHANGED), 0);
        net_free(n);
    }
}

static void the_other_variants_have_a_route_for_every_pair_too(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 20; seed++) {
        net *n = net_new_scattered(seed % 2 ? "dscr" : "flat-dsdv", NODES, 5.5, seed);
        net_run_for(n, HC_SECONDS(10));
        assert_every_pair_has_a_route(n, false);
        net_free(n);
    }
}

static net *settled(const char *protocol, const char *links, const char *name, double value)
{
    net *n = net_new(protocol, links);
    net_set_param(n, name, value);
    net_run_for(n, HC_SECONDS(15));
    net_reset_counts(n);
    return n;
}

static void the_first_heads_are_the_lowest_ids_or_the_highest_degrees(void **state)
{
    (void)state;
    net *n = settled("cgsr", "A-B B-C B-D D-E", "Rank", 0);
    assert_heads(n, "ABCDE", "ACD");
    assert_int_equal(net_standing(n, "B").role, HC_ROLE_GATEWAY);
    assert_int_equal(net_standing(n, "E").role, HC_ROLE_ORDINARY);
    assert_int_equal(net_standing(n, "E").head, net_address(n, "D"));
    net_free(n);
    n = settled("cgsr", "A-B B-C B-D D-E", "Rank", 1);
    assert_heads(n, "ABCDE", "BE");
    net_free(n);
}

/* B is a member of A's cluster, and has a lower ID than the head C. */
static void an_arriving_member_displaces_a_head_only_under_reelection(void **state)
{
    (void)state;
    for (int scheme = 0; scheme <= 1; scheme++) {
        net *n = settled("cgsr", "A-B C-D", "Clustering", scheme);
        net_unlink(n, "A-B");
        net_link(n, "B-C");
        net_run_for(n, HC_SECONDS(5));
        assert_heads(n, "ABCD", scheme == 0 ? "AC" : "ABD");
        assert_int_equal(net_events(n, HC_EVENT_HEAD_CHANGED), scheme == 0 ? 0 : 3);
        net_free(n);
    }
}

static bool has_head_nearby(const net *n, const char *name)
{
    return count_shared_heads(n, name, name) > 0;
}

static void no_member_displaces_a_head_wherever_it_arrives(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < GRAPHS; seed++) {
        net *n = net_new_scattered("cgsr", NODES, 7, seed);
        net_set_param(n, "Rank", (double)(seed % 2));
        net_run_for(n, HC_SECONDS(4));
        size_t mover = 0, host = net_random(n, NODES);
        while (is_head(n, net_name(n, mover)))
            mover++;
        while (!is_head(n, net_name(n, host)))
            host = (host + 1) % NODES;
        for (size_t i = 0; i < NODES; i++) {
            char link[32];
            snprintf(link, sizeof link, "%s-%s", net_name(n, mover), net_name(n, i));
            if (i != mover && (i == host || net_is_linked(n, net_name(n, host), net_name(n, i))))
                net_link(n, link);
            else
                net_unlink(n, link);
        }
        net_reset_counts(n);
        net_run_for(n, HC_SECONDS(3));
        assert_true(has_head_nearby(n, net_name(n, mover)));
        assert_int_equal(net_events(n, HC_EVENT_HEAD_CHANGED), 0);
        net_free(n);
    }
}

static void heads_change_where_two_meet_or_a_node_is_left_alone(void **state)
{
    (void)state;
    net *n = settled("cgsr", "A-B C-D", "Clustering", 0);
    net_link(n, "A-C");
    net_run_for(n, HC_SECONDS(3));
    assert_heads(n, "ABCD", "AD");
    net_free(n);
}

static void a_core_stays_a_head_and_two_cores_both_stay(void **state)
{
    (void)state;
    net *n = settled("cgsr", "A-B B-C C-D", "Clustering", 0);
    net_pin(n, "B");
    net_run_for(n, HC_SECONDS(3));
    assert_heads(n, "ABCD", "BD");
    net_pin(n, "C");
    net_run_for(n, HC_SECONDS(3));
    assert_heads(n, "ABCD", "BC");
    net_stream(n, "A", "D", 1, HC_SECONDS(1));
    assert_string_equal(net_last_path(n), "A B C D");
    net_free(n);
}

static void heads_three_hops_apart_are_joined_by_a_pair(void **state)
{
    (void)state;
    net *n = settled("cgsr", "A B A-X X-Y Y-B", "Clustering", 0);
    assert_heads(n, "AXYB", "AB");
    assert_int_equal(net_standing(n, "X").role, HC_ROLE_GATEWAY);
    net_stream(n, "A", "B", 1, HC_SECONDS(1));
    assert_string_equal(net_last_path(n), "A X Y B");
    net_free(n);
}

static void no_pair_forms_where_the_heads_share_a_gateway(void **state)
{
    (void)state;
    net *n = settled("cgsr", "A B A-X X-Y Y-B A-Z Z-B", "Clustering", 0);
    assert_int_equal(net_standing(n, "X").role, HC_ROLE_ORDINARY);
    net_stream(n, "X", "Y", 1, HC_SECONDS(1));
    assert_string_equal(net_last_path(n), "X A Z B Y");
    net_free(n);
}

/* The gateways X and Y are neighbours, in the cluster of B. D and E share the head C. */
static void only_cgsr_takes_no_short_cut_between_gateways(void **state)
{
    (void)state;
    const char *cases[][3] = {{"flat-dsdv", "S A X Y D", "D E"},
                              {"dscr", "S A X Y D", "D E"},
                              {"cgsr", "S A X B Y C D", "D C E"}};
    for (size_t i = 0; i < 3; i++) {
        net *n = settled(cases[i][0], "A B C S-A A-X X-B B-Y X-Y Y-C C-D Y-D C-E D-E",
                         "PathReservation", 0);
        net_stream(n, "S", "D", 1, HC_SECONDS(1));
        assert_string_equal(net_last_path(n), cases[i][1]);
        net_stream(n, "D", "E", 1, HC_SECONDS(1));
        assert_string_equal(net_last_path(n), cases[i][2]);
        net_free(n);
    }
}

static void the_member_table_follows_a_node_and_its_restart(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 8; seed++) {
        net *n = net_new("cgsr", "A B C A-X X-B B-Y Y-C M-B");
        net_seed(n, seed);
        net_run_for(n, HC_SECONDS(15));
        net_unlink(n, "M-B");
        net_link(n, "M-C");
        if (seed > 0)
            net_reboot(n, "M");
        net_run_for(n, HC_SECONDS(4));
        net_stream(n, "A", "M", 1, HC_MILLISECONDS(20));
        assert_string_equal(net_last_path(n), "A X B Y C M");
        net_free(n);
    }
}

static void a_reserved_path_is_kept_until_it_breaks(void **state)
{
    (void)state;
    for (int reserves = 0; reserves <= 1; reserves++) {
        net *n = settled("flat-dsdv", "S-A A-B B-D S-X", "PathReservation", reserves);
        net_stream(n, "S", "D", 1, HC_SECONDS(1));
        net_link(n, "X-D");
        net_stream(n, "S", "D", 10, HC_SECONDS(1));
        assert_string_equal(net_last_path(n), reserves ? "S A B D" : "S X D");
        net_unlink(n, "B-D");
        net_stream(n, "S", "D", 5, HC_SECONDS(1));
        assert_string_equal(net_last_path(n), "S X D");
        net_free(n);
    }
}

static void a_packet_waits_out_a_break_but_not_a_partition(void **state)
{
    (void)state;
    net *n = settled("cgsr", "S D S-A A-D B", "RouteWait", 5);
    net_unlink(n, "S-A A-D");
    net_stream(n, "S", "D", 1, HC_SECONDS(1));
    net_link(n, "S-A A-D");
    net_run_for(n, HC_SECONDS(3));
    assert_int_equal(net_delivered(n), 1);
    net_stream(n, "S", "B", 1, HC_SECONDS(6));
    assert_int_equal(net_dropped(n, HC_DROP_BUFFER_TIMEOUT), 1);
    net_free(n);
}

static void a_spare_route_takes_over_at_once(void **state)
{
    (void)state;
    net *n = settled("flat-dsdv", "S-A A-D S-B B-D", "RouteWait", 0);
    net_stream(n, "S", "D", 1, HC_MILLISECONDS(5));
    bool is_over_a = strcmp(net_last_path(n), "S A D") == 0;
    size_t served = 0;
    for (int i = 0; i < 20; i++, is_over_a = strcmp(net_last_path(n), "S A D") == 0) {
        net_reset_counts(n);
        net_unlink(n, is_over_a ? "S-A" : "S-B");
        net_stream(n, "S", "D", 1, HC_MILLISECONDS(25));
        served += net_delivered(n);
        net_link(n, "S-A S-B");
        net_run_for(n, HC_MILLISECONDS(1130));
        net_stream(n, "S", "D", 1, HC_MILLISECONDS(5));
    }
    assert_in_range(served, 8, 20);
    net_free(n);
}

static void a_cut_update_changes_nothing(void **state)
{
    (void)state;
    const uint8_t whole[] = {2, 1, 1, HC_ROLE_HEAD, 0, 1, 1, 10, 0, 0, 2, 0, 10, 0, 0, 2,
                             0, 0, 2, 10,           0, 0, 3, 10, 0, 0, 2, 0, 1};
    net *n = net_new("cgsr", "A B C");
    for (size_t length = 0; length < sizeof whole; length++)
        net_inject(n, "B", "A", whole, length);
    assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), sizeof whole);
    assert_int_equal(net_route_count(n), 0);
    net_inject(n, "B", "A", whole, sizeof whole);
    assert_int_equal(net_route_length(n, "A", net_address(n, "C")), 2);
    net_free(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(once_settled_clusters_are_sound_and_routes_alternate),
        cmocka_unit_test(the_other_variants_have_a_route_for_every_pair_too),
        cmocka_unit_test(the_first_heads_are_the_lowest_ids_or_the_highest_degrees),
        cmocka_unit_test(an_arriving_member_displaces_a_head_only_under_reelection),
        cmocka_unit_test(no_member_displaces_a_head_wherever_it_arrives),
        cmocka_unit_test(heads_change_where_two_meet_or_a_node_is_left_alone),
        cmocka_unit_test(a_core_stays_a_head_and_two_cores_both_stay),
        cmocka_unit_test(heads_three_hops_apart_are_joined_by_a_pair),
        cmocka_unit_test(no_pair_forms_where_the_heads_share_a_gateway),
        cmocka_unit_test(only_cgsr_takes_no_short_cut_between_gateways),
        cmocka_unit_test(the_member_table_follows_a_node_and_its_restart),
        cmocka_unit_test(a_reserved_path_is_kept_until_it_breaks),
        cmocka_unit_test(a_packet_waits_out_a_break_but_not_a_partition),
        cmocka_unit_test(a_spare_route_takes_over_at_once),
        cmocka_unit_test(a_cut_update_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
