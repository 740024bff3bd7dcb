/* SPDX-License-Identifier: GPL-2.0-only */
/* SSMF's optimiser, registration and sending. */
#include "harness/net.h"
#include "multicast/ssmf/optimiser.h"

#include <math.h>

/* The hop counts of the thesis's Table 3.1, and two nodes further out. */
#define TABLE_3_1 "S-R1 R1-R2 R2-R3 R1-R4 S-R5 R5-R6 R3-X X-Y"
#define CHAIN "S-A A-B B-C C-D"

static void join_six(net *n)
{
    const char *names[] = {"R1", "R2", "R3", "R4", "R5", "R6"};
    for (size_t i = 0; i < 6; i++)
        net_join(n, names[i], "G", NULL);
}

static void send_one(net *n, const char *source)
{
    net_reset_counts(n);
    net_stream(n, source, "G", 1, HC_MILLISECONDS(100));
}

static void the_costs_are_those_of_table_3_2(void **state)
{
    (void)state;
    const uint8_t hops[] = {1, 2, 3, 2, 1, 2};
    const double flood[] = {0.45, 2.25, 5.85, 11.25};
    const double total[] = {11.45, 11.25, 8.85, 11.25};
    hc_rings receivers = {0};
    for (size_t i = 0; i < 6; i++)
        hc_rings_add(&receivers, hops[i]);
    for (uint32_t k = 0; k < 4; k++) {
        assert_true(fabs(hc_flood_cost(NULL, k) - flood[k]) < 1e-12);
        assert_true(fabs(hc_total_cost(&receivers, NULL, k) - total[k]) < 1e-12);
    }
    assert_int_equal(hc_optimum_ttl(&receivers, NULL), 2);
}

/* The flood has TTL 2 and the safety factor; R3 gets a unicast copy, and delivers one of two. */
static void the_example_is_flooded_two_hops_and_unicast_beyond(void **state)
{
    (void)state;
    const size_t flooders[] = {3, 6, 7};
    for (size_t safety = 0; safety < 3; safety++) {
        net *n = net_new("ssmf-simple", TABLE_3_1);
        net_set_param(n, "SafetyFactor", (double)safety);
        join_six(n);
        net_run_for(n, HC_SECONDS(1));
        send_one(n, "S");
        assert_int_equal(net_tunnelled(n), 1);
        assert_int_equal(net_transmissions(n), flooders[safety] + 3);
        assert_int_equal(net_delivered(n), 6);
        assert_int_equal(net_duplicates(n), 0);
        net_free(n);
    }
}

static void with_smpr_the_leaves_stay_silent(void **state)
{
    (void)state;
    net *n = net_new("ssmf", TABLE_3_1);
    join_six(n);
    net_run_for(n, HC_SECONDS(15));
    send_one(n, "S");
    assert_int_equal(net_transmissions(n), 4 + 3);
    assert_int_equal(net_delivered(n), 6);
    net_free(n);
}

