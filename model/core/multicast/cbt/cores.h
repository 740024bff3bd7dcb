/* SPDX-License-Identifier: GPL-2.0-only */
/* Who the core of a group is: its announcements, the directory, and the choice among several. */
#ifndef HC_CBT_CORES_H
#define HC_CBT_CORES_H

#include "multicast/cbt/state.h"

void hc_cores_start(hc_cbt *cbt);

/* HC_NO_ADDRESS if none is known. The directory, if there is one, is then asked. */
hc_addr hc_cores_find(hc_cbt *cbt, hc_addr group);
bool hc_cores_is_here(const hc_cbt *cbt, hc_addr group);

/* Makes this node the core, unless it knows a better one. */
void hc_cores_claim(hc_cbt *cbt, hc_addr group);
/* A core that was not named gives up a group that no longer has members. */
void hc_cores_release(hc_cbt *cbt, hc_addr group);

/* An ANNOUNCE, or what the unicast protocol has brought from `origin`. */
void hc_cores_receive(hc_cbt *cbt, hc_addr origin, const hc_cbt_message *message);

/* The neighbour that leads to this node. Without one, an on-demand protocol is set to look. */
hc_addr hc_cores_way_to(hc_cbt *cbt, hc_addr group, hc_addr core);

#endif
