// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-loss-chain.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ns3::hopcast
{

namespace
{

double
GetNumber(const ObjectBase& object, const std::string& attribute)
{
    DoubleValue number;
    object.GetAttribute(attribute, number);
    return number.Get();
}

/** One frame in millions is lifted by more under Nakagami fading. Of other models it is unknown. */
double
GetLargestGainDb(const PropagationLossModel& model)
{
    constexpr double NAKAGAMI_DB = 14;
    if (const auto* own = dynamic_cast<const LinkLoss*>(&model))
    {
        return own->GetLargestGainDb();
    }
    return dynamic_cast<const NakagamiPropagationLossModel*>(&model) ? NAKAGAMI_DB : INFINITY;
}

Ptr<MobilityModel>
GetMobility(const LinkEnd& end, const Ptr<MobilityModel>& standIn)
{
    if (end.mobility)
    {
        return end.mobility;
    }
    standIn->SetPosition(end.place);
    return standIn;
}

} // namespace

double
LossChain::LogDistance::GetLossDb(double squaredDistance) const
{
    return lossThereDb +
           dbPerDecade * std::log10(std::max(std::sqrt(squaredDistance) / nearby, 1.0));
}

// The bits of a double, read as a whole number, rise along the chords of its binary logarithm.
double
LossChain::LogDistance::GetLeastLossDb(double squaredDistance) const
{
    constexpr int64_t BITS_OF_ONE = int64_t{1023} << 52;
    constexpr double DECADES_PER_BIT = M_LN2 / M_LN10 / (int64_t{1} << 52);
    double squaredRatio = squaredDistance / (nearby * nearby);
    int64_t bits = 0;
    std::memcpy(&bits, &squaredRatio, sizeof bits);
    return lossThereDb +
           dbPerDecade * DECADES_PER_BIT / 2 * static_cast<double>(bits - BITS_OF_ONE);
}

void
LossChain::Add(const Ptr<PropagationLossModel>& model)
{
    for (Step& earlier : m_steps)
    {
        earlier.laterGainDb += GetLargestGainDb(*model);
    }
    Step& step = m_steps.emplace_back(Step{model, PeekPointer(DynamicCast<LinkLoss>(model)), {}});
    if (model->GetInstanceTypeId() == LogDistancePropagationLossModel::GetTypeId())
    {
        step.logDistance = {GetNumber(*model, "ReferenceDistance"),
                            GetNumber(*model, "ReferenceLoss"),
                            10 * GetNumber(*model, "Exponent")};
    }
    else if (!step.own && !m_here)
    {
        m_here = CreateObject<ConstantPositionMobilityModel>();
        m_there = CreateObject<ConstantPositionMobilityModel>();
    }
    m_canEstimate = m_steps.size() > 1 && m_steps[0].logDistance &&
                    std::all_of(m_steps.begin() + 1, m_steps.end(), [](const Step& later) {
                        return later.own;
                    });
}

// A model passes its result on to the next, so it is taken out of its chain while it is asked.
double
LossChain::ApplyStock(const Step& step, double dbm, const LinkEnd& from, const LinkEnd& to) const
{
    if (const auto& formula = step.logDistance)
    {
        return dbm - formula->GetLossDb(GetSquaredDistance(from.place, to.place));
    }
    Ptr<PropagationLossModel> next = step.model->GetNext();
    step.model->SetNext(nullptr);
    dbm = step.model->CalcRxPower(dbm, GetMobility(from, m_here), GetMobility(to, m_there));
    step.model->SetNext(next);
    return dbm;
}

double
LossChain::ApplyFrom(size_t first,
                     double dbm,
                     const LinkEnd& from,
                     const LinkEnd& to,
                     double floorDbm) const
{
    for (auto step = m_steps.begin() + static_cast<ptrdiff_t>(first); step != m_steps.end(); ++step)
    {
        dbm = step->own ? step->own->Apply(dbm, from, to, floorDbm - step->laterGainDb)
                        : ApplyStock(*step, dbm, from, to);
    }
    return dbm;
}

// Most links within reach end below the floor, and need no exact logarithm.
double
LossChain::Apply(double dbm, const LinkEnd& from, const LinkEnd& to, double floorDbm) const
{
    if (!m_canEstimate)
    {
        return ApplyFrom(0, dbm, from, to, floorDbm);
    }
    const LogDistance& formula = *m_steps[0].logDistance;
    double squaredDistance = GetSquaredDistance(from.place, to.place);
    double estimate = dbm - formula.GetLeastLossDb(squaredDistance);
    double left = ApplyFrom(1, estimate, from, to, floorDbm);
    return left < floorDbm ? left : dbm - formula.GetLossDb(squaredDistance) + (left - estimate);
}

double
LossChain::ApplyAtBest(double dbm, const LinkEnd& from, const LinkEnd& to) const
{
    for (const Step& step : m_steps)
    {
        dbm = step.own ? dbm + step.own->GetLargestGainDb() : ApplyStock(step, dbm, from, to);
    }
    return dbm;
}

} // namespace ns3::hopcast
