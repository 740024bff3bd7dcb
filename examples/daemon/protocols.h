/* SPDX-License-Identifier: GPL-2.0-only */
/* The protocols that the options choose, built in or from plug-ins. */
#ifndef HCD_PROTOCOLS_H
#define HCD_PROTOCOLS_H

#include "hopcast-registry.h"
#include "options.h"

typedef struct hcd_layer {
    const hc_protocol *protocol; /* or NULL */
    double *params;
} hcd_layer;

typedef struct hcd_protocols {
    hc_registry *registry;
    hcd_layer unicast, multicast;
} hcd_protocols;

/* These two end the program with one line if an option is wrong. */
void hcd_protocols_load(hcd_protocols *protocols, const hcd_words *plugins);
void hcd_protocols_choose(hcd_protocols *protocols, const hcd_options *options);
/* A line for each: its name, its kind, the protocol under it and its summary, between tabs. */
void hcd_protocols_print(const hcd_protocols *protocols);
void hcd_protocols_free(hcd_protocols *protocols);

#endif
