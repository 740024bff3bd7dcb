/* SPDX-License-Identifier: GPL-2.0-only */
/* What a compiled plug-in shows to the host that loads it. */
#ifndef HC_PLUGINS_DEFINITION_H
#define HC_PLUGINS_DEFINITION_H

#include "base/multicast.h"
#include "hopcast-registry.h"

/* As in the file VERSION. */
#define HC_RELEASE "0.2.0"

/* It tells apart most builds between two releases too. */
#define HC_LAYOUT                                                                                  \
    {                                                                                              \
        sizeof(hc_node), sizeof(hc_host), sizeof(hc_packet), sizeof(hc_link), sizeof(hc_protocol), \
            sizeof(hc_behaviour), sizeof(hc_variant), sizeof(hc_multicast)                         \
    }

/* One of the two. */
typedef struct hc_definition {
    const hc_protocol *protocol;
    const hc_variant *variant;
} hc_definition;

struct hc_plugin {
    const char *release; /* first in every release, so that any host can read it */
    size_t layout[8];
    const hc_definition *const *first, *const *end;
};

#endif
