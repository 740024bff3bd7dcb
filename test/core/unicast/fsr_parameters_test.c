/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of FSR's scopes. An update of S is longest when it tells of C, three hops away. */
#include "harness/effects.h"

#define CHAIN "S-A A-B B-C"

/* Now and then a link state is left out, because no newer one has come. */
static const effect effects[] = {
    {"Scope", 3, CHAIN, long_updates, .gives = {80, 100}},
    {"IntervalFactor", 5, CHAIN, long_updates, .gives = {15, 20}},
};

int main(void)
{
    return effects_test("fsr", effects, HC_COUNT_OF(effects));
}
