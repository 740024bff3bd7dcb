// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-propagation.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/hopcast-jakes.h"
#include "ns3/hopcast-shadowing.h"
#include "ns3/hopcast-text.h"
#include "ns3/jakes-propagation-loss-model.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"

#include <cmath>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** Under "range", the power at its edge: so far above the noise that every rate can be decoded. */
constexpr double SENDING_DBM = 16;
constexpr double RANGE_EXPONENT = 4;
/** ns-3 raises the sensitivity for 802.11b's wider channel, by less than this. */
constexpr double WIDTH_MARGIN_DB = 0.5;

/** ns-3's defaults, for a channel of 20 MHz. */
constexpr double FAINTEST_DBM = -101;
constexpr double NOISE_DBM = -94;
constexpr double USUAL_WIDTH_MHZ = 20;

/** As in ns-2. */
constexpr double ANTENNA_M = 1.5;
constexpr double LIGHT_M_PER_S = 299792458;
constexpr double FARTHEST_M = 1e6;
/** So that rounding does not cut a link of just the range. */
constexpr double HAIR_DB = 1e-9;

/** Fading lifts fewer than one frame in 4000 by more. */
constexpr double NAKAGAMI_LIFT_DB = 11.5;

/** Under a table, a frame that arrives is this far above the threshold, and one that is missed
 * below. */
constexpr double TABLE_MARGIN_DB = 1;

Ptr<PropagationLossModel>
MakeLogDistance(double exponent, double nearby, double lossThere)
{
    auto loss = CreateObject<LogDistancePropagationLossModel>();
    loss->SetPathLossExponent(exponent);
    loss->SetReference(nearby, lossThere);
    return loss;
}

Ptr<PropagationLossModel>
MakeMeanLoss(const Propagation& propagation, double hertz)
{
    DoubleValue frequency(hertz);
    if (propagation.model == "friis")
    {
        return CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", frequency);
    }
    if (propagation.model == "two-ray")
    {
        return CreateObjectWithAttributes<TwoRayGroundPropagationLossModel>("Frequency",
                                                                            frequency,
                                                                            "HeightAboveZ",
                                                                            DoubleValue(ANTENNA_M));
    }
    if (propagation.model == "log-distance")
    {
        double freeSpaceDb = 20 * std::log10(4 * M_PI * hertz / LIGHT_M_PER_S);
        return MakeLogDistance(propagation.lossExponent, 1, freeSpaceDb);
    }
    double nearby = propagation.range / 100; // power rises no further within this distance
    double beyondDb = 10 * RANGE_EXPONENT * std::log10(propagation.range / nearby);
    return MakeLogDistance(RANGE_EXPONENT, nearby, SENDING_DBM - EDGE_DBM - beyondDb);
}

/** Whether the user has chosen the pace of ns-3's own model, and so that model. */
bool
HasFixedPace()
{
    TypeId::AttributeInformation info;
    JakesProcess::GetTypeId().LookupAttributeByName("DopplerFrequencyHz", &info);
    return info.initialValue != info.originalInitialValue;
}

Ptr<PropagationLossModel>
MakeFading(const Propagation& propagation, double hertz)
{
    if (propagation.fading == "jakes" && HasFixedPace())
    {
        return CreateObject<JakesPropagationLossModel>();
    }
    if (propagation.fading == "jakes")
    {
        return CreateObjectWithAttributes<JakesLossModel>("Frequency", DoubleValue(hertz));
    }
    if (propagation.fading == "shadowing" && propagation.shadowingDistance > 0)
    {
        return CreateObjectWithAttributes<ShadowingLossModel>(
            "Deviation",
            DoubleValue(propagation.shadowingDb),
            "Distance",
            DoubleValue(propagation.shadowingDistance));
    }
    if (propagation.fading == "shadowing")
    {
        DoubleValue variance(propagation.shadowingDb * propagation.shadowingDb);
        PointerValue normal(CreateObjectWithAttributes<NormalRandomVariable>("Variance", variance));
        return CreateObjectWithAttributes<RandomPropagationLossModel>("Variable", normal);
    }
    DoubleValue m(propagation.fading == "rayleigh" ? 1 : propagation.nakagamiM);
    return CreateObjectWithAttributes<NakagamiPropagationLossModel>("m0", m, "m1", m, "m2", m);
}

double
GetLossDb(const PropagationLossModel& loss, double distance, double height = 0)
{
    auto here = CreateObject<ConstantPositionMobilityModel>();
    auto there = CreateObject<ConstantPositionMobilityModel>();
    here->SetPosition({0, 0, height});
    there->SetPosition({distance, 0, height});
    return -loss.CalcRxPower(0, here, there);
}

