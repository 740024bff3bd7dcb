// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BATTERY_HELPER_H
#define HOPCAST_BATTERY_HELPER_H

#include "ns3/energy-source-container.h"
#include "ns3/hopcast-battery.h"
#include "ns3/node-container.h"

namespace ns3::energy // which has the energy module from ns-3.42 on
{
} // namespace ns3::energy

namespace ns3::hopcast
{

/** ns-3's energy classes, in whichever namespace the release has them. */
namespace stock
{
using namespace ns3;
using namespace ns3::energy;
} // namespace stock

/**
 * Puts nodes on batteries, after they have their radios: WiFi, or one of hopcast's. A node whose
 * battery is spent goes off for good. A node that gets none is on mains.
 *
 * Wrong values throw std::invalid_argument.
 */
class BatteryHelper
{
  public:
    void SetDraw(const PowerDraw& draw);

    /** Gives each node so many joules. */
    void Install(const NodeContainer& nodes, double joules) const;
    /** Draws each node's joules evenly from a range, by the run number and the node's ID alone. */
    void Install(const NodeContainer& nodes, double leastJoules, double mostJoules) const;
    /**
     * Has the node of each of ns-3's energy sources draw on it, until it falls to its low
     * threshold. Install no WifiRadioEnergyModel beside this.
     */
    void Install(const stock::EnergySourceContainer& sources) const;

  private:
    PowerDraw m_draw;
};

} // namespace ns3::hopcast

#endif
