// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BATTERY_H
#define HOPCAST_BATTERY_H

#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/traced-callback.h"

#include <optional>

namespace ns3::hopcast
{

/** What a node draws, in watts. Its radio is always in one of the first three states. */
struct PowerDraw
{
    double sending{1.4};
    double receiving{0.967};
    double idle{0.83};
    double constant{0}; //!< beside the radio's, as for flight
};

/**
 * A node's battery, which BatteryHelper aggregates to it. The trace source Spent fires once, when
 * the node has gone off for good.
 */
class Battery : public Object
{
  public:
    /** Signature of the trace source Spent. */
    using SpentCallback = void (*)();

    static TypeId GetTypeId();

    /** Of the node that the object is aggregated to, from 0 to 1. Without a battery it is 1. */
    static double GetShareLeftOf(const Object& ofNode);
    /** Likewise. A node without a battery is never spent. */
    static bool IsSpent(const Object& ofNode);

    /** The joules that the node could use at first. */
    virtual double GetCapacity() const = 0;
    /** In joules, and 0 once it is spent. */
    double GetEnergyLeft() const;
    /** When it was spent. */
    std::optional<Time> GetDeath() const;

  protected:
    /** The joules that are left, which may be below 0 just before its death. */
    virtual double Gauge() const = 0;
    virtual void ShutDown() = 0;
    /** Call it in an event of its own, since it stops the node's protocols. */
    void Die();

  private:
    std::optional<Time> m_death;
    TracedCallback<> m_spentTrace;
};

} // namespace ns3::hopcast

#endif
