// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_METERED_BATTERY_H
#define HOPCAST_METERED_BATTERY_H

#include "hopcast-energy-meter.h"

#include <memory>

namespace ns3::hopcast
{

/**
 * A battery that a node's radios draw on. It has no event for a frame. It looks at its meter when
 * it could be spent at the earliest, so a whole life takes a few dozen looks.
 */
class MeteredBattery : public Battery
{
  public:
    /** Throws std::invalid_argument if the node has a battery already, or no radio. */
    void Install(Ptr<Node> node, const PowerDraw& draw);

  protected:
    void DoDispose() override;
    void ShutDown() override;

    const EnergyMeter& GetMeter() const
    {
        return *m_meter;
    }

    /** Is told of each look that the battery survives, and of the time until the next. */
    virtual void Await(const Time& wait);
    virtual Time GetLongestWait() const;

  private:
    void Look();

    std::unique_ptr<EnergyMeter> m_meter;
};

/** It gives all its joules at any load. */
class IdealBattery : public MeteredBattery
{
  public:
    explicit IdealBattery(double capacity);

    double GetCapacity() const override;

  private:
    double Gauge() const override;

    double m_capacity;
};

} // namespace ns3::hopcast

#endif
