/* SPDX-License-Identifier: GPL-2.0-only */
/* Each rule of a variant, in each base that has it. A story runs with the rule and without. */
#include "harness/state.h"
#include "hopcast-plugin.h"

#include <stdlib.h>

#define GAP HC_MILLISECONDS(250)
#define FAST 20
/* A short way over F, and a longer one. */
#define TWO_WAYS "S-F F-D S-A A-B B-D"
#define DIAMOND "S-A S-F A-D F-D"

static hc_registry *registry;
static hc_addr shunned;

static const hc_protocol *vary(const char *base, hc_variant rules)
{
    static hc_variant variant;
    static const hc_definition definition = {.variant = &variant};
    static const hc_definition *const list[] = {&definition};
    variant = rules;
    variant.name = "mine";
    variant.base = base;
    hc_refusal refusal;
    hc_registry_init(registry);
    if (!hc_registry_add(registry, &(hc_plugin){HC_RELEASE, HC_LAYOUT, list, list + 1}, &refusal))
        fail_msg("%s", refusal.text);
    return hc_registry_find(registry, "mine");
}

/* F is fast, and is the neighbour that rules shun. */
static net *begin(const char *base, hc_variant rules, const char *links)
{
    net *n = net_new_with(vary(base, rules), links);
    net_set_speed(n, "F", FAST);
    shunned = net_address(n, "F");
    return n;
}

static void expect_path(net *n, const char *path)
{
    net_stream(n, "S", "D", 8, GAP);
    assert_string_equal(net_last_path(n), path);
    net_free(n);
}

static bool is_slow(hc_node *node, const hc_link *from)
{
    (void)from;
    return hc_speed(node) < FAST;
}

static bool is_not_shunned(hc_node *node, const hc_link *from)
{
    (void)node;
    return from->address != shunned;
}

static double wait_by_speed(hc_node *node, const hc_link *from)
{
    (void)from;
    return 0.005 * hc_speed(node);
}

static const char *const by_fewest_hops[] = {"aodv-ll", "aomdv", "minhop"};

/* The longer way is the slower one too, whatever the jitter. */
static net *two_ways(const char *base, hc_variant rules)
{
    net *n = begin(base, rules, TWO_WAYS);
    net_set_delay(n, "A-B", HC_MILLISECONDS(20));
    if (net_has_param(n, "LateReplies"))
        net_set_param(n, "LateReplies", 0);
    return n;
}

static void expect_the_longer_way(hc_variant rules)
{
    for (size_t i = 0; i < HC_COUNT_OF(by_fewest_hops); i++) {
        expect_path(two_ways(by_fewest_hops[i], (hc_variant){0}), "S F D");
        expect_path(two_ways(by_fewest_hops[i], rules), "S A B D");
    }
}

static void a_fast_node_that_relays_no_request_is_on_no_route(void **state)
{
    (void)state;
    expect_the_longer_way((hc_variant){.relays_request = is_slow});
}

static void a_copy_that_is_not_accepted_leaves_room_for_a_later_one(void **state)
{
    (void)state;
    expect_the_longer_way((hc_variant){.accepts_request = is_not_shunned});
}

static void a_request_that_is_held_back_loses_the_race(void **state)
{
    (void)state;
    expect_the_longer_way((hc_variant){.request_delay = wait_by_speed});
}

static size_t questions;

static bool is_within_two_hops(hc_node *node, const hc_link *from)
{
    (void)from;
    questions++;
    return hc_current_request(node)->hop_count < 2;
}

/* C hears the request twice, after two hops. */
static void a_node_is_asked_once_and_told_how_far_the_request_has_come(void **state)
{
    (void)state;
    static const char *const bases[] = {"aodv-ll", "aomdv", "nvsp", "nvsp-slow-first", "forp"};
    for (size_t i = 0; i < HC_COUNT_OF(bases); i++) {
        net *n = begin(bases[i], (hc_variant){.relays_request = is_within_two_hops},
                       "S-A S-F A-C F-C C-D");
        if (net_has_param(n, "RelayBetterCopies")) {
            net_set_param(n, "RelayBetterCopies", 1);
            net_set_delay(n, "A-C", HC_MILLISECONDS(50));
        }
        questions = 0;
        net_stream(n, "S", "D", 1, HC_MILLISECONDS(200));
        assert_int_equal(questions, 3);
        assert_int_equal(net_delivered(n), 0);
        net_free(n);
    }
}

