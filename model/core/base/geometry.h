/* SPDX-License-Identifier: GPL-2.0-only */
/* Vectors and straight-line motion. */
#ifndef HC_BASE_GEOMETRY_H
#define HC_BASE_GEOMETRY_H

#include "base/wire.h"

#define HC_POSITION_UNIT_M 0.01
#define HC_TURN 6.283185307179586 /* radians */

typedef struct hc_placed {
    hc_addr address;
    hc_vector position; /* the origin, in a protocol without coordinates */
} hc_placed;

/* How many coordinates of a position a message carries. */
typedef enum hc_dimensions {
    HC_UNPLACED = 0,
    HC_IN_THE_PLANE = 2,
    HC_IN_SPACE = 3
} hc_dimensions;

static inline bool hc_is_zero(hc_vector v)
{
    return v.x == 0 && v.y == 0 && v.z == 0;
}

static inline double hc_dot(hc_vector a, hc_vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* A message with positions says in one byte whether they have heights. */
static inline void hc_write_dimensions(hc_writer *writer, hc_dimensions dimensions)
{
    hc_write_u8(writer, dimensions == HC_IN_SPACE);
}

static inline hc_dimensions hc_read_dimensions(hc_reader *reader, bool is_placed)
{
    bool has_heights = hc_read_u8(reader) != 0;
    return !is_placed ? HC_UNPLACED : has_heights ? HC_IN_SPACE : HC_IN_THE_PLANE;
}

hc_vector hc_vector_sum(hc_vector a, hc_vector b);
hc_vector hc_vector_between(hc_vector from, hc_vector to);
double hc_distance(hc_vector a, hc_vector b);
/* A unit vector, or zero if the two are within a message's rounding of each other. */
hc_vector hc_direction(hc_vector from, hc_vector to);
/* How far `to` lies ahead of `from`, in the direction of a unit vector. */
double hc_progress(hc_vector from, hc_vector to, hc_vector direction);

/* Each coordinate as a signed 32-bit multiple of `unit`. Those that are left out read as 0. */
void hc_write_vector(hc_writer *writer, hc_vector v, hc_dimensions dimensions, double unit);
hc_vector hc_read_vector(hc_reader *reader, hc_dimensions dimensions, double unit);

double hc_vector_length(hc_vector v);

/* Where the motion leads after so long. */
hc_motion hc_motion_after(hc_motion motion, hc_time elapsed);

/*
 * Seconds until two nodes that keep their velocities are more than `range_m` apart (NVSP,
 * equation 1). Infinite for equal velocities; zero if they will not be within range again.
 */
double hc_link_expiry_s(hc_motion a, hc_motion b, double range_m);

#endif
