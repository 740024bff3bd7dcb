/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/assm/mda.h"

const hc_param_field hc_mda_params[] = {
    {offsetof(hc_mda_config, recent),
     {"RecentlyHeard", HC_PARAM_TIME, "s", 0.1, 0, 60,
      "A failure within this time of hearing the neighbour is congestion"}},
    {offsetof(hc_mda_config, watch),
     {"WatchTime", HC_PARAM_TIME, "s", 0.25, 0, 60,
      "So is one after which the neighbour is heard within this time"}},
};

typedef struct hearing {
    hc_entry entry;
    hc_time time;
} hearing;

static bool was_heard_since(const hc_mda *mda, hc_addr neighbour, hc_time since)
{
    const hearing *last = hc_table_find(&mda->heard, HC_KEY1(neighbour));
    return last && last->time > since;
}

static void judge(hc_mda *mda, hc_addr neighbour, hc_key tree, hc_time failed_at)
{
    if (was_heard_since(mda, neighbour, failed_at - mda->config.recent))
        hc_node_report(mda->heard.node, HC_EVENT_CONGESTION, neighbour);
    else
        mda->on_movement(mda->owner, neighbour, tree);
}

static void end_watch(void *owner, void *entry)
{
    hc_mda *mda = owner;
    hc_key key = ((hc_entry *)entry)->key;
    hc_entry_remove(entry);
    judge(mda, hc_addr_from_key(key.c), HC_KEY2(hc_key_first(key), hc_key_second(key)),
          mda->heard.node->now - mda->config.watch);
}

void hc_mda_start(hc_mda *mda, hc_node *node, uint32_t limit,
                  void (*on_movement)(void *owner, hc_addr neighbour, hc_key tree), void *owner)
{
    static const hc_table_type heard = {.entry_size = sizeof(hearing)};
    static const hc_table_type watched = {sizeof(hc_entry), end_watch, NULL};
    hc_table_init(&mda->heard, node, &heard, mda, limit);
    hc_table_init(&mda->watched, node, &watched, mda, limit);
    mda->on_movement = on_movement;
    mda->owner = owner;
}

void hc_mda_stop(hc_mda *mda)
{
    hc_table_clear(&mda->heard);
    hc_table_clear(&mda->watched);
}

void hc_mda_hear(hc_mda *mda, hc_addr neighbour)
{
    hearing *last =
        hc_table_put(&mda->heard, HC_KEY1(neighbour), mda->config.recent + mda->config.watch);
    if (last)
        last->time = mda->heard.node->now;
}

void hc_mda_suspect(hc_mda *mda, hc_addr neighbour, hc_key tree, bool is_worth_a_watch)
{
    if (is_worth_a_watch)
        hc_table_put_new(&mda->watched, HC_KEY3(hc_key_first(tree), hc_key_second(tree), neighbour),
                         mda->config.watch);
    else
        judge(mda, neighbour, tree, mda->heard.node->now);
}
