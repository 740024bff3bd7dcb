/* SPDX-License-Identifier: GPL-2.0-only */
/* The watchdog, under each protocol that has one. */
#include "harness/stacks.h"

#include "base/protocol.h"
#include "unicast/aodv/messages.h"

#include <string.h>

/* A, which will drop packets, is on the shortest way. */
#define DIAMOND "S-A A-D S-B B-C C-D"
#define GAP HC_MILLISECONDS(250)

static const char *const protocols[] = {"hopcast-u", "aodv-ll", "aomdv", "babel"};
static const char *protocol;

/* Its routes stand. The parameter may be NULL. */
static net *begin(const char *links, const char *param, double value)
{
    net *n = stacks_new(NULL, hc_protocol_find(protocol), links);
    net_set_param(n, "Watchdog", 1);
    if (net_has_param(n, "MaxPaths")) /* or a spare path would save the search */
        net_set_param(n, "MaxPaths", 1);
    if (net_has_param(n, "FloodEchoes")) /* or A might stay out of a flood */
        net_set_param(n, "FloodEchoes", 0);
    if (param)
        net_set_param(n, param, value);
    net_run_for(n, HC_SECONDS(30));
    return n;
}

/* Returns how many have arrived by one second after the last. */
static size_t send(net *n, size_t count)
{
    size_t before = net_delivered_to(n, "D");
    for (size_t i = 0; i < count; i++) {
        stacks_send(n, "S", "D", STACKS_SMALL);
        net_run_for(n, GAP);
    }
    net_run_for(n, HC_SECONDS(1));
    return net_delivered_to(n, "D") - before;
}

static size_t accusations(const net *n)
{
    return net_events(n, HC_EVENT_ACCUSATION);
}

static bool resends(void)
{
    return strcmp(protocol, "hopcast-u") == 0;
}

static void goes_round_a_relay_that_drops_all(void **state)
{
    (void)state;
    net *n = begin(DIAMOND, NULL, 0);
    stacks_set_dropping(n, "A", 100);
    assert_in_range(send(n, 60), resends() ? 60 : 50, 60);
    assert_int_equal(accusations(n), 1);
    stacks_free(n);
}

static void loses_all_without_it(void **state)
{
    (void)state;
    net *n = begin(DIAMOND, "Watchdog", 0);
    stacks_set_dropping(n, "A", 100);
    assert_int_equal(send(n, 20), 0);
    assert_int_equal(accusations(n), 0);
    stacks_free(n);
}

static void finds_a_relay_that_drops_half(void **state)
{
    (void)state;
    net *n = begin(DIAMOND, "WatchdogTerm", 1000);
    stacks_set_dropping(n, "A", 50);
    send(n, 120);
    assert_int_equal(accusations(n), 1);
    assert_int_equal(send(n, 20), 20);
    stacks_free(n);
}

static void accuses_no_honest_relay(void **state)
{
    (void)state;
    net *n = begin("S-A A-B B-C C-D", NULL, 0);
    assert_int_equal(send(n, 100), 100);
    assert_int_equal(net_transmissions(n), 4 * 100);
    assert_int_equal(accusations(n), 0);
    stacks_free(n);
}

/* A holds or refuses the packets, and S does not hear them again. */
static void accuses_no_relay_that_has_lost_its_route(void **state)
{
    (void)state;
    net *n = begin("S-A A-B B-D", NULL, 0);
    send(n, 10);
    net_unlink(n, "A-B");
    assert_int_equal(send(n, 40), 0);
    assert_int_equal(accusations(n), 0);
    stacks_free(n);
}

static void judges_nobody_while_its_own_queue_stands(void **state)
{
    (void)state;
    net *n = begin(DIAMOND, NULL, 0);
    stacks_set_dropping(n, "A", 100);
    net_set_queue_length(n, "S", 10);
    send(n, 20);
    assert_int_equal(accusations(n), 0);
    net_set_queue_length(n, "S", 0);
    send(n, 20);
    assert_int_equal(accusations(n), 1);
    stacks_free(n);
}

static void still_delivers_to_the_accused(void **state)
{
    (void)state;
    net *n = begin(DIAMOND, NULL, 0);
    stacks_set_dropping(n, "A", 100);
    send(n, 10);
    stacks_send(n, "S", "A", STACKS_SMALL);
    net_run_for(n, HC_SECONDS(1));
    assert_int_equal(accusations(n), 1);
    assert_int_equal(net_delivered_to(n, "A"), 1);
    stacks_free(n);
}

