/* SPDX-License-Identifier: GPL-2.0-only */
/* The socket on which root asks a daemon for its status. Its name is an abstract one, which
 * belongs to a network namespace and leaves no file behind. */
#ifndef HCD_STATUS_SOCKET_H
#define HCD_STATUS_SOCKET_H

#include "system.h"

typedef struct hcd_status_socket {
    ev_io listener;
    char *(*describe)(void *context); /* the socket frees the text, which may be NULL */
    void *context;
} hcd_status_socket;

/* The last two fields must be set. It fails if a daemon runs on this interface already. */
void hcd_status_socket_open(hcd_status_socket *status, const char *interface);
/* Asks the daemon on this interface, and prints its answer. */
void hcd_status_print(const char *interface);

#endif
