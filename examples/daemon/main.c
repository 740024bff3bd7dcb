/* SPDX-License-Identifier: GPL-2.0-only */
/* hopcastd: runs the core's protocols on an interface of a Linux host. */
#include "privileges.h"
#include "router.h"
#include "status.h"
#include "status_socket.h"

#include <signal.h>
#include <stdlib.h>

static void end(struct ev_loop *loop, ev_signal *watcher, int events)
{
    ev_break(loop, EVBREAK_ALL);
}

static int route(const hcd_options *options, const hcd_protocols *protocols)
{
    static const int endings[] = {SIGTERM, SIGINT, SIGHUP};
    static hcd_router router;
    ev_signal watchers[HCD_COUNT_OF(endings)];
    hcd_status_socket status = {.describe = hcd_describe, .context = &router};
    if (!ev_default_loop(EVFLAG_NOENV))
        hcd_fail("cannot make an event loop");
    (void)signal(SIGPIPE, SIG_IGN); /* the reader of the log may go */
    for (size_t i = 0; i < HCD_COUNT_OF(endings); i++) {
        ev_signal_init(&watchers[i], end, endings[i]);
        ev_signal_start(EV_DEFAULT, &watchers[i]);
    }
    hcd_router_init(&router, options, protocols);
    hcd_status_socket_open(&status, options->interface);
    hcd_router_open(&router);
    hcd_drop_privileges(options->user);
    hcd_router_start(&router);
    if (!router.has_failed)
        ev_run(EV_DEFAULT, 0);
    hcd_router_close(&router);
    return router.has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int count, char **arguments)
{
    static hcd_options options;
    static hcd_protocols protocols;
    int result = EXIT_SUCCESS;
    hcd_options_read(&options, count, arguments);
    hcd_protocols_load(&protocols, &options.plugins);
    if (options.asks_list) {
        hcd_protocols_print(&protocols);
    } else if (options.asks_status) {
        hcd_status_print(options.interface);
    } else {
        hcd_protocols_choose(&protocols, &options);
        result = route(&options, &protocols);
    }
    hcd_protocols_free(&protocols);
    return result;
}
