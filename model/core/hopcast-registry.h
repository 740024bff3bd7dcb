/* SPDX-License-Identifier: GPL-2.0-only */
/* For a host that loads plug-ins: its list of protocols, the built-in ones first. */
#ifndef HOPCAST_REGISTRY_H
#define HOPCAST_REGISTRY_H

#include "hopcast-choice.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A shared library that is a plug-in has an hc_plugin under this name. */
#define HC_PLUGIN_SYMBOL "hopcast_plugin"

typedef struct hc_plugin hc_plugin;
typedef struct hc_registry hc_registry;

/* Why something was refused, as a sentence for its author. */
typedef struct hc_refusal {
    char text[400];
} hc_refusal;

/* The memory is the host's, aligned as malloc's, and must outlive the nodes. Nothing else is held.
 */
size_t hc_registry_size(void);
hc_registry *hc_registry_init(void *memory);

size_t hc_registry_count(const hc_registry *registry);
const hc_protocol *hc_registry_at(const hc_registry *registry, size_t index);
/* NULL for an unknown name. */
const hc_protocol *hc_registry_find(const hc_registry *registry, const char *name);

/* Whether the plug-in was compiled with the headers of this core. */
bool hc_plugin_fits(const hc_plugin *plugin, hc_refusal *refusal);
/* Appends all of the plug-in's protocols, or none. The plug-in must stay loaded. */
bool hc_registry_add(hc_registry *registry, const hc_plugin *plugin, hc_refusal *refusal);
/* Appends "policy": a variant of greedy in which this function of the host's chooses each hop. */
bool hc_registry_add_policy(hc_registry *registry, hc_policy *policy, hc_refusal *refusal);
/* Keeps only the first so many, for a host that has its own reason to refuse a plug-in. */
void hc_registry_truncate(hc_registry *registry, size_t count);

/* The name of any event that a node of this protocol reports, its own events included. */
const char *hc_protocol_event_name(const hc_protocol *protocol, hc_event event);
/* False for a variant that chooses relays by its own rules, and so must send its own HELLOs. */
bool hc_protocol_may_borrow_neighbours(const hc_protocol *protocol);

#ifdef __cplusplus
}
#endif

#endif
