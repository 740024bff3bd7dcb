/* SPDX-License-Identifier: GPL-2.0-only */
#include "plugins/checks.h"

#include <math.h>
#include <string.h>

#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"
#define LONGEST_TIME_S 1e9

static bool is_word(const char *text, const char *initials, const char *letters)
{
    return text && *text && strchr(initials, *text) && text[strspn(text, letters)] == '\0' &&
           strlen(text) <= HC_LONGEST_NAME;
}

static bool is_identifier(const char *text, const char *initials)
{
    return is_word(text, initials, LOWER UPPER DIGITS);
}

bool hc_check_name(const char *name, hc_refusal *refusal)
{
    return is_word(name, LOWER, LOWER DIGITS "-") ||
           HC_REFUSE(refusal,
                     "a .name has up to %d small letters, digits and hyphens, and begins with a "
                     "letter",
                     HC_LONGEST_NAME);
}

bool hc_check_behaviour(const hc_protocol *protocol, hc_refusal *refusal)
{
    const hc_behaviour *b = protocol->behaviour;
    if (!b || !b->start || !b->stop || !b->originate || !b->receive_data || b->state_size == 0)
        return HC_REFUSE(refusal, "its .behaviour needs state_size, start, stop, originate and "
                                  "receive_data");
    if ((protocol->info.unicast != NULL) != (b->join != NULL))
        return HC_REFUSE(refusal, "a multicast protocol needs both join and .info.unicast, and a "
                                  "unicast protocol has neither");
    return !(protocol->base || protocol->changes) ||
           HC_REFUSE(refusal, "only HC_VARIANT takes a .base");
}

static bool check_rules(const hc_variant *v, const hc_protocol *base, hc_refusal *refusal)
{
    const struct {
        const char *name;
        bool is_given;
        hc_rule flag;
    } rules[] = {
        {"accepts_request", v->accepts_request != NULL, HC_RULES_OF_REQUESTS},
        {"relays_request", v->relays_request != NULL, HC_RULES_OF_REQUESTS},
        {"request_delay", v->request_delay != NULL, HC_RULES_OF_REQUESTS},
        {"prefers_path", v->prefers_path != NULL, HC_RULE_PREFERS_PATH},
        {"relay_cost", v->relay_cost != NULL, HC_RULE_RELAY_COST},
        {"prefers_relay", v->prefers_relay != NULL, HC_RULE_PREFERS_RELAY},
        {"willingness", v->willingness != NULL, HC_RULE_WILLINGNESS},
        {"relays_packet", v->relays_packet != NULL, HC_RULE_RELAYS_PACKET},
        {"prefers_next_hop", v->prefers_next_hop != NULL, HC_RULE_PREFERS_NEXT_HOP},
        {"chooses_next_hop", v->chooses_next_hop != NULL, HC_RULE_CHOOSES_NEXT_HOP},
        {"link_cost", v->link_cost != NULL, HC_RULE_LINK_COST},
        {"accuses", v->accuses != NULL, HC_RULE_ACCUSES},
    };
    const char *lacking = NULL;
    char offered[sizeof refusal->text / 2] = "";
    for (size_t i = 0; i < HC_COUNT_OF(rules); i++) {
        size_t used = strlen(offered);
        if (base->rules & rules[i].flag)
            (void)snprintf(offered + used, sizeof offered - used, "%s%s", used ? ", " : "",
                           rules[i].name);
        else if (rules[i].is_given && !lacking)
            lacking = rules[i].name;
    }
    return !lacking || HC_REFUSE(refusal, "%s has no rule %s; its rules: %s", base->info.name,
                                 lacking, *offered ? offered : "none");
}

static bool starts_watchdog(const hc_variant *variant)
{
    for (const hc_param_default *changed = variant->defaults; changed && changed->name; changed++)
        if (strcmp(changed->name, "Watchdog") == 0)
            return changed->value != 0;
    return false;
}

bool hc_check_variant(const hc_variant *variant, const hc_protocol *base, hc_refusal *refusal)
{
    const char *name = base->info.name;
    if (base->changes)
        return HC_REFUSE(refusal, "its base %s is a variant itself; name %s, and repeat the rules",
                         name, base->base->info.name);
    if (variant->events && base->info.events)
        return HC_REFUSE(refusal, "its base %s has events of its own; add the variant's to those",
                         name);
    if (variant->link_cost && (variant->prefers_path || variant->prefers_relay))
        return HC_REFUSE(
            refusal,
            "link_cost chooses paths and relays, so leave out prefers_path and prefers_relay");
    if (variant->accuses && (base->rules & HC_RULE_ACCUSES) && !starts_watchdog(variant))
        return HC_REFUSE(refusal, "only the watchdog asks accuses, so add .defaults = "
                                  "HC_DEFAULTS({\"Watchdog\", 1})");
    size_t groups = 0;
    while (base->groups[groups].fields)
        groups++;
    if (groups >= HC_MOST_GROUPS)
        return HC_REFUSE(refusal, "its base %s has too many groups of parameters", name);
    return check_rules(variant, base, refusal);
}

/* Measurement tells control messages from data by these ports. */
static bool is_routing_port(const hc_protocol_info *info)
{
    for (size_t i = 0; i < hc_protocol_count(); i++) {
        const hc_protocol_info *other = &hc_protocol_at(i)->info;
        if (other->port == info->port && !other->unicast == !info->unicast)
            return true;
    }
    return false;
}

