/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Fails if no test has set some parameter of a built-in protocol. The arguments are the files that
 * record.c has written. Protocols with one behaviour are a family, and a test of one of them counts
 * for all. It does not count for another family, even where the two share the parameter's code.
 */
#include "base/protocol.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_SETTINGS 4096
#define NAME_SIZE 64

typedef struct setting {
    const hc_behaviour *family;
    char param[NAME_SIZE];
} setting;

static setting seen[MOST_SETTINGS];
static size_t seen_count;

/* NULL beyond the last. */
static const hc_protocol *built_in(size_t index)
{
    const hc_protocol *others[] = {hc_mac_find("token"), hc_mac_find("fast"), hc_gateway_protocol(),
                                   NULL};
    return index < hc_protocol_count() ? hc_protocol_at(index)
                                       : others[index - hc_protocol_count()];
}

/* Returns whether it is new. */
static bool add(const hc_protocol *protocol, const char *param)
{
    for (size_t i = 0; i < seen_count; i++)
        if (seen[i].family == protocol->behaviour && strcmp(seen[i].param, param) == 0)
            return false;
    if (seen_count == MOST_SETTINGS)
        abort();
    seen[seen_count].family = protocol->behaviour;
    snprintf(seen[seen_count++].param, NAME_SIZE, "%s", param);
    return true;
}

static bool read_record(const char *path)
{
    char name[NAME_SIZE], param[NAME_SIZE];
    FILE *record = fopen(path, "r");
    if (!record) {
        perror(path);
        return false;
    }
    while (fscanf(record, "%63s %63s", name, param) == 2)
        for (size_t i = 0; built_in(i); i++)
            if (strcmp(built_in(i)->info.name, name) == 0)
                add(built_in(i), param);
    fclose(record);
    return true;
}

static size_t report_untested(const hc_protocol *protocol)
{
    size_t count = 0;
    for (size_t i = 0; i < hc_protocol_param_count(protocol); i++) {
        const char *param = hc_protocol_param(protocol, i).name;
        if (add(protocol, param)) {
            printf("No test in test/core sets %s's %s. See harness/effects.h.\n",
                   protocol->info.name, param);
            count++;
        }
    }
    return count;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++)
        if (!read_record(argv[i]))
            return EXIT_FAILURE;
    /* The device acts on it, and not the MAC. Its test is in test/radio. */
    add(hc_mac_find("fast"), "CaptureRatio");
    size_t untested = 0;
    for (size_t i = 0; built_in(i); i++)
        untested += report_untested(built_in(i));
    printf("Tests set %zu of %zu parameters.\n", seen_count - untested, seen_count);
    return untested == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
