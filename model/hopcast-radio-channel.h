// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_CHANNEL_H
#define HOPCAST_RADIO_CHANNEL_H

#include "ns3/channel.h"
#include "ns3/hopcast-proximity.h"

#include <memory>

namespace ns3::hopcast
{

class RadioDevice;

/** The air between hopcast's own radios. A frame reaches those within range, without delay. */
class RadioChannel : public Channel
{
  public:
    static TypeId GetTypeId();

    RadioChannel();
    ~RadioChannel() override;

    /** @return the device's place on the channel */
    uint32_t Add(Ptr<RadioDevice> device);

    /** The places of the devices within range of one. It lasts until the next call. */
    const std::vector<uint32_t>& GetNear(uint32_t place);
    RadioDevice& GetRadio(uint32_t place) const;

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t place) const override;

  private:
    void DoDispose() override;

    double m_range{0};
    std::vector<Ptr<RadioDevice>> m_devices;
    std::unique_ptr<Proximity> m_proximity;
};

} // namespace ns3::hopcast

#endif
