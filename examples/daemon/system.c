/* SPDX-License-Identifier: GPL-2.0-only */
#include "system.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>

#define LONGEST_LINE 1024

/* A user's text may have line breaks of its own. */
__attribute__((format(printf, 1, 0))) static void write_line(const char *format, va_list arguments)
{
    char line[LONGEST_LINE];
    (void)vsnprintf(line, sizeof line, format, arguments);
    for (char *each = line; *each; each++)
        if (iscntrl((unsigned char)*each))
            *each = ' ';
    (void)fprintf(stderr, "hopcastd: %s\n", line);
}

void hcd_say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(format, arguments);
    va_end(arguments);
}

void hcd_refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(format, arguments);
    va_end(arguments);
    exit(HCD_EXIT_USAGE);
}

void hcd_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_line(format, arguments);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

int hcd_check(int result, const char *action)
{
    if (result < 0)
        hcd_fail("cannot %s: %s%s", action, strerror(errno),
                 errno == EPERM || errno == EACCES ? "; start it as root" : "");
    return result;
}

void *hcd_allocate(size_t size)
{
    void *memory = calloc(1, size);
    if (!memory)
        hcd_fail("there is no memory");
    return memory;
}

hc_time hcd_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return HC_SECONDS(now.tv_sec) + now.tv_nsec;
}

int hcd_open_socket(int family, int type, int protocol)
{
    return hcd_check(socket(family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, protocol),
                     "open a socket");
}

void hcd_set_option(int socket, int level, int name, int value)
{
    hcd_check(setsockopt(socket, level, name, &value, sizeof value), "set up a socket");
}

void hcd_watch(ev_io *watcher, int descriptor, hcd_io_handler *handler, void *context)
{
    ev_io_init(watcher, handler, descriptor, EV_READ);
    watcher->data = context;
    ev_io_start(EV_DEFAULT, watcher);
}
