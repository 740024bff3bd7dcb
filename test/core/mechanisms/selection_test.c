/* SPDX-License-Identifier: GPL-2.0-only */
/* Which path NVSP, FORP and minimum-hop routing choose. */
#include "harness/net.h"
#include "mechanisms/discovery/messages.h"

#define TWO_WAYS "S-F F-D S-A A-B B-D"

static void assert_takes(net *n, const char *path)
{
    net_send(n, "S", "D");
    net_run_for(n, HC_SECONDS(1));
    assert_string_equal(net_last_path(n), path);
}

static void nvsp_prefers_two_slow_relays_to_one_fast(void **state)
{
    (void)state;
    net *n = net_new("nvsp", TWO_WAYS);
    net_set_speed(n, "F", 20);
    assert_takes(n, "S A B D");
    net_free(n);
}

static void nvsp_judges_by_the_fastest_relay_not_by_the_sum(void **state)
{
    (void)state;
    net *n = net_new("nvsp", TWO_WAYS);
    net_set_motion(n, "F", (hc_motion){.velocity = {-6, -8, 0}});
    net_set_speed(n, "A", 9);
    net_set_speed(n, "B", 9.99);
    assert_takes(n, "S A B D");
    net_free(n);
}

static void nvsp_ignores_the_speeds_of_the_two_ends(void **state)
{
    (void)state;
    net *n = net_new("nvsp", TWO_WAYS);
    net_set_speed(n, "S", 50);
    net_set_speed(n, "D", 50);
    net_set_speed(n, "F", 2);
    assert_takes(n, "S A B D");
    net_free(n);
}

static void of_equal_paths_the_shorter_wins_though_it_came_later(void **state)
{
    (void)state;
    const char *protocols[] = {"nvsp", "forp", "minhop"};
    for (size_t i = 0; i < 3; i++) {
        net *n = net_new(protocols[i], TWO_WAYS);
        net_set_delay(n, "F>D", HC_MILLISECONDS(30));
        net_run_for(n, HC_SECONDS(2));
        assert_takes(n, "S F D");
        assert_int_equal(net_messages(n, HC_MESSAGE_REPLY), 2);
        net_free(n);
    }
}

static void nvsp_does_not_wait_for_ever(void **state)
{
    (void)state;
    net *n = net_new("nvsp", TWO_WAYS);
    net_set_speed(n, "F", 20);
    net_set_delay(n, "S>A", HC_MILLISECONDS(200));
    assert_takes(n, "S F D");
    assert_takes(n, "S F D");
    net_free(n);
}

/* M passes on only the first copy, so D never learns of the other way to M. */
static void slow_first_finds_the_slow_relay_that_nvsp_cannot_see(void **state)
{
    (void)state;
    const char *protocols[] = {"nvsp", "nvsp-slow-first"};
    const char *paths[] = {"S F M D", "S A M D"};
    for (size_t i = 0; i < 2; i++) {
        net *n = net_new(protocols[i], "S-F F-M S-A A-M M-D");
        net_set_speed(n, "F", 20);
        net_set_speed(n, "A", 1);
        net_set_delay(n, "S>A", HC_MILLISECONDS(15));
        assert_takes(n, paths[i]);
        net_free(n);
    }
}

static void slow_first_waits_for_a_slower_path_that_is_held_longer(void **state)
{
    (void)state;
    net *n = net_new("nvsp-slow-first", "S-F F-D S-A A-B B-C C-D");
    net_set_speed(n, "F", 25);
    net_set_speed(n, "A", 17);
    net_set_speed(n, "B", 17);
    net_set_speed(n, "C", 17);
    assert_takes(n, "S A B C D");
    net_free(n);
}

static void minhop_takes_the_fast_relay_and_sends_no_beacon(void **state)
{
    (void)state;
    net *n = net_new("minhop", TWO_WAYS);
    net_set_speed(n, "F", 20);
    assert_takes(n, "S F D");
    assert_int_equal(net_messages(n, HC_MESSAGE_BEACON), 0);
    net_free(n);
}

static void minhop_replies_again_for_a_shorter_path(void **state)
{
    (void)state;
    net *n = net_new("minhop", TWO_WAYS);
    net_set_delay(n, "S>F", HC_MILLISECONDS(200));
    assert_takes(n, "S A B D");
    assert_takes(n, "S F D");
    assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 1);
    net_free(n);
}

/* S stands at 0 and D at 300 m. A and B, between them, move across at the given speeds. */
static net *forp_with_relays(double a_x, double a_speed, double b_x, double b_speed)
{
    net *n = net_new("forp", "S-A A-D S-B B-D");
    net_set_motion(n, "D", (hc_motion){.position = {300, 0, 0}});
    net_set_motion(n, "A", (hc_motion){{a_x, 0, 0}, {0, a_speed, 0}});
    net_set_motion(n, "B", (hc_motion){{b_x, 0, 0}, {0, b_speed, 0}});
    return n;
}

static void forp_prefers_a_fast_relay_with_room_to_a_slow_one_at_the_edge(void **state)
{
    (void)state;
    const double edges[] = {249, 51}; /* the first link is the weak one, then the last */
    for (size_t i = 0; i < 2; i++) {
        net *n = forp_with_relays(edges[i], 2, 150, 10); /* they leave after 11 s and 20 s */
        net_run_for(n, HC_SECONDS(2));
        assert_takes(n, "S B D");
        net_free(n);
    }
}

