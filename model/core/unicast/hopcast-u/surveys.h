/* SPDX-License-Identifier: GPL-2.0-only */
/* A lossy link sets off one burst of probes by all nodes, which measures every link. */
#ifndef HC_HOPCAST_U_SURVEYS_H
#define HC_HOPCAST_U_SURVEYS_H

#include "unicast/hopcast-u/state.h"

void hc_u_surveys_start(hc_u *u);
void hc_u_surveys_stop(hc_u *u);

/* Forgets the last one if the node has begun to move. */
void hc_u_review_survey(hc_u *u);
/* Sets one off, unless the node moves, the air is busy, or the last was too recent. */
void hc_u_suspect_losses(hc_u *u);
/* A frame has failed although its receiver was there. */
void hc_u_note_lossy_link(hc_u *u, hc_addr neighbour);
/* After the type. False for a malformed one. */
bool hc_u_receive_probe(hc_u *u, hc_addr from, hc_reader *message);

#endif
