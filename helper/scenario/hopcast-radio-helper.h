// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_HELPER_H
#define HOPCAST_RADIO_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/node-container.h"

#include <optional>
#include <string>

namespace ns3
{
class YansWifiPhyHelper;
}

namespace ns3::hopcast
{

/**
 * ns-3's WiFi in ad hoc mode, or one of hopcast's own radios, with a stated range. Bad values throw
 * std::invalid_argument.
 *
 * By default a frame reaches, and disturbs, exactly the nodes within range. With a sensing range
 * or with fading, power falls with the fourth power of the distance, as in ns-2's two-ray model,
 * and the range is where the mean power meets the threshold for reception.
 */
class RadioHelper
{
  public:
    /** "wifi", the default, "fast" and "token". */
    static const std::vector<std::string>& GetModels();
    /** The type of a model's devices, if it is one of hopcast's own. */
    static std::optional<TypeId> GetDeviceType(const std::string& model);

    void SetModel(const std::string& model);
    /** Sets an attribute of the devices, which must be of a model of hopcast's own. */
    void Set(const std::string& name, const AttributeValue& value);

    void SetRange(double metres);
    double GetRange() const;
    /** How far a frame keeps others from sending, and disturbs them. At least the range. */
    void SetSenseRange(double metres);
    /** Draws the power of each reception anew. */
    void SetRayleighFading(bool isOn);

    /** 1, 2, 5.5 or 11 for 802.11b; 6, 9, 12, 18, 24, 36, 48 or 54 for 802.11g. */
    void SetDataRate(double megabitsPerSecond);
    /** Without this, broadcasts go at the data rate. Both must be of one standard. */
    void SetBroadcastRate(double megabitsPerSecond);
    /** Sends RTS and CTS before each unicast frame. */
    void SetRtsCts(bool isOn);
    /** Makes Install write PREFIX-node-device.pcap for each device. */
    void EnablePcap(const std::string& prefix);

    /** Puts the nodes on a new channel. */
    NetDeviceContainer Install(const NodeContainer& nodes) const;

  private:
    void SetUpChannel(YansWifiPhyHelper& phy) const;
    NetDeviceContainer InstallWifi(const NodeContainer& nodes) const;
    NetDeviceContainer InstallOwn(const NodeContainer& nodes) const;

    std::string m_model{"wifi"};
    std::vector<std::pair<std::string, Ptr<AttributeValue>>> m_attributes;
    std::optional<double> m_dataRate;      //!< b/s
    std::optional<double> m_broadcastRate; //!< b/s
    double m_range{250};
    std::optional<double> m_senseRange;
    bool m_fades{false};
    bool m_hasRtsCts{false};
    std::string m_pcapPrefix;
};

} // namespace ns3::hopcast

#endif
