/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Babel for IPv4 routes, after Chroboczek and Schinazi, "The Babel Routing Protocol", RFC 8966.
 * A number in brackets in this folder is a section of it, and a letter an appendix.
 */
#ifndef HC_BABEL_PROTOCOLS_H
#define HC_BABEL_PROTOCOLS_H

#include "base/protocol.h"

extern const hc_protocol hc_babel_protocol;

#endif
