/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/protocol.h"

#include "base/variant.h"
#include "hopcast-registry.h"

#include <math.h>
#include <string.h>

bool hc_param_accepts(const hc_param *param, double value)
{
    bool is_whole_type = param->type != HC_PARAM_TIME && param->type != HC_PARAM_REAL;
    return value >= param->min && value <= param->max && (!is_whole_type || value == floor(value));
}

const hc_protocol_info *hc_protocol_describe(const hc_protocol *protocol)
{
    return &protocol->info;
}

bool hc_protocol_needs_link_failures(const hc_protocol *protocol)
{
    return protocol->behaviour->needs_link_failures;
}

bool hc_protocol_has_trees(const hc_protocol *protocol)
{
    return protocol->behaviour->upstream != NULL;
}

bool hc_protocol_may_borrow_neighbours(const hc_protocol *protocol)
{
    const hc_variant *variant = protocol->changes;
    return !variant || !(variant->prefers_relay || variant->willingness);
}

size_t hc_protocol_param_count(const hc_protocol *protocol)
{
    size_t count = 0;
    for (const hc_param_group *group = protocol->groups; group->fields; group++)
        count += group->count;
    return count;
}

static void change_default(hc_param *param, const hc_param_default *defaults)
{
    for (const hc_param_default *changed = defaults; changed && changed->name; changed++)
        if (strcmp(changed->name, param->name) == 0)
            param->initial = changed->value;
}

/* The field with this protocol's default, and its offset within the whole state. */
static hc_param_field field_at(const hc_protocol *protocol, size_t index)
{
    const hc_param_group *group = protocol->groups;
    for (; index >= group->count; group++)
        index -= group->count;
    hc_param_field field = group->fields[index];
    field.offset += group->offset;
    if (protocol->base)
        change_default(&field.param, protocol->base->defaults);
    change_default(&field.param, protocol->defaults);
    return field;
}

hc_param hc_protocol_param(const hc_protocol *protocol, size_t index)
{
    return field_at(protocol, index).param;
}

bool hc_protocol_find_param(const hc_protocol *protocol, const char *name, size_t *index)
{
    for (*index = 0; *index < hc_protocol_param_count(protocol); ++*index)
        if (strcmp(hc_protocol_param(protocol, *index).name, name) == 0)
            return true;
    return false;
}

static void store(void *field, hc_param_type type, double value)
{
    switch (type) {
    case HC_PARAM_TIME:
        *(hc_time *)field = (hc_time)round(value * (double)HC_SECONDS(1));
        break;
    case HC_PARAM_COUNT:
    case HC_PARAM_CHOICE:
        *(uint32_t *)field = (uint32_t)value;
        break;
    case HC_PARAM_ADDRESS:
        *(hc_addr *)field = HC_FROM_IPV4(value);
        break;
    case HC_PARAM_REAL:
        *(double *)field = value;
        break;
    case HC_PARAM_BOOL:
        *(bool *)field = value != 0;
        break;
    }
}

bool hc_protocol_configure(const hc_protocol *protocol, const double *values, void *state)
{
    for (size_t i = 0; i < hc_protocol_param_count(protocol); i++) {
        hc_param_field field = field_at(protocol, i);
        double value = values ? values[i] : field.param.initial;
        if (!hc_param_accepts(&field.param, value))
            return false;
        store((char *)state + field.offset, field.param.type, value);
    }
    return true;
}
