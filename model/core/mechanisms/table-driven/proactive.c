/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/table-driven/proactive.h"

#include "base/crossings.h"

/* While a node starts, its updates are this far apart, plus a share of its age. */
#define FIRST_INTERVAL HC_MILLISECONDS(200)
#define AGE_DIVISOR 8

#define RETRY_INTERVAL HC_MILLISECONDS(100)
/* A whole backlog at once would collide with itself along the path. */

const hc_param_field hc_proactive_params[] = {
    {offsetof(hc_proactive_config, resends),
     {"Resend", HC_PARAM_BOOL, "", 0, 0, 1,
      "A packet that the link layer has given up on is forwarded anew"}},
    {offsetof(hc_proactive_config, startup_time),
     {"StartupTime", HC_PARAM_TIME, "s", 10, 0, 3600,
      "For so long after its start a node sends updates quickly, and packets wait for a route"}},
    {offsetof(hc_proactive_config, buffer_limit),
     {"BufferSize", HC_PARAM_COUNT, "packets", 64, 1, 1e6,
      "How many packets may wait for a route to one destination"}},
    {offsetof(hc_proactive_config, loop_memory),
     {"LoopMemory", HC_PARAM_TIME, "s", 15, 0, 3600,
      "For so long a packet is not sent to one neighbour twice; at 0 only its TTL ends a loop"}},
    {offsetof(hc_proactive_config, table_limit),
     {"TableSize", HC_PARAM_COUNT, "entries", 10000, 1, 1e7, "The limit of each table"}},
};

const hc_param_field hc_proactive_wait_params[] = {
    {offsetof(hc_proactive_config, route_wait),
     {"RouteWait", HC_PARAM_TIME, "s", 5, 0, 3600,
      "How long a packet may wait for a route, at its source or on its way. Above 0, one that has "
      "looped may try again after 0.5 s"}},
};

typedef struct backlog {
    hc_entry entry;
    hc_send_buffer buffer;
} backlog;

bool hc_proactive_is_starting(const hc_proactive *proactive)
{
    return proactive->node->now - proactive->started < proactive->config.startup_time;
}

static hc_time shorten(const hc_proactive *proactive, hc_time interval)
{
    hc_time quick = FIRST_INTERVAL + (proactive->node->now - proactive->started) / AGE_DIVISOR;
    return hc_proactive_is_starting(proactive) && quick < interval ? quick : interval;
}

void hc_proactive_arm_first(hc_proactive *proactive, hc_timer *timer, hc_time interval)
{
    hc_node *node = proactive->node;
    hc_timer_arm(timer, node->now + hc_node_jitter(node, shorten(proactive, interval)));
}

/* Nodes that started together end their start-up together, so the next update is spread anew. */
void hc_proactive_arm_next(hc_proactive *proactive, hc_timer *timer, hc_time interval)
{
    hc_node *node = proactive->node;
    hc_time wait = hc_node_jittered_period(node, shorten(proactive, interval));
    hc_time startup_end = proactive->started + proactive->config.startup_time;
    if (node->now < startup_end && node->now + wait >= startup_end)
        hc_timer_arm(timer, startup_end + hc_node_jitter(node, interval));
    else
        hc_timer_arm(timer, node->now + wait);
}

/* A packet that has come round has a lower TTL, unlike a later one with its identification. */
static bool may_cross(hc_proactive *proactive, const hc_packet *packet, hc_addr next_hop,
                      hc_drop_reason *objection)
{
    hc_table *crossings = &proactive->crossings;
    const hc_crossing *noted = hc_crossing_find(crossings, packet, next_hop);
    *objection = HC_DROP_LOOP;
    bool has_waited = noted && proactive->config.route_wait > 0 &&
                      proactive->node->now - noted->time >= HC_LOOP_PAUSE;
    if (noted && packet->ttl < noted->ttl && !has_waited)
        return false;
    *objection = HC_DROP_NO_MEMORY;
    return hc_crossing_note(crossings, packet, next_hop, proactive->config.loop_memory) != NULL;
}

/* The next hop, which the packet must then take; or HC_NO_ADDRESS, and why. */
static hc_addr choose(hc_proactive *proactive, const hc_packet *packet, hc_drop_reason *reason)
{
    hc_addr next_hop = proactive->find_next_hop(proactive, packet);
    *reason = HC_DROP_NO_ROUTE;
    if (hc_addr_is_none(next_hop) || proactive->config.loop_memory == 0)
        return next_hop;
    return may_cross(proactive, packet, next_hop, reason) ? next_hop : HC_NO_ADDRESS;
}

static bool may_wait(const hc_proactive *proactive, hc_drop_reason reason)
{
    return hc_proactive_is_starting(proactive) ||
           (reason != HC_DROP_NO_MEMORY && proactive->config.route_wait > 0);
}

