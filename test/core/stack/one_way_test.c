/* SPDX-License-Identifier: GPL-2.0-only */
/* A neighbour that is heard but does not hear: the stack's rules, and every protocol over them. */
#include "harness/probe.h"
#include "harness/stacks/state.h"

#include "base/geometry.h"

#include <stdio.h>

/* 10 dB in free space. */
#define STRONGER 3.16
#define PACKETS 100
#define ENOUGH 90

static probe *unicast_at(net *n, const char *name)
{
    return probe_at(n, name, HC_LAYER_UNICAST);
}

/* The neighbour is heard, and the answer to it fails if it does not hear. */
static void answer(net *n, const char *name, const char *neighbour)
{
    probe_say(n, neighbour, HC_LAYER_UNICAST, HC_BROADCAST, 1);
    probe_say(n, name, HC_LAYER_UNICAST, net_address(n, neighbour), 1);
}

static bool is_shunned_by(net *n, const char *neighbour, const char *name)
{
    net_run_for(n, HC_MILLISECONDS(700));
    size_t before = unicast_at(n, name)->message.count;
    probe_say(n, neighbour, HC_LAYER_UNICAST, HC_BROADCAST, 1);
    return unicast_at(n, name)->message.count == before;
}

static void shuns_after_two_failures_and_the_checks(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S>A");
    answer(n, "A", "S");
    assert_false(is_shunned_by(n, "S", "A"));
    assert_int_equal(net_messages_by(n, "A"), 1);
    answer(n, "A", "S");
    assert_true(is_shunned_by(n, "S", "A"));
    assert_int_equal(net_events(n, HC_EVENT_ONE_WAY_LINK), 1);
    /* Its own two messages and the verdict, but none of the checks. */
    assert_int_equal(unicast_at(n, "A")->control_failed.count, 3);
    stacks_free(n);
}

static void does_not_check_a_neighbour_that_has_left(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A");
    answer(n, "A", "S");
    net_unlink(n, "S-A");
    for (int i = 0; i < 5; i++)
        answer(n, "A", "S");
    net_run_for(n, HC_SECONDS(5));
    assert_int_equal(net_messages_by(n, "A"), 6);
    stacks_free(n);
}

static void does_not_check_a_link_that_works_between_failures(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S-A");
    for (int i = 0; i < 5; i++) {
        net_unlink(n, "A>S");
        answer(n, "A", "S");
        net_link(n, "A>S");
        answer(n, "A", "S");
    }
    net_run_for(n, HC_SECONDS(5));
    assert_int_equal(net_messages_by(n, "A"), 10);
    stacks_free(n);
}

static void takes_more_failures_where_signals_fade(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S>A");
    size_t failures = 0;
    while (net_events(n, HC_EVENT_ONE_WAY_LINK) == 0 && failures < 100) {
        stacks_set_power(n, "S", 1);
        probe_say(n, "S", HC_LAYER_UNICAST, HC_BROADCAST, 1);
        stacks_set_power(n, "S", 10);
        answer(n, "A", "S");
        net_run_for(n, HC_SECONDS(1));
        failures++;
    }
    assert_int_equal(failures, 16);
    stacks_free(n);
}

static void takes_more_failures_after_a_false_alarm(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S>A B>A");
    answer(n, "A", "B");
    net_link(n, "A>B");
    answer(n, "A", "B");
    for (int i = 0; i < 15; i++)
        answer(n, "A", "S");
    assert_false(is_shunned_by(n, "S", "A"));
    net_run_for(n, HC_SECONDS(30));
    answer(n, "A", "S");
    answer(n, "A", "S");
    assert_true(is_shunned_by(n, "S", "A"));
    stacks_free(n);
}

static void leaves_a_mac_alone_that_checks_its_links(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S>A");
    stacks_set_device(n, (hc_device){.checks_links = true}, true);
    for (int i = 0; i < 20; i++)
        answer(n, "A", "S");
    assert_false(is_shunned_by(n, "S", "A"));
    stacks_free(n);
}

static void takes_a_neighbour_back_when_it_hears_again(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S>A");
    answer(n, "A", "S");
    answer(n, "A", "S");
    for (int i = 0; i < 200; i++)
        assert_true(is_shunned_by(n, "S", "A"));
    assert_in_range(net_messages_by(n, "A"), 20, 35);
    net_link(n, "A>S");
    net_run_for(n, HC_SECONDS(8));
    assert_true(is_shunned_by(n, "S", "A"));
    assert_false(is_shunned_by(n, "S", "A"));
    stacks_free(n);
}

