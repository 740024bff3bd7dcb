/* SPDX-License-Identifier: GPL-2.0-only */
#include "base/geometry.h"

#include <math.h>

static hc_vector add_scaled(hc_vector a, hc_vector b, double scale)
{
    return (hc_vector){a.x + scale * b.x, a.y + scale * b.y, a.z + scale * b.z};
}

hc_vector hc_vector_sum(hc_vector a, hc_vector b)
{
    return add_scaled(a, b, 1);
}

hc_vector hc_vector_between(hc_vector from, hc_vector to)
{
    return add_scaled(to, from, -1);
}

double hc_distance(hc_vector a, hc_vector b)
{
    return hc_vector_length(add_scaled(b, a, -1));
}

hc_vector hc_direction(hc_vector from, hc_vector to)
{
    hc_vector way = add_scaled(to, from, -1);
    double length = hc_vector_length(way);
    if (length <= HC_POSITION_UNIT_M)
        return (hc_vector){0};
    return (hc_vector){way.x / length, way.y / length, way.z / length};
}

double hc_progress(hc_vector from, hc_vector to, hc_vector direction)
{
    return hc_dot(add_scaled(to, from, -1), direction);
}

void hc_write_vector(hc_writer *writer, hc_vector v, hc_dimensions dimensions, double unit)
{
    if (dimensions == HC_UNPLACED)
        return;
    hc_write_fixed(writer, v.x, unit);
    hc_write_fixed(writer, v.y, unit);
    if (dimensions == HC_IN_SPACE)
        hc_write_fixed(writer, v.z, unit);
}

hc_vector hc_read_vector(hc_reader *reader, hc_dimensions dimensions, double unit)
{
    double coordinates[HC_IN_SPACE] = {0};
    for (size_t i = 0; i < (size_t)dimensions; i++)
        coordinates[i] = hc_read_fixed(reader, unit);
    return (hc_vector){coordinates[0], coordinates[1], coordinates[2]};
}

double hc_vector_length(hc_vector v)
{
    return sqrt(hc_dot(v, v));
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
    double speed_squared = hc_dot(v, v);
    if (speed_squared == 0)
        return INFINITY;
    double discriminant =
        hc_dot(p, v) * hc_dot(p, v) - speed_squared * (hc_dot(p, p) - range_m * range_m);
    if (discriminant < 0)
        return 0;
    return fmax((sqrt(discriminant) - hc_dot(p, v)) / speed_squared, 0);
}
