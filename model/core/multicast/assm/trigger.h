/* SPDX-License-Identifier: GPL-2.0-only */
/* The paper's future work: a member repairs when its packets stop coming (ASSM V). */
#ifndef HC_ASSM_TRIGGER_H
#define HC_ASSM_TRIGGER_H

#include "multicast/assm/tree.h"

/* For hc_trees_start. The context is a tree. */
void hc_trigger_break_silence(void *context);
/* A new datagram has reached the node over this tree. */
void hc_trigger_note_data(hc_tree *tree, hc_addr source);

#endif
