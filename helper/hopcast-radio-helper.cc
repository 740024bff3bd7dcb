// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-helper.h"

#include "hopcast-streams.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <map>
#include <stdexcept>

namespace ns3::hopcast
{

void
RadioHelper::SetRange(double metres)
{
    if (!(metres > 0))
    {
        throw std::invalid_argument("the range must be above 0 m");
    }
    m_range = metres;
}

double
RadioHelper::GetRange() const
{
    return m_range;
}

void
RadioHelper::SetDataRate(double megabitsPerSecond)
{
    static const std::map<double, std::string> modes{
        {1, "DsssRate1Mbps"},
        {2, "DsssRate2Mbps"},
        {5.5, "DsssRate5_5Mbps"},
        {11, "DsssRate11Mbps"},
    };
    auto mode = modes.find(megabitsPerSecond);
    if (mode == modes.end())
    {
        throw std::invalid_argument("802.11b has the rates 1, 2, 5.5 and 11 Mb/s");
    }
    m_dataMode = mode->second;
}

void
RadioHelper::SetRtsCts(bool isOn)
{
    m_hasRtsCts = isOn;
}

void
RadioHelper::EnablePcap(const std::string& prefix)
{
    m_pcapPrefix = prefix;
}

NetDeviceContainer
RadioHelper::Install(const NodeContainer& nodes) const
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(m_range));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());

    constexpr uint32_t ABOVE_EVERY_FRAME = 65535;
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::hopcast::RateManager",
                                 "DataMode",
                                 StringValue(m_dataMode),
                                 "NonUnicastMode",
                                 StringValue(m_dataMode),
                                 "ControlMode",
                                 StringValue("DsssRate1Mbps"),
                                 "RtsCtsThreshold",
                                 UintegerValue(m_hasRtsCts ? 0 : ABOVE_EVERY_FRAME));
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");

    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        wifi.AssignStreams(*device, streams::OfNode(streams::RADIO, (*device)->GetNode()->GetId()));
    }
    if (!m_pcapPrefix.empty())
    {
        phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        phy.EnablePcap(m_pcapPrefix, devices);
    }
    return devices;
}

} // namespace ns3::hopcast
