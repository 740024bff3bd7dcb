/* SPDX-License-Identifier: GPL-2.0-only */
/* Vectors and straight-line motion. */
#ifndef HC_BASE_GEOMETRY_H
#define HC_BASE_GEOMETRY_H

#include "base/wire.h"

#define HC_POSITION_UNIT_M 0.01
#define HC_TURN 6.283185307179586 /* radians */

/* A place in the plane, in metres; or a direction. */
typedef struct hc_point {
    double x, y;
} hc_point;

static inline bool hc_is_zero(hc_point p)
{
    return p.x == 0 && p.y == 0;
}

double hc_distance(hc_point a, hc_point b);
/* A unit vector, or zero if the two are within a message's rounding of each other. */
hc_point hc_direction(hc_point from, hc_point to);
/* How far `to` lies ahead of `from`, in the direction of a unit vector. */
double hc_progress(hc_point from, hc_point to, hc_point direction);

/* In signed centimetres. */
void hc_write_point(hc_writer *writer, hc_point point);
hc_point hc_read_point(hc_reader *reader);

double hc_vector_length(hc_vector v);

/* Where the motion leads after so long. */
hc_motion hc_motion_after(hc_motion motion, hc_time elapsed);

/*
 * Seconds until two nodes that keep their velocities are more than `range_m` apart (NVSP,
 * equation 1). Infinite for equal velocities; zero if they will not be within range again.
 */
double hc_link_expiry_s(hc_motion a, hc_motion b, double range_m);

#endif
