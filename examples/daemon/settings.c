/* SPDX-License-Identifier: GPL-2.0-only */
#include "settings.h"

#include <stdlib.h>
#include <string.h>

#define UNDERLAY_PREFIX "Unicast."

static bool parse_time(const char *text, double *seconds)
{
    static const struct {
        const char *name;
        double per_second;
    } units[] = {{"", 1}, {"s", 1}, {"ms", 1e3}, {"us", 1e6}};
    const char *unit = hcd_parse_number(text, seconds);
    for (size_t i = 0; unit && i < HCD_COUNT_OF(units); i++) {
        if (strcmp(unit, units[i].name) == 0) {
            *seconds /= units[i].per_second;
            return true;
        }
    }
    return false;
}

/* The words have spaces between them. */
static bool find_word(const char *words, const char *wanted, double *place)
{
    for (*place = 0; *words; ++*place) {
        size_t length = strcspn(words, " ");
        if (length == strlen(wanted) && strncmp(words, wanted, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

static double parse(const hc_param *param, const char *name, const char *text)
{
    double value = 0;
    hc_addr address;
    const char *rest;
    switch (param->type) {
    case HC_PARAM_BOOL:
        if (!find_word("false true", text, &value) && !find_word("0 1", text, &value))
            hcd_refuse("--set=%s=%s: it must be true or false", name, text);
        return value;
    case HC_PARAM_CHOICE:
        if (!find_word(param->unit, text, &value))
            hcd_refuse("--set=%s=%s: it must be one of: %s", name, text, param->unit);
        return value;
    case HC_PARAM_ADDRESS:
        if (!hcd_parse_address(text, &address) || !hc_param_accepts(param, address))
            hcd_refuse("--set=%s=%s: it must be an address such as 10.0.0.1", name, text);
        return address;
    default:
        if (!(param->type == HC_PARAM_TIME ? parse_time(text, &value)
                                           : (rest = hcd_parse_number(text, &value)) && !*rest) ||
            !hc_param_accepts(param, value))
            hcd_refuse("--set=%s=%s: it must be a %snumber from %g to %g", name, text,
                       param->type == HC_PARAM_COUNT ? "whole " : "", param->min, param->max);
        return value;
    }
}

static void apply(hcd_protocols *protocols, const char *name, const char *text)
{
    bool has_prefix = strncmp(name, UNDERLAY_PREFIX, strlen(UNDERLAY_PREFIX)) == 0;
    const hcd_layer *layer =
        protocols->multicast.protocol && !has_prefix ? &protocols->multicast : &protocols->unicast;
    const char *plain = has_prefix ? name + strlen(UNDERLAY_PREFIX) : name;
    size_t index;
    if (!hc_protocol_find_param(layer->protocol, plain, &index))
        hcd_refuse("--set=%s: %s has no such parameter", name,
                   hc_protocol_describe(layer->protocol)->name);
    hc_param param = hc_protocol_param(layer->protocol, index);
    layer->params[index] = parse(&param, name, text);
}

void hcd_settings_apply(hcd_protocols *protocols, const char *settings)
{
    size_t size = strlen(settings) + 1;
    char *copy = memcpy(hcd_allocate(size), settings, size);
    for (char *rest = copy, *value; (value = strsep(&rest, ","));) {
        const char *name = strsep(&value, "=");
        if (!value)
            hcd_refuse("--set=%s: it must be of the form Name=value,Name=value", settings);
        apply(protocols, name, value);
    }
    free(copy);
}
