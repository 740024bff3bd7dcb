/* SPDX-License-Identifier: GPL-2.0-only */
/* A member's part: it answers polls and, if it is a gateway, goes from code to code (CGSR II.C). */
#ifndef HC_TOKEN_MEMBER_H
#define HC_TOKEN_MEMBER_H

#include "mac/token/state.h"

/* Chooses the code to listen on. */
void hc_member_switch(hc_token *mac);
/* Any frame but a HELLO that the member has heard. */
void hc_member_hear(hc_token *mac, const hc_token_header *header, bool is_for_it);

#endif
