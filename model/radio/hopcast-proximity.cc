// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-proximity.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopcast
{

namespace
{

constexpr double MARGIN_IN_RANGES = 0.2;
constexpr double LONGEST_TRUST_S = 1;
constexpr double ROUNDING_M = 1e-6;
constexpr double NANO = 1e-9;

Vector
Advance(const Vector& place, const Vector& velocity, double seconds)
{
    return {place.x + seconds * velocity.x,
            place.y + seconds * velocity.y,
            place.z + seconds * velocity.z};
}

} // namespace

Proximity::Proximity(double range)
    : m_range(range),
      m_margin(MARGIN_IN_RANGES * range)
{
}

void
Proximity::Add(Ptr<MobilityModel> mobility)
{
    auto index = static_cast<uint32_t>(m_stations.size());
    m_connections.Add(mobility,
                      "CourseChange",
                      MakeCallback(&Proximity::NoteCourseChange, this).Bind(index));
    m_stations.push_back({mobility});
    m_courses.emplace_back();
    m_surveyLife = -1;
}

// A turn leaves the cells good. A jump, or a speed that they did not allow for, does not.
void
Proximity::NoteCourseChange(uint32_t index, Ptr<const MobilityModel> mobility)
{
    double age = NANO * static_cast<double>(Now().GetNanoSeconds() - m_surveyTime);
    if (age > m_surveyLife)
    {
        return;
    }
    Vector place = mobility->GetPosition();
    Vector velocity = mobility->GetVelocity();
    m_courses[index] = {Advance(place, velocity, -age), velocity};
    if (velocity.GetLength() > m_topSpeed + ROUNDING_M ||
        CalculateDistance(place, m_stations[index].surveyed) > m_topSpeed * age + ROUNDING_M)
    {
        m_surveyLife = -1;
    }
}

uint64_t
Proximity::GetCell(const Vector& place, int east, int north) const
{
    auto index = [this](double metres, int step) {
        constexpr double FARTHEST = 1e9;
        double cell = std::clamp(std::floor(metres / (m_range + m_margin)), -FARTHEST, FARTHEST);
        return uint64_t{static_cast<uint32_t>(static_cast<int32_t>(cell) + step)};
    };
    return index(place.x, east) << 32 | index(place.y, north);
}

double
Proximity::Refresh()
{
    int64_t now = Now().GetNanoSeconds();
    m_age = NANO * static_cast<double>(now - m_surveyTime);
    if (m_age <= m_surveyLife)
    {
        return m_age;
    }
    m_age = 0;
    m_surveyLife = -1;
    if (m_cells.size() > 2 * m_stations.size())
    {
        m_cells.clear();
    }
    for (auto& [cell, occupants] : m_cells)
    {
        occupants.clear();
    }
    m_topSpeed = 0;
    for (uint32_t i = 0; i < m_stations.size(); i++)
    {
        Station& station = m_stations[i];
        station.surveyed = station.mobility->GetPosition();
        m_courses[i] = {station.surveyed, station.mobility->GetVelocity()};
        m_topSpeed = std::max(m_topSpeed, m_courses[i].velocity.GetLength());
        m_cells[GetCell(station.surveyed, 0, 0)].push_back(
            {station.surveyed.x, station.surveyed.y, i});
    }
    m_survey++;
    m_surveyTime = now;
    m_surveyLife = m_margin / std::max(2 * m_topSpeed, m_margin / LONGEST_TRUST_S);
    return 0;
}

const std::vector<uint32_t>&
Proximity::GetCandidates(uint32_t index)
{
    Station& station = m_stations[index];
    if (station.survey == m_survey)
    {
        return station.candidates;
    }
    station.survey = m_survey;
    station.candidates.clear();
    double reach = m_range + m_margin;
    for (int around = 0; around < 9; around++)
    {
        auto cell = m_cells.find(GetCell(station.surveyed, around % 3 - 1, around / 3 - 1));
        if (cell == m_cells.end())
        {
            continue;
        }
        for (const auto& [x, y, other] : cell->second)
        {
            double east = x - station.surveyed.x;
            double north = y - station.surveyed.y;
            if (other != index && east * east + north * north <= reach * reach)
            {
                station.candidates.push_back(other);
            }
        }
    }
    std::sort(station.candidates.begin(), station.candidates.end());
    return station.candidates;
}

double
Proximity::GetDistance(uint32_t a, uint32_t b)
{
    return std::sqrt(GetSquaredDistance(a, b, Refresh()));
}

const std::vector<Proximity::Neighbour>&
Proximity::GetNear(uint32_t index)
{
    double age = Refresh();
    const std::vector<uint32_t>& candidates = GetCandidates(index);
    m_near.resize(candidates.size());
    size_t count = 0;
    // Without a branch, for the processor could not foresee who is in range.
    for (uint32_t other : candidates)
    {
        double squared = GetSquaredDistance(index, other, age);
        m_near[count].station = other;
        m_near[count].squaredDistance = squared;
        count += squared <= m_range * m_range ? 1 : 0;
    }
    m_near.resize(count);
    return m_near;
}

} // namespace ns3::hopcast