static bool avoids_the_shunned(hc_node *node, const hc_path *offered, const hc_path *held)
{
    (void)node;
    return held->first_link.address == shunned && offered->first_link.address != shunned;
}

static void a_preferred_path_wins_though_it_is_longer_and_later(void **state)
{
    (void)state;
    expect_the_longer_way((hc_variant){.prefers_path = avoids_the_shunned});
}

static bool has_faster_relay(hc_node *node, const hc_path *offered, const hc_path *held)
{
    (void)node;
    assert_true(fmax(offered->bottleneck, held->bottleneck) == FAST);
    return offered->bottleneck > held->bottleneck;
}

static double sloth(hc_node *node, const hc_link *from)
{
    (void)from;
    return FAST - hc_speed(node);
}

static void nvsp_takes_another_order_of_paths_or_another_measure(void **state)
{
    (void)state;
    expect_path(two_ways("nvsp", (hc_variant){0}), "S A B D");
    expect_path(two_ways("nvsp", (hc_variant){.prefers_path = has_faster_relay}), "S F D");
    expect_path(two_ways("nvsp", (hc_variant){.relay_cost = sloth}), "S F D");
}

static bool by_whim(hc_node *node, const hc_path *offered, const hc_path *held)
{
    (void)offered;
    (void)held;
    return hc_chance(node, 0.5);
}

static void no_order_of_paths_makes_the_tables_loop(void **state)
{
    (void)state;
    static const char *const bases[] = {"aodv-ll", "aomdv"};
    for (size_t i = 0; i < HC_COUNT_OF(bases); i++) {
        for (uint64_t seed = 1; seed <= 3; seed++) {
            net *n = net_new_scattered(bases[i], 20, 6, seed);
            n->protocol = vary(bases[i], (hc_variant){.prefers_path = by_whim});
            assert_true(net_churn(n, 200) > 0);
            net_free(n);
        }
    }
}

/* How many of D's 20 packets F has relayed, once the protocol has settled. */
static size_t count_relayed_by_f(net *n)
{
    net_join(n, "D", "G", NULL);
    net_run_for(n, HC_SECONDS(10));
    net_stream(n, "S", "G", 4, GAP);
    net_reset_counts(n);
    net_stream(n, "S", "G", 20, GAP);
    size_t relayed = net_transmissions_by(n, "F");
    assert_int_equal(net_delivered_to(n, "D"), 20);
    net_free(n);
    return relayed;
}

static void odmrps_mesh_follows_the_rules_for_its_queries(void **state)
{
    (void)state;
    assert_int_equal(count_relayed_by_f(two_ways("odmrp", (hc_variant){0})), 20);
    assert_int_equal(count_relayed_by_f(two_ways("odmrp", (hc_variant){.relays_request = is_slow})),
                     0);
    const hc_variant still_querying[] = {{.accepts_request = is_not_shunned},
                                         {.request_delay = wait_by_speed}};
    for (size_t i = 0; i < HC_COUNT_OF(still_querying); i++)
        assert_in_range(count_relayed_by_f(two_ways("odmrp", still_querying[i])), 1, 2);
}

static bool only_if_slow(hc_node *node, const hc_link *from, const hc_packet *packet, bool is_relay)
{
    (void)packet;
    (void)is_relay;
    return is_slow(node, from);
}

static bool or_if_fast(hc_node *node, const hc_link *from, const hc_packet *packet, bool is_relay)
{
    (void)packet;
    return is_relay || !is_slow(node, from);
}

static void a_rule_takes_a_relay_away_or_adds_one(void **state)
{
    (void)state;
    static const char *const bases[] = {"smf-smpr", "smf-nsmpr", "smf-ecds", "smf-mprcds", "odmrp"};
    const hc_variant fewer = {.relays_packet = only_if_slow}, more = {.relays_packet = or_if_fast};
    assert_int_equal(count_relayed_by_f(begin("smf-cf", (hc_variant){0}, DIAMOND)), 20);
    assert_int_equal(count_relayed_by_f(begin("smf-cf", fewer, DIAMOND)), 0);
    assert_in_range(count_relayed_by_f(two_ways("odmrp", fewer)), 1, 2); /* its queries */
    for (size_t i = 0; i < HC_COUNT_OF(bases); i++) {
        assert_in_range(count_relayed_by_f(begin(bases[i], (hc_variant){0}, "S-A A-D A-F")), 0, 2);
        assert_int_equal(count_relayed_by_f(begin(bases[i], more, "S-A A-D A-F")), 20);
    }
}

