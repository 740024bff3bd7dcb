// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-battery-helper.h"

#include "hopcast-source-battery.h"

#include "ns3/hopcast-require.h"
#include "ns3/hopcast-streams.h"
#include "ns3/wifi-radio-energy-model.h"

#include <cmath>

namespace ns3::hopcast
{

void
BatteryHelper::SetDraw(const PowerDraw& draw)
{
    for (double watts : {draw.sending, draw.receiving, draw.idle, draw.constant})
    {
        require::That(watts >= 0 && std::isfinite(watts), "a power must be a number from 0 W up");
    }
    m_draw = draw;
}

void
BatteryHelper::Install(const NodeContainer& nodes, double joules) const
{
    Install(nodes, joules, joules);
}

void
BatteryHelper::Install(const NodeContainer& nodes, double leastJoules, double mostJoules) const
{
    require::That(leastJoules > 0 && std::isfinite(mostJoules),
                  "a battery must have a finite energy above 0 J");
    require::That(mostJoules >= leastJoules, "a range of energies must not end below its start");
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        int64_t stream = streams::OfNode(streams::BATTERIES, (*node)->GetId());
        double joules = streams::MakeUniform(stream, leastJoules, mostJoules)->GetValue();
        CreateObject<IdealBattery>(joules)->Install(*node, m_draw);
    }
}

void
BatteryHelper::Install(const stock::EnergySourceContainer& sources) const
{
    for (auto source = sources.Begin(); source != sources.End(); ++source)
    {
        require::That(PeekPointer((*source)->GetNode()) != nullptr,
                      "an energy source must be on a node");
        require::That((*source)->FindDeviceEnergyModels(WifiRadioEnergyModel::GetTypeId()).GetN() ==
                          0,
                      "an energy source has a WifiRadioEnergyModel, so its radio would draw twice");
        CreateObject<SourceBattery>(*source)->Install((*source)->GetNode(), m_draw);
    }
}

} // namespace ns3::hopcast
