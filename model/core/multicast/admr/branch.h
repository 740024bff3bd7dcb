/* SPDX-License-Identifier: GPL-2.0-only */
/* A receiver's or forwarder's place in one source's tree: joining, loss detection and repair. */
#ifndef HC_ADMR_BRANCH_H
#define HC_ADMR_BRANCH_H

#include "multicast/admr/state.h"

/* What a branch is waiting for, until its entry's deadline. */
typedef enum hc_branch_phase {
    HC_BRANCH_CONNECTED, /* the next packet or keep-alive */
    HC_BRANCH_JOINING,   /* the first, after a join */
    HC_BRANCH_REJOINING, /* the same, after the join's repeat */
    HC_BRANCH_NOTIFYING, /* word that the break is further up */
    HC_BRANCH_REPAIRING, /* the end of a local repair, its own or one further up */
    HC_BRANCH_SOLICITING,
    HC_BRANCH_FLOODED /* the end of the source's flood mode */
} hc_branch_phase;

typedef struct hc_branch {
    hc_entry entry;
    hc_branch_phase phase;
    bool is_forwarder;
    hc_addr parent;
    hc_admr_info info; /* as it last came */
    hc_unconfirmed unconfirmed;
    uint32_t solicitations;
    hc_tally global_repairs;
} hc_branch;

void hc_branches_start(hc_admr *admr);
hc_branch *hc_branch_find(const hc_admr *admr, hc_addr source, hc_addr group);
/* Whether a message for the source can be sent up the tree from here. */
bool hc_branch_leads_up(const hc_branch *branch);

/* Whether the node forwards for this source of the group or, with HC_NO_ADDRESS, for any. */
bool hc_branch_forwards_for(const hc_admr *admr, hc_addr source, hc_addr group);

/* A new packet or keep-alive of the tree. Returns whether to pass it on; a leaf acknowledges it. */
bool hc_branch_note_packet(hc_admr *admr, hc_key tree, hc_addr from, const hc_admr_info *info,
                           bool is_counted);
/* A network flood from the source, which a receiver that is not connected joins by. */
void hc_branch_note_source(hc_admr *admr, hc_key tree, const hc_admr_info *info);
void hc_branch_note_answer(hc_admr *admr, hc_key tree, const hc_admr_info *info);
/* The node lies on the way of a join or a Reconnect Reply, or at the end of the latter. */
void hc_branch_graft(hc_admr *admr, hc_key tree, hc_addr parent, const hc_admr_info *info,
                     bool forwards, hc_branch_phase phase);
void hc_branch_receive_notification(hc_admr *admr, hc_addr from, const hc_admr_message *message);

void hc_admr_solicit(hc_admr *admr, hc_addr source, hc_addr group);

#endif
