/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tests of what parameters do. Each names a value and a story that measures something in a network,
 * and says what the parameter's help leads one to expect. The story is told twice: with the value,
 * when it must give that, and with the default, when it must not. So the test fails if the
 * parameter is ignored.
 */
#ifndef HC_HARNESS_EFFECTS_H
#define HC_HARNESS_EFFECTS_H

#include "base/protocol.h"
#include "watch.h"

#include <math.h>

/* Enough that the greatest of so many uniform draws is above 0.7 of their limit. */
#define MANY_RUNS 24

typedef struct effect {
    const char *param;
    double value;
    const char *links;
    double (*story)(net *n);
    struct {
        double least, most;
    } gives;
    hc_param_default with[3]; /* other parameters, which hold both times */
    unsigned runs;            /* the result is then the greatest of so many */
    const char *protocols;    /* in place of those given to effects_test */
} effect;

/* Tests each effect with each of the protocols, written "aodv-ll aomdv". Returns what main should.
 */
int effects_test(const char *protocols, const effect *effects, size_t count);

/* Stories that suit several families. S sends, and D receives. */

/* From the end of the link S-D to the end of S's route to D. */
double time_to_forget_a_neighbour(net *n);
/* From a packet's delivery to the end of its route at S. */
double life_of_an_unused_route(net *n);
/* S sends a packet, and then four times a second its twin, as if that had come round a loop. */
double time_to_forget_a_packet(net *n);
/* Of 100 messages by S after the start-up, how many are as long as the longest. */
double long_updates(net *n);
/* From the first packet of a new source to its second, which it is given at the same time. */
double hold_of_the_second_packet(net *n);

#endif