static void no_receiver_costs_nothing_and_one_costs_its_path(void **state)
{
    (void)state;
    net *n = net_new("ssmf-simple", CHAIN);
    send_one(n, "S");
    assert_int_equal(net_transmissions(n), 0);
    net_join(n, "C", "G", NULL);
    net_run_for(n, HC_MILLISECONDS(50));
    send_one(n, "S");
    assert_int_equal(net_tunnelled(n), 1);
    assert_int_equal(net_transmissions(n), 3);
    send_one(n, "D"); /* a second source, which needs no set-up */
    assert_int_equal(net_transmissions(n), 1);
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void a_leave_takes_effect_at_once_and_a_join_after_it_too(void **state)
{
    (void)state;
    net *n = net_new("ssmf-simple", CHAIN);
    for (int round = 0; round < 40; round++) { /* jitter lets the messages overtake each other */
        bool stays = round % 2;
        net_join(n, "D", "G", NULL);
        net_leave(n, "D", "G", NULL);
        if (stays)
            net_join(n, "D", "G", NULL);
        net_run_for(n, HC_MILLISECONDS(100));
        send_one(n, "S");
        assert_int_equal(net_tunnelled(n), stays);
    }
    net_free(n);
}

static void a_silent_receiver_lasts_three_updates_and_a_guard(void **state)
{
    (void)state;
    net *n = net_new("ssmf-simple", "S-D");
    net_set_param(n, "RelayJitter", 0);
    net_join(n, "D", "G", NULL);
    net_run_for(n, HC_MILLISECONDS(1));
    net_reboot(n, "D");
    net_run_for(n, HC_MILLISECONDS(15049));
    net_send(n, "S", "G");
    net_run_for(n, HC_MILLISECONDS(1));
    net_send(n, "S", "G");
    assert_int_equal(net_tunnelled(n), 1);
    net_free(n);
}

static void updates_keep_a_receiver_and_a_restarted_one_is_heard(void **state)
{
    (void)state;
    net *n = net_new("ssmf-simple", "S-D");
    net_join(n, "D", "G", NULL);
    net_run_for(n, HC_SECONDS(100));
    assert_in_range(net_messages(n, HC_REGISTRATION_JOIN), 2 * 21, 2 * 27);
    net_reboot(n, "D");
    net_join(n, "D", "G", NULL);
    net_stream(n, "S", "G", 100, HC_MILLISECONDS(500));
    assert_int_equal(net_delivered(n), 100);
    net_free(n);
}

static void relays_pass_on_the_joins_of_a_receiver_that_has_just_restarted(void **state)
{
    (void)state;
    net *n = net_new("ssmf-simple", CHAIN);
    net_join(n, "D", "G", NULL);
    net_leave(n, "D", "G", NULL);
    net_run_for(n, HC_SECONDS(3));
    net_reboot(n, "D");
    net_join(n, "D", "G", NULL);
    net_run_for(n, HC_MILLISECONDS(100));
    send_one(n, "S");
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

/* A TTL of 1 shows whether the source takes D for a neighbour. */
static bool seems_near(net *n)
{
    net_reset_counts(n);
    net_send_with_ttl(n, "S", "G", 1);
    return net_tunnelled(n) == 1;
}

static void the_distance_is_the_least_of_the_copies_but_no_less_than_the_route(void **state)
{
    (void)state;
    net *n = net_new("ssmf-simple", "S-A A-D S-D");
    net_set_delay(n, "D>S", HC_MILLISECONDS(200));
    net_show_routes(n);
    net_join(n, "D", "G", NULL);
    net_run_for(n, HC_MILLISECONDS(100));
    assert_false(seems_near(n));
    net_run_for(n, HC_MILLISECONDS(200));
    assert_true(seems_near(n));
    net_unlink(n, "S-D");
    assert_false(seems_near(n));
    net_free(n);
}

static void one_flood_registers_with_all_sources_as_far_as_its_ttl(void **state)
{
    (void)state;
    net *n = net_new("ssmf-simple", CHAIN);
    net_set_param(n, "RegistrationTtl", 3);
    net_join(n, "D", "G", "S");
    net_join(n, "D", "G", "A");
    net_leave(n, "D", "G", "S");
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_messages(n, HC_REGISTRATION_JOIN), 3);
    assert_int_equal(net_messages(n, HC_REGISTRATION_LEAVE), 0);
    send_one(n, "A");
    assert_int_equal(net_delivered(n), 1);
    send_one(n, "S");
    assert_int_equal(net_transmissions(n), 0);
    net_free(n);
}

static void registration_by_unicast_reaches_the_named_source_alone(void **state)
{
    (void)state;
    net *n = net_new("ssmf-simple", CHAIN " A-X");
    net_set_param(n, "RegisterByUnicast", 1);
    net_join(n, "C", "G", "S");
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(net_messages(n, HC_REGISTRATION_JOIN), 3);
    net_send_with_ttl(n, "S", "G", 2);
    net_send(n, "X", "G");
    assert_int_equal(net_transmissions(n), 0);
    send_one(n, "S");
    assert_int_equal(net_delivered(n), 1);
    net_join(n, "C", "G", NULL);
    net_leave(n, "C", "G", "S"); /* it still wants every source */
    net_run_for(n, HC_SECONDS(1));
    send_one(n, "S");
    assert_int_equal(net_delivered(n), 1);
    net_leave(n, "C", "G", NULL);
    net_run_for(n, HC_SECONDS(1));
    send_one(n, "S");
    assert_int_equal(net_transmissions(n), 0);
    net_free(n);
}

static void a_registration_of_any_wrong_length_is_malformed(void **state)
{
    (void)state;
    net *n = net_new("ssmf", "S-D");
    uint8_t bytes[HC_REGISTRATION_SIZE + 1] = {0};
    hc_writer message = HC_WRITER(bytes);
    hc_registration join = {1, 1, 9, 1, net_address(n, "D"), net_address(n, "G"), 1000};
    hc_registration_encode(&join, &message);
    for (size_t length = 0; length <= sizeof bytes; length++)
        net_inject(n, "D", "S", bytes, length);
    assert_int_equal(net_events(n, HC_EVENT_MALFORMED_MESSAGE), sizeof bytes);
    net_free(n);
}

static size_t cost_on_random_networks(const char *protocol, size_t members, bool shows_routes)
{
    size_t transmissions = 0;
    for (uint64_t seed = 1; seed <= 6; seed++) {
        net *n = net_new_scattered(protocol, 50, 12, seed);
        if (shows_routes)
            net_show_routes(n);
        net_run_for(n, HC_SECONDS(8));
        for (size_t m = 1; m <= members; m++)
            net_join(n, net_name(n, m), "G", NULL);
        net_run_for(n, HC_SECONDS(1));
        net_stream(n, "n0", "G", 4, HC_MILLISECONDS(250));
        assert_int_equal(net_delivered(n), 4 * members);
        transmissions += net_transmissions(n);
        net_free(n);
    }
    return transmissions;
}

/* The share of nodes that relay an S-MPR flood, times the nodes within one radio's range. */
static double relays_in_range(size_t count, double degree)
{
    enum {
        NETWORKS = 5
    };
    double sum = 0;
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        net *n = net_new_scattered("smf-smpr", count, degree, seed);
        net_run_for(n, HC_SECONDS(8));
        net_stream(n, "n0", "G", 1, HC_MILLISECONDS(500));
        size_t in_range = count;
        for (size_t a = 0; a < count; a++)
            for (size_t b = 0; b < count; b++)
                in_range += net_is_linked(n, net_name(n, a), net_name(n, b));
        sum += (double)((net_transmissions(n) - 1) * in_range) / (double)((count - 1) * count);
        net_free(n);
    }
    return sum / NETWORKS;
}

