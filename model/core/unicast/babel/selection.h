/* SPDX-License-Identifier: GPL-2.0-only */
/* Route selection (3.6). */
#ifndef HC_BABEL_SELECTION_H
#define HC_BABEL_SELECTION_H

#include "unicast/babel/state.h"

/* To be run after any change to the destination's routes, or to their neighbours' costs. */
void hc_babel_select(hc_babel *babel, hc_babel_destination *destination);
/* When the selected route is to be requested, lest it expire (3.8.2.3); or HC_NEVER. */
hc_time hc_babel_refresh_time(const hc_babel_destination *destination);

#endif
