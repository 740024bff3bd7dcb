// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_ENERGY_METER_H
#define HOPCAST_ENERGY_METER_H

#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/wifi-net-device.h"

#include <functional>
#include <list>

namespace ns3::hopcast
{

/**
 * Counts what one node has drawn since the meter was made. It only adds up the radios' times, and
 * has no events. A node whose radios are all off is away, and draws nothing.
 */
class EnergyMeter
{
  public:
    /** Throws std::invalid_argument if the node has no radio. */
    EnergyMeter(const Node& node, const PowerDraw& draw);

    /** A frame may count from its start or from its end, so this is right to within one frame. */
    double GetJoules() const;
    /** What the node draws at present if no radio sends or receives. */
    double GetIdleWatts() const;
    /** The most that it can ever draw. */
    double GetPeakWatts() const;

  private:
    /** Sums the spells for which something was on. */
    class Stopwatch
    {
      public:
        void Switch(bool isOn);
        bool IsOn() const;
        double GetSeconds() const;

      private:
        std::optional<Time> m_onSince;
        Time m_before;
    };

    struct Radio
    {
        Stopwatch on;
        Time sending;
        std::function<Time()> getReceivingTime;
    };

    Radio& Add(Ptr<NetDevice> device, Ptr<Object> switchSource);
    void Watch(Ptr<RadioDevice> device);
    void Watch(Ptr<WifiNetDevice> device);
    void NoteSwitch(Radio& radio, bool isOn);

    PowerDraw m_draw;
    std::list<Radio> m_radios;
    Stopwatch m_present;
    Connections m_connections;
};

} // namespace ns3::hopcast

#endif
