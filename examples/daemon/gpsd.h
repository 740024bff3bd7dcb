/* SPDX-License-Identifier: GPL-2.0-only */
/* The node's position and velocity from gpsd. */
#ifndef HCD_GPSD_H
#define HCD_GPSD_H

#include "system.h"

#include <netinet/in.h>

/* gpsd's own limit for a line. */
#define HCD_GPSD_LINE 10240

typedef struct hcd_place {
    double latitude, longitude; /* degrees */
} hcd_place;

typedef struct hcd_gpsd {
    struct sockaddr_in server;
    hcd_place origin; /* x runs east from here, and y north */
    void (*on_first_fix)(void *context);
    void *context;

    bool has_fix; /* it has had one */
    hc_motion motion;
    ev_io connection;
    ev_timer retry;
    bool is_watching, has_complained;
    char line[HCD_GPSD_LINE];
    size_t length;
} hcd_gpsd;

/* The first four fields must be set. It connects, and does so again whenever gpsd has gone. */
void hcd_gpsd_start(hcd_gpsd *gpsd);

#endif