static void a_warning_has_the_others_check_their_own_links(void **state)
{
    (void)state;
    net *n = stacks_new(NULL, &probe_unicast, "S>A S>B S>C S-N A-B B-C A-N C-F");
    answer(n, "A", "S");
    answer(n, "A", "S");
    net_run_for(n, HC_SECONDS(2));
    assert_true(is_shunned_by(n, "S", "B"));
    assert_true(is_shunned_by(n, "S", "C"));
    assert_false(is_shunned_by(n, "S", "N"));
    assert_int_equal(net_messages_by(n, "N"), 1);
    assert_int_equal(net_messages_by(n, "F"), 0);
    stacks_free(n);
}

static void strengthen(net *n, size_t index)
{
    hc_vector place = n->stations[index].motion.position;
    for (size_t i = 0; i < n->station_count; i++)
        if (i != index && hc_distance(n->stations[i].motion.position, place) <= STRONGER * n->range)
            n->delay[index][i] = NET_LINK_DELAY;
}

/* It prints each case that falls short, and returns their number. */
static size_t falls_short(net *n, size_t strong, size_t from, size_t to, const char *where)
{
    const char *protocol = hc_protocol_describe(n->protocol)->name;
    stacks_from(n);
    strengthen(n, strong);
    size_t arrived = stacks_flow(n, net_name(n, from), net_name(n, to), PACKETS, STACKS_SMALL);
    stacks_free(n);
    if (arrived < ENOUGH)
        print_error("%s %s: %zu from %zu to %zu, with %zu strong\n", protocol, where, arrived, from,
                    to, strong);
    return arrived < ENOUGH;
}

static net *new_row(const char *protocol, size_t length)
{
    net *n = net_new(protocol, "");
    for (size_t i = 0; i < length; i++) {
        char name[NET_NAME_SIZE];
        snprintf(name, sizeof name, "n%u", (unsigned)(i % 100));
        net_link(n, name);
        net_place(n, name, 200.0 * (double)i, 0);
    }
    net_link_by_range(n, 249);
    return n;
}

static void every_protocol_crosses_a_row_with_a_strong_node(void **state)
{
    (void)state;
    size_t failures = 0;
    for (size_t p = 0; p < hc_protocol_count(); p++) {
        const char *name = hc_protocol_describe(hc_protocol_at(p))->name;
        for (size_t strong = 0; strong < 5; strong++)
            for (size_t from = 0; from < 5; from += 4)
                failures += falls_short(new_row(name, 5), strong, from, 4 - from, "in a row");
    }
    assert_int_equal(failures, 0);
}

/* The link lies wherever it skips one node. The traffic comes from either end. */
static void every_protocol_crosses_a_row_with_one_link_that_is_one_way(void **state)
{
    (void)state;
    static const char *const extras[] = {"A>C", "C>A", "B>D", "D>B"};
    for (size_t p = 0; p < hc_protocol_count(); p++)
        for (size_t i = 0; i < 2 * HC_COUNT_OF(extras); i++) {
            net *n = net_new(hc_protocol_describe(hc_protocol_at(p))->name, "A-B B-C C-D");
            for (size_t s = 0; s < n->station_count; s++)
                net_place(n, net_name(n, s), 200.0 * (double)s, 0);
            stacks_from(n);
            net_link(n, extras[i / 2]);
            size_t arrived =
                stacks_flow(n, i % 2 ? "A" : "D", i % 2 ? "D" : "A", PACKETS, STACKS_SMALL);
            if (arrived < ENOUGH)
                fail_msg("%s delivers %zu with %s, from %s",
                         hc_protocol_describe(n->protocol)->name, arrived, extras[i / 2],
                         i % 2 ? "A" : "D");
            stacks_free(n);
        }
}

static void every_protocol_crosses_a_field_with_a_strong_node(void **state)
{
    (void)state;
    size_t failures = 0;
    for (size_t p = 0; p < hc_protocol_count(); p++) {
        const char *name = hc_protocol_describe(hc_protocol_at(p))->name;
        for (size_t seed = 1; seed <= 9; seed++)
            failures +=
                falls_short(net_new_scattered(name, 20, 6, seed), seed % 3, 1, 2, "in a field");
    }
    assert_int_equal(failures, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shuns_after_two_failures_and_the_checks),
        cmocka_unit_test(does_not_check_a_neighbour_that_has_left),
        cmocka_unit_test(does_not_check_a_link_that_works_between_failures),
        cmocka_unit_test(takes_more_failures_where_signals_fade),
        cmocka_unit_test(takes_more_failures_after_a_false_alarm),
        cmocka_unit_test(leaves_a_mac_alone_that_checks_its_links),
        cmocka_unit_test(takes_a_neighbour_back_when_it_hears_again),
        cmocka_unit_test(a_warning_has_the_others_check_their_own_links),
        cmocka_unit_test(every_protocol_crosses_a_row_with_a_strong_node),
        cmocka_unit_test(every_protocol_crosses_a_row_with_one_link_that_is_one_way),
        cmocka_unit_test(every_protocol_crosses_a_field_with_a_strong_node),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
