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
    m_surveyUntil.reset();
}

// A turn leaves the cells good. A jump, or a speed that they did not allow for, does not.
void
Proximity::NoteCourseChange(uint32_t index, Ptr<const MobilityModel> mobility)
{
    m_course++;
    if (!m_surveyUntil)
    {
        return;
    }
    double reach = m_topSpeed * (Now() - m_surveyTime).GetSeconds() + ROUNDING_M;
    if (mobility->GetVelocity().GetLength() > m_topSpeed + ROUNDING_M ||
        CalculateDistance(mobility->GetPosition(), m_stations[index].surveyed) > reach)
    {
        m_surveyUntil.reset();
    }
}

Time
Proximity::GetTimeToCover(double metres) const
{
    bool isLonger = metres >= 2 * m_topSpeed * LONGEST_TRUST_S;
    return Seconds(isLonger ? LONGEST_TRUST_S : metres / (2 * m_topSpeed));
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

void
Proximity::Survey()
{
    m_surveyUntil.reset();
    m_cells.clear();
    m_topSpeed = 0;
    for (uint32_t i = 0; i < m_stations.size(); i++)
    {
        Station& station = m_stations[i];
        station.surveyed = station.mobility->GetPosition();
        m_topSpeed = std::max(m_topSpeed, station.mobility->GetVelocity().GetLength());
        m_cells[GetCell(station.surveyed, 0, 0)].push_back(i);
    }
    m_survey++;
    m_course++;
    m_surveyTime = Now();
    m_surveyUntil = Now() + GetTimeToCover(m_margin);
}

void
Proximity::FindCandidates(uint32_t index)
{
    Station& station = m_stations[index];
    station.survey = m_survey;
    station.candidates.clear();
    for (int around = 0; around < 9; around++)
    {
        auto cell = m_cells.find(GetCell(station.surveyed, around % 3 - 1, around / 3 - 1));
        if (cell == m_cells.end())
        {
            continue;
        }
        for (uint32_t other : cell->second)
        {
            double distance = CalculateDistance(station.surveyed, m_stations[other].surveyed);
            if (other != index && distance <= m_range + m_margin)
            {
                station.candidates.push_back(other);
            }
        }
    }
    std::sort(station.candidates.begin(), station.candidates.end());
}

const std::vector<uint32_t>&
Proximity::GetNear(uint32_t index)
{
    Time now = Now();
    if (!m_surveyUntil || now > *m_surveyUntil)
    {
        Survey();
    }
    Station& station = m_stations[index];
    if (station.course == m_course && now <= station.nearUntil)
    {
        return station.near;
    }
    if (station.survey != m_survey)
    {
        FindCandidates(index);
    }
    station.course = m_course;
    station.near.clear();
    Vector place = station.mobility->GetPosition();
    double slack = m_margin;
    for (uint32_t other : station.candidates)
    {
        double distance = CalculateDistance(place, m_stations[other].mobility->GetPosition());
        slack = std::min(slack, std::abs(distance - m_range));
        if (distance <= m_range)
        {
            station.near.push_back(other);
        }
    }
    station.nearUntil = now + GetTimeToCover(slack);
    return station.near;
}

} // namespace ns3::hopcast
