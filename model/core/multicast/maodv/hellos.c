/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/maodv/hellos.h"

#include "multicast/maodv/routes.h"
#include "multicast/maodv/tree.h"

const hc_param_field hc_maodv_hello_params[] = {
    {offsetof(hc_maodv_config, link_hello_interval),
     {"LinkHelloInterval", HC_PARAM_TIME, "s", 0, 0, 3600,
      "Above 0, every node sends HELLOs so often, and a neighbour that falls silent is lost"}},
    {offsetof(hc_maodv_config, allowed_hello_loss),
     {"AllowedHelloLoss", HC_PARAM_COUNT, "intervals", 2, 1, 100, "How long that silence lasts"}},
};

static void send_hello(void *context)
{
    hc_maodv *maodv = context;
    hc_node *node = maodv->node;
    uint8_t bytes[1];
    hc_writer message = HC_WRITER(bytes);
    hc_write_u8(&message, HC_MAODV_LINK_HELLO);
    hc_node_send(node, HC_BROADCAST, &message);
    hc_timer_arm(&maodv->next_link_hello,
                 node->now + hc_node_early_period(node, maodv->config.link_hello_interval));
}

static void lose_silent(void *owner, void *entry)
{
    hc_addr neighbour = hc_entry_address(entry);
    hc_entry_remove(entry);
    hc_maodv_lose_neighbour(owner, neighbour);
}

void hc_maodv_hear(hc_maodv *maodv, hc_addr neighbour)
{
    const hc_maodv_config *config = &maodv->config;
    if (config->link_hello_interval > 0 && hc_addr_is_set(neighbour))
        hc_table_put(&maodv->heard, HC_KEY1(neighbour),
                     config->allowed_hello_loss * config->link_hello_interval);
}

void hc_maodv_hellos_start(hc_maodv *maodv)
{
    static const hc_table_type heard = {sizeof(hc_entry), lose_silent, NULL};
    hc_node *node = maodv->node;
    hc_time interval = maodv->config.link_hello_interval;
    hc_table_init(&maodv->heard, node, &heard, maodv, maodv->multicast.config.table_limit);
    hc_timer_init(&maodv->next_link_hello, &node->timers, send_hello, maodv);
    if (interval > 0)
        hc_timer_arm(&maodv->next_link_hello, node->now + hc_node_jitter(node, interval));
}

void hc_maodv_hellos_stop(hc_maodv *maodv)
{
    hc_timer_cancel(&maodv->next_link_hello);
    hc_table_clear(&maodv->heard);
}
