/* SPDX-License-Identifier: GPL-2.0-only */
/* aodv-energy takes the path whose relays have the least sum of 1 / the share left. */
#include "harness/net.h"

static const char *path_of_second_packet(net *n)
{
    net_stream(n, "S", "D", 2, HC_SECONDS(2));
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 2);
    return net_last_path(n);
}

static void expect_path(const char *protocol, const char *links, double left_at_a, const char *path)
{
    net *n = net_new(protocol, links);
    net_set_energy_left(n, "A", left_at_a);
    net_set_energy_left(n, "B", 0.9);
    assert_string_equal(path_of_second_packet(n), path);
    net_free(n);
}

static void of_two_relays_the_fuller_is_taken(void **state)
{
    (void)state;
    expect_path("aodv-energy", "S-A A-D S-B B-D", 0.5, "S B D");
    expect_path("aodv-energy", "S-B B-D S-A A-D", 0.5, "S B D");
}

static void a_detour_is_taken_only_where_it_costs_less(void **state)
{
    (void)state;
    expect_path("aodv-energy", "S-A A-D S-B B-C C-D", 0.7, "S A D");
    expect_path("aodv-energy", "S-A A-D S-B B-C C-D", 0.3, "S B C D");
    expect_path("aodv-ll", "S-A A-D S-B B-C C-D", 0.3, "S A D");
}

static void an_empty_relay_serves_if_there_is_no_other(void **state)
{
    (void)state;
    expect_path("aodv-energy", "S-A A-D S-B", 0, "S A D");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(of_two_relays_the_fuller_is_taken),
        cmocka_unit_test(a_detour_is_taken_only_where_it_costs_less),
        cmocka_unit_test(an_empty_relay_serves_if_there_is_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
