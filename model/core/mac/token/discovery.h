/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Neighbours, clusters and codes. At each interval all stations turn to the common code for a
 * phase of slots, and each sends a HELLO in a slot that none within two hops has.
 */
#ifndef HC_TOKEN_DISCOVERY_H
#define HC_TOKEN_DISCOVERY_H

#include "mac/token/state.h"

void hc_discovery_start(hc_token *mac);
/* Takes the rest of a HELLO. False if it is malformed. */
bool hc_discovery_receive(hc_token *mac, hc_addr from, hc_reader *reader);
#endif
