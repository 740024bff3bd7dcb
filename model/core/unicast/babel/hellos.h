/* SPDX-License-Identifier: GPL-2.0-only */
/* Sending Hellos, and the "I Heard You" TLVs, or IHUs, that answer them (3.4.1, 3.4.2). */
#ifndef HC_BABEL_HELLOS_H
#define HC_BABEL_HELLOS_H

#include "unicast/babel/state.h"

void hc_babel_hellos_start(hc_babel *babel);
void hc_babel_hellos_stop(hc_babel *babel);
/* Sends the next Hello ahead of time, for a new neighbour. */
void hc_babel_hasten_hello(hc_babel *babel);

#endif
