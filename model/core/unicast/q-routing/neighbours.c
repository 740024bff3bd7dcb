/* SPDX-License-Identifier: GPL-2.0-only */
#include "unicast/q-routing/neighbours.h"

#define QUICK_INTERVAL HC_MILLISECONDS(100)
#define SETTLING_TIME (4 * QUICK_INTERVAL)

const hc_param_field hc_q_neighbour_params[] = {
    {offsetof(hc_q_neighbours, interval),
     {"HelloInterval", HC_PARAM_TIME, "s", 1, 0.01, 3600, "Mean time between a node's HELLOs"}},
    {offsetof(hc_q_neighbours, hold_intervals),
     {"HoldIntervals", HC_PARAM_REAL, "intervals", 4.5, 1.5, 1000,
      "How long a silent neighbour is kept"}},
    {offsetof(hc_q_neighbours, table_limit),
     {"TableSize", HC_PARAM_COUNT, "entries", 16384, 1, 1e7, "The limit of each table"}},
};

bool hc_q_is_settled(const hc_q_neighbours *near)
{
    return near->node->now - near->started >= SETTLING_TIME;
}

/* Nodes that started together settle together, so each wait is spread over a whole interval. */
static void send_hello(void *context)
{
    hc_q_neighbours *near = context;
    uint8_t bytes[1];
    hc_writer hello = HC_WRITER(bytes);
    hc_write_u8(&hello, HC_Q_HELLO);
    hc_node_send(near->node, HC_BROADCAST, &hello);
    bool is_quick = !hc_q_is_settled(near) && QUICK_INTERVAL < near->interval;
    hc_time interval = is_quick ? QUICK_INTERVAL : near->interval;
    hc_timer_arm(&near->next_hello,
                 near->node->now + interval / 2 + hc_node_jitter(near->node, interval));
}

void hc_q_hear(hc_q_neighbours *near, hc_addr neighbour)
{
    if (hc_is_node_address(neighbour) && !hc_addr_equal(neighbour, near->node->address))
        hc_table_put(&near->table, HC_KEY1(neighbour),
                     (hc_time)(near->hold_intervals * (double)near->interval));
}

void hc_q_forget(hc_q_neighbours *near, hc_addr neighbour)
{
    hc_entry *known = hc_table_find(&near->table, HC_KEY1(neighbour));
    if (known)
        hc_entry_remove(known);
}

void hc_q_neighbours_start(hc_q_neighbours *near, hc_node *node)
{
    static const hc_table_type plain = {.entry_size = sizeof(hc_entry)};
    near->node = node;
    near->started = node->now;
    hc_table_init(&near->table, node, &plain, near, near->table_limit);
    hc_timer_init(&near->next_hello, &node->timers, send_hello, near);
    hc_timer_arm(&near->next_hello, node->now + hc_node_jitter(node, QUICK_INTERVAL));
}

void hc_q_neighbours_stop(hc_q_neighbours *near)
{
    hc_timer_cancel(&near->next_hello);
    hc_table_clear(&near->table);
}
