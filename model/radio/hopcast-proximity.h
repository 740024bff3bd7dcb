// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PROXIMITY_H
#define HOPCAST_PROXIMITY_H

#include "ns3/hopcast-connections.h"
#include "ns3/mobility-model.h"

#include <unordered_map>
#include <vector>

namespace ns3::hopcast
{

/**
 * Finds the stations within a range of one, at a cost that does not grow with their number.
 *
 * It sorts them into cells, and takes each to move in a straight line between its course changes.
 * A mobility model that changes its course without a word is put right every second.
 */
class Proximity
{
  public:
    struct Neighbour
    {
        uint32_t station;
        double squaredDistance;
    };

    explicit Proximity(double range);

    /** Stations are numbered in the order of adding. */
    void Add(Ptr<MobilityModel> mobility);

    /** The others within range at this moment, in rising order. It lasts until the next call. */
    const std::vector<Neighbour>& GetNear(uint32_t station);

    /** Calls `visit(other, squaredDistance)` for those of them that pass `isWanted(other)`. */
    template <typename Test, typename Visitor>
    void VisitNear(uint32_t station, Test isWanted, Visitor visit)
    {
        double age = Refresh();
        for (uint32_t other : GetCandidates(station))
        {
            if (isWanted(other))
            {
                if (double squared = GetSquaredDistance(station, other, age);
                    squared <= m_range * m_range)
                {
                    visit(other, squared);
                }
            }
        }
    }

    double GetDistance(uint32_t a, uint32_t b);

    /** Where it was at the last call of another method. */
    Vector GetPlaceAtLastLook(uint32_t station) const
    {
        const auto& [place, velocity] = m_courses[station];
        return {place.x + m_age * velocity.x,
                place.y + m_age * velocity.y,
                place.z + m_age * velocity.z};
    }

  private:
    /** Where a station would have been at the last survey, on its present course. */
    struct Course
    {
        Vector place;
        Vector velocity;
    };

    struct Station
    {
        Ptr<MobilityModel> mobility;
        Vector surveyed{};
        uint64_t survey{0}; //!< the one that the candidates are from
        std::vector<uint32_t> candidates{};
    };

    /** A station in its cell, which keeps what a search of the cell reads side by side. */
    struct Occupant
    {
        double x;
        double y;
        uint32_t station;
    };

    /** Surveys anew if need be. @return the seconds since the survey */
    double Refresh();
    uint64_t GetCell(const Vector& place, int east, int north) const;
    const std::vector<uint32_t>& GetCandidates(uint32_t index);
    void NoteCourseChange(uint32_t index, Ptr<const MobilityModel> mobility);

    double GetSquaredDistance(uint32_t a, uint32_t b, double age) const
    {
        const Course& one = m_courses[a];
        const Course& other = m_courses[b];
        double x = one.place.x - other.place.x + age * (one.velocity.x - other.velocity.x);
        double y = one.place.y - other.place.y + age * (one.velocity.y - other.velocity.y);
        double z = one.place.z - other.place.z + age * (one.velocity.z - other.velocity.z);
        return x * x + y * y + z * z;
    }

    double m_range;
    double m_margin;
    std::vector<Station> m_stations;
    std::vector<Course> m_courses;
    std::unordered_map<uint64_t, std::vector<Occupant>> m_cells;
    std::vector<Neighbour> m_near;
    double m_topSpeed{0};
    uint64_t m_survey{0};
    int64_t m_surveyTime{0}; //!< ns
    double m_surveyLife{-1}; //!< s
    double m_age{0};         //!< of the survey at the last look, in s
    Connections m_connections;
};

} // namespace ns3::hopcast

#endif
