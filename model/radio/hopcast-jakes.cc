// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-jakes.h"

#include "hopcast-link-dice.h"

#include "ns3/double.h"
#include "ns3/simulator.h"

#include <array>
#include <complex>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(JakesLossModel);

namespace
{

constexpr uint64_t USE_OF_DICE = 2;
constexpr double LIGHT_M_PER_S = 299792458;
constexpr uint64_t WAVES = 16;
/** Angles are counted in so many parts of a turn. */
constexpr uint64_t TURN = 1024;
constexpr uint64_t SECTOR = TURN / 2 / WAVES;

std::array<std::complex<double>, TURN>
MakeCircle()
{
    std::array<std::complex<double>, TURN> points;
    for (size_t i = 0; i < TURN; i++)
    {
        points[i] = std::polar(1.0, 2 * M_PI * (static_cast<double>(i) + 0.5) / TURN);
    }
    return points;
}

} // namespace

TypeId
JakesLossModel::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::hopcast::JakesLossModel")
            .SetParent<LinkLoss>()
            .SetGroupName("Hopcast")
            .AddConstructor<JakesLossModel>()
            .AddAttribute("Frequency",
                          "That of the carrier (Hz)",
                          DoubleValue(2.412e9),
                          MakeDoubleAccessor(&JakesLossModel::m_hertz),
                          MakeDoubleChecker<double>(1, 1e12))
            .AddAttribute("AmbientSpeed",
                          "Added to each node's speed, for its surroundings move too (m/s)",
                          DoubleValue(0.3),
                          MakeDoubleAccessor(&JakesLossModel::m_ambientSpeed),
                          MakeDoubleChecker<double>(0.01, 1e4));
    return type;
}

// At either end each wave has a sector of its own, so that no two keep in step for long.
double
JakesLossModel::Apply(double dbm, const LinkEnd& from, const LinkEnd& to, double) const
{
    static const auto circle = MakeCircle();
    constexpr uint64_t SHUFFLE = 7; // shares no factor with WAVES
    m_seed = m_seed != 0 ? m_seed : LinkDice::MakeSeed(USE_OF_DICE);
    LinkDice dice(m_seed, from.node, to.node);
    double ambient = m_ambientSpeed * 1e-9 * static_cast<double>(Now().GetNanoSeconds());
    auto getTravel = [&](const LinkEnd& end) {
        return (m_odometers.GetMetres(end) + ambient) * (TURN * m_hertz / LIGHT_M_PER_S);
    };
    double first = getTravel(from.node < to.node ? from : to);
    double second = getTravel(from.node < to.node ? to : from);
    uint64_t offset = dice[-1];
    std::complex<double> sum;
    for (uint64_t wave = 0; wave < WAVES; wave++)
    {
        uint64_t bits = dice[static_cast<int64_t>(wave)];
        uint64_t leaving = wave * SECTOR + bits / TURN % SECTOR;
        uint64_t arriving =
            (SHUFFLE * wave + offset) % WAVES * SECTOR + bits / TURN / TURN % SECTOR;
        auto shift =
            static_cast<int64_t>(first * circle[leaving].real() + second * circle[arriving].real());
        sum += circle[(bits + static_cast<uint64_t>(shift)) % TURN];
    }
    return dbm + 10 * std::log10(std::norm(sum) / WAVES);
}

double
JakesLossModel::GetLargestGainDb() const
{
    return 10 * std::log10(WAVES);
}

} // namespace ns3::hopcast
