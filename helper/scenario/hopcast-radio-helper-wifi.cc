// SPDX-License-Identifier: GPL-2.0-only
/* How RadioHelper sets up ns-3's WiFi. */
#include "hopcast-radio-helper.h"
#include "hopcast-radio-pcap.h"

#include "ns3/hopcast-streams.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/qos-txop.h"
#include "ns3/string.h"
#include "ns3/wifi-net-device.h"
#include "ns3/yans-wifi-helper.h"

#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

bool
PhyHas(const std::string& attribute)
{
    TypeId::AttributeInformation ignored;
    return WifiPhy::GetTypeId().LookupAttributeByName(attribute, &ignored);
}

WifiStandard
ToNs3(const WifiProfile& profile)
{
    static const std::map<std::string, WifiStandard> standards{{"b", WIFI_STANDARD_80211b},
                                                               {"g", WIFI_STANDARD_80211g},
                                                               {"a", WIFI_STANDARD_80211a},
                                                               {"p", WIFI_STANDARD_80211p},
                                                               {"n", GetHtStandard(false)},
                                                               {"ac", WIFI_STANDARD_80211ac},
                                                               {"ax", GetHtStandard(true)}};
    return standards.at(profile.name);
}

/** On a wider channel, data would not reach as far as broadcasts. */
void
ChooseChannel36(YansWifiPhyHelper& phy)
{
    if (PhyHas("ChannelSettings"))
    {
        phy.Set("ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
        return;
    }
    phy.Set("ChannelNumber", StringValue("36"));
    phy.Set("ChannelWidth", StringValue("20"));
}

/** After ns-3's own few milliseconds, a late answer leaves the receiver holding frames back. */
void
WaitLongerForBlockAck(const WifiNetDevice& device)
{
    const std::string name = "AddBaResponseTimeout";
    TypeId::AttributeInformation info;
    QosTxop::GetTypeId().LookupAttributeByName(name, &info);
    for (const char* queue : {"BE_Txop", "BK_Txop", "VI_Txop", "VO_Txop"})
    {
        PointerValue txop;
        device.GetMac()->GetAttribute(queue, txop);
        if (txop.GetObject() && info.initialValue == info.originalInitialValue)
        {
            txop.GetObject()->SetAttribute(name, StringValue("100ms"));
        }
    }
}

} // namespace

void
RadioHelper::SetUpChannel(YansWifiPhyHelper& phy, const NodeContainer& nodes) const
{
    auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    phy.SetChannel(channel);
    if (m_propagation.IsFlat())
    {
        channel->SetPropagationLossModel(
            CreateObjectWithAttributes<RangePropagationLossModel>("MaxRange",
                                                                  DoubleValue(GetRange())));
        return;
    }
    LinkBudget budget = m_propagation.GetBudget(GetProfile(), GetData(), nodes);
    channel->SetPropagationLossModel(budget.loss);
    channel->AssignStreams(streams::OfNode(streams::CHANNEL, channel->GetId()));
    phy.Set("TxPowerStart", DoubleValue(budget.sendingDbm));
    phy.Set("TxPowerEnd", DoubleValue(budget.sendingDbm));
    phy.Set("RxSensitivity", DoubleValue(budget.faintestDbm));
    if (PhyHas("CcaSensitivity"))
    {
        phy.Set("CcaSensitivity", DoubleValue(budget.sensedDbm));
    }
    phy.Set("CcaEdThreshold", DoubleValue(budget.sensedDbm));
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
                                  "MinimumRssi",
                                  DoubleValue(budget.receivedDbm));
}

// 802.11p has the plain ad hoc MAC, since later releases lack the module wave.
NetDeviceContainer
RadioHelper::InstallWifi(const NodeContainer& nodes) const
{
    if (!m_attributes.empty())
    {
        throw std::invalid_argument(
            "Set is for hopcast's own radios; WiFi takes Config::SetDefault");
    }
    const WifiProfile& profile = GetProfile();
    const WifiRate& control = WifiProfile::Get(profile.broadcastsAs).rates.front();
    YansWifiPhyHelper phy;
    SetUpChannel(phy, nodes);
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    bool aggregates = profile.broadcastsAs != profile.name;
    if (aggregates)
    {
        ChooseChannel36(phy);
    }

    constexpr uint32_t ABOVE_EVERY_FRAME = 65535;
    WifiHelper wifi;
    wifi.SetStandard(ToNs3(profile));
    wifi.SetRemoteStationManager("ns3::hopcast::RateManager",
                                 "DataMode",
                                 StringValue(GetData().mode),
                                 "NonUnicastMode",
                                 StringValue(GetBroadcast().mode),
                                 "ControlMode",
                                 StringValue(control.mode),
                                 "RtsCtsThreshold",
                                 UintegerValue(m_hasRtsCts ? 0 : ABOVE_EVERY_FRAME));

    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        wifi.AssignStreams(*device, streams::OfNode(streams::RADIO, (*device)->GetNode()->GetId()));
        if (aggregates)
        {
            WaitLongerForBlockAck(*DynamicCast<WifiNetDevice>(*device));
        }
        if (!m_pcapPrefix.empty())
        {
            EnableWifiPcap(m_pcapPrefix, DynamicCast<WifiNetDevice>(*device));
        }
    }
    return devices;
}

} // namespace ns3::hopcast
