// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-shadowing.h"

#include "hopcast-link-dice.h"

#include "ns3/double.h"

#include <array>
#include <boost/math/special_functions/erf.hpp>
#include <numeric>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(ShadowingLossModel);

namespace
{

constexpr uint64_t USE_OF_DICE = 1;
constexpr int64_t STEPS_PER_DISTANCE = 16;
/** After so many steps, exp(-6) of a shadow is left. */
constexpr int64_t RUN_UP = 6 * STEPS_PER_DISTANCE;
constexpr int64_t BLOCK = 16 * STEPS_PER_DISTANCE;
const double KEPT = std::exp(-1.0 / STEPS_PER_DISTANCE);

using Quantiles = std::array<double, 1024>;

/** Of what a step adds: a normal distribution that keeps the shadow's variance at 1. */
Quantiles
MakeInnovations()
{
    Quantiles values;
    for (size_t i = 0; i < values.size(); i++)
    {
        values[i] = boost::math::erf_inv(static_cast<double>(2 * i + 1) / values.size() - 1);
    }
    double squares = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
    for (double& value : values)
    {
        value *= std::sqrt((1 - KEPT * KEPT) * values.size() / squares);
    }
    return values;
}

} // namespace

TypeId
ShadowingLossModel::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::ShadowingLossModel")
            .SetParent<LinkLoss>()
            .SetGroupName("Hopcast")
            .AddConstructor<ShadowingLossModel>()
            .AddAttribute("Deviation",
                          "The standard deviation (dB)",
                          DoubleValue(4),
                          MakeDoubleAccessor(&ShadowingLossModel::m_deviationDb),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("Distance",
                          "The travel of a link's ends after which the correlation is 1/e (m)",
                          DoubleValue(25),
                          MakeDoubleAccessor(&ShadowingLossModel::m_distance),
                          MakeDoubleChecker<double>(1e-3));
    return type;
}

// Gudmundson's filter. It starts afresh a little before each block of steps, so a link that has
// not been looked at for long costs little, and comes to the very same value.
void
ShadowingLossModel::Advance(Shadow& shadow, int64_t step, uint32_t a, uint32_t b) const
{
    static const Quantiles innovations = MakeInnovations();
    m_seed = m_seed != 0 ? m_seed : LinkDice::MakeSeed(USE_OF_DICE);
    LinkDice dice(m_seed, a, b);
    int64_t blockStart = step - step % BLOCK;
    Shadow at =
        shadow.step >= blockStart && shadow.step < step ? shadow : Shadow{blockStart - RUN_UP, 0};
    while (at.step < step)
    {
        at.deviations = KEPT * at.deviations + innovations[dice[++at.step] % innovations.size()];
    }
    shadow = at;
}

double
ShadowingLossModel::Apply(double dbm, const LinkEnd& from, const LinkEnd& to, double floorDbm) const
{
    if (dbm + GetLargestGainDb() < floorDbm)
    {
        return dbm;
    }
    double metres = m_odometers.GetMetres(from) + m_odometers.GetMetres(to);
    auto step = static_cast<int64_t>(metres * (STEPS_PER_DISTANCE / m_distance));
    Shadow& shadow = m_shadows.Get(from.node, to.node);
    if (shadow.step != step)
    {
        Advance(shadow, step, from.node, to.node);
    }
    return dbm + m_deviationDb * std::clamp(shadow.deviations, -MOST_DEVIATIONS, MOST_DEVIATIONS);
}

double
ShadowingLossModel::GetLargestGainDb() const
{
    return MOST_DEVIATIONS * m_deviationDb;
}

} // namespace ns3::hopcast
