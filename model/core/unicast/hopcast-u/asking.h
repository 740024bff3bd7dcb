/* SPDX-License-Identifier: GPL-2.0-only */
/* When a node asks for a way: among its neighbours, then one hop further, then everywhere. */
#ifndef HC_HOPCAST_U_ASKING_H
#define HC_HOPCAST_U_ASKING_H

#include "unicast/hopcast-u/state.h"

/* It fits hc_search_method. */
bool hc_u_ask(void *owner, hc_search *search, bool is_first);
/* For a source with a route: floods once more if a survey may have found a better one. */
void hc_u_ask_for_better(hc_u *u, hc_u_target *t);

#endif
