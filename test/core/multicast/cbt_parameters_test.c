/* SPDX-License-Identifier: GPL-2.0-only */
/* The core-based tree's own parameters. */
#include "harness/effects.h"

#include "mechanisms/trees/forest.h"
#include "multicast/cbt/messages.h"

static double gap_between_announcements(net *n)
{
    net_set_owner(n, "S", "G", "S");
    watch_run(n, 10);
    return mean_gap(n, MESSAGES(HC_CBT_ANNOUNCE));
}

static double delay_of_an_announcement_at_a_relay(net *n)
{
    net_set_owner(n, "S", "G", "S");
    return time_between(n, MESSAGES_BY("S"), MESSAGES_BY("A"));
}

/* A member looks every 0.1 s. */
static double time_to_become_the_core(net *n)
{
    net_join(n, "D", "G", NULL);
    return time_to_change(n, EVENTS(HC_EVENT_LEADER_ELECTED));
}

static double time_to_check_a_new_upstream(net *n)
{
    net_set_owner(n, "S", "G", "S");
    net_join(n, "D", "G", NULL);
    return time_between(n, TRAIL("D"), MESSAGES(HC_FOREST_CHECK));
}

static double rejoins_when_the_upstream_changes_its_role(net *n)
{
    net_set_role(n, "S", HC_ROLE_HEAD);
    net_set_role(n, "A", HC_ROLE_GATEWAY);
    net_set_role(n, "D", HC_ROLE_HEAD);
    net_set_owner(n, "S", "G", "S");
    net_join(n, "D", "G", NULL);
    watch_run(n, 3);
    assert_string_equal(net_trail(n, "D", "S", "G"), "D A S");
    net_set_role(n, "A", HC_ROLE_ORDINARY);
    return rise_within(n, EVENTS(HC_EVENT_RECONFIGURATION), 1);
}

static const effect effects[] = {
    {"AnnounceInterval", 3, "S", gap_between_announcements, .gives = {2.85, 3.15}},
    {"RelayJitter", 0.3, "S-A", delay_of_an_announcement_at_a_relay, .gives = {0.21, 0.301},
     .runs = MANY_RUNS},
    {"CoreWait", 0.5, "D", time_to_become_the_core, .gives = {0.9, 1}, .runs = MANY_RUNS},
    {"LinkTimeout", 2, "S-D", time_to_check_a_new_upstream, .gives = {3.6, 4.4}},
    {"RejoinOnRoleChange", 0, "S-A A-D", rejoins_when_the_upstream_changes_its_role,
     .gives = {0, 0}},
};

int main(void)
{
    return effects_test("cbt", effects, HC_COUNT_OF(effects));
}