static bool is_other_than_shunned(hc_node *node, const hc_relay_candidate *a,
                                  const hc_relay_candidate *b)
{
    assert_true(a->uncovered == 1 && b->degree == 2 && a->priority == b->priority);
    return is_not_shunned(node, &a->link);
}

static double unwilling_if_fast(hc_node *node)
{
    return hc_speed(node) < FAST ? 3 : 0;
}

/* Of equals, the plain choice is F, which has the higher address. */
static void smf_chooses_its_relays_by_the_rules(void **state)
{
    (void)state;
    static const char *const bases[] = {"smf-ecds", "smf-smpr", "smf-nsmpr", "smf-mprcds"};
    for (size_t i = 0; i < HC_COUNT_OF(bases); i++) {
        const hc_variant rules[] = {
            {0}, {.willingness = unwilling_if_fast}, {.prefers_relay = is_other_than_shunned}};
        for (size_t j = 0; j < (i == 0 ? 2 : 3); j++) {
            net *n = begin(bases[i], rules[j], DIAMOND " A-F");
            assert_int_equal(count_relayed_by_f(n), j == 0 ? 20 : 0);
        }
    }
}

static void a_variant_that_chooses_relays_borrows_no_choice_from_olsr(void **state)
{
    (void)state;
    net *n = begin("smf-smpr", (hc_variant){.willingness = unwilling_if_fast}, DIAMOND);
    net_show_neighbours(n);
    assert_int_equal(count_relayed_by_f(n), 0);
}

static void note_selector(void *context, const hc_sensed_neighbour *neighbour)
{
    *(size_t *)context += neighbour->is_selector;
}

static size_t count_selectors_of_f(hc_variant rules)
{
    net *n = begin("olsr-ll", rules, DIAMOND " A-F");
    size_t selectors = 0;
    net_run_for(n, HC_SECONDS(20));
    hc_node_visit_neighbours(net_station(n, "F")->node, n->now, false, note_selector, &selectors);
    net_free(n);
    return selectors;
}

static void olsr_chooses_its_relays_by_the_rules(void **state)
{
    (void)state;
    assert_int_equal(count_selectors_of_f((hc_variant){0}), 2);
    assert_int_equal(count_selectors_of_f((hc_variant){.prefers_relay = is_other_than_shunned}), 0);
    assert_int_equal(count_selectors_of_f((hc_variant){.willingness = unwilling_if_fast}), 0);
}

static bool seeks_the_shunned(hc_node *node, const hc_path *offered, const hc_path *held)
{
    return avoids_the_shunned(node, held, offered);
}

static net *settled_olsr(hc_variant rules, const char *links)
{
    net *n = begin("olsr-ll", rules, links);
    net_run_for(n, HC_SECONDS(30));
    return n;
}

static void olsr_takes_the_preferred_of_its_shortest_routes_and_no_longer_one(void **state)
{
    (void)state;
    const hc_variant avoids = {.prefers_path = avoids_the_shunned};
    const hc_variant seeks = {.prefers_path = seeks_the_shunned};
    const char *ring = "S-A A-B B-C C-D S-F F-E E-X X-D";
    expect_path(settled_olsr(avoids, ring), "S A B C D");
    expect_path(settled_olsr(seeks, ring), "S F E X D");
    expect_path(settled_olsr(avoids, DIAMOND), "S A D");
    expect_path(settled_olsr(seeks, DIAMOND), "S F D");
    expect_path(settled_olsr(avoids, TWO_WAYS), "S F D");
    expect_path(settled_olsr(seeks, "S-A A-B B-D S-F F-E E-X X-D"), "S A B D");
}

