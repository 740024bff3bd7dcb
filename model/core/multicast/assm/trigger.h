/* SPDX-License-Identifier: GPL-2.0-only */
/* The paper's future work: a member repairs when its packets stop coming (ASSM V). */
#ifndef HC_ASSM_TRIGGER_H
#define HC_ASSM_TRIGGER_H

#include "multicast/assm/tree.h"

void hc_trigger_init(hc_tree *tree);
/* A new datagram has reached the node over this tree. */
void hc_trigger_note_data(hc_tree *tree, hc_addr source);

#endif
