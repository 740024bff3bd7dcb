// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SOURCE_BATTERY_H
#define HOPCAST_SOURCE_BATTERY_H

#include "hopcast-battery-helper.h"
#include "hopcast-metered-battery.h"

namespace ns3::hopcast
{

/** The energy at which a source tells its devices that it is spent. */
double GetLowLevel(const stock::EnergySource& source);

/**
 * A battery that is one of ns-3's energy sources. From one look to the next it draws a steady
 * current, which also pays for the frames since the look before.
 *
 * It stands in for WifiRadioEnergyModel. That model switches the PHY off in mid-exchange, which
 * aborts, and it can take itself for off while the source still has energy.
 */
class SourceBattery : public MeteredBattery
{
  public:
    explicit SourceBattery(Ptr<stock::EnergySource> source);
    ~SourceBattery() override;

    double GetCapacity() const override;

  private:
    class Load;

    void DoDispose() override;
    double Gauge() const override;
    void Await(const Time& wait) override;
    Time GetLongestWait() const override;
    void ShutDown() override;

    /** What the source has above its low level. */
    double GetUsable() const;
    /** What the node has used, and the source has not yet been charged for. */
    double GetOwed() const;

    Ptr<stock::EnergySource> m_source;
    Ptr<Load> m_load;
    double m_lowLevel;
    double m_capacity;
};

} // namespace ns3::hopcast

#endif