static bool is_common_event(const char *name)
{
    for (int event = 0; event < HC_EVENT_COUNT; event++)
        if (strcmp(hc_event_name((hc_event)event), name) == 0)
            return true;
    return false;
}

static bool check_events(const char *const *events, hc_refusal *refusal)
{
    for (size_t i = 0; events && events[i]; i++) {
        if (!is_identifier(events[i], LOWER UPPER))
            return HC_REFUSE(refusal, "the event '%.60s' needs a name of letters and digits",
                             events[i]);
        if (is_common_event(events[i]))
            return HC_REFUSE(refusal, "%s is one of hopcast's events; choose another name",
                             events[i]);
        if (i >= HC_EVENT_LAST_OWN - HC_EVENT_FIRST_OWN)
            return HC_REFUSE(refusal, "it has more than %zu events", i);
    }
    return true;
}

bool hc_check_info(const hc_protocol_info *info, hc_refusal *refusal)
{
    if (!is_identifier(info->class_name, UPPER))
        return HC_REFUSE(refusal, "its class_name must be letters and digits, from a capital on");
    if (!is_routing_port(info))
        return HC_REFUSE(refusal, "port %d is no port of routing messages; leave it out",
                         info->port);
    if (info->header_room > HC_MAX_HEADER)
        return HC_REFUSE(refusal, "its header_room is above %d bytes", HC_MAX_HEADER);
    for (const char *const *name = info->messages; name && *name; name++)
        if (**name && !is_identifier(*name, LOWER UPPER))
            return HC_REFUSE(refusal, "the message '%.60s' needs a name of letters and digits",
                             *name);
    return check_events(info->events, refusal);
}

static double count_words(const char *text)
{
    double count = 0;
    for (const char *letter = text; *letter; letter++)
        count += *letter != ' ' && (letter == text || letter[-1] == ' ');
    return count;
}

/* Whether every value within the bounds fits the field. */
static bool has_sound_bounds(const hc_param *param)
{
    switch (param->type) {
    case HC_PARAM_TIME:
        return param->min >= -LONGEST_TIME_S && param->max <= LONGEST_TIME_S;
    case HC_PARAM_COUNT:
    case HC_PARAM_ADDRESS:
        return param->min >= 0 && param->max <= UINT32_MAX;
    case HC_PARAM_REAL:
        return isfinite(param->min) && isfinite(param->max);
    case HC_PARAM_BOOL:
        return param->min == 0 && param->max == 1;
    case HC_PARAM_CHOICE:
        return param->min == 0 && param->max == count_words(param->unit) - 1;
    }
    return false;
}

static size_t size_of(hc_param_type type)
{
    if (type == HC_PARAM_TIME || type == HC_PARAM_REAL)
        return type == HC_PARAM_TIME ? sizeof(hc_time) : sizeof(double);
    if (type == HC_PARAM_ADDRESS)
        return sizeof(hc_addr);
    return type == HC_PARAM_BOOL ? sizeof(bool) : sizeof(uint32_t);
}

static bool check_field(const hc_param_field *field, size_t offset, size_t state_size,
                        hc_refusal *refusal)
{
    const hc_param *param = &field->param;
    if (!is_identifier(param->name, UPPER))
        return HC_REFUSE(refusal,
                         "the parameter '%.60s' needs a name of letters and digits that begins "
                         "with a capital",
                         param->name ? param->name : "");
    if (!param->unit || !param->help)
        return HC_REFUSE(refusal, "%s needs a unit, which may be \"\", and help", param->name);
    if (!has_sound_bounds(param))
        return HC_REFUSE(refusal, "the bounds of %s, %g and %g, do not suit its type", param->name,
                         param->min, param->max);
    return offset + field->offset + size_of(param->type) <= state_size ||
           HC_REFUSE(refusal, "%s lies outside the state; give state_size", param->name);
}

static bool check_defaults(const hc_protocol *protocol, hc_refusal *refusal)
{
    size_t index;
    for (const hc_param_default *changed = protocol->defaults; changed && changed->name; changed++)
        if (!hc_protocol_find_param(protocol, changed->name, &index))
            return HC_REFUSE(refusal, "it changes the default of '%.60s', which is no parameter",
                             changed->name);
    for (size_t i = 0; i < hc_protocol_param_count(protocol); i++) {
        hc_param param = hc_protocol_param(protocol, i);
        if (hc_protocol_find_param(protocol, param.name, &index) && index != i)
            return HC_REFUSE(refusal, "it has two parameters named %s", param.name);
        if (!hc_param_accepts(&param, param.initial))
            return HC_REFUSE(refusal, "the default of %s, %g, is no allowed value from %g to %g",
                             param.name, param.initial, param.min, param.max);
    }
    return true;
}

bool hc_check_params(const hc_protocol *protocol, hc_refusal *refusal)
{
    size_t state_size = protocol->behaviour->state_size;
    for (const hc_param_group *group = protocol->groups; group->fields; group++)
        for (size_t i = 0; i < group->count; i++)
            if (!check_field(&group->fields[i], group->offset, state_size, refusal))
                return false;
    return check_defaults(protocol, refusal);
}
