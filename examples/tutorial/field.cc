// SPDX-License-Identifier: GPL-2.0-only
/* Plain ns-3, as many comparisons are written: Friis loss, OnOff senders and bare sockets. */
#include "ns3/aodv-module.h"
#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/dsdv-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/wifi-module.h"

#include <iostream>

using namespace ns3;

namespace
{

constexpr uint16_t PORT = 9;
uint32_t g_received = 0;

void
Receive(Ptr<Socket> socket)
{
    while (socket->Recv())
    {
        g_received++;
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string protocol = "aodv";
    double speed = 10;
    uint32_t flows = 4;
    CommandLine options(__FILE__);
    options.AddValue("protocol", "The routing protocol", protocol);
    options.AddValue("speed", "The top speed, m/s", speed);
    options.AddValue("flows", "The number of flows, up to 10", flows);
    options.Parse(argc, argv);
    NodeContainer nodes(20);

    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::SteadyStateRandomWaypointMobilityModel",
                              "MinSpeed",
                              DoubleValue(1),
                              "MaxSpeed",
                              DoubleValue(speed),
                              "MaxX",
                              DoubleValue(200),
                              "MaxY",
                              DoubleValue(600));
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, 0); // or the movement would depend on the protocol

    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::FriisPropagationLossModel");
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    phy.Set("TxPowerStart", DoubleValue(7.5));
    phy.Set("TxPowerEnd", DoubleValue(7.5));
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("DsssRate11Mbps"),
                                 "ControlMode",
                                 StringValue("DsssRate11Mbps"));
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);

    InternetStackHelper stack;
    protocol == "dsdv" ? stack.SetRoutingHelper(DsdvHelper())
                       : stack.SetRoutingHelper(AodvHelper());
    stack.Install(nodes);
    auto interfaces = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);

    for (uint32_t i = 0; i < flows; i++)
    {
        InetSocketAddress address(interfaces.GetAddress(i), PORT);
        auto sink = Socket::CreateSocket(nodes.Get(i), UdpSocketFactory::GetTypeId());
        sink->Bind(address);
        sink->SetRecvCallback(MakeCallback(&Receive));
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(DataRate("2048bps"), 64);
        ApplicationContainer sender = source.Install(nodes.Get(i + flows));
        sender.Start(Seconds(10 + 0.03 * i));
        sender.Stop(Seconds(30));
    }

    Simulator::Stop(Seconds(32));
    Simulator::Run();
    std::cout << g_received << " packets arrived\n";
    Simulator::Destroy();
}
