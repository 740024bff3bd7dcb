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

  private:
    struct Flight;

    void Transmit(const Airing& airing) override;
    void Tune(uint8_t code) override;
    Time GetBusyUntil() const override;

    /** A frame begins within range. */
    void Meet(Flight& flight, int64_t now, int64_t end);
    void SpoilReception(int64_t now);

    /** In time steps. */
    int64_t m_sendingUntil{0};
    std::array<int64_t, HC_CODE_COUNT> m_busyUntil{};
    int64_t m_receivingUntil{0};
    TokenNetDevice** m_reception{nullptr}; //!< its place among the receivers of that frame
};

} // namespace ns3::hopcast

#endif
