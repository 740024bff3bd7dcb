// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_HELPER_H
#define HOPCAST_RADIO_HELPER_H

#include "ns3/hopcast-propagation.h"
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
 *
 * With a loss model, that threshold is the sensitivity that the standard demands at the data rate.
 * The range then sets the power, or the power the range.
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

    /** "b", "g", "a", "p", "n", "ac" or "ax". Without it, the data rate chooses b or g. */
    void SetStandard(const std::string& standard);
    std::string GetStandard() const;

    /** "range", the default; or the loss model "friis", "two-ray" or "log-distance". */
    void SetPropagation(const std::string& model);
    /** For "log-distance"; 3 by default. */
    void SetLossExponent(double exponent);

    /** Of this and SetTxPower, the later call holds. */
    void SetRange(double metres);
    double GetRange() const;
    /** In dBm. It needs a loss model. */
    void SetTxPower(double dbm);
    double GetTxPower() const;
    /** How far a frame keeps others from sending. At least the range. */
    void SetSenseRange(double metres);

    /**
     * "none"; "rayleigh" or "nakagami", which draw each reception's power anew; "jakes", which is
     * Rayleigh fading at the pace of the nodes; or "shadowing", which a link keeps for some metres.
     */
    void SetFading(const std::string& fading);
    /** 3 by default. The higher it is, the less the power varies; 1 is Rayleigh fading. */
    void SetNakagamiM(double m);
    /** The standard deviation of shadowing, 4 dB by default. */
    void SetShadowingDeviation(double decibels);
    /** How far a link's ends travel before its shadow is new, 25 m by default. With 0, each frame's
     * is. */
    void SetShadowingDistance(double metres);

    /** They weaken the signals that pass through them. */
    void SetBuildings(const BuildingFile& buildings);
    /** The table takes the place of range, loss and fading. Its node i is Install's node i. */
    void SetLinks(const LinkFile& links);

    /** One of the standard's rates. The default is 2 for 802.11b, and about 6 for the others. */
    void SetDataRate(double megabitsPerSecond);
    double GetDataRate() const;
    /** By default the data rate. 802.11n, ac and ax take a rate of 802.11a, by default 6. */
    void SetBroadcastRate(double megabitsPerSecond);
    double GetBroadcastRate() const;
    /** Sends RTS and CTS before each unicast frame. */
    void SetRtsCts(bool isOn);
    /**
     * Makes Install write PREFIX-node-device.pcap for each device, until Simulator::Destroy. If
     * writing fails, the program ends with status 1 and a line that names the file.
     */
    void EnablePcap(const std::string& prefix);

    /** Throws if the settings do not go together, as Install would. */
    void Check() const;

    /** Puts the nodes on a new channel. */
    NetDeviceContainer Install(const NodeContainer& nodes) const;

  private:
    const WifiProfile& GetProfile() const;
    const WifiRate& GetData() const;
    const WifiRate& GetBroadcast() const;
    void CheckOwnModel() const;
    void SetUpChannel(YansWifiPhyHelper& phy, const NodeContainer& nodes) const;
    NetDeviceContainer InstallWifi(const NodeContainer& nodes) const;
    NetDeviceContainer InstallOwn(const NodeContainer& nodes) const;

    std::string m_model{"wifi"};
    std::vector<std::pair<std::string, Ptr<AttributeValue>>> m_attributes;
    std::optional<std::string> m_standard;
    std::optional<double> m_dataRate;      //!< Mb/s
    std::optional<double> m_broadcastRate; //!< Mb/s
    Propagation m_propagation;
    bool m_hasRtsCts{false};
    std::string m_pcapPrefix;
};

} // namespace ns3::hopcast

#endif
