// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_REACH_H
#define HOPCAST_RADIO_REACH_H

#include "ns3/hopcast-path-loss.h"
#include "ns3/net-device.h"

#include <array>
#include <map>
#include <memory>

namespace ns3
{
class WifiNetDevice;
} // namespace ns3

namespace ns3::hopcast
{

class RadioChannel;

/** Who hears a radio, by its channel's loss model and its powers and thresholds. */
class RadioReach
{
  public:
    /** The radios of a channel share its loss. */
    using Losses = std::map<const Channel*, std::shared_ptr<const PathLoss>>;

    /** The device's settings count as they are now. */
    RadioReach(Ptr<NetDevice> device, Losses& losses);

    /** Why it cannot be known; empty if it can. */
    const std::string& GetDoubt() const;
    /** Only if there is no doubt. */
    const PathLoss& GetLoss() const;

    /** That the other radio, on the same channel, gets a frame that nothing disturbs. */
    double GetChance(const RadioReach& other, const LinkEnd& here, const LinkEnd& there) const
    {
        return m_loss->GetChance(m_sendingDbm, other.m_faintestDbm, here, there);
    }

    /** The most that a frame and its acknowledgment can have between two like it, so far apart. */
    double GetBestChanceOfBoth(double metres) const;

    /** Whether both send and hear alike, over one loss model. */
    bool IsLike(const RadioReach& other) const;
    /** Takes on the other's power or threshold, where that is the better one. */
    void Outdo(const RadioReach& other);

    /** hopcast's own radios keep their settings. */
    bool CanChange() const;
    /** Whether a power, a gain, the sensitivity or the frequency has changed. It is quick. */
    bool HasChanged() const;

  private:
    using Settings = std::array<double, 5>;

    Settings ReadSettings() const;
    void ReadOwn(const RadioChannel& channel, std::shared_ptr<const PathLoss>& loss);
    void ReadWifi(const WifiNetDevice& device, std::shared_ptr<const PathLoss>& loss);

    Ptr<Object> m_phy; //!< null unless it is WiFi's
    Settings m_settings{};
    std::shared_ptr<const PathLoss> m_loss;
    double m_sendingDbm{0};
    double m_faintestDbm{0};
    std::string m_doubt;
};

} // namespace ns3::hopcast

#endif
