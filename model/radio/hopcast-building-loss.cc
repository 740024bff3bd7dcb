// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-building-loss.h"

#include "ns3/double.h"

#include <tuple>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(BuildingLossModel);

namespace
{

/** A long link is mostly blocked within this, and then the rest of it need not be searched. */
constexpr double FIRST_STRETCH_M = 150;

bool
IsWithinMargin(const Vector2D& then, const Vector& now)
{
    return std::abs(now.x - then.x) <= Town::MARGIN_M && std::abs(now.y - then.y) <= Town::MARGIN_M;
}

} // namespace

TypeId
BuildingLossModel::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::BuildingLossModel")
                             .SetParent<LinkLoss>()
                             .SetGroupName("Hopcast")
                             .AddAttribute("WallLoss",
                                           "For each outer wall or roof (dB)",
                                           DoubleValue(9),
                                           MakeDoubleAccessor(&BuildingLossModel::m_wallDb),
                                           MakeDoubleChecker<double>(0))
                             .AddAttribute("InsideLoss",
                                           "For each metre inside a building (dB)",
                                           DoubleValue(0.4),
                                           MakeDoubleAccessor(&BuildingLossModel::m_metreDb),
                                           MakeDoubleChecker<double>(0));
    return type;
}

BuildingLossModel::BuildingLossModel(std::shared_ptr<const Town> town)
    : m_town(std::move(town))
{
}

// The buildings that are in the way move to the front, where they end the next sum early.
double
BuildingLossModel::AddUp(Corridor& corridor,
                         const Vector& from,
                         const Vector& to,
                         double mostDb) const
{
    double wholeLineDb = m_metreDb * std::sqrt(GetSquaredDistance(from, to));
    double lossDb = 0;
    auto front = corridor.buildings.begin();
    for (auto next = front; next != corridor.buildings.end() && lossDb <= mostDb; ++next)
    {
        if (Building::Passage passage = (*next)->Cut(from, to); passage.share > 0)
        {
            lossDb += passage.walls * m_wallDb + passage.share * wholeLineDb;
            std::iter_swap(front++, next);
        }
    }
    return lossDb;
}

// Even an outdated corridor can prove that a link is blocked, which most in a town are.
double
BuildingLossModel::GetLossDb(Corridor& corridor,
                             const Vector& from,
                             const Vector& to,
                             double mostDb) const
{
    double lossDb = AddUp(corridor, from, to, mostDb);
    if (lossDb > mostDb || (IsWithinMargin(corridor.from, from) && IsWithinMargin(corridor.to, to)))
    {
        return lossDb;
    }
    if (double share = FIRST_STRETCH_M / std::sqrt(GetSquaredDistance(from, to)); share < 0.5)
    {
        corridor.from = {INFINITY, INFINITY};
        Vector stop(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y), 0);
        m_town->FindAlong(from, stop, corridor.buildings);
        if (lossDb = AddUp(corridor, from, to, mostDb); lossDb > mostDb)
        {
            return lossDb;
        }
    }
    corridor.from = {from.x, from.y};
    corridor.to = {to.x, to.y};
    m_town->FindAlong(from, to, corridor.buildings);
    return AddUp(corridor, from, to, mostDb);
}

// A line along a wall is inside or not by its direction, so both ways are given the same one.
double
BuildingLossModel::Apply(double dbm, const LinkEnd& from, const LinkEnd& to, double floorDbm) const
{
    if (dbm < floorDbm)
    {
        return dbm;
    }
    Corridor ofNoNodes;
    bool hasNodes = from.node != LinkEnd::NO_NODE && to.node != LinkEnd::NO_NODE;
    Corridor& corridor = hasNodes ? m_corridors.Get(from.node, to.node) : ofNoNodes;
    const Vector& a = from.place;
    const Vector& b = to.place;
    bool isInOrder = std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z);
    return dbm - GetLossDb(corridor, isInOrder ? a : b, isInOrder ? b : a, dbm - floorDbm);
}

} // namespace ns3::hopcast
