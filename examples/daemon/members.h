/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps the multicast protocol's memberships the same as the kernel's. */
#ifndef HCD_MEMBERS_H
#define HCD_MEMBERS_H

#include "router.h"

/* These do nothing without a multicast protocol. The first comes after that has started. */
void hcd_members_start(hcd_router *router);
void hcd_members_stop(hcd_router *router);
/* The kernel's may have changed. */
void hcd_members_update(hcd_router *router);

#endif
