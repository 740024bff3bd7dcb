/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A network of net.h whose nodes are MACs, on an air with codes but without collisions. A frame
 * counts as a message, by its first byte, and one with a payload as a transmission too. It serves
 * one network at a time.
 */
#ifndef HC_HARNESS_MACS_H
#define HC_HARNESS_MACS_H

#include "net.h"

/* Starts a network that was made with a MAC for its protocol. */
void macs_start(net *n);
/* To a node or, with NULL, to all. With the DCF's header, each frame has 1000 bytes. */
void macs_send(net *n, const char *from, const char *to, size_t count);
/* From now on only frames without a payload arrive. */
void macs_lose_payloads(void);
/* Of the last frame that was sent, in microseconds. */
double macs_last_airtime(void);
/* How many frames were sent to this node alone. */
size_t macs_addressed_to(const net *n, const char *name);

#endif