/* False if the oldest packet has to go on waiting. */
static bool release_oldest(hc_proactive *proactive, backlog *waiting)
{
    hc_drop_reason reason;
    hc_packet packet;
    hc_addr next_hop = choose(proactive, hc_send_buffer_peek(&waiting->buffer), &reason);
    if (hc_addr_is_none(next_hop) && may_wait(proactive, reason))
        return false;
    hc_send_buffer_pop(&waiting->buffer, &packet);
    if (hc_addr_is_none(next_hop))
        hc_node_drop(proactive->node, &packet, reason);
    else
        hc_node_forward(proactive->node, &packet, next_hop);
    return true;
}

static void serve(void *owner, void *entry)
{
    backlog *waiting = entry;
    bool has_released = waiting->buffer.count > 0 && release_oldest(owner, waiting);
    if (waiting->buffer.count == 0)
        hc_entry_remove(waiting);
    else
        hc_entry_renew(waiting, has_released ? HC_RELEASE_INTERVAL : RETRY_INTERVAL);
}

static void abandon(void *owner, void *entry)
{
    (void)owner;
    hc_send_buffer_drop_all(&((backlog *)entry)->buffer, HC_DROP_INTERFACE_DOWN);
}

static void push(hc_proactive *proactive, backlog *waiting, const hc_packet *packet)
{
    const hc_proactive_config *config = &proactive->config;
    hc_time left = proactive->started + config->startup_time - proactive->node->now;
    hc_time wait = left > config->route_wait ? left : config->route_wait;
    proactive->buffer_config =
        (hc_send_buffer_config){config->buffer_limit, wait + 2 * RETRY_INTERVAL};
    hc_send_buffer_push(&waiting->buffer, packet);
}

static void hold(hc_proactive *proactive, const hc_packet *packet)
{
    backlog *waiting =
        hc_table_put(&proactive->backlogs, HC_KEY1(packet->destination), RETRY_INTERVAL);
    if (!waiting) {
        hc_node_drop(proactive->node, packet, HC_DROP_BUFFER_FULL);
        return;
    }
    hc_send_buffer_init(&waiting->buffer, proactive->node, &proactive->buffer_config);
    push(proactive, waiting, packet);
}

void hc_proactive_send(void *state, const hc_packet *packet)
{
    hc_proactive *proactive = state;
    backlog *waiting = hc_table_find(&proactive->backlogs, HC_KEY1(packet->destination));
    if (waiting && waiting->buffer.count > 0) {
        /* One in, one out: order is kept, and the backlog shrinks at any sending rate. */
        release_oldest(proactive, waiting);
    }
    if (waiting) {
        push(proactive, waiting, packet);
        return;
    }
    hc_drop_reason reason;
    hc_addr next_hop = choose(proactive, packet, &reason);
    if (hc_addr_is_set(next_hop))
        hc_node_forward(proactive->node, packet, next_hop);
    else if (may_wait(proactive, reason))
        hold(proactive, packet);
    else
        hc_node_drop(proactive->node, packet, reason);
}

/* Failures cost the node a neighbour in the end, unless it puts them down to a full queue. */
void hc_proactive_data_failed(void *state, hc_addr neighbour, const hc_packet *packet)
{
    hc_proactive *proactive = state;
    proactive->node->protocol->behaviour->lose(state, neighbour);
    bool is_congested = proactive->node->has_excused && hc_node_has_backlog(proactive->node);
    if ((proactive->config.resends && !is_congested) || packet->is_untried)
        hc_proactive_send(state, packet);
    else
        hc_node_drop(proactive->node, packet, HC_DROP_LINK_FAILURE);
}

void hc_proactive_receive_data(void *state, hc_addr from, const hc_packet *packet)
{
    (void)from;
    if (packet->ttl <= 1) {
        hc_node_drop(((hc_proactive *)state)->node, packet, HC_DROP_TTL_EXPIRED);
        return;
    }
    hc_packet relayed = *packet;
    relayed.ttl--;
    hc_proactive_send(state, &relayed);
}

void hc_proactive_start(hc_proactive *proactive, hc_node *node, hc_next_hop_finder *find_next_hop)
{
    static const hc_table_type backlogs = {sizeof(backlog), serve, abandon};
    const hc_proactive_config *config = &proactive->config;
    proactive->node = node;
    proactive->find_next_hop = find_next_hop;
    proactive->started = node->now;
    hc_table_init(&proactive->backlogs, node, &backlogs, proactive, config->table_limit);
    hc_crossings_start(&proactive->crossings, node, config->table_limit);
}

void hc_proactive_stop(hc_proactive *proactive)
{
    hc_table_clear(&proactive->backlogs);
    hc_table_clear(&proactive->crossings);
}
