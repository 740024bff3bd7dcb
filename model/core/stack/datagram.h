/* SPDX-License-Identifier: GPL-2.0-only */
/* What the stack reads from a datagram, beyond what a host may ask. */
#ifndef HC_STACK_DATAGRAM_H
#define HC_STACK_DATAGRAM_H

#include "hopcast-stack.h"

/* Sets the digest of a group's packet. Any other needs none. */
void hc_datagram_digest(hc_datagram *datagram);
/* Passes over the first bytes of the payload. There must be so many. */
void hc_datagram_skip(hc_datagram *datagram, size_t count);
/* Of one that has a port. */
hc_udp hc_datagram_udp(const hc_datagram *datagram);

#endif