static void forp_carries_an_old_beacon_forward(void **state)
{
    (void)state;
    net *n = net_new("forp", "S-D S-A A-D");
    net_set_param(n, "AllowedBeaconLosses", 100);
    net_set_motion(n, "S", (hc_motion){{50, 0, 0}, {10, 0, 0}}); /* out of D's range at 20 s */
    net_set_motion(n, "A", (hc_motion){{50, 0, 0}, {8, 0, 0}});  /* at 25 s */
    net_run_for(n, HC_SECONDS(2));
    net_unlink(n, "S>D");
    net_run_for(n, HC_SECONDS(13));
    net_link(n, "S>D");
    assert_takes(n, "S A D");
    net_free(n);
}

static void forp_distrusts_a_neighbour_whose_beacons_stopped(void **state)
{
    (void)state;
    net *n = forp_with_relays(150, 10, 150, 0);
    net_run_for(n, HC_SECONDS(2));
    net_unlink(n, "B>D");
    net_run_for(n, HC_SECONDS(4));
    net_link(n, "B>D");
    assert_takes(n, "S A D");
    net_free(n);
}

static void forp_beacons_once_a_second(void **state)
{
    (void)state;
    net *n = net_new("forp", "A-B");
    net_run_for(n, HC_SECONDS(100));
    assert_in_range(net_messages(n, HC_MESSAGE_BEACON), 196, 204);
    net_free(n);
}

static void a_handoff_replaces_the_route_before_it_breaks(void **state)
{
    (void)state;
    for (int handoff = 0; handoff <= 1; handoff++) {
        net *n = forp_with_relays(150, 10, 150, 0);
        net_set_param(n, "Handoff", handoff);
        net_unlink(n, "S-B");
        net_run_for(n, HC_SECONDS(2));
        net_stream(n, "S", "D", 10, HC_MILLISECONDS(250));
        net_link(n, "S-B");
        net_stream(n, "S", "D", 58, HC_MILLISECONDS(250));
        assert_string_equal(net_last_path(n), "S A D");
        net_stream(n, "S", "D", 4, HC_MILLISECONDS(250));
        net_unlink(n, "S-A A-D"); /* at 20 s, as predicted */
        net_stream(n, "S", "D", 8, HC_MILLISECONDS(250));
        assert_string_equal(net_last_path(n), "S B D");
        assert_int_equal(net_delivered(n), handoff ? 80 : 79);
        assert_int_equal(net_events(n, HC_EVENT_ROUTE_REQUESTED), 2);
        net_free(n);
    }
}

/* S drifts away from D and is put back again and again, so each route has so long to live. */
static size_t requests_for_one_packet(double seconds_to_live)
{
    net *n = net_new("forp", "S-D");
    net_set_param(n, "Handoff", 1);
    net_set_param(n, "BeaconInterval", 0.01);
    for (int step = 0; step < 1000; step++) {
        net_set_motion(n, "S", (hc_motion){{250 - 10 * seconds_to_live, 0, 0}, {10, 0, 0}});
        if (step == 5)
            net_send(n, "S", "D");
        net_run_for(n, HC_MILLISECONDS(20));
    }
    size_t requests = net_events(n, HC_EVENT_ROUTE_REQUESTED);
    net_free(n);
    return requests;
}

static void neither_an_idle_route_nor_a_fleeting_one_gets_a_handoff(void **state)
{
    (void)state;
    assert_int_equal(requests_for_one_packet(3), 2);
    assert_int_equal(requests_for_one_packet(0.9), 1);
}

/* The copy over the fast F reaches M first. One over the slow A is as long, one over B longer. */
static void a_relay_passes_on_a_better_copy_only_if_asked(void **state)
{
    (void)state;
    const char *const links[] = {"S-F F-M S-A A-M M-D", "S-F F-M S-A A-B B-M M-D"};
    for (int i = 0; i < 4; i++) {
        net *n = net_new("nvsp", links[i / 2]);
        net_set_param(n, "RelayBetterCopies", i % 2);
        net_set_param(n, "RequestJitter", 0);
        net_set_speed(n, "F", 20);
        net_set_delay(n, "S-A", HC_MILLISECONDS(10));
        net_stream(n, "S", "D", 1, HC_SECONDS(1));
        assert_string_equal(net_last_path(n), i == 1 ? "S A M D" : "S F M D");
        net_free(n);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nvsp_prefers_two_slow_relays_to_one_fast),
        cmocka_unit_test(nvsp_judges_by_the_fastest_relay_not_by_the_sum),
        cmocka_unit_test(nvsp_ignores_the_speeds_of_the_two_ends),
        cmocka_unit_test(of_equal_paths_the_shorter_wins_though_it_came_later),
        cmocka_unit_test(nvsp_does_not_wait_for_ever),
        cmocka_unit_test(slow_first_finds_the_slow_relay_that_nvsp_cannot_see),
        cmocka_unit_test(slow_first_waits_for_a_slower_path_that_is_held_longer),
        cmocka_unit_test(minhop_takes_the_fast_relay_and_sends_no_beacon),
        cmocka_unit_test(minhop_replies_again_for_a_shorter_path),
        cmocka_unit_test(forp_prefers_a_fast_relay_with_room_to_a_slow_one_at_the_edge),
        cmocka_unit_test(forp_carries_an_old_beacon_forward),
        cmocka_unit_test(forp_distrusts_a_neighbour_whose_beacons_stopped),
        cmocka_unit_test(forp_beacons_once_a_second),
        cmocka_unit_test(a_handoff_replaces_the_route_before_it_breaks),
        cmocka_unit_test(neither_an_idle_route_nor_a_fleeting_one_gets_a_handoff),
        cmocka_unit_test(a_relay_passes_on_a_better_copy_only_if_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
