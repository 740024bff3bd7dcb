/* SPDX-License-Identifier: GPL-2.0-only */
#include "status_socket.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define WAITING_CLIENTS 16
#define PATIENCE_S 10

typedef struct name {
    struct sockaddr_un address;
    socklen_t length;
} name;

typedef struct reply {
    ev_io watcher;
    char *text;
    size_t sent, length;
} reply;

static name name_of(const char *interface)
{
    name made = {.address = {.sun_family = AF_UNIX}};
    int length = snprintf(made.address.sun_path + 1, sizeof made.address.sun_path - 1,
                          "hopcastd/%s", interface);
    made.length = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + (size_t)length);
    return made;
}

/* For a client, this is who the daemon was when it began to listen. */
static bool is_peer_root(int connection)
{
    struct ucred peer;
    socklen_t size = sizeof peer;
    return getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.uid == 0;
}

/* Negative unless root listens there. Any user can take such a name. */
static int connect_to_daemon(const char *interface)
{
    name wanted = name_of(interface);
    struct timeval patience = {.tv_sec = PATIENCE_S};
    int connection = hcd_check(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), "open a socket");
    setsockopt(connection, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    if (connect(connection, (struct sockaddr *)&wanted.address, wanted.length) == 0 &&
        is_peer_root(connection))
        return connection;
    close(connection);
    return -1;
}

static void send_more(struct ev_loop *loop, ev_io *watcher, int events)
{
    reply *answer = watcher->data;
    ssize_t count =
        send(watcher->fd, answer->text + answer->sent, answer->length - answer->sent, MSG_NOSIGNAL);
    answer->sent += count > 0 ? (size_t)count : 0;
    if (answer->sent < answer->length && (count >= 0 || errno == EAGAIN))
        return;
    ev_io_stop(loop, watcher);
    close(watcher->fd);
    free(answer->text);
    free(answer);
}

static void welcome(struct ev_loop *loop, ev_io *watcher, int events)
{
    const hcd_status_socket *status = watcher->data;
    int client = accept4(watcher->fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (client < 0)
        return;
    char *text = is_peer_root(client) ? status->describe(status->context) : NULL;
    reply *answer = text ? malloc(sizeof *answer) : NULL;
    if (!answer) {
        free(text);
        close(client);
        return;
    }
    *answer = (reply){.text = text, .length = strlen(text)};
    ev_io_init(&answer->watcher, send_more, client, EV_WRITE);
    answer->watcher.data = answer;
    ev_io_start(loop, &answer->watcher);
}

/* A user who has taken the name must not keep the node from routing. */
void hcd_status_socket_open(hcd_status_socket *status, const char *interface)
{
    name own = name_of(interface);
    int listener = hcd_open_socket(AF_UNIX, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&own.address, own.length) == 0) {
        hcd_check(listen(listener, WAITING_CLIENTS), "listen for --status");
        hcd_watch(&status->listener, listener, welcome, status);
        return;
    }
    close(listener);
    if (connect_to_daemon(interface) >= 0)
        hcd_fail("it runs on %s already", interface);
    hcd_say("another user has the socket @%s, so --status will not work", own.address.sun_path + 1);
}

void hcd_status_print(const char *interface)
{
    int connection = connect_to_daemon(interface);
    if (connection < 0)
        hcd_fail("no daemon runs on %s", interface);
    char bytes[BUFSIZ];
    size_t total = 0;
    ssize_t count;
    while ((count = read(connection, bytes, sizeof bytes)) > 0)
        total += fwrite(bytes, 1, (size_t)count, stdout);
    hcd_check((int)count, "read the daemon's answer");
    if (total == 0)
        hcd_fail("only root may ask for the status");
    (void)putchar('\n');
}