static void the_relays_in_range_are_three_within_a_factor_of_two(void **state)
{
    (void)state;
    for (size_t count = 50; count <= 100; count += 50) {
        for (int degree = 7; degree <= 28; degree *= 2) {
            double relays = relays_in_range(count, degree);
            print_message("%zu nodes, about %d neighbours: %.1f relays\n", count, degree, relays);
            assert_true(relays > 3 / 2.0 && relays < 3 * 2.0);
        }
    }
}

static void the_measured_cost_keeps_large_groups_as_cheap_as_a_flood(void **state)
{
    (void)state;
    size_t flood = cost_on_random_networks("smf-smpr", 15, false);
    assert_true(10 * cost_on_random_networks("ssmf-measured", 15, true) <= 11 * flood);
    assert_true(10 * cost_on_random_networks("ssmf-measured", 15, false) <= 11 * flood);
    assert_true(2 * cost_on_random_networks("ssmf-measured", 2, false) < flood);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_costs_are_those_of_table_3_2),
        cmocka_unit_test(the_example_is_flooded_two_hops_and_unicast_beyond),
        cmocka_unit_test(with_smpr_the_leaves_stay_silent),
        cmocka_unit_test(no_receiver_costs_nothing_and_one_costs_its_path),
        cmocka_unit_test(a_leave_takes_effect_at_once_and_a_join_after_it_too),
        cmocka_unit_test(a_silent_receiver_lasts_three_updates_and_a_guard),
        cmocka_unit_test(updates_keep_a_receiver_and_a_restarted_one_is_heard),
        cmocka_unit_test(relays_pass_on_the_joins_of_a_receiver_that_has_just_restarted),
        cmocka_unit_test(the_distance_is_the_least_of_the_copies_but_no_less_than_the_route),
        cmocka_unit_test(one_flood_registers_with_all_sources_as_far_as_its_ttl),
        cmocka_unit_test(registration_by_unicast_reaches_the_named_source_alone),
        cmocka_unit_test(a_registration_of_any_wrong_length_is_malformed),
        cmocka_unit_test(the_relays_in_range_are_three_within_a_factor_of_two),
        cmocka_unit_test(the_measured_cost_keeps_large_groups_as_cheap_as_a_flood),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
