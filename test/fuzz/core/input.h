// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_INPUT_H
#define HOPCAST_INPUT_H

/* A fuzzer's input, read as a list of choices. Past its end every choice is 0. */
#include "base/wire.h"

#include <stdio.h>
#include <stdlib.h>

static inline size_t choose(hc_reader *input, size_t count)
{
    return hc_read_u8(input) % count;
}

/* From a microsecond to about a minute. */
static inline hc_time choose_time(hc_reader *input)
{
    return (hc_time)1000 << choose(input, 27);
}

/* Changes one byte, or cuts the bytes short. */
static inline void damage(hc_reader *input, uint8_t *bytes, size_t *length)
{
    if (*length == 0)
        return;
    size_t at = choose(input, *length);
    if (choose(input, 8) == 0)
        *length = at;
    else
        bytes[at] = hc_read_u8(input);
}

static inline void require(bool holds, const char *rule)
{
    if (!holds) {
        fprintf(stderr, "Broken: %s\n", rule);
        abort();
    }
}

#endif
