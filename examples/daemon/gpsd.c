/* SPDX-License-Identifier: GPL-2.0-only */
#include "gpsd.h"

#include "addresses.h"

#include <errno.h>
#include <jansson.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#define RETRY_S 1.0
#define EARTH_RADIUS_M 6371008.8
#define FULL_CIRCLE 360.0
#define RADIANS_A_DEGREE (2 * M_PI / FULL_CIRCLE)
#define FIX_IN_A_PLANE 2

static hc_vector project(hcd_place origin, hcd_place place)
{
    double metres_a_degree = EARTH_RADIUS_M * RADIANS_A_DEGREE;
    double east = remainder(place.longitude - origin.longitude, FULL_CIRCLE);
    return (hc_vector){east * metres_a_degree * cos(origin.latitude * RADIANS_A_DEGREE),
                       (place.latitude - origin.latitude) * metres_a_degree, 0};
}

/* A node that has lost its fix is taken to rest where it was. */
static void take_report(hcd_gpsd *gpsd, json_t *report)
{
    const char *class;
    int mode;
    hcd_place place = {NAN, NAN};
    double speed = 0, track = 0;
    if (json_unpack(report, "{s:s, s:i, s?F, s?F, s?F, s?F}", "class", &class, "mode", &mode, "lat",
                    &place.latitude, "lon", &place.longitude, "speed", &speed, "track",
                    &track) != 0 ||
        strcmp(class, "TPV") != 0)
        return;
    gpsd->motion.velocity = (hc_vector){0};
    if (mode < FIX_IN_A_PLANE || !(fabs(place.latitude) <= FULL_CIRCLE / 4) ||
        isnan(place.longitude))
        return;
    track *= RADIANS_A_DEGREE;
    gpsd->motion =
        (hc_motion){project(gpsd->origin, place), {speed * sin(track), speed * cos(track), 0}};
    gpsd->has_complained = false;
    if (!gpsd->has_fix) {
        gpsd->has_fix = true;
        gpsd->on_first_fix(gpsd->context);
    }
}

static void take_lines(hcd_gpsd *gpsd)
{
    for (char *end; (end = memchr(gpsd->line, '\n', gpsd->length));) {
        size_t taken = (size_t)(end - gpsd->line) + 1;
        json_t *report = json_loadb(gpsd->line, taken, 0, NULL);
        take_report(gpsd, report);
        json_decref(report);
        gpsd->length -= taken;
        memmove(gpsd->line, end + 1, gpsd->length);
    }
    if (gpsd->length == sizeof gpsd->line)
        gpsd->length = 0;
}

static void hang_up(hcd_gpsd *gpsd, const char *cause)
{
    if (!gpsd->has_complained)
        hcd_say("gpsd at %s:%d: %s; it goes on trying",
                hcd_address_text(ntohl(gpsd->server.sin_addr.s_addr)).text,
                ntohs(gpsd->server.sin_port), cause);
    gpsd->has_complained = true;
    gpsd->motion.velocity = (hc_vector){0};
    ev_io_stop(EV_DEFAULT, &gpsd->connection);
    close(gpsd->connection.fd);
    ev_timer_set(&gpsd->retry, RETRY_S, 0);
    ev_timer_start(EV_DEFAULT, &gpsd->retry);
}

/* gpsd speaks first. */
static void receive(struct ev_loop *loop, ev_io *watcher, int events)
{
    static const char watch[] = "?WATCH={\"enable\":true,\"json\":true};\n";
    hcd_gpsd *gpsd = watcher->data;
    ssize_t count = read(watcher->fd, gpsd->line + gpsd->length, sizeof gpsd->line - gpsd->length);
    if (count <= 0) {
        hang_up(gpsd, count < 0 ? strerror(errno) : "it has closed the connection");
        return;
    }
    if (!gpsd->is_watching)
        gpsd->is_watching = send(watcher->fd, watch, strlen(watch), MSG_NOSIGNAL) > 0;
    gpsd->length += (size_t)count;
    take_lines(gpsd);
}

static void call(struct ev_loop *loop, ev_timer *timer, int events)
{
    hcd_gpsd *gpsd = timer->data;
    int connection = hcd_open_socket(AF_INET, SOCK_STREAM, 0);
    gpsd->is_watching = false;
    gpsd->length = 0;
    hcd_watch(&gpsd->connection, connection, receive, gpsd);
    if (connect(connection, (struct sockaddr *)&gpsd->server, sizeof gpsd->server) < 0 &&
        errno != EINPROGRESS)
        hang_up(gpsd, strerror(errno));
}

void hcd_gpsd_start(hcd_gpsd *gpsd)
{
    ev_timer_init(&gpsd->retry, call, 0, 0);
    gpsd->retry.data = gpsd;
    ev_timer_start(EV_DEFAULT, &gpsd->retry);
}
