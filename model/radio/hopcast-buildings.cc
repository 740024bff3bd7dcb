// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-buildings.h"

#include <algorithm>

// Boost 1.74 includes headers that it has itself deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>

namespace ns3::hopcast
{

namespace
{

namespace geometry = boost::geometry;
using Point = geometry::model::point<double, 2, geometry::cs::cartesian>;
using Box = geometry::model::box<Point>;
using Entry = std::pair<Box, const Building*>;

/** A line that is inside for less has only touched a corner. */
constexpr double LEAST_SHARE = 1e-9;
/** Gives a line that goes straight up a direction on the ground. */
constexpr double LEAN_M = 1e-6;

/** The part of a line that is below a roof, in shares of its length. */
std::pair<double, double>
FindPartBelow(double roof, double fromZ, double toZ)
{
    if (fromZ <= roof && toZ <= roof)
    {
        return {0, 1};
    }
    if (fromZ > roof && toZ > roof)
    {
        return {0, 0};
    }
    double through = (roof - fromZ) / (toZ - fromZ);
    return fromZ > roof ? std::pair(through, 1.0) : std::pair(0.0, through);
}

} // namespace

// The endless line enters by the walls that cross it one way, and leaves by those that cross it the
// other way. So the signed sum of the crossings is the length inside, in whatever order they come.
Building::Passage
Building::Cut(const Vector& from, const Vector& to) const
{
    auto [first, last] = FindPartBelow(roof, from.z, to.z);
    double north = to.y - from.y;
    double east = to.x == from.x && north == 0 ? LEAN_M : to.x - from.x;
    auto getSide = [&](const Vector2D& corner) {
        return east * (corner.y - from.y) - north * (corner.x - from.x);
    };
    double throughRoof = first > 0 ? first : last < 1 ? last : INFINITY;
    Passage passage{0, 0};
    bool crossesRoof = false;
    const Vector2D* previous = &corners.back();
    double previousSide = getSide(*previous);
    for (const Vector2D& corner : corners)
    {
        double side = getSide(corner);
        if ((side > 0) != (previousSide > 0))
        {
            double at = ((previous->x - from.x) * (corner.y - previous->y) -
                         (previous->y - from.y) * (corner.x - previous->x)) /
                        (side - previousSide);
            passage.walls += at > first && at < last ? 1 : 0;
            passage.share += std::copysign(std::clamp(at, first, last), side - previousSide);
            crossesRoof = crossesRoof != (at > throughRoof);
        }
        previous = &corner;
        previousSide = side;
    }
    passage.walls += crossesRoof ? 1 : 0;
    passage.share = std::abs(passage.share);
    return passage.share < LEAST_SHARE ? Passage{0, 0} : passage;
}

struct Town::Index
{
    geometry::index::rtree<Entry, geometry::index::quadratic<8>> tree;
};

Town::Town(std::vector<Building> buildings)
    : m_buildings(std::move(buildings))
{
    std::vector<Entry> entries;
    for (const Building& building : m_buildings)
    {
        auto box = geometry::make_inverse<Box>();
        for (const Vector2D& corner : building.corners)
        {
            geometry::expand(box, Point(corner.x - MARGIN_M, corner.y - MARGIN_M));
            geometry::expand(box, Point(corner.x + MARGIN_M, corner.y + MARGIN_M));
        }
        entries.emplace_back(box, &building);
    }
    m_index = std::make_unique<Index>(Index{{entries.begin(), entries.end()}});
}

Town::~Town() = default;

void
Town::FindAlong(const Vector& from, const Vector& to, std::vector<const Building*>& found) const
{
    static thread_local std::vector<Entry> entries;
    entries.clear();
    geometry::model::segment<Point> line({from.x, from.y}, {to.x, to.y});
    m_index->tree.query(geometry::index::intersects(line), std::back_inserter(entries));
    found.clear();
    for (const Entry& entry : entries)
    {
        found.push_back(entry.second);
    }
}

bool
Town::HasAnyWithin(const Vector& low, const Vector& high) const
{
    Box box({low.x, low.y}, {high.x, high.y});
    return m_index->tree.qbegin(geometry::index::intersects(box)) != m_index->tree.qend();
}

} // namespace ns3::hopcast
