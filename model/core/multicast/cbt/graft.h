/* SPDX-License-Identifier: GPL-2.0-only */
/* Joining and quitting, and the rules against loops (CGSR V.A and V.B.2). */
#ifndef HC_CBT_GRAFT_H
#define HC_CBT_GRAFT_H

#include "multicast/cbt/state.h"

/* `on_retry` follows each new try of a group's message that had found no way. */
void hc_graft_start(hc_cbt *cbt, void (*on_retry)(hc_cbt *cbt, hc_addr group));

/* Sends a JOIN_REQUEST, if one is due and there is a way to the core. */
void hc_graft_request(hc_cbt *cbt, hc_cbt_branch *branch);
/* Forgets the upstream, and sends it a QUIT_REQUEST until that is acknowledged. */
/* Tells a child that it was given up. It may be in range still, and would wait for data in vain. */
void hc_graft_dismiss(hc_cbt *cbt, hc_addr group, hc_addr child);
void hc_graft_dismiss_everywhere(hc_cbt *cbt, hc_addr neighbour);

void hc_graft_quit(hc_cbt *cbt, hc_cbt_branch *branch);
void hc_graft_probe(hc_cbt *cbt, hc_cbt_branch *branch, bool goes_all_the_way);

/* A request or an ACK has not reached this neighbour. It waits for another way. */
void hc_graft_salvage(hc_cbt *cbt, hc_addr neighbour, hc_cbt_message message);
bool hc_graft_holds_ack(const hc_cbt *cbt, const hc_cbt_branch *branch);

/* Any message up to a PROBE. The group's branch needs a review afterwards. */
void hc_graft_receive(hc_cbt *cbt, hc_addr from, hc_cbt_message message);

#endif
