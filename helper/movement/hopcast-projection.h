// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PROJECTION_H
#define HOPCAST_PROJECTION_H

#include "ns3/vector.h"

#include <boost/geometry/formulas/vincenty_inverse.hpp>
#include <boost/geometry/srs/spheroid.hpp>

namespace ns3::hopcast
{

/** Distances are right to 0.1% up to so far from the origin. */
constexpr double PROJECTION_REACH_M = 450e3;

/**
 * From x as the longitude and y as the latitude, in degrees of WGS 84, to metres east and north of
 * an origin. A place keeps its z, and its true distance and bearing from the origin.
 */
inline Vector
Project(const Vector& origin, const Vector& place)
{
    constexpr double RADIANS = M_PI / 180;
    auto way = boost::geometry::formula::vincenty_inverse<double, true, true>::apply(
        origin.x * RADIANS,
        origin.y * RADIANS,
        (origin.x + std::remainder(place.x - origin.x, 360)) * RADIANS,
        place.y * RADIANS,
        boost::geometry::srs::spheroid<double>());
    return {way.distance * std::sin(way.azimuth), way.distance * std::cos(way.azimuth), place.z};
}

} // namespace ns3::hopcast

#endif