double
FindDistance(const PropagationLossModel& loss, double lossDb, double height = 0)
{
    double near = 0;
    double far = FARTHEST_M;
    for (double middle = far / 2; near < middle && middle < far; middle = (near + far) / 2)
    {
        (GetLossDb(loss, middle, height) <= lossDb ? near : far) = middle;
    }
    return near;
}

} // namespace

const std::vector<std::string>&
Propagation::GetModels()
{
    static const std::vector<std::string> models{"range", "friis", "two-ray", "log-distance"};
    return models;
}

const std::vector<std::string>&
Propagation::GetFadings()
{
    static const std::vector<std::string> fadings{"none",
                                                  "rayleigh",
                                                  "nakagami",
                                                  "shadowing",
                                                  "jakes"};
    return fadings;
}

bool
Propagation::IsFlat() const
{
    return model == "range" && fading == "none" && senseRange.value_or(range) == range && !links &&
           !buildings;
}

double
Propagation::GetRange(const WifiProfile& standard, const WifiRate& rate) const
{
    constexpr double SHORTEST_M = 1;
    if (!sendingDbm)
    {
        return range;
    }
    if (model == "range")
    {
        throw std::invalid_argument("txPower needs a loss model; choose one as the propagation");
    }
    double found =
        FindDistance(*MakeMeanLoss(*this, standard.frequency), *sendingDbm - rate.sensitivityDbm);
    if (found < SHORTEST_M || found > FARTHEST_M - SHORTEST_M)
    {
        throw std::invalid_argument("a txPower of " + FormatNumber(*sendingDbm) +
                                    " dBm reaches less than 1 m, or more than 1000 km");
    }
    return found;
}

LinkBudget
Propagation::GetMeanBudget(const WifiProfile& standard, const WifiRate& rate) const
{
    double metres = GetRange(standard, rate);
    if (!(senseRange.value_or(metres) >= metres))
    {
        throw std::invalid_argument("senseRange must not be below the range");
    }
    LinkBudget budget;
    budget.loss = MakeMeanLoss(*this, standard.frequency);
    bool isIdeal = model == "range";
    double widthDb = 10 * std::log10(standard.widthMhz / USUAL_WIDTH_MHZ);
    double lossDb = GetLossDb(*budget.loss, metres);
    budget.receivedDbm = isIdeal ? EDGE_DBM : rate.sensitivityDbm;
    budget.sendingDbm =
        isIdeal ? SENDING_DBM : sendingDbm.value_or(budget.receivedDbm + lossDb + HAIR_DB);
    budget.sensedDbm =
        budget.receivedDbm + lossDb - GetLossDb(*budget.loss, senseRange.value_or(metres));
    budget.faintestDbm = std::min(budget.sensedDbm - WIDTH_MARGIN_DB, isIdeal ? 0 : FAINTEST_DBM);
    budget.noiseDbm = NOISE_DBM + widthDb;
    double liftDb = fading == "none"        ? 0
                    : fading == "shadowing" ? ShadowingLossModel::MOST_DEVIATIONS * shadowingDb
                                            : NAKAGAMI_LIFT_DB;
    budget.reach = FindDistance(*budget.loss,
                                budget.sendingDbm - budget.faintestDbm + liftDb,
                                FARTHEST_M); // the ground's reflection costs least far above it
    return budget;
}

// Buildings come last, since they cost most, and need not be asked about a frame that has faded.
LinkBudget
Propagation::GetBudget(const WifiProfile& standard,
                       const WifiRate& rate,
                       const NodeContainer& nodes) const
{
    LinkBudget budget = GetMeanBudget(standard, rate);
    if (links)
    {
        budget.loss = links->MakeLossModel(nodes);
        budget.loss->SetAttribute("ArrivingPower", DoubleValue(EDGE_DBM + TABLE_MARGIN_DB));
        budget.loss->SetAttribute("MissedPower", DoubleValue(EDGE_DBM - TABLE_MARGIN_DB));
        budget.sensedDbm = EDGE_DBM - 2 * TABLE_MARGIN_DB;
        budget.faintestDbm = budget.sensedDbm - WIDTH_MARGIN_DB;
        return budget;
    }
    Ptr<PropagationLossModel> last = budget.loss;
    if (fading != "none")
    {
        last = MakeFading(*this, standard.frequency);
        budget.loss->SetNext(last);
        budget.remembersLinks = fading == "jakes" && HasFixedPace();
    }
    if (buildings)
    {
        last->SetNext(buildings->MakeLossModel());
    }
    return budget;
}

} // namespace ns3::hopcast
