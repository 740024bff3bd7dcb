/* SPDX-License-Identifier: GPL-2.0-only */
/* A clusterhead's part: it polls its members, and sends a payload of its own between two polls. */
#ifndef HC_TOKEN_HEAD_H
#define HC_TOKEN_HEAD_H

#include "mac/token/state.h"

/* Starts, or goes on, unless the head is in the middle of something. */
void hc_head_resume(hc_token *mac);
/* Any frame but a HELLO that the head has heard. */
void hc_head_hear(hc_token *mac, hc_station *from, const hc_token_header *header);

#endif
