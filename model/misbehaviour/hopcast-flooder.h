// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_FLOODER_H
#define HOPCAST_FLOODER_H

#include "lies/lies.h"

#include "ns3/event-id.h"
#include "ns3/hopcast-misbehaviour.h"

namespace ns3::hopcast
{

/** Asks the whole network for routes to addresses that nobody has, a new one each time. */
class Flooder : public Misbehaviour
{
  public:
    /** Without lies, it asks as ns-3's DSR does. The rate is in requests a second. */
    Flooder(const hc_lies* lies, double rate);

  private:
    void Switch(bool isOn) override;
    void Plan(double leastIntervals, double mostIntervals);
    void Ask();
    void AskThroughDsr(Ipv4Address target) const;

    const hc_lies* m_lies;
    double m_rate;
    hc_liar m_liar{};
    uint32_t m_count{0};
    EventId m_next;
};

} // namespace ns3::hopcast

#endif
