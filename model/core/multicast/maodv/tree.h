/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HC_MAODV_TREE_H
#define HC_MAODV_TREE_H

/* The shared tree: activation, pruning, repair and partition (MAODV 9.6-9.9, 9.13). */
#include "multicast/maodv/state.h"

void hc_maodv_trees_start(hc_maodv *maodv);
/* NULL if there is no room. A new one must get a link, or be reviewed. */
hc_shared_tree *hc_maodv_put_tree(hc_maodv *maodv, hc_addr group);

/* After any change: prunes, hands over the lead, or looks for the tree, as needed. It may remove.
 */
void hc_maodv_review(hc_shared_tree *tree);

/* Takes the sender of this RREP as its upstream. False if there is no room. */
bool hc_maodv_attach(hc_shared_tree *tree, hc_addr upstream, const hc_maodv_message *reply);
/* The node's own search has chosen this offer. */
void hc_maodv_activate(hc_shared_tree *tree, const hc_lead *offer);
/* There is no way to a leader. A member becomes one; others pass that on, and may be removed. */
void hc_maodv_find_leader(hc_shared_tree *tree, hc_addr not_via);
/* Its leader's Group Hello has come down the tree. */
void hc_maodv_renew(hc_shared_tree *tree);

void hc_maodv_receive_activation(hc_maodv *maodv, hc_addr from, const hc_maodv_message *mact);

#endif
