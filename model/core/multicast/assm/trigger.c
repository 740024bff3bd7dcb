/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/assm/trigger.h"

/* Less than this may be no more than jitter and a busy medium. */
#define SHORTEST_SILENCE HC_MILLISECONDS(100)
#define LONGEST_FIRST_GAP HC_SECONDS(5)

static hc_time longest_silence(const hc_tree *tree)
{
    hc_time silence =
        (hc_time)(tree->assm->config.trigger_gaps * (double)tree->junction.cadence.mean_gap);
    return silence > SHORTEST_SILENCE ? silence : SHORTEST_SILENCE;
}

/* The source may merely have stopped, so the tries are few, and ever further apart. */
void hc_trigger_break_silence(void *context)
{
    hc_tree *tree = context;
    if (!hc_tree_listens(tree))
        return;
    if (++tree->triggers < tree->assm->config.max_triggers)
        hc_timer_arm(&tree->silence,
                     tree->assm->node->now + tree->triggers * longest_silence(tree));
    hc_tree_repair(tree);
}

/* The gaps are one source's: those between the packets of several say little of the next. */
void hc_trigger_note_data(hc_tree *tree, hc_addr source)
{
    hc_time now = tree->assm->node->now;
    if (tree->assm->config.trigger_gaps == 0 || !hc_tree_listens(tree))
        return;
    bool has_fallen_silent = tree->junction.cadence.mean_gap == 0
                                 ? now - tree->junction.cadence.last > LONGEST_FIRST_GAP
                                 : now - tree->junction.cadence.last > 2 * longest_silence(tree);
    if (!hc_addr_equal(source, tree->timed_source) &&
        (!tree->junction.cadence.has_started || has_fallen_silent)) {
        tree->timed_source = source;
        tree->junction.cadence = (hc_cadence){0};
    }
    if (hc_addr_equal(source, tree->timed_source))
        hc_cadence_note(&tree->junction.cadence, now);
    tree->triggers = 0;
    hc_timer_arm(&tree->silence,
                 tree->junction.cadence.mean_gap > 0 ? now + longest_silence(tree) : HC_NEVER);
}
