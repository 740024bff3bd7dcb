/* SPDX-License-Identifier: GPL-2.0-only */
/* The links to the stations that are known. */
#ifndef HC_TOKEN_STATIONS_H
#define HC_TOKEN_STATIONS_H

#include "mac/token/state.h"

/* Finds out which stations a token can reach, and gives up what waits for the others. */
void hc_stations_relink(hc_token *mac);
/* The station has gone. */
void hc_stations_forget(hc_token *mac, hc_station *station);

#endif
