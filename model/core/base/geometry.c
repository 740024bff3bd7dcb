/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/geometry.h"

#include <math.h>

double hc_distance(hc_point a, hc_point b)
{
    return sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

hc_point hc_direction(hc_point from, hc_point to)
{
    double length = hc_distance(from, to);
    if (length <= HC_POSITION_UNIT_M)
        return (hc_point){0, 0};
    return (hc_point){(to.x - from.x) / length, (to.y - from.y) / length};
}

double hc_progress(hc_point from, hc_point to, hc_point direction)
{
    return (to.x - from.x) * direction.x + (to.y - from.y) * direction.y;
}

void hc_write_point(hc_writer *writer, hc_point point)
{
    hc_write_fixed(writer, point.x, HC_POSITION_UNIT_M);
    hc_write_fixed(writer, point.y, HC_POSITION_UNIT_M);
}

hc_point hc_read_point(hc_reader *reader)
{
    double x = hc_read_fixed(reader, HC_POSITION_UNIT_M);
    return (hc_point){x, hc_read_fixed(reader, HC_POSITION_UNIT_M)};
}

static double dot(hc_vector a, hc_vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static hc_vector add_scaled(hc_vector a, hc_vector b, double scale)
{
    return (hc_vector){a.x + scale * b.x, a.y + scale * b.y, a.z + scale * b.z};
}

double hc_vector_length(hc_vector v)
{
    return sqrt(dot(v, v));
}

hc_motion hc_motion_after(hc_motion motion, hc_time elapsed)
{
    double seconds = (double)elapsed / (double)HC_SECONDS(1);
    motion.position = add_scaled(motion.position, motion.velocity, seconds);
    return motion;
}

/* The later root of |p + vt| = r. In a plane the discriminant is the paper's. */
double hc_link_expiry_s(hc_motion a, hc_motion b, double range_m)
{
    hc_vector p = add_scaled(a.position, b.position, -1);
    hc_vector v = add_scaled(a.velocity, b.velocity, -1);
    double speed_squared = dot(v, v);
    if (speed_squared == 0)
        return INFINITY;
    double discriminant = dot(p, v) * dot(p, v) - speed_squared * (dot(p, p) - range_m * range_m);
    if (discriminant < 0)
        return 0;
    return fmax((sqrt(discriminant) - dot(p, v)) / speed_squared, 0);
}
