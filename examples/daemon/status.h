/* SPDX-License-Identifier: GPL-2.0-only */
/* What --status prints. */
#ifndef HCD_STATUS_H
#define HCD_STATUS_H

/* The JSON of an hcd_router, which the caller frees; or NULL without memory. */
char *hcd_describe(void *context);

#endif
