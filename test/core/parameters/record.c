/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Notes each parameter that a node of a test starts with, if it is not at its default. The linker
 * puts this between the nodes and hc_protocol_configure, so it does not matter how a test makes
 * them. The notes are lines of "protocol parameter", in the file that HOPCAST_RECORD names.
 */
#include "base/protocol.h"

#include <stdio.h>
#include <stdlib.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*,readability-identifier-naming) */
bool __real_hc_protocol_configure(const hc_protocol *protocol, const double *values, void *state);
bool __wrap_hc_protocol_configure(const hc_protocol *protocol, const double *values, void *state);

static FILE *record;

/* Also a test that sets nothing replaces the notes of its last run. */
__attribute__((constructor)) static void open_record(void)
{
    const char *path = getenv("HOPCAST_RECORD");
    record = path ? fopen(path, "w") : NULL;
}

bool __wrap_hc_protocol_configure(const hc_protocol *protocol, const double *values, void *state)
{
    if (!__real_hc_protocol_configure(protocol, values, state))
        return false;
    for (size_t i = 0; record && values && i < hc_protocol_param_count(protocol); i++) {
        hc_param param = hc_protocol_param(protocol, i);
        if (values[i] != param.initial)
            fprintf(record, "%s %s\n", protocol->info.name, param.name);
    }
    return true;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl*,readability-identifier-naming) */
