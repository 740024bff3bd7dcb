/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/probes/probes.h"

#include "base/quality.h"

#include <math.h>

#define HEADER_SIZE 7
#define ENTRY_SIZE (HC_ADDRESS_SIZE + 1)
#define MOST_NEIGHBOURS 1024
/* A neighbour is listed for so many of its intervals after its last probe. */
#define LISTED_INTERVALS 64
#define STARTUP_DIVISOR 5

const hc_param_field hc_probe_params[] = {
    {offsetof(hc_probes, interval),
     {"ProbeInterval", HC_PARAM_TIME, "s", 1, 0.01, 3600, "Mean time between a node's probes"}},
    {offsetof(hc_probes, startup_time),
     {"StartupTime", HC_PARAM_TIME, "s", 10, 0, 3600,
      "For so long after its start a node sends five times as many probes"}},
};

static hc_time present_interval(const hc_probes *probes)
{
    bool is_starting = probes->node->now - probes->started < probes->startup_time;
    return is_starting ? probes->interval / STARTUP_DIVISOR : probes->interval;
}

static void send_probe(void *context)
{
    hc_probes *probes = context;
    hc_node *node = probes->node;
    hc_time wait = hc_node_jittered_period(node, present_interval(probes));
    uint8_t bytes[HEADER_SIZE + ENTRY_SIZE * MOST_NEIGHBOURS];
    hc_writer probe = HC_WRITER(bytes);
    hc_write_u8(&probe, probes->type);
    hc_write_u16(&probe, ++probes->sequence);
    hc_write_u32(&probe, (uint32_t)(probes->interval / HC_MILLISECONDS(1)));
    probes->highest_cost = 1;
    for (const hc_entry *n = hc_table_first(&probes->neighbours); n; n = hc_entry_next(n)) {
        double share = hc_link_heard_share(node, hc_entry_address(n));
        double cost = hc_link_cost(node, hc_entry_address(n));
        if (isfinite(cost))
            probes->highest_cost = fmax(probes->highest_cost, cost);
        if (share > 0) {
            hc_write_address(&probe, hc_entry_address(n));
            hc_write_u8(&probe, (uint8_t)hc_saturate_u32(share * UINT8_MAX));
        }
    }
    hc_node_send(node, HC_BROADCAST, &probe);
    hc_timer_arm(&probes->next, node->now + wait);
}

bool hc_probes_receive(hc_probes *probes, hc_addr from, hc_reader *message)
{
    uint16_t sequence = hc_read_u16(message);
    hc_time interval = HC_MILLISECONDS(hc_read_u32(message));
    if (message->failed || message->left % ENTRY_SIZE != 0 || interval == 0)
        return false;
    if (probes->interval == 0)
        return true;
    double share = 0;
    while (message->left > 0) {
        bool is_own = hc_addr_equal(hc_read_address(message), probes->node->address);
        uint8_t listed = hc_read_u8(message);
        share = is_own ? (double)listed / UINT8_MAX : share;
    }
    hc_table_put(&probes->neighbours, HC_KEY1(from), LISTED_INTERVALS * probes->interval);
    hc_link_note_probe(probes->node, from, sequence, interval);
    hc_link_take_report(probes->node, from, share);
    return true;
}

void hc_probes_start(hc_probes *probes, hc_node *node, uint8_t type)
{
    static const hc_table_type plain = {.entry_size = sizeof(hc_entry)};
    probes->node = node;
    probes->type = type;
    probes->started = node->now;
    hc_table_init(&probes->neighbours, node, &plain, probes, MOST_NEIGHBOURS);
    hc_timer_init(&probes->next, &node->timers, send_probe, probes);
    if (probes->interval == 0)
        return;
    node->needs.measures_links = true;
    probes->sequence = hc_node_first_sequence(node);
    hc_timer_arm(&probes->next, node->now + hc_node_jitter(node, present_interval(probes)));
}

void hc_probes_stop(hc_probes *probes)
{
    hc_timer_cancel(&probes->next);
    hc_table_clear(&probes->neighbours);
}
