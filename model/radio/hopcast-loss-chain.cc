// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-loss-chain.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"

#include <cmath>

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
}

// A model passes its result on to the next, so it is taken out of its chain while it is asked.
double
LossChain::ApplyStock(const Step& step, double dbm, const LinkEnd& from, const LinkEnd& to) const
{
    if (const auto& formula = step.logDistance)
    {
        double x = to.place.x - from.place.x;
        double y = to.place.y - from.place.y;
        double z = to.place.z - from.place.z;
        double ratio = std::max(std::sqrt(x * x + y * y + z * z) / formula->nearby, 1.0);
        return dbm - (formula->lossThereDb + formula->dbPerDecade * std::log10(ratio));
    }
    Ptr<PropagationLossModel> next = step.model->GetNext();
    step.model->SetNext(nullptr);
    dbm = step.model->CalcRxPower(dbm, GetMobility(from, m_here), GetMobility(to, m_there));
    step.model->SetNext(next);
    return dbm;
}

double
LossChain::Apply(double dbm, const LinkEnd& from, const LinkEnd& to, double floorDbm) const
{
    for (const Step& step : m_steps)
    {
        dbm = step.own ? step.own->Apply(dbm, from, to, floorDbm - step.laterGainDb)
                       : ApplyStock(step, dbm, from, to);
    }
    return dbm;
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
