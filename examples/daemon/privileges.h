/* SPDX-License-Identifier: GPL-2.0-only */
/* Who the daemon is after its set-up. */
#ifndef HCD_PRIVILEGES_H
#define HCD_PRIVILEGES_H

/*
 * Becomes this user, if it is root. It keeps only CAP_NET_ADMIN, with which it follows a change of
 * the interface's address, and can never gain more.
 */
void hcd_drop_privileges(const char *user);

#endif