/* Of 80 packets over a relay that has mended its ways just after its accusation. */
static size_t delivered_after_reform(double term)
{
    net *n = begin("S-A A-D", "WatchdogTerm", term);
    stacks_set_dropping(n, "A", 100);
    send(n, 6);
    assert_in_range(accusations(n), 1, 2);
    stacks_set_dropping(n, "A", 0);
    net_run_for(n, HC_SECONDS(65)); /* the last request of a term of 30 s is believed for 30 more */
    size_t delivered = send(n, 80);
    stacks_free(n);
    return delivered;
}

static void forgives_after_its_term(void **state)
{
    (void)state;
    assert_int_equal(delivered_after_reform(30), 80);
    assert_int_equal(delivered_after_reform(100), 0);
}

static size_t accusations_with(const char *param, double value, size_t packets)
{
    net *n = begin(DIAMOND, param, value);
    stacks_set_dropping(n, "A", 100);
    send(n, packets);
    size_t count = accusations(n);
    stacks_free(n);
    return count;
}

static void waits_for_its_evidence(void **state)
{
    (void)state;
    assert_int_equal(accusations_with(NULL, 0, 8), 1);
    assert_int_equal(accusations_with("WatchdogEvidence", 300, 8), 0);
    assert_int_equal(accusations_with("WatchdogWait", 5, 8), 0);
}

/* D takes the first copy of a request, which A relays, unless it still believes what S said of A.
 */
static void others_avoid_the_relay_that_a_request_names(void **state)
{
    (void)state;
    if (strcmp(protocol, "babel") == 0)
        return;
    size_t relayed[2];
    for (size_t believes = 0; believes < 2; believes++) {
        net *n = begin(DIAMOND " T-A T-B", "WatchdogHearsay", believes ? 30 : 5);
        stacks_set_dropping(n, "A", 100);
        send(n, 10);
        stacks_set_dropping(n, "A", 0);
        net_run_for(n, HC_SECONDS(20));
        net_reset_counts(n);
        stacks_send(n, "T", "D", STACKS_SMALL);
        net_run_for(n, HC_SECONDS(2));
        relayed[believes] = net_transmissions_by(n, "A");
        stacks_free(n);
    }
    assert_int_equal(relayed[0], 1);
    assert_int_equal(relayed[1], 0);
}

/* The harness fails the test if a packet or memory is left over. */
static void keeps_its_books_under_faults(void **state)
{
    (void)state;
    net *n = begin(DIAMOND " A-B A-C", "TableSize", 8);
    stacks_set_dropping(n, "A", 70);
    net_set_faults(n, (net_faults){0.2, 0.1, HC_MILLISECONDS(20), 0.1});
    for (int round = 0; round < 6; round++) {
        send(n, 20);
        stacks_send(n, "S", "D", STACKS_LARGE);
        net_reboot(n, round % 2 ? "S" : "B");
    }
    assert_true(net_delivered_to(n, "D") > 0);
    stacks_free(n);
}

static void a_list_of_the_accused_must_be_whole_and_short(void **state)
{
    (void)state;
    uint8_t bytes[(HC_MOST_ACCUSED + 1) * HC_ADDRESS_SIZE];
    hc_accused accused;
    memset(bytes, 10, sizeof bytes);
    assert_true(hc_accused_decode(&accused, &HC_READER(bytes, sizeof bytes - HC_ADDRESS_SIZE)));
    assert_int_equal(accused.count, HC_MOST_ACCUSED);
    assert_false(hc_accused_decode(&accused, &HC_READER(bytes, sizeof bytes)));
    assert_false(hc_accused_decode(&accused, &HC_READER(bytes, HC_ADDRESS_SIZE + 1)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(goes_round_a_relay_that_drops_all),
        cmocka_unit_test(loses_all_without_it),
        cmocka_unit_test(finds_a_relay_that_drops_half),
        cmocka_unit_test(accuses_no_honest_relay),
        cmocka_unit_test(accuses_no_relay_that_has_lost_its_route),
        cmocka_unit_test(judges_nobody_while_its_own_queue_stands),
        cmocka_unit_test(still_delivers_to_the_accused),
        cmocka_unit_test(forgives_after_its_term),
        cmocka_unit_test(waits_for_its_evidence),
        cmocka_unit_test(others_avoid_the_relay_that_a_request_names),
        cmocka_unit_test(keeps_its_books_under_faults),
        cmocka_unit_test(a_list_of_the_accused_must_be_whole_and_short),
    };
    int failures = 0;
    for (size_t i = 0; i < HC_COUNT_OF(protocols); i++) {
        protocol = protocols[i];
        failures += cmocka_run_group_tests_name(protocol, tests, NULL, NULL);
    }
    return failures;
}
