/* SPDX-License-Identifier: GPL-2.0-only */
#include "protocols.h"

#include "settings.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Ends the name of our own AODV and OLSR. The plain names are ns-3's. */
#define OWN_SUFFIX "-ll"

/* dlopen would look for a bare name among the system's libraries. */
static void load(hc_registry *registry, const char *path)
{
    char file[PATH_MAX];
    (void)snprintf(file, sizeof file, "%s%s", strchr(path, '/') ? "" : "./", path);
    if (strcmp(strrchr(file, '.') ? strrchr(file, '.') : "", ".c") == 0)
        hcd_refuse("--load=%s: it is a source file; compile it with cc -shared -fPIC", path);
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        hcd_refuse("--load=%s: it does not load: %s", path, dlerror());
    const hc_plugin *plugin = dlsym(library, HC_PLUGIN_SYMBOL);
    if (!plugin)
        hcd_refuse("--load=%s: it is no plug-in: it does not include hopcast-plugin.h", path);
    hc_refusal refusal;
    if (!hc_registry_add(registry, plugin, &refusal))
        hcd_refuse("--load=%s: %s", path, refusal.text);
}

void hcd_protocols_load(hcd_protocols *protocols, const hcd_words *plugins)
{
    *protocols = (hcd_protocols){.registry = hc_registry_init(hcd_allocate(hc_registry_size()))};
    for (size_t i = 0; i < plugins->count; i++)
        load(protocols->registry, plugins->each[i]);
}

static bool is_multicast(const hc_protocol *protocol)
{
    return hc_protocol_describe(protocol)->unicast != NULL;
}

static const hc_protocol *find_own_kind(const hc_registry *registry, const char *name)
{
    char own[NAME_MAX];
    (void)snprintf(own, sizeof own, "%s" OWN_SUFFIX, name);
    return hc_registry_find(registry, own);
}

static const hc_protocol *find(const hc_registry *registry, const char *option, const char *name)
{
    const hc_protocol *protocol = hc_registry_find(registry, name);
    if (!protocol && find_own_kind(registry, name))
        hcd_refuse("--%s=%s: that is ns-3's; ours is %s" OWN_SUFFIX, option, name, name);
    if (!protocol)
        hcd_refuse("--%s=%s: there is no such protocol; --list names them", option, name);
    return protocol;
}

/* NULL for a plug-in that names a protocol of ns-3's which we lack. */
static const hc_protocol *find_usual_underlay(const hc_registry *registry,
                                              const hc_protocol *multicast)
{
    const char *name = hc_protocol_describe(multicast)->unicast;
    const hc_protocol *named = hc_registry_find(registry, name);
    return named ? named : find_own_kind(registry, name);
}

static const hc_protocol *find_underlay(const hc_registry *registry, const hc_protocol *multicast,
                                        const char *chosen)
{
    const hc_protocol *unicast =
        chosen ? find(registry, "unicast", chosen) : find_usual_underlay(registry, multicast);
    if (!unicast || is_multicast(unicast))
        hcd_refuse("%s needs a unicast protocol under it; name one with --unicast",
                   hc_protocol_describe(multicast)->name);
    return unicast;
}

static hcd_layer with_defaults(const hc_protocol *protocol)
{
    size_t count = hc_protocol_param_count(protocol);
    hcd_layer layer = {protocol, hcd_allocate((count + 1) * sizeof *layer.params)};
    for (size_t i = 0; i < count; i++)
        layer.params[i] = hc_protocol_param(protocol, i).initial;
    return layer;
}

void hcd_protocols_choose(hcd_protocols *protocols, const hcd_options *options)
{
    const hc_protocol *chosen = find(protocols->registry, "protocol", options->protocol);
    if (is_multicast(chosen)) {
        protocols->multicast = with_defaults(chosen);
        chosen = find_underlay(protocols->registry, chosen, options->unicast);
    } else if (options->unicast || options->owner_count > 0) {
        hcd_refuse("--%s is for a multicast protocol, and %s is none",
                   options->unicast ? "unicast" : "owner", options->protocol);
    }
    protocols->unicast = with_defaults(chosen);
    for (size_t i = 0; i < options->settings.count; i++)
        hcd_settings_apply(protocols, options->settings.each[i]);
}

static void print(const hc_registry *registry, const hc_protocol *protocol)
{
    const hc_protocol_info *info = hc_protocol_describe(protocol);
    if (!is_multicast(protocol)) {
        (void)printf("%s\tunicast\t\t%s\n", info->name, info->summary);
        return;
    }
    const hc_protocol *underlay = find_usual_underlay(registry, protocol);
    (void)printf("%s\t%s\t%s\t%s\n", info->name,
                 info->needs_source ? "source-specific" : "multicast",
                 underlay ? hc_protocol_describe(underlay)->name : "", info->summary);
}

void hcd_protocols_print(const hcd_protocols *protocols)
{
    for (size_t i = 0; i < hc_registry_count(protocols->registry); i++)
        print(protocols->registry, hc_registry_at(protocols->registry, i));
}

void hcd_protocols_free(hcd_protocols *protocols)
{
    free(protocols->unicast.params);
    free(protocols->multicast.params);
    free(protocols->registry);
}
