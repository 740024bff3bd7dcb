/* SPDX-License-Identifier: GPL-2.0-only */
#include "plugins/entry.h"

#include <stdalign.h>
#include <stdio.h>

/* From "aodv-mine" it makes "AodvMine". */
static const char *make_class_name(hc_plugin_entry *entry, const char *name)
{
    char *next = entry->class_name;
    for (const char *letter = name; *letter; letter++) {
        bool begins_word = (letter == name || letter[-1] == '-') && *letter >= 'a';
        if (*letter != '-')
            *next++ = (char)(begins_word ? *letter - 'a' + 'A' : *letter);
    }
    return entry->class_name;
}

void hc_entry_of_protocol(hc_plugin_entry *entry, const hc_protocol *protocol)
{
    *entry = (hc_plugin_entry){.protocol = *protocol};
    hc_protocol_info *info = &entry->protocol.info;
    if (!info->class_name)
        info->class_name = make_class_name(entry, info->name);
    if (!info->summary)
        info->summary = "A protocol from a plug-in";
    if (info->port == 0)
        info->port = info->unicast ? HC_MULTICAST_PORT : HC_UNICAST_PORT;
    if (!protocol->groups)
        entry->protocol.groups = entry->groups;
}

/* The variant comes first, since its base may ask a rule as it starts. */
static void start_both(void *state, hc_node *node)
{
    const hc_protocol *protocol = node->protocol;
    if (protocol->changes->start)
        protocol->changes->start(node);
    protocol->base->behaviour->start(state, node);
}

static void stop_both(void *state)
{
    hc_node *node = (hc_node *)((char *)state - offsetof(hc_node, state));
    const hc_protocol *protocol = node->protocol;
    protocol->base->behaviour->stop(state);
    if (protocol->changes->stop)
        protocol->changes->stop(node);
}

/* The variant's state is the end of the whole, and its parameters come after the base's. */
static void append_state(hc_plugin_entry *entry, const hc_variant *variant, const hc_protocol *base)
{
    size_t step = alignof(max_align_t);
    size_t offset = (base->behaviour->state_size + step - 1) / step * step;
    entry->behaviour.state_size = offset + variant->state_size;
    hc_param_group *next = entry->groups;
    for (const hc_param_group *group = base->groups; group->fields; group++)
        *next++ = *group;
    *next = variant->params;
    next->offset += offset;
}

void hc_entry_of_variant(hc_plugin_entry *entry, const hc_variant *variant, const hc_protocol *base)
{
    *entry = (hc_plugin_entry){.protocol = *base, .behaviour = *base->behaviour};
    entry->behaviour.start = start_both;
    entry->behaviour.stop = stop_both;
    append_state(entry, variant, base);
    (void)snprintf(entry->summary, sizeof entry->summary, "A variant of %s", base->info.name);

    hc_protocol *protocol = &entry->protocol;
    protocol->info.name = variant->name;
    protocol->info.class_name = make_class_name(entry, variant->name);
    protocol->info.summary = variant->summary ? variant->summary : entry->summary;
    protocol->info.events = variant->events ? variant->events : base->info.events;
    protocol->behaviour = &entry->behaviour;
    protocol->groups = entry->groups;
    protocol->defaults = variant->defaults;
    protocol->base = base;
    protocol->changes = variant;
}
