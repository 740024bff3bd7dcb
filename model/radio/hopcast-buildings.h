// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BUILDINGS_H
#define HOPCAST_BUILDINGS_H

#include "ns3/vector.h"

#include <cmath>
#include <memory>
#include <vector>

namespace ns3::hopcast
{

struct Building
{
    /** How a straight line passes through it. A roof counts as a wall. */
    struct Passage
    {
        uint32_t walls;
        double share; //!< of the line, inside
    };

    Passage Cut(const Vector& from, const Vector& to) const;

    std::vector<Vector2D> corners; //!< the last is joined to the first
    double roof{INFINITY};         //!< as a z
};

/** Buildings, in an R-tree. */
class Town
{
  public:
    explicit Town(std::vector<Building> buildings);
    ~Town();

    /** Lists those that may come within the margin of the line between two places. */
    void FindAlong(const Vector& from, const Vector& to, std::vector<const Building*>& found) const;

    /** Whether any stands within the rectangle. */
    bool HasAnyWithin(const Vector& low, const Vector& high) const;

    const std::vector<Building>& GetBuildings() const
    {
        return m_buildings;
    }

    static constexpr double MARGIN_M = 4;

  private:
    struct Index;

    std::vector<Building> m_buildings;
    std::unique_ptr<Index> m_index;
};

} // namespace ns3::hopcast

#endif
