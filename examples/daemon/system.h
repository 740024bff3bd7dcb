/* SPDX-License-Identifier: GPL-2.0-only */
/* The log, the clock, and the calls to the kernel that all parts make. */
#ifndef HCD_SYSTEM_H
#define HCD_SYSTEM_H

#include "hopcast-core.h"

#include <ev.h>

#define HCD_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define HCD_EXIT_USAGE 2

/* Each writes one line to the standard error. */
__attribute__((format(printf, 1, 2))) void hcd_say(const char *format, ...);
/* These two end the program, and so are for the set-up. The first is for a wrong option. */
__attribute__((format(printf, 1, 2))) _Noreturn void hcd_refuse(const char *format, ...);
__attribute__((format(printf, 1, 2))) _Noreturn void hcd_fail(const char *format, ...);
/* Passes on a system call's result, or fails with "cannot", the words, and the cause. */
int hcd_check(int result, const char *action);

/* Zeroed. It fails without memory, and so is for the set-up too. */
void *hcd_allocate(size_t size);

/* Since the machine started, with the time that it has slept. Setting the date does not move it. */
hc_time hcd_now(void);

/* It does not block. */
int hcd_open_socket(int family, int type, int protocol);
void hcd_set_option(int socket, int level, int name, int value);

typedef void hcd_io_handler(struct ev_loop *loop, ev_io *watcher, int events);

/* Calls the handler, with the context as the watcher's data, when there is something to read. */
void hcd_watch(ev_io *watcher, int descriptor, hcd_io_handler *handler, void *context);

#endif
