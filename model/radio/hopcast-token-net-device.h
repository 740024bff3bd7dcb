// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_TOKEN_NET_DEVICE_H
#define HOPCAST_TOKEN_NET_DEVICE_H

#include "ns3/hopcast-radio-device.h"

namespace ns3::hopcast
{

/**
 * The token MAC on a half-duplex radio with spreading codes. A frame arrives if the radio is on its
 * code from its start to its end, and neither sends nor meets another frame on that code meanwhile.
 */
class TokenNetDevice : public RadioDevice
{
  public:
    static TypeId GetTypeId();

    TokenNetDevice();

    /** A frame is on one cluster's code, and the MAC has its own hellos. */
    hc_device Describe() const override
    {
        return {false, true, true};
    }

  private:
    void BeginFrame(hc_time now, hc_time end) override;
    void EndFrame(hc_time now) override;
    void NoteSwitched(hc_time now) override;
    void Tune(uint8_t code) override;
    hc_time GetBusyUntil() const override;

    void SpoilReception(hc_time now);

    std::vector<TokenNetDevice*> m_receivers; //!< of its own frame; null where that was spoilt
    std::array<hc_time, HC_CODE_COUNT> m_busyUntil{};
    hc_time m_receivingUntil{0};
    double m_receivedPower{0};
    TokenNetDevice** m_reception{nullptr}; //!< its place among the receivers of that frame
};

} // namespace ns3::hopcast

#endif
