/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/discovery/waiting.h"

const hc_param_field hc_release_params[] = {
    {0,
     {"ReleaseInterval", HC_PARAM_TIME, "s", 0.01, 0, 10,
      "Time between buffered packets once there is a route"}},
};

void hc_search_wait(hc_search *search, hc_time timeout)
{
    search->timeout = timeout;
    hc_entry_renew(search, hc_node_jittered_period(search->buffer.node, timeout));
}

static bool ask(hc_waiting *waiting, hc_search *search, bool is_first)
{
    if (waiting->method->ask(waiting->owner, search, is_first))
        return true;
    hc_send_buffer_drop_all(&search->buffer, HC_DROP_NO_ROUTE);
    hc_entry_remove(search);
    return false;
}

hc_search *hc_waiting_put(hc_waiting *waiting, hc_addr destination)
{
    hc_search *search = hc_table_put(&waiting->table, HC_KEY1(destination), HC_NEVER);
    if (search && !search->buffer.node) {
        hc_send_buffer_init(&search->buffer, waiting->table.node, &waiting->buffer_config);
        search->destination = destination;
    }
    return search;
}

hc_search *hc_waiting_begin(hc_waiting *waiting, hc_addr destination)
{
    hc_search *search = hc_waiting_put(waiting, destination);
    return search && ask(waiting, search, true) ? search : NULL;
}

static void relay(hc_waiting *waiting, const hc_packet *packet, hc_addr next_hop)
{
    if (waiting->method->send)
        waiting->method->send(waiting->owner, packet);
    else
        hc_node_relay(waiting->table.node, packet, next_hop);
}

static hc_time release_interval(const hc_waiting *waiting, hc_addr destination)
{
    const hc_search_method *method = waiting->method;
    return waiting->release_interval *
           (method->slowness ? method->slowness(waiting->owner, destination) : 1);
}

/* A whole buffer at once would collide with itself along the path, and look like a broken link. */
static void release_or_retry(void *owner, void *entry)
{
    hc_waiting *waiting = owner;
    hc_search *search = entry;
    hc_addr next_hop = waiting->method->use(waiting->owner, search->destination);
    hc_packet packet;
    if (hc_addr_is_set(next_hop) && hc_send_buffer_pop(&search->buffer, &packet))
        relay(waiting, &packet, next_hop);
    if (search->buffer.count == 0)
        hc_entry_remove(search);
    else if (hc_addr_is_set(next_hop))
        hc_entry_renew(search, release_interval(waiting, search->destination));
    else
        ask(waiting, search, false);
}

void hc_waiting_release(hc_waiting *waiting, hc_addr destination)
{
    hc_search *search = hc_waiting_find(waiting, destination);
    if (search)
        release_or_retry(waiting, search);
}

void hc_waiting_hold(hc_waiting *waiting, const hc_packet *packet)
{
    hc_search *search = hc_waiting_find(waiting, packet->destination);
    if (!search)
        search = hc_waiting_begin(waiting, packet->destination);
    if (search)
        hc_send_buffer_push(&search->buffer, packet);
    else
        hc_node_drop(waiting->table.node, packet, HC_DROP_BUFFER_FULL);
}

void hc_waiting_send(hc_waiting *waiting, const hc_packet *packet)
{
    hc_addr next_hop = waiting->method->use(waiting->owner, packet->destination);
    hc_search *search = hc_waiting_find(waiting, packet->destination);
    hc_packet oldest;
    if (hc_addr_is_none(next_hop)) {
        hc_waiting_hold(waiting, packet);
    } else if (search && hc_send_buffer_pop(&search->buffer, &oldest)) {
        /* One in, one out: order is kept, and the backlog shrinks at any sending rate. */
        relay(waiting, &oldest, next_hop);
        hc_send_buffer_push(&search->buffer, packet);
    } else {
        relay(waiting, packet, next_hop);
    }
}

static void ask_again(void *owner, void *entry)
{
    ask(owner, entry, false);
}

static void abandon(void *owner, void *entry)
{
    (void)owner;
    hc_send_buffer_drop_all(&((hc_search *)entry)->buffer, HC_DROP_INTERFACE_DOWN);
}

void hc_waiting_start(hc_waiting *waiting, hc_node *node, uint32_t limit,
                      const hc_search_method *method, void *owner)
{
    static const hc_table_type releasing = {sizeof(hc_search), release_or_retry, abandon};
    static const hc_table_type asking = {sizeof(hc_search), ask_again, abandon};
    waiting->method = method;
    waiting->owner = owner;
    hc_table_init(&waiting->table, node, method->use ? &releasing : &asking, waiting, limit);
}

void hc_waiting_stop(hc_waiting *waiting)
{
    hc_table_clear(&waiting->table);
}
