// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_JAMMER_H
#define HOPCAST_JAMMER_H

#include "ns3/event-id.h"
#include "ns3/hopcast-misbehaviour.h"

namespace ns3
{
class WifiNetDevice;
} // namespace ns3

namespace ns3::hopcast
{

/** Sends without listening or pausing. Meanwhile the node neither hears nor routes. */
class Jammer : public Misbehaviour
{
  public:
    bool IsJamming() const override;

  private:
    void Send(const Frame& frame) override;
};

class FastJammer : public Jammer
{
  private:
    void Switch(bool isOn) override;
    void Jam();

    Time m_end; //!< of this burst
    EventId m_next;
};

/** ns-3's WiFi has no noise to send. So its MAC sends junk, with no back-off and a deaf radio. */
class WifiJammer : public Jammer
{
  private:
    struct Manners
    {
        uint32_t leastWindow;
        uint32_t mostWindow;
        uint8_t slotsToWait;
        double sensitivityDbm;
    };

    void Switch(bool isOn) override;
    Manners Exchange(const Manners& manners) const;
    void FillQueue();
    void EmptyQueue();
    Ptr<WifiNetDevice> GetDevice() const;

    Manners m_usual{};
    EventId m_next;
};

} // namespace ns3::hopcast

#endif
