/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a plug-in's definition into a protocol that runs like a built-in one. */
#ifndef HC_PLUGINS_ENTRY_H
#define HC_PLUGINS_ENTRY_H

#include "plugins/definition.h"

#define HC_LONGEST_NAME 40
#define HC_MOST_GROUPS 24

/* The protocol points into the rest, so an entry cannot move. */
typedef struct hc_plugin_entry {
    hc_protocol protocol;
    hc_behaviour behaviour;
    hc_param_group groups[HC_MOST_GROUPS + 1];
    char class_name[HC_LONGEST_NAME + 1];
    char summary[HC_LONGEST_NAME + sizeof "A variant of "];
} hc_plugin_entry;

/* The definition must have passed hc_check_name, and hc_check_behaviour or hc_check_variant. */
void hc_entry_of_protocol(hc_plugin_entry *entry, const hc_protocol *protocol);
void hc_entry_of_variant(hc_plugin_entry *entry, const hc_variant *variant,
                         const hc_protocol *base);

#endif
