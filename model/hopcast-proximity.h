// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_PROXIMITY_H
#define HOPCAST_PROXIMITY_H

#include "ns3/hopcast-connections.h"
#include "ns3/mobility-model.h"
#include "ns3/nstime.h"

#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3::hopcast
{

/**
 * Finds the stations within a range of one, at a cost that does not grow with their number.
 *
 * It sorts them into cells, and keeps each answer for as long as their speeds allow. A mobility
 * model that speeds up without a word of a course change is noticed within a second.
 */
class Proximity
{
  public:
    explicit Proximity(double range);

    /** Stations are numbered in the order of adding. */
    void Add(Ptr<MobilityModel> mobility);

    /** The others within range at this moment, in rising order. It lasts until the next call. */
    const std::vector<uint32_t>& GetNear(uint32_t station);

  private:
    struct Station
    {
        Ptr<MobilityModel> mobility;
        Vector surveyed{};
        uint64_t survey{0}; //!< the one that the candidates are from
        std::vector<uint32_t> candidates{};
        uint64_t course{0}; //!< the count of changes that `near` is good for, and until when
        Time nearUntil{};
        std::vector<uint32_t> near{};
    };

    void Survey();
    uint64_t GetCell(const Vector& place, int east, int north) const;
    void FindCandidates(uint32_t index);
    void NoteCourseChange(uint32_t index, Ptr<const MobilityModel> mobility);
    /** How long two stations need to come so much nearer, or go so much farther. */
    Time GetTimeToCover(double metres) const;

    double m_range;
    double m_margin;
    std::vector<Station> m_stations;
    std::unordered_map<uint64_t, std::vector<uint32_t>> m_cells;
    double m_topSpeed{0};
    uint64_t m_survey{0};
    uint64_t m_course{0};
    Time m_surveyTime;
    std::optional<Time> m_surveyUntil;
    Connections m_connections;
};

} // namespace ns3::hopcast

#endif
