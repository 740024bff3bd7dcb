/* SPDX-License-Identifier: GPL-2.0-only */
/* What a host's registry makes of a plug-in, and what it refuses. */
#include "harness/net.h"
#include "hopcast-plugin.h"

#include <stdlib.h>
#include <string.h>

static hc_registry *registry;

typedef struct shout {
    hc_node *node;
    double loudness;
} shout;

static void start(void *state, hc_node *node)
{
    ((shout *)state)->node = node;
}

static void stop(void *state)
{
    (void)state;
}

static void originate(void *state, const hc_packet *packet)
{
    hc_node_forward(((shout *)state)->node, packet, packet->destination);
}

static void receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    (void)from;
    hc_node_drop(((shout *)state)->node, packet, HC_DROP_NO_ROUTE);
}

static const hc_behaviour direct = {sizeof(shout), .start = start, .stop = stop,
                                    .originate = originate, .receive_data = receive_data};

static bool always(hc_node *node, const hc_link *from)
{
    return node && from;
}

HC_VARIANT(.name = "quiet-aomdv", .base = "aomdv", .defaults = HC_DEFAULTS({"MaxPaths", 2}));
HC_VARIANT(.name = "a-2nd-direct", .base = "direct");
HC_PROTOCOL(.info = {.name = "direct"}, .behaviour = &direct);

static double default_of(const hc_protocol *protocol, const char *name)
{
    size_t index;
    assert_true(hc_protocol_find_param(protocol, name, &index));
    return hc_protocol_param(protocol, index).initial;
}

static void a_file_defines_several_protocols_in_any_order(void **state)
{
    (void)state;
    hc_refusal refusal;
    assert_true(hc_registry_add(hc_registry_init(registry), &hopcast_plugin, &refusal));
    assert_int_equal(hc_registry_count(registry), hc_protocol_count() + 3);
    assert_ptr_equal(hc_registry_find(registry, "nvsp"), hc_protocol_find("nvsp"));
    assert_null(hc_protocol_find("direct"));

    const hc_protocol *second = hc_registry_at(registry, hc_protocol_count() + 1);
    assert_string_equal(second->info.class_name, "A2ndDirect");
    assert_int_equal(second->info.port, HC_UNICAST_PORT);
    net *n = net_new_with(second, "S-D");
    net_stream(n, "S", "D", 1, HC_SECONDS(1));
    assert_int_equal(net_delivered(n), 1);
    net_free(n);
}

static void a_variants_defaults_go_over_those_of_its_base(void **state)
{
    (void)state;
    hc_refusal refusal;
    assert_true(hc_registry_add(hc_registry_init(registry), &hopcast_plugin, &refusal));
    const hc_protocol *quiet = hc_registry_find(registry, "quiet-aomdv");
    assert_true(default_of(quiet, "MaxPaths") == 2 && default_of(quiet, "HelloInterval") == 1);
    assert_true(default_of(hc_protocol_find("aomdv"), "MaxPaths") == 3);
}

static void expect_refusal(const hc_plugin *plugin, const char *words)
{
    hc_refusal refusal;
    assert_false(hc_registry_add(hc_registry_init(registry), plugin, &refusal));
    if (!strstr(refusal.text, words))
        fail_msg("\"%s\" lacks \"%s\"", refusal.text, words);
    assert_int_equal(hc_registry_count(registry), hc_protocol_count());
}

/* Beside a sound definition, which must not stay. */
static void refuses(hc_definition faulty, const char *words)
{
    const hc_definition sound = {.variant = &(hc_variant){"a-sound-one", .base = "fsr"}};
    const hc_definition *const list[] = {&sound, &faulty};
    expect_refusal(&(hc_plugin){HC_RELEASE, HC_LAYOUT, list, list + 2}, words);
}

#define VARIANT(...) ((hc_definition){.variant = &(hc_variant){__VA_ARGS__}})
#define PROTOCOL(...) ((hc_definition){.protocol = &(hc_protocol){__VA_ARGS__}})

static void another_release_and_an_empty_file_are_refused(void **state)
{
    (void)state;
    hc_plugin other = hopcast_plugin;
    other.end = other.first;
    expect_refusal(&other, "it defines nothing");
    other.layout[0]++;
    expect_refusal(&other, "another revision");
    other.release = "0.0.7";
    expect_refusal(&other, "built for hopcast 0.0.7, and this is " HC_RELEASE);
}

static void a_rule_that_the_base_lacks_is_refused(void **state)
{
    (void)state;
    refuses(VARIANT(.name = "mine", .base = "gpsr", .relays_request = always),
            "mine: gpsr has no rule relays_request; its rules: prefers_next_hop");
    refuses(VARIANT(.name = "mine", .base = "bemrp", .accepts_request = always), "its rules: none");
    refuses(VARIANT(.name = "mine", .base = "aodv"), "'aodv', is none of hopcast's");
    refuses(VARIANT(.name = "mine"), "its .base");
    refuses(VARIANT(.name = "mine", .base = "a-sound-one"), "is a variant itself");
}