static bool is_the_shorter_step(hc_node *node, const hc_next_hop *a, const hc_next_hop *b)
{
    double here = hc_node_motion(node).position.x;
    assert_true(fabs(a->distance - (a->position.x - here)) < 0.01);
    assert_true(fabs(a->remaining - (400 - a->position.x)) < 0.01);
    assert_true(a->age >= 0 && a->age < 3);
    return a->distance < b->distance;
}

/* B is the nearest to S, but lies behind it. */
static net *in_a_row(hc_variant rules)
{
    net *n = begin("gpsr", rules, "B S A F D");
    static const double places[] = {-20, 0, 100, 200, 400};
    for (size_t i = 0; i < HC_COUNT_OF(places); i++)
        net_place(n, net_name(n, i), places[i], 0);
    net_link_by_range(n, 250);
    net_run_for(n, HC_SECONDS(3));
    return n;
}

static void gpsr_takes_the_preferred_of_the_neighbours_that_lie_ahead(void **state)
{
    (void)state;
    expect_path(in_a_row((hc_variant){0}), "S F D");
    expect_path(in_a_row((hc_variant){.prefers_next_hop = is_the_shorter_step}), "S A F D");
}

typedef struct quota {
    uint32_t most, used;
    void *memory;
} quota;

static void take_memory(hc_node *node)
{
    ((quota *)hc_variant_state(node))->memory = hc_node_allocate(node, 1);
}

static void return_memory(hc_node *node)
{
    hc_node_release(node, ((quota *)hc_variant_state(node))->memory);
}

static bool is_within_quota(hc_node *node, const hc_link *from)
{
    quota *own = hc_variant_state(node);
    assert_non_null(own->memory);
    if (own->used == own->most) {
        hc_node_report_own(node, 1, from->address);
        return false;
    }
    own->used++;
    return true;
}

static void each_node_has_its_own_state_with_the_parameters_in_it(void **state)
{
    (void)state;
    static const hc_param_field params[] = {HC_PARAM(quota, most, "Most", "", 1, 0, 9, "Requests")};
    hc_variant rules = {.state_size = sizeof(quota),
                        .params = HC_PARAMS(params),
                        .events = HC_NAMES("unused", "spent"),
                        .start = take_memory,
                        .stop = return_memory,
                        .relays_request = is_within_quota};
    for (size_t most = 1; most <= 2; most++) {
        net *n = begin("aodv-ll", rules, "S-A A-F F-D F-E");
        net_set_param(n, "Most", (double)most);
        net_stream(n, "S", "D", 1, GAP);
        net_stream(n, "S", "E", 1, GAP);
        assert_true(net_delivered_to(n, "D") == 1 && net_delivered_to(n, "E") == most - 1);
        assert_int_equal(net_events(n, HC_EVENT_FIRST_OWN + 1) > 0, most == 1);
        assert_string_equal(hc_protocol_event_name(n->protocol, HC_EVENT_FIRST_OWN + 1), "spent");
        net_free(n);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fast_node_that_relays_no_request_is_on_no_route),
        cmocka_unit_test(a_copy_that_is_not_accepted_leaves_room_for_a_later_one),
        cmocka_unit_test(a_request_that_is_held_back_loses_the_race),
        cmocka_unit_test(a_node_is_asked_once_and_told_how_far_the_request_has_come),
        cmocka_unit_test(a_preferred_path_wins_though_it_is_longer_and_later),
        cmocka_unit_test(nvsp_takes_another_order_of_paths_or_another_measure),
        cmocka_unit_test(no_order_of_paths_makes_the_tables_loop),
        cmocka_unit_test(odmrps_mesh_follows_the_rules_for_its_queries),
        cmocka_unit_test(a_rule_takes_a_relay_away_or_adds_one),
        cmocka_unit_test(smf_chooses_its_relays_by_the_rules),
        cmocka_unit_test(a_variant_that_chooses_relays_borrows_no_choice_from_olsr),
        cmocka_unit_test(olsr_chooses_its_relays_by_the_rules),
        cmocka_unit_test(olsr_takes_the_preferred_of_its_shortest_routes_and_no_longer_one),
        cmocka_unit_test(gpsr_takes_the_preferred_of_the_neighbours_that_lie_ahead),
        cmocka_unit_test(each_node_has_its_own_state_with_the_parameters_in_it),
    };
    registry = malloc(hc_registry_size());
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(registry);
    return failures;
}
