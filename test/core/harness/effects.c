/* SPDX-License-Identifier: GPL-2.0-only */
#include "effects.h"

#include "state.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_TRIALS 256
#define NAME_SIZE 64
#define ROUNDING 1e-9

typedef struct trial {
    const effect *effect;
    const hc_protocol *protocol;
    char title[2 * NAME_SIZE];
} trial;

static double tell_story(const trial *t, bool sets_value, uint64_t seed)
{
    const effect *e = t->effect;
    net *n = net_new_with(t->protocol, e->links);
    net_seed(n, seed);
    watch_traffic(n, 0);
    for (size_t i = 0; i < HC_COUNT_OF(e->with) && e->with[i].name; i++)
        net_set_param(n, e->with[i].name, e->with[i].value);
    if (sets_value)
        net_set_param(n, e->param, e->value);
    double result = e->story(n);
    net_free(n);
    return result;
}

static double measure(const trial *t, bool sets_value)
{
    double greatest = tell_story(t, sets_value, 1);
    for (uint64_t seed = 2; seed <= t->effect->runs; seed++)
        greatest = fmax(greatest, tell_story(t, sets_value, seed));
    return greatest;
}

static bool is_expected(const effect *e, double result)
{
    return result >= e->gives.least - ROUNDING && result <= e->gives.most + ROUNDING;
}

static void test_effect(void **state)
{
    const trial *t = *state;
    const effect *e = t->effect;
    double changed = measure(t, true), plain = measure(t, false);
    if (!is_expected(e, changed) || is_expected(e, plain))
        fail_msg("%s gives %g, and the default %g. Only the first should be from %g to %g.",
                 t->title, changed, plain, e->gives.least, e->gives.most);
}

static const hc_protocol *find_protocol(const char *name)
{
    if (strcmp(name, hc_gateway_protocol()->info.name) == 0)
        return hc_gateway_protocol();
    return hc_mac_find(name) ? hc_mac_find(name) : hc_protocol_find(name);
}

int effects_test(const char *protocols, const effect *effects, size_t count)
{
    static trial trials[MOST_TRIALS];
    static struct CMUnitTest tests[MOST_TRIALS];
    size_t total = 0;
    for (const effect *e = effects; e < effects + count; e++) {
        const char *names = e->protocols ? e->protocols : protocols;
        for (int used; *names; names += used, total++) {
            char name[NAME_SIZE];
            if (total == MOST_TRIALS || sscanf(names, "%63s %n", name, &used) != 1)
                abort();
            trial *t = &trials[total];
            *t = (trial){e, .protocol = find_protocol(name)};
            snprintf(t->title, sizeof t->title, "%s with %s=%g", name, e->param, e->value);
            tests[total] = (struct CMUnitTest){t->title, test_effect, .initial_state = t};
        }
    }
    return _cmocka_run_group_tests("effects", tests, total, NULL, NULL);
}
