/* SPDX-License-Identifier: GPL-2.0-only */
/* Sending updates (3.7). There is no split horizon, which does not suit radio links (3.7.4). */
#ifndef HC_BABEL_UPDATES_H
#define HC_BABEL_UPDATES_H

#include "unicast/babel/state.h"

void hc_babel_updates_start(hc_babel *babel);
void hc_babel_updates_stop(hc_babel *babel);

/* The selected route or the node's own; otherwise a retraction. */
void hc_babel_send_update(hc_babel *babel, hc_addr to, hc_babel_prefix prefix);
/* An urgent update to all neighbours, so many times. Each tells how things stand by then. */
void hc_babel_trigger_update(hc_babel *babel, hc_babel_prefix prefix, uint32_t copies);
/* Brings the next dump of the whole table forward, as far as its rate limit allows. */
void hc_babel_hasten_dump(hc_babel *babel);

#endif
