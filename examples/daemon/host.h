/* SPDX-License-Identifier: GPL-2.0-only */
/* What the stack asks of the daemon. */
#ifndef HCD_HOST_H
#define HCD_HOST_H

#include "hopcast-stack.h"

/* Its context is an hcd_router. */
extern const hc_stack_host hcd_stack_host;

#endif