static void a_name_that_is_taken_or_unfit_is_refused(void **state)
{
    (void)state;
    refuses(VARIANT(.name = "nvsp", .base = "nvsp"), "nvsp: another protocol has this name");
    refuses(VARIANT(.name = "a-sound-one", .base = "nvsp"), "another protocol has this name");
    refuses(VARIANT(.name = "min-hop", .base = "nvsp"), "MinHop, as that of minhop");
    refuses(VARIANT(.name = "my:aodv", .base = "nvsp"), "small letters");
    refuses(VARIANT(.base = "nvsp"), "a definition: a .name");
    refuses(VARIANT(.name = "mine", .base = "nvsp", .events = HC_NAMES("routeFound")),
            "one of hopcast's events");
    refuses(VARIANT(.name = "mine", .base = "nvsp", .events = HC_NAMES("a.b")), "'a.b'");
}

static void refuses_param(hc_param_field field, size_t state_size, const char *words)
{
    refuses(
        VARIANT(.name = "mine", .base = "nvsp", .state_size = state_size, .params = {&field, 1, 0}),
        words);
}

#define LOUDNESS(name, initial, max)                                                               \
    ((hc_param_field)HC_PARAM(shout, loudness, name, "", initial, 0, max, ""))

static void a_parameter_that_would_not_work_is_refused(void **state)
{
    (void)state;
    refuses_param(LOUDNESS("Loudness", 1, 2), 0, "outside the state");
    refuses_param(LOUDNESS("loudness", 1, 2), sizeof(shout), "begins with a capital");
    refuses_param(LOUDNESS("MaxHops", 1, 2), sizeof(shout), "two parameters named MaxHops");
    refuses_param(LOUDNESS("Loudness", 3, 2), sizeof(shout), "the default of Loudness");
    refuses_param(LOUDNESS("Loudness", 1, INFINITY), sizeof(shout), "the bounds of Loudness");
    refuses(VARIANT(.name = "mine", .base = "nvsp", .defaults = HC_DEFAULTS({"MaxHop", 3})),
            "'MaxHop', which is no parameter");
    refuses(VARIANT(.name = "mine", .base = "nvsp", .defaults = HC_DEFAULTS({"MaxHops", 0})),
            "the default of MaxHops");
}

static void a_protocol_that_a_host_could_not_run_is_refused(void **state)
{
    (void)state;
    refuses(PROTOCOL(.info = {.name = "mine"}), "its .behaviour needs");
    refuses(PROTOCOL(.info = {.name = "mine", .unicast = "minhop"}, .behaviour = &direct), "join");
    refuses(PROTOCOL(.info = {.name = "mine", .port = 9}, .behaviour = &direct), "port 9");
    refuses(PROTOCOL(.info = {.name = "mine", .header_room = 99}, .behaviour = &direct),
            "header_room");
}

static void every_built_in_protocol_would_pass_as_a_plug_in(void **state)
{
    (void)state;
    for (size_t i = 0; i < hc_protocol_count(); i++) {
        const hc_protocol *protocol = hc_protocol_at(i);
        hc_protocol copy = protocol->base ? *protocol->base : *protocol;
        hc_variant variant = protocol->base ? *protocol->changes : (hc_variant){0};
        variant.name = "varied";
        variant.base = "mine";
        copy.info.name = "mine";
        copy.info.class_name = NULL;
        const hc_definition *const list[] = {&(hc_definition){.protocol = &copy},
                                             &(hc_definition){.variant = &variant}};
        hc_refusal refusal;
        if (!hc_registry_add(hc_registry_init(registry),
                             &(hc_plugin){HC_RELEASE, HC_LAYOUT, list, list + 2}, &refusal))
            fail_msg("as %s: %s", hc_protocol_at(i)->info.name, refusal.text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_defines_several_protocols_in_any_order),
        cmocka_unit_test(a_variants_defaults_go_over_those_of_its_base),
        cmocka_unit_test(another_release_and_an_empty_file_are_refused),
        cmocka_unit_test(a_rule_that_the_base_lacks_is_refused),
        cmocka_unit_test(a_name_that_is_taken_or_unfit_is_refused),
        cmocka_unit_test(a_parameter_that_would_not_work_is_refused),
        cmocka_unit_test(a_protocol_that_a_host_could_not_run_is_refused),
        cmocka_unit_test(every_built_in_protocol_would_pass_as_a_plug_in),
    };
    registry = malloc(hc_registry_size());
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    free(registry);
    return failures;
}
