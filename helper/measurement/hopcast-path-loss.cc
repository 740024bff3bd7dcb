// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-path-loss.h"

#include "ns3/double.h"
#include "ns3/pointer.h"

#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <map>

namespace ns3::hopcast
{

namespace
{

struct LossKind
{
    bool isByDistance;
    bool isBestAloft;
    bool isAllOrNothing;
};

/** Those that draw no random number. */
const std::map<std::string, LossKind> LOSS_KINDS{
    {"ns3::RangePropagationLossModel", {true, true, true}},
    {"ns3::FixedRssLossModel", {true, true, true}},
    {"ns3::MatrixPropagationLossModel", {false, false, true}},
    {"ns3::FriisPropagationLossModel", {true, true, false}},
    {"ns3::LogDistancePropagationLossModel", {true, true, false}},
    {"ns3::ThreeLogDistancePropagationLossModel", {true, true, false}},
    {"ns3::TwoRayGroundPropagationLossModel", {false, true, false}},
    {"ns3::Cost231PropagationLossModel", {false, false, false}},
    {"ns3::OkumuraHataPropagationLossModel", {false, false, false}},
    {"ns3::ItuR1411LosPropagationLossModel", {false, false, false}},
    {"ns3::ItuR1411NlosOverRooftopPropagationLossModel", {false, false, false}},
    {"ns3::Kun2600MhzPropagationLossModel", {false, false, false}},
    {"ns3::hopcast::ShadowingLossModel", {false, true, false}},
    {"ns3::hopcast::BuildingLossModel", {false, true, false}},
};

/** The gamma distributions lift at most one frame in 4000 by more, as does the normal one. */
constexpr double GAMMA_LIFT_DB = 11.5;
constexpr double LIFT_IN_DEVIATIONS = 3.5;

double
GetNumber(const ObjectBase& object, const std::string& attribute)
{
    DoubleValue number;
    object.GetAttribute(attribute, number);
    return number.Get();
}

/** The power has a gamma distribution of the shape m. */
double
GetNakagamiChance(double m, double marginDb)
{
    constexpr double HOPELESS_DB = -100;
    return boost::math::gamma_q(m, m * std::pow(10, -std::max(marginDb, HOPELESS_DB) / 10));
}

double
GetRayleighChance(double marginDb, double)
{
    return std::exp(-std::pow(10, -marginDb / 10));
}

} // namespace

PathLoss::PathLoss(Ptr<PropagationLossModel> chain, bool addsRayleighFading)
    : m_liftDb(addsRayleighFading ? GAMMA_LIFT_DB : 0),
      m_fading(addsRayleighFading ? GetRayleighChance : nullptr)
{
    for (Ptr<PropagationLossModel> model = chain; model && doubt.empty(); model = model->GetNext())
    {
        Add(model);
    }
    isAllOrNothing = isAllOrNothing && !m_fading;
}

void
PathLoss::Add(Ptr<PropagationLossModel> model)
{
    std::string type = model->GetInstanceTypeId().GetName();
    if (m_table)
    {
        doubt = type + " comes after a table of links";
    }
    else if (m_table = DynamicCast<TableLossModel>(model); m_table)
    {
        isByDistance = isBestAloft = isAllOrNothing = m_fadesAlikeBothWays = false;
    }
    else if (auto kind = LOSS_KINDS.find(type); kind != LOSS_KINDS.end())
    {
        m_steady.Add(model);
        isByDistance = isByDistance && kind->second.isByDistance;
        isBestAloft = isBestAloft && kind->second.isBestAloft;
        isAllOrNothing = isAllOrNothing && kind->second.isAllOrNothing;
    }
    else if (m_fading)
    {
        doubt = type + " comes on top of another random model";
    }
    else if (m_fading = FindFading(*model); !m_fading)
    {
        doubt = type + " is random, or may be";
    }
}

PathLoss::Fading
PathLoss::FindFading(const PropagationLossModel& model)
{
    std::string type = model.GetInstanceTypeId().GetName();
    m_liftDb = GAMMA_LIFT_DB;
    if (type == "ns3::JakesPropagationLossModel" || type == "ns3::hopcast::JakesLossModel")
    {
        m_fadesAlikeBothWays = true;
        return GetRayleighChance;
    }
    if (type == "ns3::NakagamiPropagationLossModel")
    {
        double m[] = {GetNumber(model, "m0"), GetNumber(model, "m1"), GetNumber(model, "m2")};
        double near = GetNumber(model, "Distance1");
        double far = GetNumber(model, "Distance2");
        isByDistance = isByDistance && m[0] == m[1] && m[1] == m[2];
        isBestAloft = isBestAloft && m[0] == m[1] && m[1] == m[2];
        return [=](double marginDb, double metres) {
            return GetNakagamiChance(m[metres < near ? 0 : metres < far ? 1 : 2], marginDb);
        };
    }
    PointerValue variable;
    model.GetAttributeFailSafe("Variable", variable);
    auto normal = variable.Get<NormalRandomVariable>();
    if (type != "ns3::RandomPropagationLossModel" || !normal ||
        normal->GetBound() < NormalRandomVariable::INFINITE_VALUE)
    {
        return nullptr;
    }
    m_liftDb = LIFT_IN_DEVIATIONS * std::sqrt(normal->GetVariance()) - normal->GetMean();
    return [mean = normal->GetMean(), variance = normal->GetVariance()](double marginDb, double) {
        return variance > 0 ? std::erfc((mean - marginDb) / std::sqrt(2 * variance)) / 2
                            : static_cast<double>(marginDb >= mean);
    };
}

double
PathLoss::GetChanceOfBoth(double there, double back) const
{
    return m_fadesAlikeBothWays ? std::min(there, back) : there * back;
}

bool
PathLoss::Fades() const
{
    return m_fading || m_table;
}

double
PathLoss::ToChance(double marginDb, const LinkEnd& here, const LinkEnd& there) const
{
    if (marginDb < -m_liftDb)
    {
        return 0;
    }
    return m_fading ? m_fading(marginDb, std::sqrt(GetSquaredDistance(here.place, there.place)))
                    : 1;
}

double
PathLoss::GetChance(double sendingDbm,
                    double faintestDbm,
                    const LinkEnd& here,
                    const LinkEnd& there) const
{
    if (m_table)
    {
        return m_table->GetChance(here.node, there.node, faintestDbm);
    }
    double dbm = m_steady.Apply(sendingDbm, here, there, faintestDbm - m_liftDb);
    return ToChance(dbm - faintestDbm, here, there);
}

double
PathLoss::GetBestChance(double sendingDbm,
                        double faintestDbm,
                        const LinkEnd& here,
                        const LinkEnd& there) const
{
    return ToChance(m_steady.ApplyAtBest(sendingDbm, here, there) - faintestDbm, here, there);
}

} // namespace ns3::hopcast
