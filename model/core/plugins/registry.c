/* SPDX-License-Identifier: GPL-2.0-only */
/* A host's list of protocols. */
#include "plugins/checks.h"

#include <string.h>

#define MOST_LOADED 128

struct hc_registry {
    size_t count;
    hc_plugin_entry loaded[MOST_LOADED];
    hc_variant policy;
};

size_t hc_registry_size(void)
{
    return sizeof(hc_registry);
}

hc_registry *hc_registry_init(void *memory)
{
    hc_registry *registry = memory;
    registry->count = 0;
    return registry;
}

size_t hc_registry_count(const hc_registry *registry)
{
    return hc_protocol_count() + registry->count;
}

const hc_protocol *hc_registry_at(const hc_registry *registry, size_t index)
{
    size_t built_in = hc_protocol_count();
    return index < built_in ? hc_protocol_at(index) : &registry->loaded[index - built_in].protocol;
}

const hc_protocol *hc_registry_find(const hc_registry *registry, const char *name)
{
    for (size_t i = 0; i < registry->count; i++)
        if (strcmp(registry->loaded[i].protocol.info.name, name) == 0)
            return &registry->loaded[i].protocol;
    return hc_protocol_find(name);
}

void hc_registry_truncate(hc_registry *registry, size_t count)
{
    registry->count = count - hc_protocol_count();
}

bool hc_plugin_fits(const hc_plugin *plugin, hc_refusal *refusal)
{
    static const size_t layout[] = HC_LAYOUT;
    if (strcmp(plugin->release, HC_RELEASE) != 0)
        return HC_REFUSE(refusal,
                         "it was built for hopcast %.40s, and this is %s; compile it again",
                         plugin->release, HC_RELEASE);
    return memcmp(plugin->layout, layout, sizeof layout) == 0 ||
           HC_REFUSE(refusal,
                     "it was built with the headers of another revision of hopcast %s; compile it "
                     "again",
                     HC_RELEASE);
}

static const char *name_of(const hc_definition *definition)
{
    return definition->variant ? definition->variant->name : definition->protocol->info.name;
}

static bool fill(const hc_registry *registry, hc_plugin_entry *entry,
                 const hc_definition *definition, hc_refusal *refusal)
{
    const hc_variant *variant = definition->variant;
    if (!variant) {
        if (!hc_check_behaviour(definition->protocol, refusal))
            return false;
        hc_entry_of_protocol(entry, definition->protocol);
        return true;
    }
    const hc_protocol *base = variant->base ? hc_registry_find(registry, variant->base) : NULL;
    if (!base)
        return HC_REFUSE(refusal,
                         "its .base, '%.60s', is none of hopcast's protocols, such as aodv-ll or "
                         "olsr-ll; ns-3's own have no variants",
                         variant->base ? variant->base : "");
    if (!hc_check_variant(variant, base, refusal))
        return false;
    hc_entry_of_variant(entry, variant, base);
    return true;
}

static bool check_is_new(const hc_registry *registry, const hc_protocol_info *info,
                         hc_refusal *refusal)
{
    if (hc_registry_find(registry, info->name))
        return HC_REFUSE(refusal, "another protocol has this name");
    for (size_t i = 0; i < hc_registry_count(registry); i++) {
        const hc_protocol_info *other = &hc_registry_at(registry, i)->info;
        if (strcmp(other->class_name, info->class_name) == 0)
            return HC_REFUSE(refusal,
                             "its class would be %s, as that of %s is; choose another name",
                             info->class_name, other->name);
    }
    return true;
}

static bool add(hc_registry *registry, const hc_definition *definition, hc_refusal *refusal)
{
    if (registry->count == MOST_LOADED)
        return HC_REFUSE(refusal, "there is room for only %d protocols of plug-ins", MOST_LOADED);
    hc_plugin_entry *entry = &registry->loaded[registry->count];
    const hc_protocol *protocol = &entry->protocol;
    const char *name = name_of(definition);
    hc_refusal cause;
    if (!hc_check_name(name, &cause) || !fill(registry, entry, definition, &cause) ||
        !hc_check_info(&protocol->info, &cause) || !hc_check_params(protocol, &cause) ||
        !check_is_new(registry, &protocol->info, &cause))
        return HC_REFUSE(refusal, "%.60s: %.300s", name && *name ? name : "a definition",
                         cause.text);
    registry->count++;
    return true;
}

bool hc_registry_add_policy(hc_registry *registry, hc_policy *policy, hc_refusal *refusal)
{
    static const char name[] = "policy";
    if (hc_registry_find(registry, name))
        return HC_REFUSE(refusal, "%s: another protocol has this name", name);
    registry->policy = (hc_variant){.name = name,
                                    .base = "greedy",
                                    .summary = "Forwarding by position, as a policy chooses",
                                    .chooses_next_hop = policy};
    return add(registry, &(hc_definition){.variant = &registry->policy}, refusal);
}

/* A compiler may emit definitions in any order, so theirs is by name. Bases come first. */
static bool comes_before(const hc_definition *const *a, const hc_definition *const *b)
{
    if (!(*a)->variant != !(*b)->variant)
        return !(*a)->variant;
    int order =
        name_of(*a) && name_of(*b) ? strcmp(name_of(*a), name_of(*b)) : !name_of(*b) - !name_of(*a);
    return order != 0 ? order < 0 : a < b;
}

static const hc_definition *const *next_of(const hc_plugin *plugin,
                                           const hc_definition *const *last)
{
    const hc_definition *const *next = NULL;
    for (const hc_definition *const *each = plugin->first; each != plugin->end; each++)
        if ((!last || comes_before(last, each)) && (!next || comes_before(each, next)))
            next = each;
    return next;
}

bool hc_registry_add(hc_registry *registry, const hc_plugin *plugin, hc_refusal *refusal)
{
    if (!hc_plugin_fits(plugin, refusal))
        return false;
    if (plugin->first == plugin->end)
        return HC_REFUSE(refusal, "it defines nothing: it needs HC_VARIANT or HC_PROTOCOL");
    size_t count = registry->count;
    for (const hc_definition *const *each = NULL; (each = next_of(plugin, each)) != NULL;) {
        if (!add(registry, *each, refusal)) {
            registry->count = count;
            return false;
        }
    }
    return true;
}
