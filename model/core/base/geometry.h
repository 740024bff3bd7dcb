/* SPDX-License-Identifier: GPL-2.0-only */
/* Vectors and straight-line motion. */
#ifndef HC_BASE_GEOMETRY_H
#define HC_BASE_GEOMETRY_H

#include "hopcast-core.h"

double hc_vector_length(hc_vector v);

/* Where the motion leads after so long. */
hc_motion hc_motion_after(hc_motion motion, hc_time elapsed);

/*
 * Seconds until two nodes that keep their velocities are more than `range_m` apart (NVSP,
 * equation 1). Infinite for equal velocities; zero if they will not be within range again.
 */
double hc_link_expiry_s(hc_motion a, hc_motion b, double range_m);

#endif
