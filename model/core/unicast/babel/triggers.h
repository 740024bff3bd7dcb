/* SPDX-License-Identifier: GPL-2.0-only */
/* The updates and requests that follow from a change of the selected route (3.7.2, 3.8.2.1). */
#ifndef HC_BABEL_TRIGGERS_H
#define HC_BABEL_TRIGGERS_H

#include "unicast/babel/state.h"

void hc_babel_triggers_start(hc_babel *babel);

/* Whether the one metric is so far below the other that it is worth a message. */
bool hc_babel_is_much_smaller(uint16_t metric, uint16_t other);
/* A route has been selected, perhaps the same as before; or the last one has been lost. */
void hc_babel_note_selection(hc_babel *babel, hc_babel_destination *destination);
/* A packet has found no route to a prefix that is held. */
void hc_babel_note_black_hole(hc_babel *babel, const hc_babel_destination *destination);

#endif
