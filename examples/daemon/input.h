/* SPDX-License-Identifier: GPL-2.0-only */
/* Brings to the stack what comes from the air and from the kernel. The context is an hcd_router. */
#ifndef HCD_INPUT_H
#define HCD_INPUT_H

#include "air.h"

void hcd_take_frame(void *context, const hcd_frame *frame);
void hcd_take_from_kernel(void *context, hcd_buffer *packet);
void hcd_take_from_port(void *context, const hc_udp *message, hcd_buffer *bytes);

#endif
