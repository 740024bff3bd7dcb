// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-stock-network.h"

#include "ns3/aodv-helper.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/dsdv-helper.h"
#include "ns3/dsr-helper.h"
#include "ns3/hopcast-membership.h"
#include "ns3/hopcast-multicast-helper.h"
#include "ns3/hopcast-protocols.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/olsr-helper.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#ifdef HOPCAST_WAVE
#include "ns3/wave-mac-helper.h"
#include "ns3/wifi-80211p-helper.h"
#endif

#include <iterator>
#include <sstream>

namespace ns3::hopcast::test
{

namespace
{

using Words = std::set<std::string>;

NetDeviceContainer
InstallOn(const WifiPhyHelper& phy, const NodeContainer& nodes, const Words& words)
{
#ifdef HOPCAST_WAVE
    if (words.count("p"))
    {
        return words.count("qos")
                   ? Wifi80211pHelper::Default().Install(phy, QosWaveMacHelper::Default(), nodes)
                   : Wifi80211pHelper::Default().Install(phy, NqosWaveMacHelper::Default(), nodes);
    }
#endif
    WifiHelper wifi;
    WifiMacHelper mac;
    if (words.count("b") || words.count("p"))
    {
        wifi.SetStandard(words.count("b") ? WIFI_STANDARD_80211b : WIFI_STANDARD_80211p);
        mac.SetType("ns3::AdhocWifiMac", "QosSupported", BooleanValue(words.count("qos")));
        return wifi.Install(phy, mac, nodes);
    }
    wifi.SetStandard(words.count("ac") ? WIFI_STANDARD_80211ac : GetHtStandard(words.count("ax")));
    // The default from 3.36 on. That of 3.35 refuses these standards.
    wifi.SetRemoteStationManager(words.count("minstrel") ? "ns3::MinstrelHtWifiManager"
                                                         : "ns3::IdealWifiManager");
    mac.SetType("ns3::AdhocWifiMac",
                "BE_MaxAmpduSize",
                UintegerValue(words.count("no-ampdu") ? 0 : 65535),
                "BE_MaxAmsduSize",
                UintegerValue(words.count("amsdu") ? 3839 : 0));
    return wifi.Install(phy, mac, nodes);
}

std::unique_ptr<Ipv4RoutingHelper>
MakeUnicast(const std::string& name)
{
    if (name == "aodv")
    {
        return std::make_unique<AodvHelper>();
    }
    if (name == "olsr")
    {
        return std::make_unique<OlsrHelper>();
    }
    if (name == "dsdv")
    {
        return std::make_unique<DsdvHelper>();
    }
    return MakeUnicastHelper(name);
}

} // namespace

NetDeviceContainer
InstallStockWifi(const NodeContainer& nodes, const std::string& radio)
{
    std::istringstream stream(radio);
    Words words{std::istream_iterator<std::string>(stream), {}};
    if (words.count("rts"))
    {
        Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold", UintegerValue(0));
    }
    if (words.count("short-queue"))
    {
        Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("5p"));
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", StringValue("3ms"));
    }
    if (words.count("spectrum"))
    {
        auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(CreateObject<RangePropagationLossModel>());
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        SpectrumWifiPhyHelper phy;
        phy.SetChannel(channel);
        return InstallOn(phy, nodes, words);
    }
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel");
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    return InstallOn(phy, nodes, words);
}

void
InstallStockStack(const NodeContainer& nodes, const std::string& protocol)
{
    size_t plus = protocol.find('+');
    const ProtocolInfo& top = GetProtocol(protocol.substr(0, plus));
    InternetStackHelper stack;
    if (top.isMulticast)
    {
        MulticastHelper multicast(top.name);
        if (protocol.substr(plus + 1) == "dsr")
        {
            multicast.SetUnicast(DsrHelper());
        }
        else if (plus != std::string::npos)
        {
            multicast.SetUnicast(*MakeUnicast(protocol.substr(plus + 1)));
        }
        stack.SetRoutingHelper(multicast);
    }
    else
    {
        stack.SetRoutingHelper(*MakeUnicast(protocol));
    }
    stack.Install(nodes);
}

StockNetwork::StockNetwork(const std::string& protocol,
                           const std::string& radio,
                           const std::string& mask)
    : Network(0, ""),
      isMulticast(GetProtocol(protocol.substr(0, protocol.find('+'))).isMulticast)
{
    nodes.Create(SPARE + 1);
    MobilityHelper().Install(nodes);
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        nodes.Get(i)->GetObject<MobilityModel>()->SetPosition({STEP * i, i == SPARE ? 5e3 : 0, 0});
    }
    devices = InstallStockWifi(nodes, radio);
    InstallStockStack(nodes, protocol);
    if (!mask.empty())
    {
        Assign(mask);
    }
}

// Not by Ipv4AddressHelper, which has no mask of 32 bits.
void
StockNetwork::Assign(const std::string& mask)
{
    for (uint32_t i = 0; i < nodes.GetN(); i++)
    {
        auto ipv4 = nodes.Get(i)->GetObject<Ipv4>();
        uint32_t interface = ipv4->AddInterface(devices.Get(i));
        ipv4->AddAddress(interface, {Ipv4Address(0x0a010101 + i), Ipv4Mask(mask.c_str())});
        ipv4->SetUp(interface);
        interfaces.Add(ipv4, interface);
    }
}

Inbox&
StockNetwork::SendBursts(double start, double stop, uint32_t burst)
{
    if (isMulticast)
    {
        Join(nodes.Get(RECEIVER), GROUP, "10.1.1.1");
    }
    for (uint32_t i = 0; i < burst; i++)
    {
        StartClient(SOURCE,
                    InetSocketAddress(isMulticast ? GROUP : "10.1.1.3", GROUP_PORT),
                    static_cast<uint32_t>(4 * (stop - start)),
                    start,
                    0.25,
                    300);
    }
    return Listen(RECEIVER, GROUP_PORT);
}

void
StockNetwork::BringSpare(double when) const
{
    Move(when, SPARE, 1, 50);
}

} // namespace ns3::hopcast::test
