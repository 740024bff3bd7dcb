/* SPDX-License-Identifier: GPL-2.0-only */
/* The watch that a node keeps over its place on a tree (CGSR V.B.1). */
#ifndef HC_CBT_BRANCH_H
#define HC_CBT_BRANCH_H

#include "multicast/cbt/state.h"

void hc_cbt_branches_start(hc_cbt *cbt);

/* Does what the node's place on this group's tree now calls for, if it has one. */
void hc_cbt_review(hc_cbt *cbt, hc_addr group);

#endif
