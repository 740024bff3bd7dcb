/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/ssmf/registrar.h"

/* An entry lasts three updates and a guard time (SSMF 3.2.3). */
#define UPDATES_PER_TIMEOUT 3
#define GUARD_TIME HC_MILLISECONDS(50)

const hc_param_field hc_registrar_params[] = {
    {offsetof(hc_registrar_config, update_interval),
     {"UpdateInterval", HC_PARAM_TIME, "s", 5, 0.01, 86400,
      "Longest time between a receiver's JOINs"}},
    {offsetof(hc_registrar_config, by_unicast),
     {"RegisterByUnicast", HC_PARAM_BOOL, "", 0, 0, 1,
      "A receiver that names its source sends JOINs to it alone, and floods none"}},
    {offsetof(hc_registrar_config, flood_ttl),
     {"RegistrationTtl", HC_PARAM_COUNT, "hops", 64, 1, UINT8_MAX, "How far a JOIN is flooded"}},
};

static void send(hc_registrar *registrar, const hc_entry *target, hc_registration_type type)
{
    hc_node *node = registrar->multicast->node;
    hc_time timeout = UPDATES_PER_TIMEOUT * registrar->config.update_interval + GUARD_TIME;
    hc_registration registration = {
        .type = (uint8_t)type,
        .hop_count = 1,
        .ttl = (uint8_t)registrar->config.flood_ttl,
        .sequence = ++registrar->sequence,
        .receiver = node->address,
        .group = hc_entry_address(target),
        .timeout_ms = (uint32_t)(timeout / HC_MILLISECONDS(1)),
    };
    uint8_t bytes[HC_REGISTRATION_SIZE];
    hc_writer message = HC_WRITER(bytes);
    hc_registration_encode(&registration, &message);
    if (hc_addr_is_none(hc_key_second(target->key)))
        hc_multicast_relay_message(registrar->multicast, &message);
    else if (!hc_addr_equal(hc_key_second(target->key), node->address))
        hc_node_send_routed(node, hc_key_second(target->key), &message);
}

static void update(void *owner, void *target)
{
    hc_registrar *registrar = owner;
    hc_node *node = registrar->multicast->node;
    hc_entry_renew(target, hc_node_early_period(node, registrar->config.update_interval));
    send(registrar, target, HC_REGISTRATION_JOIN);
}

void hc_registrar_start(hc_registrar *registrar, hc_multicast *multicast)
{
    static const hc_table_type type = {sizeof(hc_entry), update, NULL};
    registrar->multicast = multicast;
    registrar->sequence = hc_node_first_sequence(multicast->node);
    hc_table_init(&registrar->targets, multicast->node, &type, registrar,
                  multicast->config.table_limit);
}

void hc_registrar_stop(hc_registrar *registrar)
{
    hc_table_clear(&registrar->targets);
}

/* One flood serves all of a group's sources. */
bool hc_registrar_join(hc_registrar *registrar, hc_addr group, hc_addr source)
{
    hc_key key = HC_KEY2(group, registrar->config.by_unicast ? source : HC_NO_ADDRESS);
    if (hc_table_find(&registrar->targets, key))
        return hc_multicast_join(registrar->multicast, group, source);
    hc_entry *target = hc_table_put(&registrar->targets, key, HC_NEVER);
    if (!target)
        return false;
    if (!hc_multicast_join(registrar->multicast, group, source)) {
        hc_entry_remove(target);
        return false;
    }
    update(registrar, target);
    return true;
}

static bool is_needed(const hc_registrar *registrar, const hc_entry *target)
{
    if (registrar->config.by_unicast)
        return hc_table_find(&registrar->multicast->memberships, target->key) != NULL;
    return hc_multicast_has_group(registrar->multicast, hc_entry_address(target));
}

/* A LEAVE strikes the receiver off for the whole group, so what it still wants is sent again. */
void hc_registrar_leave(hc_registrar *registrar, hc_addr group, hc_addr source)
{
    hc_multicast_leave(registrar->multicast, group, source);
    bool has_left = false;
    hc_entry *next;
    for (hc_entry *target = hc_table_first(&registrar->targets); target; target = next) {
        next = hc_entry_next(target);
        if (hc_addr_equal(hc_entry_address(target), group) && !is_needed(registrar, target)) {
            send(registrar, target, HC_REGISTRATION_LEAVE);
            hc_entry_remove(target);
            has_left = true;
        }
    }
    for (hc_entry *t = hc_table_first(&registrar->targets); t && has_left; t = hc_entry_next(t))
        if (hc_addr_equal(hc_entry_address(t), group))
            update(registrar, t);
}
